/* NiTE text: metadata, and then frames of labelled lines. */
#include "format/kinect/kinect.h"
#include "format/text.h"
#include "mocapio/number.h"

#include <string.h>

#define KEYS "XYZwxyz"

enum { MOST_PREAMBLE_LINES = 10000 };
enum { POSITION_KEYS = 007, ROTATION_KEYS = 0170, ALL_JOINTS = (1 << NITE_JOINTS) - 1 };

struct nite {
    struct text text;
    double frame_number; /* from the T line of the frame that is next, or NaN after the last */
    const char *cut;     /* why there is no next frame, if that is a fault */
    bool has_warned_of_joint, has_warned_of_key, has_warned_of_absence;
};

/* Whether the text is a single number. */
static bool is_number(const char *text, double *value)
{
    size_t length = text ? strcspn(text, "\"") : 0;
    return length > 0 && mocap_parse_cell(text, length, value) && !isnan(*value);
}

static bool is_end(const char *line)
{
    const char *rest = after_word(line, "END");
    return rest && !*rest;
}

/* The joint that the line starts with, or MOCAP_NONE; and what follows its first word. */
static int joint_of(const char *line, const char **rest)
{
    const char *name = skip_padding(line);
    size_t length = strcspn(name, TEXT_PADDING ":");

    *rest = skip_padding(name + length + (name[length] == ':'));
    return find_kinect_joint(&nite_rig, name, length);
}

static bool starts_with_key(const char *text)
{
    return *text && strchr(KEYS "W", *text) && text[1] && strchr(TEXT_PADDING, text[1]);
}

static void add_metadata(struct mocap_header *header, char *line)
{
    char *key = skip_padding(line), *end = key + strcspn(key, TEXT_PADDING);
    char *text = end + (*end == '"');

    text += strspn(text, " \t;,");
    /* A spreadsheet may have quoted the whole line, or the value as a cell of its own. */
    if (*line == '"' && *end == ' ') {
        text = mocap_next_cell(&line, '\n');
        key = mocap_next_word(&text);
    } else {
        char *cell = text;
        text = *end == ' ' ? text : mocap_next_cell(&cell, '\n');
        *end = '\0';
    }
    const char *name = !key                   ? ""
                       : after_word(key, "A") ? "action"
                       : after_word(key, "S") ? "subject"
                                              : key;
    mocap_add_note(header, (struct mocap_note){MOCAP_META, name, text});
}

/* The lines above the F line: any titles, the count, and the metadata. */
static void take_metadata(struct reader *reader, char **lines, size_t count)
{
    size_t first = 0;
    double declared = 0;

    while (first < count && !is_number(skip_padding(lines[first]), &declared))
        first++;
    if (first > 0 && first < count)
        warn_in_file("skipped '%.40s' above the count of metadata lines", lines[0]);
    if (first == count)
        warn_in_file("the first line is not the count of metadata lines");
    first = first < count ? first + 1 : 0;
    if (first > 0 && declared != (double)(count - first))
        warn_in_file("the file declares %g lines of metadata but has %zu, which are all read",
                     declared, count - first);
    for (size_t i = first; i < count; i++)
        add_metadata(reader->header, lines[i]);
}

/* Further keys may be F or T too, so those two lines are found from the first joint backwards. */
static bool read_header(struct reader *reader)
{
    struct nite *nite = reader->state;
    char **lines = NULL;
    const char *line, *rest;
    size_t count = 0, size = 0;
    double frames;

    nite->text = (struct text){.source = reader->source, .pool = reader->pool};
    while ((line = text_line(&nite->text)) && !is_end(line) &&
           (joint_of(line, &rest) == MOCAP_NONE || !starts_with_key(rest))) {
        if (count == MOST_PREAMBLE_LINES || (size += strlen(line)) > MOCAP_MAX_HEADER)
            die_here("no frame starts within the limit of %d lines and %d bytes of metadata",
                     MOST_PREAMBLE_LINES, MOCAP_MAX_HEADER);
        lines = pool_grow(reader->pool, lines, count, sizeof *lines);
        lines[count++] = pool_copy_text(reader->pool, line);
    }
    if (!line)
        die_here("the file has neither a frame nor an END line: it is cut, or is not NiTE text");
    nite->frame_number = NAN;
    if (!is_end(line)) {
        if (count == 0 || !is_number(after_word(lines[--count], "T"), &nite->frame_number))
            die_here("the first frame has no line such as 'T 1' above its joints");
        text_push_back(&nite->text);
    }
    if (count > 0 && is_number(after_word(lines[count - 1], "F"), &frames)) {
        reader_declare_frames(reader, frames);
        count--;
    }
    take_metadata(reader, lines, count);
    reader->header->rate = (struct mocap_rate){NITE_RATE, 1};
    add_kinect_joints(reader->header, &nite_rig, 0);
    return true;
}

/* A key follows each number, so a comma before a digit is a decimal comma. */
static const char *scan_value(const char *cell, double *value)
{
    const char *end = mocap_parse_number(cell, value);

    if (end && (*end == ' ' || !*end))
        return end;
    for (end = cell; *(end += strcspn(end, TEXT_PADDING)) == ',';)
        if (is_digit(end[1]) || end[1] == '#')
            end++;
        else
            break;
    *value = span_number(cell, (size_t)(end - cell), "a finite number");
    return end;
}

