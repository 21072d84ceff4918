/* SMPL and AMASS archives: angle-axis rotations relative to the parent, and the root's path. */
#include "format/npy/npy-rows.h"
#include "format/smpl/smpl-notes.h"

#include <string.h>

#define BELOW_PELVIS (SMPL_BODY & ~SMPL_PELVIS)

/* In place of `poses`. Each is read for the first of its sets that has the array's width. */
static const struct part_kind {
    const char *keys;
    smpl_set sets[2];
} part_kinds[] = {{"root_orient|global_orient", {SMPL_PELVIS}},
                  {"pose_body|body_pose", {BELOW_PELVIS, BELOW_PELVIS | SMPL_HANDS}},
                  {"pose_hand", {SMPL_FINGERS, SMPL_HANDS}},
                  {"left_hand_pose", {SMPL_RANGE(27, 15)}},
                  {"right_hand_pose", {SMPL_RANGE(42, 15)}},
                  {"pose_jaw|jaw_pose", {SMPL_JAW}},
                  {"pose_eye", {SMPL_EYES}},
                  {"leye_pose", {SMPL_RANGE(25, 1)}},
                  {"reye_pose", {SMPL_RANGE(26, 1)}}};

struct smpl {
    struct part {
        struct npy_rows *rows;
        smpl_set joints;
    } parts[COUNT_OF(part_kinds)];
    size_t part_count;
    smpl_set joints;
    struct npy_rows *path; /* or NULL */
    struct mocap_header *header;
    vec3 pelvis_offset;
    double unit;
};

/* NULL unless the last axes are [3 × count] or [count, 3]. */
static struct npy_rows *open_vectors(struct pool *pool, const struct npy_file *file, smpl_set set)
{
    const struct npy_array *array = &file->array;
    uint64_t count = (uint64_t)smpl_place(set, SMPL_ALL_JOINTS);
    int axes = array->axis_count;

    require_numbers(file);
    if (count > 0 && axes > 2 && array->shape[axes - 2] == count && array->shape[axes - 1] == 3)
        return open_npy_rows(pool, file, (struct npy_columns){axes - 2, axes});
    if (count > 0 && axes > 0 && array->shape[axes - 1] == 3 * count)
        return open_npy_rows(pool, file, (struct npy_columns){axes - 1, axes});
    return NULL;
}

static void require_same_rows(const struct reader *reader, const struct npy_rows *rows)
{
    const struct npy_rows *first = ((const struct smpl *)reader->state)->parts[0].rows;

    if (rows->clip_count != first->clip_count || rows->row_count != first->row_count)
        die_in_file("%s has the shape %s and %s has %s, but they must have the same rows",
                    first->file.title, npy_shape_text(&first->file.array, reader->pool),
                    rows->file.title, npy_shape_text(&rows->file.array, reader->pool));
}

static bool add_part(struct reader *reader, const struct npy_file *file, const smpl_set *sets,
                     size_t set_count)
{
    struct smpl *smpl = reader->state;

    for (size_t i = 0; i < set_count; i++) {
        struct npy_rows *rows = open_vectors(reader->pool, file, sets[i]);
        if (!rows)
            continue;
        smpl->parts[smpl->part_count++] = (struct part){rows, sets[i]};
        smpl->joints |= sets[i];
        require_same_rows(reader, rows);
        return true;
    }
    return false;
}

static void open_poses(struct reader *reader, const struct zip *zip)
{
    static const smpl_set models[] = {SMPL_H_MODEL, SMPL_X_MODEL, SMPL_MODEL, SMPL_BODY};
    struct smpl *smpl = reader->state;
    const struct npy_file *whole = find_npz_array(reader->pool, zip, "poses|pose|fullpose");

    if (whole && !add_part(reader, whole, models, COUNT_OF(models)))
        die_in_file(
            "%s has the shape %s, but SMPL has an angle-axis rotation for each "
            "of " SMPL_JOINT_COUNTS " joints",
            whole->title, npy_shape_text(&whole->array, reader->pool));
    for (size_t i = 0; !whole && i < COUNT_OF(part_kinds); i++) {
        const struct part_kind *kind = &part_kinds[i];
        const struct npy_file *file = find_npz_array(reader->pool, zip, kind->keys);
        if (file && !add_part(reader, file, kind->sets, COUNT_OF(kind->sets)))
            warn_in_file("%s is not read, as its shape %s is not that of angle-axis rotations",
                         file->title, npy_shape_text(&file->array, reader->pool));
    }
    if ((smpl->joints & SMPL_BODY) != SMPL_BODY)
        die_in_file(
            "this .npz archive has no SMPL poses, but %s; for another array, unzip it "
            "first: unzip -p FILE KEY.npy | mocap-cat -s ...",
            npz_keys_text(reader->pool, zip));
}

