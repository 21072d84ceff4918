/* Azure Kinect .rec: a line for each frame, with a stamp and then the joints. */
#include "format/kinect/kinect.h"
#include "format/text.h"
#include "tool/iso-time.h"

#include <stdlib.h>
#include <string.h>

enum { CONFIDENCE, POSITION, ROTATION = POSITION + 3, JOINT_SIZE = ROTATION + 4 };
enum { LINE_SIZE = 1 + REC_JOINTS * JOINT_SIZE };

struct rec {
    struct text text;
    struct kinect_stamps stamps;
    double numbers[1 + LINE_SIZE];
    bool is_numbered; /* by pandas or R, in a column before the stamp */
    bool has_frame_waiting;
};

static const double *fields_of(const struct rec *rec)
{
    return rec->numbers + rec->is_numbered;
}

static quat rotation_of(const double *fields, int joint)
{
    const double *q = fields + 1 + (ptrdiff_t)joint * JOINT_SIZE + ROTATION;
    return (quat){q[3], q[0], q[1], q[2]};
}

/* Whether an exponent has cost the stamp its milliseconds, as in 1.58403E+15. */
static bool is_rounded(const char *stamp)
{
    const char *fraction = stamp + strspn(stamp, "0123456789");
    fraction += *fraction == '.' || *fraction == ',';
    const char *end = fraction + strspn(fraction, "0123456789");

    return (*end == 'E' || *end == 'e') && strtol(end + 1, NULL, 10) > end - fraction + 3;
}

static const char *stamp_text(const struct rec *rec)
{
    const char *cell = skip_padding(rec->text.line.text);
    return rec->is_numbered ? skip_padding(cell + strspn(cell, "0123456789")) : cell;
}

/* A last number that has lost digits leaves its quaternion shorter than the others. */
static bool ends_inside_number(const double *fields)
{
    double worst = 0, error = 0;

    for (int joint = 0; joint < REC_JOINTS; joint++) {
        quat q = rotation_of(fields, joint);
        worst = fmax(worst, error);
        error = quat_dot(q, q) == 0 ? 0 : fabs(1 - quat_dot(q, q));
    }
    return error > 4 * worst + 1e-5;
}

static _Noreturn void refuse_line(const char *line, size_t count)
{
    if (count > LINE_SIZE && !strpbrk(line, ".;\t"))
        die_here(
            "the line has %zu fields, not %d, because decimal commas cannot be told from the "
            "commas between them; save it with decimal points, or with semicolons between fields",
            count, LINE_SIZE);
    die_here("the line has %zu fields, but a frame has %d: a stamp, and %d for each of %d joints",
             count, LINE_SIZE, JOINT_SIZE, REC_JOINTS);
}

static bool read_line(struct reader *reader, bool is_first)
{
    struct rec *rec = reader->state;
    const char *line = is_first ? text_first_row(&rec->text) : text_row(&rec->text);

    if (!line)
        return false;
    size_t count = text_numbers(&rec->text, line, rec->numbers, COUNT_OF(rec->numbers));
    if (is_first)
        rec->is_numbered = count == LINE_SIZE + 1 && rec->numbers[0] < rec->numbers[1];
    size_t wanted = (size_t)LINE_SIZE + rec->is_numbered;
    if (count < wanted && text_may_be_cut(&rec->text))
        return reader_cut(reader, "the last line has %zu of its %zu fields", count, wanted);
    if (count > wanted || count + rec->text.trimmed_cells < wanted)
        refuse_line(line, count);
    while (count < wanted)
        rec->numbers[count++] = NAN;
    if (text_may_be_cut(&rec->text) && ends_inside_number(fields_of(rec)))
        return reader_cut(reader, "the last line stops inside its last number");
    if (reader->options->rate.frames == 0 && is_rounded(stamp_text(rec)))
        die_here(
            "a spreadsheet has rounded the stamp to %.6G, so the times are lost; "
            "use the original file, or state the rate with -r",
            *fields_of(rec));
    return true;
}

static bool read_header(struct reader *reader)
{
    struct rec *rec = reader->state;

    rec->text = (struct text){.source = reader->source, .pool = reader->pool};
    add_kinect_joints(reader->header, &rec_rig, 1);
    if (!(rec->has_frame_waiting = read_line(reader, true)))
        return false;
    double depth = fields_of(rec)[1 + POSITION + 2];
    if (depth > LARGEST_DEPTH_IN_METRES && reader->options->convention.unit == 0)
        warn_here("the pelvis is %g m from the camera; if that is mm, use -u mm", depth);
    const char *start = iso_time_text(reader->pool, *fields_of(rec));
    if (start && *fields_of(rec) >= 0 && !is_rounded(stamp_text(rec)))
        mocap_set_meta(reader->header, "start", start);
    return true;
}

static double confidence_of(double level, int joint)
{
    if (level != 0 && level != 1 && level != 2 && level != 3 && !isnan(level))
        die_here("the confidence of %s is %g, not 0, 1, 2 or 3; the fields are out of place",
                 rec_rig.joints[joint].name, level);
    return level == 3 ? 1 : level / 2;
}

static bool read_frame(struct reader *reader)
{
    struct rec *rec = reader->state;
    double *out = reader->values;

    if (!rec->has_frame_waiting && !read_line(reader, false))
        return false;
    rec->has_frame_waiting = false;
    const double *fields = fields_of(rec), *in = fields + 1;
    reader->time = kinect_time(reader, &rec->stamps, fields[0], 1e6);
    for (int joint = 0; joint < REC_JOINTS; joint++, in += JOINT_SIZE) {
        double confidence = confidence_of(in[CONFIDENCE], joint);
        vec3 position = {in[POSITION], in[POSITION + 1], in[POSITION + 2]};
        quat rotation = rotation_of(fields, joint);
        /* A joint of nothing but zeros was never filled in. */
        if (quat_dot(rotation, rotation) == 0)
            position = tracked_position(position);
        out = store_kinect_pose(out, position, rotation);
        *out++ = confidence;
    }
    return true;
}

static enum likeness judge_line(const struct probed_line *line)
{
    enum { FIELDS = 257 };
    bool has_stamp = line->listed.first > 1e14 && line->listed.numbers > 8;

    return line->spaced.numbers == FIELDS || line->listed.numbers == FIELDS || has_stamp
               ? LIKE_BY_SHAPE
               : UNLIKE;
}

const struct format rec_format = {.name = "rec",
                                  .judge_line = judge_line,
                                  .suffix_rule = SUFFIX_BEATS_HEADING,
                                  .convention = {1, UP_MINUS_Y},
                                  .is_of_device = true,
                                  .state_size = sizeof(struct rec),
                                  .read_header = read_header,
                                  .read_frame = read_frame};
