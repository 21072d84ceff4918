/* BVH: from each row of channels to world poses. */
#include "format/bvh-hierarchy.h"
#include "format/clock.h"
#include "format/format.h"
#include "mocapio/batch.h"

#include <string.h>

#define SMALLEST_BODY 0.5
#define LARGEST_BODY 3.0

/* What the loop over frames needs of a joint. */
struct bone {
    int parent; /* a root's is the pose after the last joint, which is the world */
    vec3 offset;
    int euler; /* the first of three adjoining rotations about different axes, or MOCAP_NONE */
    int first_axis, second_axis;
    bool only_turns;
};

struct bvh {
    struct text text;
    struct bvh_hierarchy hierarchy;
    struct bone *bones;
    struct mocap_pose *poses;
    double *row, *sines, *cosines;
    double unit;
    bool has_positions, has_rotations, has_warned_of_scale, has_warned_of_short_row;
};

static bool is_rotation(enum bvh_channel type)
{
    return type >= BVH_XROTATION && type <= BVH_ZROTATION;
}

static struct bone plan_bone(const struct mocap_entity *joint, const struct bvh_channels *channels,
                             int world)
{
    struct bone bone = {joint->parent == MOCAP_NONE ? world : joint->parent, joint->offset,
                        .euler = MOCAP_NONE};
    int first = 0;

    while (first < channels->count && !is_rotation(channels->types[first]))
        first++;
    if (*joint->order && first + 2 < channels->count && is_rotation(channels->types[first + 1]) &&
        is_rotation(channels->types[first + 2])) {
        bone.euler = channels->first + first;
        bone.first_axis = joint->order[0] - 'X';
        bone.second_axis = joint->order[1] - 'X';
        bone.only_turns = channels->count == 3;
    }
    return bone;
}

static void widen_box(vec3 point, vec3 *low, vec3 *high)
{
    *low = (vec3){fmin(low->x, point.x), fmin(low->y, point.y), fmin(low->z, point.z)};
    *high = (vec3){fmax(high->x, point.x), fmax(high->y, point.y), fmax(high->z, point.z)};
}

static void warn_of_odd_size(struct reader *reader)
{
    const struct mocap_header *header = reader->header;
    vec3 *rest = POOL_NEW(reader->pool, vec3, header->entity_count);
    vec3 low = VEC3_ZERO, high = VEC3_ZERO;

    for (int i = 0; i < header->entity_count; i++) {
        const struct mocap_entity *joint = &header->entities[i];
        if (joint->parent != MOCAP_NONE)
            rest[i] = vec3_add(rest[joint->parent], joint->offset);
        widen_box(rest[i], &low, &high);
        widen_box(vec3_add(rest[i], joint->tip), &low, &high);
    }
    double size = fmax(high.x - low.x, fmax(high.y - low.y, high.z - low.z));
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
    else if (period > 0)
        reader->header->rate = rate_of_period(cell, period);
    else
        die_here("a Frame Time of %s gives no rate; state one with -r", cell);
}

