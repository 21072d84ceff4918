/* NumPy arrays, whose columns are those of -s. */
#include "format/humanml3d/humanml3d.h"
#include "format/npy/npy-shape.h"
#include "format/npy/positions.h"
#include "format/timeline.h"

#include <float.h>
#include <string.h>

struct npy {
    struct npy_rows *rows;
    struct mocap_header *header;
    struct timeline timeline;
    bool has_time;
    const int *places; /* of the columns in a row, if they are not simply all after the time */
};

static _Noreturn void refuse_nameless(const struct reader *reader, const struct npy_array *array)
{
    bool is_like_features = false;

    for (int i = 0; i < array->axis_count; i++)
        is_like_features |= array->shape[i] == HUMANML3D_WIDTH;
    die_in_file(
        "this NumPy array of shape %s has no column names; %sgive them with -s: the file "
        "from mocap-to-npy -l, any file that has the same columns, or for joint "
        "positions " SKELETON_NAMES,
        npy_shape_text(array, reader->pool),
        is_like_features ? "for HumanML3D's features give -F humanml3d, or else " : "");
}

static void take_columns(const struct npy *npy, const double *row, double *values)
{
    if (!npy->places)
        memcpy(values, row + npy->has_time, (size_t)npy->header->column_count * sizeof *row);
    for (int i = 0; npy->places && i < npy->header->column_count; i++)
        values[i] = row[npy->places[i]];
}

static void use_built_in(struct reader *reader, const struct skeleton *skeleton)
{
    struct npy *npy = reader->state;
    struct positions positions = positions_of(reader->pool, skeleton, (int)npy->rows->width / 3);
    double *values = POOL_NEW(reader->pool, double, npy->rows->width);

    npy->header = positions.header;
    npy->places = positions.places;
    if (reader->options->rate.frames == 0)
        die_in_file("an array of positions has no rate; state it with -r");
    if (npy->rows->whole_rows > 0)
        take_columns(npy, npy_row(npy->rows, 0, 0), values);
    check_bone_lengths(&positions, values, reader_convention(reader).unit,
                       "the array may have rotations, normalised values or another joint order");
}

static void use_reference(struct reader *reader, const struct reference *reference)
{
    struct npy *npy = reader->state;

    if (npy->has_time)
        warn_of_unlisted_time(reference);
    npy->header = header_from_reference(reader, reference, reader->pool);
    npy->header->event_count = 0;
    add_reference_columns(reference, npy->header);
    if (npy->rows->whole_rows > 0)
        settle_space(reader, reference, npy->header, npy_row(npy->rows, 0, 0) + npy->has_time);
}

static void open_array(struct reader *reader)
{
    struct npy *npy = reader->state;
    struct npy_file file = open_npy(reader->pool, reader->source);

    require_numbers(&file);
    if (!reader->options->skeleton)
        refuse_nameless(reader, &file.array);
    const struct reference *reference = open_reference(reader);
    struct npy_shape shape = match_npy_shape(reader, &file.array, reference);
    npy->rows = open_npy_rows(reader->pool, &file, shape.columns);
    npy->has_time = shape.has_time;
    npy->timeline.times = npy->has_time ? spool_open(reader->pool) : NULL;
    npy->timeline.precision = file.array.item_size == sizeof(float) ? FLT_EPSILON : 0;
    if (reference->built_in)
        use_built_in(reader, reference->built_in);
    else
        use_reference(reader, reference);
}

static void collect_times(struct reader *reader)
{
    struct npy *npy = reader->state;
    uint64_t clip = (uint64_t)reader->clips_read;
    double last = -INFINITY;

    spool_clear(npy->timeline.times);
    for (uint64_t row = 0; row < npy_rows_in_clip(npy->rows, clip); row++) {
        double time = *npy_row(npy->rows, clip, row);
        if (!(time > last) && reader->options->rate.frames == 0)
            die_here(
                "the first column is taken for time, but it does not rise; "
                "check the columns of -s, or replace the times with -r");
        spool_append(npy->timeline.times, &time, sizeof time);
        last = time;
    }
}

static bool read_header(struct reader *reader)
{
    struct npy *npy = reader->state;

    if (reader->clips_read == 0)
        open_array(reader);
    if ((uint64_t)reader->clips_read == npy->rows->clip_count)
        return false;
    reader->header = pool_header_copy(&reader->clip_pool, npy->header);
    if (npy->has_time)
        collect_times(reader);
    settle_rate(reader, &npy->timeline);
    return true;
}

static bool read_frame(struct reader *reader)
{
    struct npy *npy = reader->state;
    const double *row = next_npy_row(reader, npy->rows);

    if (!row)
        return false;
    take_columns(npy, row, reader->values);
    reader->time = timeline_at(&npy->timeline, (uint64_t)reader->frames_read);
    normalize_quaternions(reader->header, reader->values);
    return true;
}

static int64_t skip_frames(struct reader *reader, int64_t count)
{
    return skip_npy_rows(reader, ((struct npy *)reader->state)->rows, count);
}

static bool has_signature(struct span head)
{
    return span_starts_with(head, "\x93NUMPY");
}

const struct format npy_format = {.name = "npy",
                                  .has_signature = has_signature,
                                  .convention = {1, UP_Y},
                                  .state_size = sizeof(struct npy),
                                  .options = "s",
                                  .settings = REFERENCE_SETTINGS "|" NPY_SETTINGS,
                                  .has_many_clips = true,
                                  .read_header = read_header,
                                  .read_frame = read_frame,
                                  .skip_frames = skip_frames};