/* The key's place in KEYS, or MOCAP_NONE. Where all have one case, their order tells. */
static int place_of_key(char key, unsigned seen, bool has_one_case)
{
    const char *found = strchr(KEYS, key == 'W' ? 'w' : key);
    int place = found ? (int)(found - KEYS) : MOCAP_NONE;

    if (has_one_case && found && *found != 'w')
        place = place % 4 + (seen & ROTATION_KEYS ? 4 : 0);
    return place;
}

static void read_joint(struct nite *nite, const char *text, double *out)
{
    double v[KINECT_POSE_SIZE] = {0}, value;
    bool has_one_case = strchr(text, 'X') ? strchr(text, 'W') && !strchr(text, 'x')
                                          : strchr(text, 'x') != strrchr(text, 'x');
    unsigned seen = 0;

    while (*text) {
        size_t length = text[1] == ' ' ? 1 : strcspn(text, TEXT_PADDING);
        int place = length == 1 ? place_of_key(*text, seen, has_one_case) : MOCAP_NONE;
        const char *end = scan_value(skip_padding(text + length), &value);
        if (place == MOCAP_NONE && !nite->has_warned_of_key) {
            nite->has_warned_of_key = true;
            warn_here("the key '%.*s' is unknown, and is left out", (int)length, text);
        } else if (place != MOCAP_NONE) {
            if (seen & 1U << place)
                die_here("the key %c is repeated; X Y Z are the position, and w x y z the rotation",
                         *text);
            seen |= 1U << place;
            v[place] = value;
        }
        text = skip_padding(end);
    }
    if (seen != POSITION_KEYS && seen != (POSITION_KEYS | ROTATION_KEYS))
        die_here("the joint lacks some of the keys X Y Z w x y z");
    store_kinect_pose(out, tracked_position((vec3){v[0], v[1], v[2]}),
                      (quat){v[3], v[4], v[5], v[6]});
}

/* Takes in a line that starts with no joint. True if it ends the frame. */
static bool take_other_line(struct nite *nite, const char *line, const char *rest)
{
    if (is_end(line)) {
        if ((line = text_line(&nite->text)) && starts_with_number(line))
            die_here("a second NiTE file starts here; give the files as separate operands");
        if (line)
            warn_here("the text after END is not read");
        return true;
    }
    if (is_number(after_word(line, "T"), &nite->frame_number))
        return true;
    if (*line != '#' && !starts_with_key(rest))
        die_here("'%.40s' is not a joint, a frame number such as 'T 2', or END", line);
    if (*line != '#' && !nite->has_warned_of_joint) {
        nite->has_warned_of_joint = true;
        warn_here("the joint '%.*s' is not one of NiTE's 15, and is left out",
                  (int)strcspn(line, " \t;,"), line);
    }
    return false;
}

/* Reads up to the next frame. Returns a bit for each joint that it has met. */
static unsigned read_joints(struct reader *reader)
{
    struct nite *nite = reader->state;
    unsigned seen = 0;

    nite->frame_number = NAN;
    for (const char *line, *rest; (line = text_line(&nite->text));) {
        if (text_may_be_cut(&nite->text) && !is_end(line)) {
            nite->cut = "the last line is neither whole nor END";
            return seen;
        }
        int joint = joint_of(line, &rest);
        if (joint == MOCAP_NONE && take_other_line(nite, line, rest))
            return seen;
        if (joint == MOCAP_NONE)
            continue;
        if (seen & 1U << joint)
            die_here("the frame has %s twice; a T line may have been lost",
                     nite_rig.joints[joint].name);
        seen |= 1U << joint;
        read_joint(nite, rest, reader->values + (ptrdiff_t)joint * KINECT_POSE_SIZE);
    }
    if (seen != ALL_JOINTS)
        nite->cut = "the last frame lacks joints, and there is no END";
    else if (reader->frames_read + 1 < reader->declared_frames)
        nite->cut = "there is no END, and more frames are declared";
    else
        warn_here("there is no END after the last frame");
    return seen;
}

static bool read_frame(struct reader *reader)
{
    struct nite *nite = reader->state;

    if (isnan(nite->frame_number))
        return nite->cut && reader_cut(reader, "%s", nite->cut);
    if (nite->frame_number != floor(nite->frame_number))
        die_here("the frame number %g is not a whole number", nite->frame_number);
    reader->time = (nite->frame_number - 1) / NITE_RATE;
    for (int i = 0; i < reader->header->column_count; i++)
        reader->values[i] = NAN;
    if (read_joints(reader) == ALL_JOINTS)
        return true;
    if (nite->cut)
        return reader_cut(reader, "%s", nite->cut);
    if (!nite->has_warned_of_absence)
        warn_here("the frame above lacks some joints; such joints are read as missing");
    nite->has_warned_of_absence = true;
    return true;
}

static enum likeness judge_line(const struct probed_line *line)
{
    const struct probed_line *above = line->previous;
    struct span text = line->text;

    if (span_length(text) > 5 && span_starts_with_word(text, "HEAD") &&
        span_starts_with_word((struct span){text.start + 5, text.end}, "X"))
        return LIKE_BY_KEYWORD;
    bool follows_count = above && span_starts_with_word(above->text, "F") &&
                         above->listed.count == 2 && above->listed.numbers == 1;
    return follows_count && (span_starts_with_word(text, "T") || span_starts_with_word(text, "END"))
               ? LIKE_BY_SHAPE
               : UNLIKE;
}

const struct format nite_format = {.name = "nite",
                                   .judge_line = judge_line,
                                   .convention = {0.001, UP_Y},
                                   .is_of_device = true,
                                   .state_size = sizeof(struct nite),
                                   .read_header = read_header,
                                   .read_frame = read_frame};
