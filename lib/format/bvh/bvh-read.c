/* BVH: the MOTION half, and what makes a file look misread. */
#include "body/stature.h"
#include "format/bvh/bvh-pose.h"
#include "format/clock.h"
#include "format/format.h"
#include "geometry/box.h"

#include <string.h>

#define SMALLEST_BODY 0.5
#define LARGEST_BODY 3.0
#define LONGEST_LIKELY_PERIOD 5.0
#define LONGEST_PERIOD 1000.0 /* beyond it, a decimal mark has been lost */

struct bvh {
    struct text text;
    struct bvh_hierarchy hierarchy;
    struct bvh_poser poser;
    double *row;
    unsigned kinds;
    int held, taken; /* of the rows with the poser */
    bool is_faulty[MOCAP_FRAMES_AT_ONCE];
    int64_t additive_rows;
    bool has_ended, has_warned_of_adding, has_warned_of_scale, has_warned_of_short_row;
};

static void warn_of_odd_size(struct reader *reader)
{
    const struct mocap_header *header = reader->header;
    vec3 *rest = POOL_NEW(reader->pool, vec3, header->entity_count);
    struct box box = EMPTY_BOX;

    for (int i = 0; i < header->entity_count; i++) {
        const struct mocap_entity *joint = &header->entities[i];
        if (joint->parent != MOCAP_NONE && !(joint->is_free && joint->parent == 0))
            rest[i] = vec3_add(rest[joint->parent], joint->offset);
        box = box_with(box_with(box, rest[i]), vec3_add(rest[i], joint->tip));
    }
    double size = longest_side(box);
    if (size > 0 && (size < SMALLEST_BODY || size > LARGEST_BODY))
        warn_once(
            "BVH has no unit, and in centimetres this skeleton measures %.3g m; state the unit "
            "with -u (m, mm, in, or 0.056444 for CMU's files)",
            size);
}

static char *after_label(const char *text, const char *word)
{
    char *rest = text ? after_word(text, word) : NULL;
    return rest && *rest == ':' ? skip_padding(rest + 1) : rest;
}

static void read_frame_time(struct reader *reader, char *cell)
{
    cell[strcspn(cell, " \t;\"")] = '\0';
    double period = cell_number(cell, "a frame time in seconds");

    if (reader->options->rate.frames > 0)
        reader->header->rate = reader->options->rate;
    else if (period > 0 && period <= LONGEST_PERIOD)
        reader->header->rate = rate_of_period(cell, period);
    else
        die_here("a Frame Time of %s gives no rate; state one with -r", cell);
    if (reader->options->rate.frames == 0 && period > LONGEST_LIKELY_PERIOD)
        warn_here("the Frame Time is read as %g seconds; if it is a rate or milliseconds, use -r",
                  period);
}

static void read_motion_lines(struct reader *reader, struct text *text)
{
    char *line, *value;

    while ((line = text_line(text))) {
        if ((value = after_label(line, "Frames")) && !after_word(value, "Time")) {
            value[strcspn(value, " \t;\"")] = '\0';
            reader_declare_frames(reader, *value ? cell_number(value, "a number of frames") : -1);
        } else if ((value = after_label(after_word(line, "Frame"), "Time")) ||
                   (value = after_label(after_word(line, "Frames"), "Time")) ||
                   (value = after_label(line, "FrameTime"))) {
            if (text_may_be_cut(text) && reader->declared_frames != 0)
                break;
            read_frame_time(reader, value);
        } else if (reader->header->rate.frames > 0 && !starts_with_number(line) &&
                   !text_may_be_cut(text) && !strpbrk(skip_padding(line), "0123456789")) {
            warn_here("skipped the heading '%.40s'", line);
        } else {
            text_push_back(text);
            break;
        }
    }
    if (reader->header->rate.frames == 0 && (!line || text_may_be_cut(text)))
        die_here("the file ends before its MOTION, Frames and Frame Time are complete: it is cut");
    if (reader->header->rate.frames == 0 && reader->options->rate.frames == 0)
        die_here("there is no Frame Time above the rows; state the rate with -r");
    if (reader->header->rate.frames == 0)
        reader->header->rate = reader->options->rate;
}