static void open_path(struct reader *reader, const struct zip *zip)
{
    struct smpl *smpl = reader->state;
    const struct npy_file *file = find_npz_array(reader->pool, zip, "trans|transl");

    if (!file) {
        warn_in_file("the archive has no trans, so the pelvis stays in one place");
        return;
    }
    if (!(smpl->path = open_vectors(reader->pool, file, SMPL_PELVIS)))
        die_in_file("%s has the shape %s, but it should be [rows, 3]", file->title,
                    npy_shape_text(&file->array, reader->pool));
    require_same_rows(reader, smpl->path);
}

static void open_archive(struct reader *reader)
{
    struct smpl *smpl = reader->state;
    struct zip zip = open_zip(reader->pool, reader->source);
    struct convention convention = reader_convention(reader);

    open_poses(reader, &zip);
    open_path(reader, &zip);
    struct mocap_header *header = smpl->header = smpl_header(reader->pool, smpl->joints);
    read_smpl_notes(reader, &zip, smpl->parts[0].rows->row_count, header);
    if (reader->options->skeleton)
        take_own_offsets(reader, header);
    smpl->pelvis_offset = header->entities[0].offset;

    /* The rest pose is in metres with Y up, whatever the world's convention is. */
    smpl->unit = convention.unit;
    reader->has_applied_unit = true;
    struct world_change outward = change_to_file((struct convention){1, convention.up});
    change_header(&outward, header);
    for (int i = 0; i < header->entity_count; i++) {
        mocap_add_position(header, i);
        mocap_add_rotation(header, i, MOCAP_QUAT);
    }
}

static bool read_header(struct reader *reader)
{
    struct smpl *smpl = reader->state;

    if (reader->clips_read == 0)
        open_archive(reader);
    reader->header = pool_header_copy(&reader->clip_pool, smpl->header);
    return (uint64_t)reader->clips_read < smpl->parts[0].rows->clip_count;
}

static bool read_rotations(struct reader *reader, const struct part *part, struct mocap_pose *poses)
{
    const struct smpl *smpl = reader->state;
    const double *v = next_npy_row(reader, part->rows);

    if (!v)
        return false;
    for (int joint = 0; joint < SMPL_ALL_JOINTS; poses += smpl_has(smpl->joints, joint++))
        if (smpl_has(part->joints, joint)) {
            poses->rotation = quat_from_angle_axis((vec3){v[0], v[1], v[2]});
            v += 3;
        }
    return true;
}

static bool read_frame(struct reader *reader)
{
    static const double no_path[3];
    const struct smpl *smpl = reader->state;
    const struct mocap_header *header = reader->header;
    struct mocap_pose poses[SMPL_ALL_JOINTS];

    for (int i = 0; i < header->entity_count; i++)
        poses[i] = (struct mocap_pose){header->entities[i].offset, QUAT_MISSING};
    for (size_t i = 0; i < smpl->part_count; i++)
        if (!read_rotations(reader, &smpl->parts[i], poses))
            return false;
    const double *trans = smpl->path ? next_npy_row(reader, smpl->path) : no_path;
    if (!trans)
        return false;
    poses[0].position =
        vec3_add(vec3_scale((vec3){trans[0], trans[1], trans[2]}, smpl->unit), smpl->pelvis_offset);
    mocap_poses_to_world(header, poses);
    mocap_put_poses(header, poses, NULL, reader->values);
    reader->time = mocap_grid_time(smpl->header->rate, (double)reader->frames_read);
    return true;
}

static int64_t skip_frames(struct reader *reader, int64_t count)
{
    const struct smpl *smpl = reader->state;

    for (size_t i = 0; i < smpl->part_count; i++)
        count = skip_npy_rows(reader, smpl->parts[i].rows, count);
    return smpl->path ? skip_npy_rows(reader, smpl->path, count) : count;
}

/* Any other zip archive has been refused before. */
static bool has_signature(struct span head)
{
    return span_length(head) >= 4 && memcmp(head.start, "PK\3\4", 4) == 0;
}

const struct format smpl_format = {.name = "smpl",
                                   .alias = "npz",
                                   .has_signature = has_signature,
                                   .convention = {1, UP_Z},
                                   .state_size = sizeof(struct smpl),
                                   .options = "s",
                                   .has_many_clips = true,
                                   .read_header = read_header,
                                   .read_frame = read_frame,
                                   .skip_frames = skip_frames};
