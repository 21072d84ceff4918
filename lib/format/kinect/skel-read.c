/* SKEL v2: 74 lines of numbers for each frame. */
#include "format/kinect/kinect.h"
#include "format/text.h"
#include "tool/start-time.h"

enum { FRAME_NUMBER, FRAME_ID, KINECT_STAMP, SYSTEM_STAMP, HEADING_SIZE };
enum { POSITION_SIZE = 4, MATRIX = 4, ROTATION_SIZE = MATRIX + 16 };
enum { FRAME_LINES = 2 + 3 * SKEL_JOINTS };
enum quaternion_order { UNDECIDED, W_FIRST, W_LAST };

struct skel {
    struct text text;
    struct kinect_stamps stamps;
    double unit; /* 0 until a joint has been tracked */
    enum quaternion_order order;
    bool turns_joints;
    bool has_levels; /* its confidences are the SDK's 0, 1 and 2 */
    int lines_read;  /* of this frame */
    double heading[HEADING_SIZE];
    double positions[SKEL_JOINTS][POSITION_SIZE];
    double rotation_confidences[SKEL_JOINTS];
    double rotations[SKEL_JOINTS][ROTATION_SIZE];
};

static bool read_header(struct reader *reader)
{
    struct skel *skel = reader->state;

    skel->text = (struct text){.source = reader->source, .pool = reader->pool};
    skel->unit = reader->options->convention.unit;
    reader->has_applied_unit = true;
    add_kinect_joints(reader->header, &skel_rig, 2);
    mocap_add_column(reader->header, "frame_id.s");
    mocap_add_column(reader->header, SYSTEM_TIME);
    const char *line = text_first_row(&skel->text);
    if (!line)
        return false;
    if (text_numbers(&skel->text, line, skel->heading, HEADING_SIZE) == HEADING_SIZE &&
        fabs(skel->heading[KINECT_STAMP]) > 0)
        set_device_stamp(reader->header, skel->heading[KINECT_STAMP]);
    skel->turns_joints = reader_setting(reader, "joint-rotations");
    text_push_back(&skel->text);
    return true;
}

static bool read_line(struct reader *reader, double *numbers, size_t wanted, const char *what)
{
    struct skel *skel = reader->state;
    const char *line = text_row(&skel->text);
    size_t count = line ? text_numbers(&skel->text, line, numbers, wanted) : 0;

    if (!line && skel->lines_read == 0)
        return false;
    if (!line || (count < wanted && text_may_be_cut(&skel->text)))
        return reader_cut(reader, "the last frame has %d of its %d lines", skel->lines_read,
                          FRAME_LINES);
    skel->lines_read++;
    if (count != wanted)
        die_here(
            "the line has %zu numbers, but line %d of a SKEL v2 frame is %s, which has %zu; "
            "a line may have been lost or added above it",
            count, skel->lines_read, what, wanted);
    return true;
}

static bool read_lines(struct reader *reader)
{
    struct skel *skel = reader->state;

    skel->lines_read = 0;
    bool is_whole = read_line(reader, skel->heading, HEADING_SIZE, "its heading");
    for (int i = 0; is_whole && i < SKEL_JOINTS; i++)
        is_whole = read_line(reader, skel->positions[i], POSITION_SIZE, "a position");
    is_whole = is_whole && read_line(reader, skel->rotation_confidences, SKEL_JOINTS,
                                     "the list of rotation confidences");
    /* The absolute rotations come second, and replace the hierarchical ones. */
    for (int i = 0; is_whole && i < 2 * SKEL_JOINTS; i++)
        is_whole = read_line(reader, skel->rotations[i % SKEL_JOINTS], ROTATION_SIZE, "a rotation");
    return is_whole;
}

static quat quaternion_of(const double *q, enum quaternion_order order)
{
    return order == W_LAST ? (quat){q[3], q[0], q[1], q[2]} : (quat){q[0], q[1], q[2], q[3]};
}

/* A matrix with the axes as columns tells the order just as well. */
static bool agree(quat q, quat of_matrix)
{
    return fmax(fabs(quat_dot(q, of_matrix)), fabs(quat_dot(q, quat_inverse(of_matrix)))) > 0.999;
}

static enum quaternion_order order_by_matrices(const struct skel *skel)
{
    int witnesses = 0, for_first = 0, for_last = 0;

