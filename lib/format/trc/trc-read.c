/* TRC, the marker table of Motion Analysis and OpenSim. See mocap-trc(5). */
#include "format/lab.h"
#include "format/text.h"
#include "mocapio/fields.h"
#include "mocapio/number.h"
#include "mocapio/unicode.h"
#include "tool/choose.h"

#include <string.h>
#include <strings.h>

#define STAMP_ROUNDING 0.001 /* the Time column often has three decimals */

enum { FRAME_CELL, TIME_CELL, FIRST_MARKER_CELL };

struct trc {
    struct text text;
    char separator;              /* a blank stands for any run of them */
    struct mocap_rate file_rate; /* which -r does not replace */
    double declared_markers;
    size_t wanted; /* cells in a row */
    double *row;
    uint32_t *ends;
    struct origin_rule origin;
    double start, index, last_number, last_time;
    bool is_indented, has_counted, has_warned_of_extras, has_warned_of_time;
};

static char *next_cell(const struct trc *trc, char **rest)
{
    if (!*rest)
        return NULL;
    return trc->separator == ' ' ? mocap_next_word(rest) : mocap_next_cell(rest, trc->separator);
}

static const char *after_cell(const char *line)
{
    const char *cell = skip_padding(line);
    return cell + strcspn(cell, TEXT_PADDING);
}

static bool starts_with(const char *line, const char *word)
{
    return has_prefix(skip_padding(line), word);
}

static char *header_line(struct trc *trc, const char *what)
{
    char *line = text_line(&trc->text);

    if (!line || (text_may_be_cut(&trc->text) && !starts_with(line, "Frame")))
        die_here("the file ends before %s: it is cut, or no TRC file", what);
    return line;
}

static void take_key(struct reader *reader, const char *key, const char *value, const char **unit)
{
    struct trc *trc = reader->state;

    if (strcasecmp(key, "Units") == 0) {
        *unit = value;
    } else if (strcasecmp(key, "DataRate") == 0) {
        double hertz = cell_number(value, "a DataRate");
        if (hertz > 0)
            reader->header->rate = rate_of_hertz(hertz);
    } else if (strcasecmp(key, "NumFrames") == 0) {
        reader_declare_frames(reader, cell_number(value, "a number of frames"));
    } else if (strcasecmp(key, "NumMarkers") == 0) {
        trc->declared_markers = cell_number(value, "a number of markers");
    }
}

struct cells {
    char **items;
    size_t count, filled;
};

static struct cells split_line(struct reader *reader, char *line)
{
    struct cells cells = {0};

    for (char *cell; (cell = next_cell(reader->state, &line)); cells.count++) {
        if (cells.count == (size_t)2 * MOCAP_MAX_COLUMNS)
            die_here("there are more columns than the limit of %d", MOCAP_MAX_COLUMNS);
        cells.items = pool_grow(reader->pool, cells.items, cells.count, sizeof cell);
        cells.items[cells.count] = cell;
        cells.filled += *cell != '\0';
    }
    return cells;
}

static void read_keys(struct reader *reader)
{
    struct trc *trc = reader->state;
    const char *unit = "";
    char *keys, *values;

    while (!starts_with(keys = header_line(trc, "its DataRate line"), "DataRate"))
        if (!starts_with(keys, "PathFileType"))
            warn_here("skipped '%.40s' above the DataRate line", keys);
    trc->separator = (char)(strpbrk(keys, "\t,;") ? separator_of(keys) : ' ');
    keys = pool_copy_text(reader->pool, keys);
    values = header_line(trc, "the values of DataRate and Units");
    struct cells names = split_line(reader, keys), cells = split_line(reader, values);
    /* Some files line the values up under their keys with more tabs, and none is really empty. */
    bool is_padded = cells.filled == names.filled;
    for (size_t key = 0, value = 0; key < names.count && value < cells.count; key++, value++) {
        while (is_padded && key + 1 < names.count && !*names.items[key])
            key++;
        while (is_padded && value + 1 < cells.count && !*cells.items[value])
            value++;
        if (*cells.items[value])
            take_key(reader, names.items[key], cells.items[value], &unit);
    }
    take_lab_unit(reader, unit, "Units");
    if (reader->header->rate.frames == 0 && reader->options->rate.frames == 0)
        warn_here("there is no DataRate, so the Time column is used; -r states a rate");
}

/* From A, A, A or nose_x, nose_y, nose_z to a name over each X. False if they are not like that. */
static bool join_axis_names(char **names, size_t count)
{
    for (size_t i = 0; i < count; i += 3) {
        size_t length = strlen(names[i]);
        bool has_axis = length > 1 && strchr("xX", names[i][length - 1]);
        for (size_t k = i + 1; k < i + 3; k++)
            if (length == 0 || strlen(names[k]) != length ||
                strncmp(names[i], names[k], length - has_axis) != 0)
                return false;
    }
    for (size_t i = 0; i < count; i += 3) {
        char *last = names[i] + strlen(names[i]) - 1;
        if (strcmp(names[i], names[i + 1]) != 0)
            last[strchr("_.: ", last[-1]) ? -1 : 0] = '\0';
        *names[i + 1] = *names[i + 2] = '\0';
    }
    return true;
}