static void read_motion_lines(struct reader *reader, struct text *text)
{
    char *line, *value;

    while ((line = text_line(text))) {
        if ((value = after_label(line, "Frames"))) {
            value[strcspn(value, " \t;\"")] = '\0';
            double count = cell_number(value, "a number of frames");
            reader->declared_frames = count >= 0 && count < 1e18 ? (int64_t)count : INT64_MAX;
        } else if ((value = after_label(after_word(line, "Frame"), "Time")) ||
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
    bvh->unit = reader_convention(reader).unit;
    reader->has_applied_unit = true;
    struct world_change to_metres = world_change_of(bvh->unit, QUAT_IDENTITY, VEC3_ZERO);
    change_header(&to_metres, header);
    if (reader->options->convention.unit == 0)
        warn_of_odd_size(reader);

    int joints = header->entity_count, lanes = bvh->hierarchy.channel_count + MOCAP_LANES;
    bvh->has_positions = !(reader->options->unwanted_kinds & MOCAP_POS);
    bvh->has_rotations = !(reader->options->unwanted_kinds & MOCAP_ROT) || !bvh->has_positions;
    bvh->bones = POOL_NEW(reader->pool, struct bone, joints);
    bvh->poses = POOL_NEW(reader->pool, struct mocap_pose, joints + 1);
    bvh->poses[joints].rotation = QUAT_IDENTITY;
    bvh->row = POOL_NEW(reader->pool, double, lanes);
    bvh->sines = POOL_NEW(reader->pool, double, lanes);
    bvh->cosines = POOL_NEW(reader->pool, double, lanes);
    for (int i = 0; i < joints; i++) {
        bvh->bones[i] = plan_bone(&header->entities[i], &bvh->hierarchy.channels[i], joints);
        if (bvh->has_positions)
            mocap_add_position(header, i);
        if (bvh->has_rotations)
            mocap_add_rotation(header, i, MOCAP_QUAT);
    }
    return true;
}

/* Applies the channels that are not a plain Euler triple. */
static struct mocap_pose apply_channels(struct reader *reader, int joint, struct mocap_pose local)
{
    struct bvh *bvh = reader->state;
    const struct bvh_channels *channels = &bvh->hierarchy.channels[joint];
    double place[3] = {local.position.x, local.position.y, local.position.z};

    for (int i = 0; i < channels->count; i++) {
        enum bvh_channel type = channels->types[i];
        double value = bvh->row[channels->first + i];
        if (type <= BVH_ZPOSITION) {
            place[type] = value * bvh->unit + (reader->options->adds_positions ? place[type] : 0);
        } else if (is_rotation(type) && bvh->bones[joint].euler == MOCAP_NONE) {
            quat turn = quat_about_axis((int)(type - BVH_XROTATION), value * DEGREE);
            local.rotation = quat_mul(local.rotation, turn);
        } else if (!is_rotation(type) && fabs(value - 1) > 1e-4 && !bvh->has_warned_of_scale) {
            bvh->has_warned_of_scale = true;
            warn_here("the scale channels are not all 1, and are left out");
        }
    }
    return (struct mocap_pose){{place[0], place[1], place[2]}, local.rotation};
}

/* Most position channels are about 0 where OFFSET is not. The root only counts if it is alone. */
static void warn_of_additive_channels(const struct reader *reader)
{
    const struct bvh *bvh = reader->state;
    int votes[2] = {0, 0}, voters[2] = {0, 0};

    for (int joint = 0; joint < reader->header->entity_count; joint++) {
        const struct bvh_channels *channels = &bvh->hierarchy.channels[joint];
        double rest = vec3_length(bvh->bones[joint].offset), moved = 0;
        int count = 0, is_child = reader->header->entities[joint].parent != MOCAP_NONE;
        for (int i = 0; i < channels->count; i++) {
            count += channels->types[i] <= BVH_ZPOSITION;
            if (channels->types[i] <= BVH_ZPOSITION)
                moved += fabs(bvh->row[channels->first + i]) * bvh->unit;
        }
        voters[is_child] += count == 3 && rest > 0;
        votes[is_child] += count == 3 && moved < rest / 100;
    }
    if (2 * votes[voters[1] > 0] > voters[voters[1] > 0])
        warn_here(
            "the position channels are about 0 where OFFSET is not; "
            "if they are meant to add to it, as in MakeHuman's files, use -A");
}

static void pose_joints(struct reader *reader)
{
    const struct bvh *bvh = reader->state;
    double *out = reader->frame.values;

    mocap_half_angles(bvh->row, (size_t)bvh->hierarchy.channel_count, 360, bvh->sines,
                      bvh->cosines);
    for (int i = 0, count = reader->header->entity_count; i < count; i++) {
        const struct bone *bone = &bvh->bones[i];
        struct mocap_pose pose = {bone->offset, QUAT_IDENTITY};
        if (bone->euler != MOCAP_NONE)
            pose.rotation =
                quat_from_half_angles(bvh->sines + bone->euler, bvh->cosines + bone->euler,
                                      bone->first_axis, bone->second_axis);
        if (!bone->only_turns)
            pose = apply_channels(reader, i, pose);
        bvh->poses[i] = pose = mocap_pose_in_world(bvh->poses[bone->parent], pose);
        if (bvh->has_positions) {
            *out++ = pose.position.x;
            *out++ = pose.position.y;
            *out++ = pose.position.z;
        }
        if (bvh->has_rotations) {
            *out++ = pose.rotation.w;
            *out++ = pose.rotation.x;
            *out++ = pose.rotation.y;
            *out++ = pose.rotation.z;
        }
    }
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
    bvh->has_warned_of_short_row = true;
    for (int i = 0; i < reader->frame.column_count; i++)
        reader->frame.values[i] = NAN;
    return true;
}

static bool read_frame(struct reader *reader)
{
    struct bvh *bvh = reader->state;
    const char *line = text_line(&bvh->text);
    size_t wanted = (size_t)bvh->hierarchy.channel_count;

    while (line && (*line == '#' || *line == '/'))
        line = text_line(&bvh->text);
    if (!line)
        return false;
    if (!is_digit(*line) && *line != '-' && after_word(line, "HIERARCHY"))
        die_here("a second BVH file starts here; give the files as separate operands");
    reader->frame.time = mocap_grid_time(reader->header->rate, (double)reader->frames_read);
    size_t count = text_numbers(&bvh->text, line, bvh->row, wanted);
    if (count != wanted)
        return take_faulty_row(reader, count, wanted);
    if (text_may_be_cut(&bvh->text) && reader->frames_read + 1 < reader->declared_frames)
        return reader_cut(reader, "the last row has no line end, and more are declared");
    if (reader->frames_read == 0 && !reader->options->adds_positions)
        warn_of_additive_channels(reader);
    pose_joints(reader);
    return true;
}

const struct format bvh_format = {.name = "bvh",
                                  .convention = {0.01, UP_Y},
                                  .state_size = sizeof(struct bvh),
                                  .options = "A",
                                  .read_header = read_header,
                                  .read_frame = read_frame};