    for (int i = 0; i < SKEL_JOINTS; i++) {
        const double *line = skel->rotations[i], *m = line + MATRIX;
        quat first = quat_normalize(quaternion_of(line, W_FIRST));
        quat of_matrix = mocap_nearest_rotation(
            (mat3){{m[0], m[1], m[2]}, {m[4], m[5], m[6]}, {m[8], m[9], m[10]}});
        witnesses += !quat_is_missing(first) && !quat_is_missing(of_matrix);
        for_first += agree(first, of_matrix);
        for_last += agree(quat_normalize(quaternion_of(line, W_LAST)), of_matrix);
    }
    if (for_last > for_first && 2 * for_last > witnesses) {
        warn_here(
            "the matrices show that the quaternions are X Y Z W, not W X Y Z; "
            "they are read so");
        return W_LAST;
    }
    if (2 * for_first < witnesses) {
        warn_here("the matrices do not agree with the quaternions, which are read as W X Y Z");
        return W_FIRST;
    }
    return for_first > for_last ? W_FIRST : UNDECIDED;
}

static vec3 in_metres(struct skel *skel, vec3 position)
{
    if (skel->unit == 0 && !vec3_is_missing(position)) {
        skel->unit = fabs(position.z) > LARGEST_DEPTH_IN_METRES ? 0.001 : 1;
        if (skel->unit != 1)
            warn_in_file("the first depth is %g, so the unit is taken to be mm; -u states it",
                         position.z);
    }
    return vec3_scale(position, skel->unit);
}

static double confidence_of(const struct skel *skel, double value)
{
    value /= skel->has_levels ? 2 : 1;
    return value > 1 ? 1 : value < 0 ? 0 : value;
}

/* A joint's own turn is stored at its first child, at the end of its bone. */
static int rotation_holder(const struct skel *skel, int joint)
{
    for (int i = 0; skel->turns_joints && i < SKEL_JOINTS; i++)
        if (skel_rig.joints[i].name && skel_rig.joints[i].parent == joint &&
            skel_rig.joints[joint].parent != MOCAP_NONE)
            return i;
    return joint;
}

static bool read_frame(struct reader *reader)
{
    struct skel *skel = reader->state;
    double *out = reader->values;

    if (!read_lines(reader))
        return false;
    if (skel->order == UNDECIDED)
        skel->order = order_by_matrices(skel);
    reader->time = kinect_time(reader, &skel->stamps, skel->heading[KINECT_STAMP], 1e3);
    for (int i = 0; i < SKEL_JOINTS; i++)
        skel->has_levels |= skel->positions[i][3] == 2 || skel->rotation_confidences[i] == 2;
    for (int i = 0; i < SKEL_JOINTS; i++) {
        const double *p = skel->positions[i];
        int holder = rotation_holder(skel, i);
        if (!skel_rig.joints[i].name)
            continue;
        out = store_kinect_pose(out, in_metres(skel, tracked_position((vec3){p[0], p[1], p[2]})),
                                quaternion_of(skel->rotations[holder], skel->order));
        *out++ = confidence_of(skel, p[3]);
        *out++ = confidence_of(skel, skel->rotation_confidences[holder]);
    }
    *out++ = skel->heading[FRAME_ID];
    *out = skel->heading[SYSTEM_STAMP];
    return true;
}

/* A frame starts with lines of four numbers. With commas between, only the next line tells. */
static enum likeness judge_line(const struct probed_line *line)
{
    enum { TELLING_LINES = 8, JOINT_LINES = 25, WIDE_LINE = 24 };
    int plain = 0, listed = 0;

    for (const struct probed_line *l = line->previous; l && l->listed.numbers == 4; l = l->previous)
        listed++;
    for (const struct probed_line *l = line; l && l->numbers == 4; l = l->previous)
        plain++;
    return plain == TELLING_LINES || (listed == JOINT_LINES && line->numbers == WIDE_LINE)
               ? LIKE_BY_SHAPE
               : UNLIKE;
}

const struct format skel_format = {.name = "skel",
                                   .judge_line = judge_line,
                                   .suffix_rule = SUFFIX_IS_LAST_RESORT,
                                   .convention = {1, UP_Y},
                                   .is_of_device = true,
                                   .state_size = sizeof(struct skel),
                                   .settings = "joint-rotations",
                                   .read_header = read_header,
                                   .read_frame = read_frame};
