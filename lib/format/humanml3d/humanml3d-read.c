/* Joint positions from HumanML3D's features, of which the root's and the positions suffice. */
#include "format/humanml3d/humanml3d.h"
#include "format/npy/npy-rows.h"
#include "format/npy/positions.h"

struct humanml3d {
    struct npy_rows *rows;
    struct positions positions;
    const double *means, *deviations; /* NULL unless the features are normalised */
    double heading;
    vec3 below_root;
};

/* The features may be followed by axes of length 1, as in MDM's [clips, 263, 1, rows]. */
static struct npy_columns features_before(const struct npy_array *array, int end)
{
    int first = end - 1;

    while (first >= 0 && array->shape[first] == 1)
        first--;
    return (struct npy_columns){first >= 0 && array->shape[first] == HUMANML3D_WIDTH ? first : -1,
                                end};
}

static struct npy_columns find_features(const struct reader *reader, const struct npy_array *array)
{
    struct npy_columns usual = features_before(array, array->axis_count);
    struct npy_columns time_last = features_before(array, array->axis_count - 1);
    bool is_last = stated_time_axis(reader) == TIME_LAST;
    bool is_stated = stated_time_axis(reader) != TIME_UNSTATED;
    const char *shape = npy_shape_text(array, reader->pool);

    /* The authors' [263, 263] is a take of 13 s, but MDM's shape could be either. */
    if (!is_stated && time_last.first >= 0 && (usual.first < 0 || array->axis_count > 3))
        die_in_file("the array has the shape %s; if its last axis is time give -O time-last%s",
                    shape, usual.first < 0 ? "" : ", or else -O time-first");
    if ((is_last ? time_last : usual).first < 0)
        die_in_file(
            "the array has the shape %s, but HumanML3D's features are %s; for joint "
            "positions give -s smpl -r 20 instead of -F",
            shape, is_last ? "[263, rows]" : "[rows, 263]");
    return is_last ? time_last : usual;
}

static const double *read_statistic(struct reader *reader, const char *setting)
{
    const char *path = reader_setting(reader, setting);

    if (!path)
        return NULL;
    struct npy_file file = open_npy(reader->pool, source_open(reader->pool, path));
    struct npy_columns all = {0, file.array.axis_count};
    struct npy_rows *rows = npy_count(&file.array, all.first, all.end) == HUMANML3D_WIDTH
                                ? open_npy_rows(reader->pool, &file, all)
                                : NULL;
    if (!rows || rows->whole_rows == 0)
        die_in_file("-O %s needs an array of %d numbers", setting, HUMANML3D_WIDTH);
    const double *values = npy_row(rows, 0, 0);
    reporting.place = &reader->source->place;
    return values;
}

static bool read_header(struct reader *reader)
{
    struct humanml3d *state = reader->state;

    if (reader->clips_read == 0) {
        if (!reader_setting(reader, "mean") != !reader_setting(reader, "std"))
            die_usage("-O mean=FILE and -O std=FILE go together");
        struct npy_file file = open_npy(reader->pool, reader->source);
        require_numbers(&file);
        state->rows = open_npy_rows(reader->pool, &file, find_features(reader, &file.array));
        state->means = read_statistic(reader, "mean");
        state->deviations = read_statistic(reader, "std");
        state->positions = positions_of(reader->pool, find_skeleton("smpl"), SMPL_JOINTS);
        state->positions.header->rate = (struct mocap_rate){HUMANML3D_RATE, 1};
    }
    reader->header = pool_header_copy(&reader->clip_pool, state->positions.header);
    state->heading = 0;
    state->below_root = VEC3_ZERO;
    return (uint64_t)reader->clips_read < state->rows->clip_count;
}

static bool read_frame(struct reader *reader)
{
    struct humanml3d *state = reader->state;
    const struct mocap_entity *joints = reader->header->entities;
    double *features = next_npy_row(reader, state->rows);

    if (!features)
        return false;
    for (int i = 0; state->means && i < FEATURE_ROTATIONS; i++)
        features[i] = features[i] * state->deviations[i] + state->means[i];
    quat to_world = quat_about_axis(1, -state->heading);
    for (int i = 0; i < SMPL_JOINTS; i++) {
        const double *p = &features[i == 0 ? FEATURE_ROOT_HEIGHT : FEATURE_POSITIONS + 3 * (i - 1)];
        vec3 own = i == 0 ? (vec3){0, p[0], 0} : (vec3){p[0], p[1], p[2]};
        mocap_put_vector(&joints[i], MOCAP_PX,
                         vec3_add(quat_rotate(to_world, own), state->below_root), reader->values);
    }
    if (reader->frames_read == 0)
        check_bone_lengths(&state->positions, reader->values, reader_convention(reader).unit,
                           "if the features are normalised, give -O mean=Mean.npy -O std=Std.npy");
    reader->time = (double)reader->frames_read / HUMANML3D_RATE;

    vec3 step = {features[FEATURE_ROOT_STEP], 0, features[FEATURE_ROOT_STEP + 1]};
    state->heading += 2 * features[FEATURE_HALF_TURN];
    state->below_root =
        vec3_add(state->below_root, quat_rotate(quat_about_axis(1, -state->heading), step));
    return true;
}

const struct format humanml3d_format = {.name = "humanml3d",
                                        .convention = {1, UP_Y},
                                        .state_size = sizeof(struct humanml3d),
                                        .settings = "mean|std|" NPY_SETTINGS,
                                        .has_many_clips = true,
                                        .read_header = read_header,
                                        .read_frame = read_frame};