/* OpenSim's window separates these first cells by blanks, and the rest by tabs. */
static char *after_time(const struct trc *trc, char *line)
{
    while (*line && !has_prefix(line, "Time"))
        line++;
    if (!*line)
        die_here("the line of marker names has no Time after Frame#");
    line += strcspn(line, (char[]){' ', trc->separator, '\0'});
    line += strspn(line, " ");
    if (*line == '(' || *line == '[')
        line += strcspn(line, (char[]){trc->separator, '\0'});
    line += *line == trc->separator;
    return *line ? line : NULL;
}

/* If every name stands over its X, an empty place among them is a marker without a name. */
static void read_names(struct reader *reader)
{
    struct trc *trc = reader->state;
    char *line = header_line(trc, "its marker names");
    bool are_aligned = true;

    if (!starts_with(line, "Frame"))
        die_here("'%.40s' stands where Frame#, Time and the marker names should be", line);
    struct cells cells = split_line(reader, after_time(trc, line));
    char **names = cells.items;
    size_t count = cells.count;
    for (size_t i = 0; i < count; i++)
        are_aligned &= !*mocap_unescape(names[i]) || i % 3 == 0;
    if ((double)count == 3 * trc->declared_markers && count % 3 == 0)
        are_aligned |= join_axis_names(names, count);
    for (size_t i = 0; i < count; i++)
        if (*names[i] || (are_aligned && i % 3 == 0))
            mocap_add_position(reader->header, mocap_add_entity(reader->header, names[i]));
    if (count > 0 && trc->declared_markers > 0 &&
        trc->declared_markers != reader->header->entity_count)
        warn_here("NumMarkers is %g, but %d markers are named, and those are read",
                  trc->declared_markers, reader->header->entity_count);
}

static void invent_names(struct reader *reader)
{
    struct trc *trc = reader->state;
    const char *line = text_line(&trc->text);
    size_t cells = line ? split_line(reader, pool_copy_text(reader->pool, line)).count : 0;
    double count = fmax(floor(((double)cells - FIRST_MARKER_CELL) / 3), trc->declared_markers);

    if (!line || !(count > 0))
        die_here("no marker is named after Frame# and Time, and the first row has none");
    text_push_back(&trc->text);
    while (reader->header->entity_count < count)
        mocap_add_position(reader->header, mocap_add_entity(reader->header, ""));
}

static bool read_header(struct reader *reader)
{
    struct trc *trc = reader->state;

    trc->text = (struct text){.source = reader->source, .pool = reader->pool};
    read_keys(reader);
    read_names(reader);
    trc->file_rate = reader->header->rate;
    const char *line = text_line(&trc->text);
    if (line && !starts_with(line, "X"))
        text_push_back(&trc->text);
    else if (text_may_be_cut(&trc->text) && reader->declared_frames > 0)
        die_here("the file ends before its first row: it is cut");
    if (reader->header->entity_count == 0)
        invent_names(reader);
    trc->wanted = FIRST_MARKER_CELL + (size_t)reader->header->column_count;
    trc->row = POOL_NEW(reader->pool, double, trc->wanted + MOCAP_SLACK);
    trc->ends = POOL_NEW(reader->pool, uint32_t, trc->wanted + MOCAP_SLACK);
    trc->origin = origin_rule_of(reader);
    return true;
}

static size_t read_untidy_cells(struct trc *trc, char *rest)
{
    struct marks marks = {0};
    size_t count = 0;

    for (char *cell; (cell = next_cell(trc, &rest)); count++) {
        double value = NAN;
        if (cell[strspn(cell, " ")] && !mocap_parse_cell(cell, strlen(cell), &value)) {
            if (text_may_be_cut(&trc->text) && !(rest && *rest))
                break;
            value = cell_number(cell, "a finite number");
        }
        note_mark(&marks, cell, strlen(cell));
        if (count < trc->wanted) {
            trc->row[count] = value;
        } else if (!isnan(value) && !trc->has_warned_of_extras) {
            trc->has_warned_of_extras = true;
            warn_here("values after the last named marker are left out; name them to read them");
        }
    }
    check_marks(&marks);
    return count;
}