static bool read_header(struct reader *reader)
{
    struct bvh *bvh = reader->state;
    struct mocap_header *header = reader->header;

    bvh->text = (struct text){.source = reader->source, .pool = reader->pool};
    bvh->hierarchy = read_bvh_hierarchy(&bvh->text, header);
    read_motion_lines(reader, &bvh->text);

    /* Scaling the offsets once is cheaper than scaling every position. */
    double unit = reader_convention(reader).unit;
    reader->has_applied_unit = true;
    struct world_change to_metres = world_change_of(unit, QUAT_IDENTITY, VEC3_ZERO);
    change_header(&to_metres, header);
    /* A person's size is judged by the shared steps. */
    mocap_header_finish(header);
    struct figure figure = find_figure(header, NULL);
    if (reader->options->convention.unit == 0 && !reader->options->finds_unit &&
        !has_stature(&figure))
        warn_of_odd_size(reader);

    bvh->poser =
        new_bvh_poser(reader->pool, header, &bvh->hierarchy, unit, reader->options->adds_positions);
    bvh->row = POOL_NEW(reader->pool, double, bvh->hierarchy.channel_count);
    bvh->kinds = (MOCAP_POS | MOCAP_ROT) & ~reader->options->unwanted_kinds;
    if (bvh->kinds == 0)
        bvh->kinds = MOCAP_POS | MOCAP_ROT;
    for (int i = 0; i < header->entity_count; i++) {
        if (bvh->kinds & MOCAP_POS)
            mocap_add_position(header, i);
        if (bvh->kinds & MOCAP_ROT)
            mocap_add_rotation(header, i, MOCAP_QUAT);
    }
    return true;
}

/* Most position channels are about 0 where OFFSET is not. The root only counts if it is alone. */
static bool looks_additive(const struct reader *reader)
{
    const struct bvh *bvh = reader->state;
    int votes[2] = {0, 0}, voters[2] = {0, 0};

    for (int joint = 0; joint < reader->header->entity_count; joint++) {
        const struct bvh_channels *channels = &bvh->hierarchy.channels[joint];
        double rest = vec3_length(reader->header->entities[joint].offset), moved = 0;
        int count = 0, is_child = reader->header->entities[joint].parent != MOCAP_NONE;
        for (int i = 0; i < channels->count; i++) {
            count += channels->types[i] <= BVH_ZPOSITION;
            if (channels->types[i] <= BVH_ZPOSITION)
                moved += fabs(bvh->row[channels->first + i]) * bvh->poser.linkage.unit;
        }
        voters[is_child] += count == 3 && rest > 0;
        votes[is_child] += count == 3 && moved < rest / 10;
    }
    return 2 * votes[voters[1] > 0] > voters[voters[1] > 0];
}

/* The first row may be a rest pose that was written otherwise. A lone root may pass the origin. */
static void warn_of_additive_channels(const struct reader *reader, int64_t row)
{
    enum { ROWS_LOOKED_AT = 32 };
    struct bvh *bvh = reader->state;

    if (row >= ROWS_LOOKED_AT || bvh->has_warned_of_adding || !looks_additive(reader) ||
        2 * ++bvh->additive_rows <= row + 1)
        return;
    bvh->has_warned_of_adding = true;
    warn_here(
        "the position channels are about 0 where OFFSET is not; "
        "if they are meant to add to it, as in MakeHuman's files, use -A");
}

/* Nothing tells which of its values a short row has lost, so none of them can be used. */
static bool take_faulty_row(struct reader *reader, size_t count, size_t wanted)
{
    struct bvh *bvh = reader->state;

    if (count < wanted && text_may_be_cut(&bvh->text))
        return reader_cut(reader, "the last row has %zu of its %zu values", count, wanted);
    if (!reader->options->salvages)
        die_here(
            "the row has %zu values, but the hierarchy has %zu channels; "
            "-k reads such rows as missing",
            count, wanted);
    if (!bvh->has_warned_of_short_row)
        warn_here("the row has %zu values for %zu channels; such rows are read as missing", count,
                  wanted);
    bvh->has_warned_of_short_row = bvh->is_faulty[bvh->held] = true;
    return true;
}