/* Fills the row, with nan after its end, and returns the number of cells. */
static size_t read_cells(struct trc *trc, char *line)
{
    size_t length = trc->text.line.length - (size_t)(line - trc->text.line.text);
    size_t count = mocap_split_plain(line, length, trc->separator, false, trc->ends, trc->wanted);

    if (count > 0)
        mocap_parse_plain(line, 0, trc->ends, count, trc->row);
    else
        count = read_untidy_cells(trc, line);
    for (size_t i = count; i < trc->wanted; i++)
        trc->row[i] = NAN;
    return count;
}

/* Whether the last row, which has no line end, stops early. Its empty cells have been trimmed. */
static bool is_cut(const struct reader *reader, size_t count, bool ends_whole)
{
    const struct trc *trc = reader->state;
    const struct mocap_line *line = &trc->text.line;
    size_t trimmed = (size_t)(mocap_input_bytes(reader->source->input) - line->text) - line->length;

    return count + trimmed < trc->wanted ||
           (!ends_whole && reader->frames_read + 1 < reader->declared_frames);
}

/* One period on, unless the frame number and the Time agree on another step. */
static double periods_since_last(const struct trc *trc, double hertz)
{
    double step = trc->row[FRAME_CELL] - trc->last_number;
    double timed = (trc->row[TIME_CELL] - trc->last_time) * hertz;
    /* Two columns that have never moved say nothing. */
    bool agree = (step > 1 || trc->has_counted) && step == floor(step) &&
                 fabs(timed - step) < fabs(timed - 1) &&
                 fabs(timed - step) < 0.5 + STAMP_ROUNDING * hertz;

    return agree ? step : 1;
}

static double time_of_row(struct reader *reader)
{
    struct trc *trc = reader->state;
    struct mocap_rate rate = trc->file_rate;
    double stated = trc->row[TIME_CELL];

    if (rate.frames == 0)
        return stated;
    if (reader->frames_read == 0)
        trc->start = isnan(stated) ? 0 : stated;
    else
        trc->index += periods_since_last(trc, rate.frames / rate.seconds);
    trc->has_counted |= reader->frames_read > 0 && trc->row[FRAME_CELL] > trc->last_number;
    trc->last_number = trc->row[FRAME_CELL];
    trc->last_time = stated;

    double time = trc->start + mocap_grid_time(rate, trc->index);
    if (fabs(time - stated) > fmax(mocap_grid_time(rate, 0.75), 1.1 * STAMP_ROUNDING) &&
        !trc->has_warned_of_time && reader->options->rate.frames == 0) {
        trc->has_warned_of_time = true;
        warn_here("Time is %g, but DataRate makes it %g and is believed; -r states the true rate",
                  stated, time);
    }
    return time;
}

/* Scripts that write the rows need not separate them as the header is separated. */
static void study_first_row(struct trc *trc, const char *line)
{
    size_t digits = strspn(line + 1, "0123456789");

    if (!strchr(line, trc->separator) && strchr(line, ' '))
        trc->separator = ' ';
    trc->is_indented = *line == trc->separator && digits > 0 && line[1 + digits] == trc->separator;
}

static bool read_frame(struct reader *reader)
{
    struct trc *trc = reader->state;
    char *line = text_line(&trc->text);

    if (!line)
        return false;
    if (!is_digit(*line) && starts_with(line, "PathFileType"))
        die_here("a second TRC file starts here; give the files as separate operands");
    if (text_stops_in_number(&trc->text, after_cell(after_cell(line))))
        return reader_cut(reader, CUT_NUMBER);
    if (reader->frames_read == 0)
        study_first_row(trc, line);
    bool ends_whole = text_ends_like_the_rest(&trc->text);
    size_t count = read_cells(trc, line + (trc->is_indented && *line == trc->separator));
    if (text_may_be_cut(&trc->text) && is_cut(reader, count, ends_whole))
        return reader_cut(reader, "the last row has no line end, and values or rows are missing");
    if (trc->separator == ' ' && count < trc->wanted && count != FIRST_MARKER_CELL)
        die_here(
            "the row has %zu of its %zu values, and without tabs nothing tells which are "
            "missing; use the original file",
            count, trc->wanted);
    reader->time = time_of_row(reader);
    for (int column = 0; column < reader->header->column_count; column += 3) {
        const double *cell = trc->row + FIRST_MARKER_CELL + column;
        put_marker(reader, &trc->origin, column, (vec3){cell[0], cell[1], cell[2]});
    }
    return true;
}

static enum likeness judge_line(const struct probed_line *line)
{
    return span_starts_with(line->text, "PathFileType") ||
                   span_starts_with_word(line->text, "DataRate")
               ? LIKE_BY_KEYWORD
               : UNLIKE;
}

const struct format trc_format = {.name = "trc",
                                  .judge_line = judge_line,
                                  .convention = {LAB_UNIT, UP_Y},
                                  .state_size = sizeof(struct trc),
                                  .settings = "zero-gaps",
                                  .read_header = read_header,
                                  .read_frame = read_frame};