static void warn_of_scales(struct bvh *bvh, int joint_count)
{
    for (int joint = 0; joint < joint_count; joint++) {
        const struct bvh_channels *channels = &bvh->hierarchy.channels[joint];
        for (int i = 0; i < channels->count; i++) {
            if (channels->types[i] >= BVH_XSCALE &&
                fabs(bvh->row[channels->first + i] - 1) > 1e-4) {
                warn_here("the scale channels are not all 1, and are left out");
                bvh->has_warned_of_scale = true;
                return;
            }
        }
    }
}

static bool read_row(struct reader *reader)
{
    struct bvh *bvh = reader->state;
    const char *line = text_line(&bvh->text);
    size_t wanted = (size_t)bvh->hierarchy.channel_count;
    int64_t rows_read = reader->frames_read + bvh->held;

    while (line && (*line == '#' || *line == '/'))
        line = text_line(&bvh->text);
    if (!line)
        return false;
    if (!is_digit(*line) && *line != '-' && after_word(line, "HIERARCHY"))
        die_here("a second BVH file starts here; give the files as separate operands");
    size_t count = text_numbers(&bvh->text, line, bvh->row, wanted);
    if (count != wanted)
        return take_faulty_row(reader, count, wanted);
    if (text_may_be_cut(&bvh->text) && rows_read + 1 < reader->declared_frames &&
        !text_ends_like_the_rest(&bvh->text))
        return reader_cut(reader, "the last row has no line end, and more are declared");
    if (text_stops_in_number(&bvh->text, line))
        return reader_cut(reader, CUT_NUMBER);
    if (!reader->options->adds_positions)
        warn_of_additive_channels(reader, rows_read);
    if (bvh->hierarchy.has_scales && !bvh->has_warned_of_scale)
        warn_of_scales(bvh, reader->header->entity_count);
    give_bvh_row(&bvh->poser, bvh->held, bvh->row);
    bvh->is_faulty[bvh->held] = false;
    return true;
}

/* Only rows that have arrived are read ahead, so that a live one waits for no other. */
static void read_rows(struct reader *reader)
{
    struct bvh *bvh = reader->state;

    bvh->held = bvh->taken = 0;
    while (!bvh->has_ended && bvh->held < MOCAP_FRAMES_AT_ONCE &&
           (bvh->held == 0 || mocap_input_peek(reader->source->input, 0) > bvh->text.line.length)) {
        bvh->has_ended = !read_row(reader);
        bvh->held += !bvh->has_ended;
    }
    pose_bvh_rows(&bvh->poser);
}

static bool read_frame(struct reader *reader)
{
    struct bvh *bvh = reader->state;

    if (bvh->taken == bvh->held)
        read_rows(reader);
    if (bvh->held == 0)
        return false;
    reader->time = mocap_grid_time(reader->header->rate, (double)reader->frames_read);
    take_bvh_poses(&bvh->poser, bvh->taken, bvh->kinds, reader->values);
    for (int i = 0; bvh->is_faulty[bvh->taken] && i < reader->header->column_count; i++)
        reader->values[i] = NAN;
    bvh->taken++;
    return true;
}

static enum likeness judge_line(const struct probed_line *line)
{
    if (span_starts_with_word(line->text, "HIERARCHY"))
        return LIKE_BY_KEYWORD;
    bool is_root = span_starts_with_word(line->text, "ROOT") && line->listed.numbers == 0 &&
                   line->listed.count == 2;
    return is_root ? LIKE_BY_SHAPE : UNLIKE;
}

const struct format bvh_format = {.name = "bvh",
                                  .judge_line = judge_line,
                                  .convention = {0.01, UP_Y},
                                  .state_size = sizeof(struct bvh),
                                  .options = "A",
                                  .read_header = read_header,
                                  .read_frame = read_frame};
