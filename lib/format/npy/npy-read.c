/* NumPy arrays: the last axes are the columns of -s, the one before is rows, and any more clips. */
#include "format/bytes.h"
#include "format/npy/npy.h"
#include "format/reference.h"
#include "format/timeline.h"

#include <float.h>
#include <inttypes.h>
#include <string.h>

enum { BLOCK_SIZE = 512 << 10, LONGEST_STRIDED_READ = 64 << 10 };

struct npy {
    struct npy_array array;
    const struct reference *reference;
    struct mocap_header *header;
    struct timeline timeline;
    uint64_t data_offset;
    int row_axis; /* -1 if the whole array is one row */
    uint64_t clip_count, row_count, whole_rows;
    size_t width, row_size;
    bool has_time;
    /* Some rows of the current clip, in C order. */
    uint8_t *block, *strided;
    uint64_t block_start;
    size_t block_rows, block_room;
    double *row;
};

/* The number of elements in the axes from `first` up to but excluding `end`. */
static uint64_t product(const struct npy_array *array, int first, int end)
{
    uint64_t count = 1;

    for (int axis = first; axis < end; axis++)
        count *= array->shape[axis];
    return count;
}

static void find_axes(struct reader *reader)
{
    struct npy *npy = reader->state;
    const struct npy_array *array = &npy->array;
    int axes = array->axis_count, first = axes - 1;

    /* One column needs no axis of its own. */
    if (reference_fits(npy->reference, 1, false) && (axes == 0 || array->shape[first] != 1))
        first = axes;
    for (; first >= 0; first--) {
        uint64_t width = product(array, first, axes);
        npy->has_time = first == axes - 1 && reference_fits(npy->reference, width, true);
        if (width > 0 && (npy->has_time || reference_fits(npy->reference, width, false)))
            break;
    }
    if (first < 0)
        refuse_width(reader, npy->reference,
                     pool_format(reader->pool, "the array has the shape %s",
                                 npy_shape_text(array, reader->pool)));
    if (npy->has_time)
        warn_of_unlisted_time(npy->reference);
    npy->row_axis = first - 1;
    npy->width = (size_t)product(array, first, axes);
    npy->row_size = npy->width * array->item_size;
    npy->row_count = first > 0 ? array->shape[first - 1] : 1;
    npy->clip_count = product(array, 0, first - 1);
    if (npy->clip_count == 0 || npy->row_count == 0) {
        npy->clip_count = 1;
        npy->row_count = 0;
    }
}

static void check_size(struct reader *reader)
{
    struct npy *npy = reader->state;
    uint64_t rows = npy->clip_count * npy->row_count, wanted = rows * npy->row_size;
    uint64_t size = reader->source->size - npy->data_offset;

    npy->whole_rows = size < wanted ? size / npy->row_size : rows;
    reader->source->place.offset = reader->source->size;
    if (size > wanted)
        warn_in_file("the %" PRIu64 " bytes after the array are not read", size - wanted);
    if (size < wanted && npy->array.is_fortran)
        die_here("the file is cut, and in Fortran order that leaves no row whole");
}

static void read_bytes(struct reader *reader, uint64_t element, void *bytes, size_t count)
{
    const struct npy *npy = reader->state;
    uint64_t offset = npy->data_offset + element * npy->array.item_size;

    if (bytes_read_at(reader->source, offset, bytes, count) != count)
        die_here("the file has become shorter while it was read");
}

/* Where an element is in Fortran order, from its number in C order among some of the axes. */
static uint64_t fortran_place(const struct npy_array *array, int first, int end, uint64_t number)
{
    uint64_t place = 0;

    for (int axis = end - 1; axis >= first; number /= array->shape[axis--])
        place = place * array->shape[axis] + number % array->shape[axis];
    return place * product(array, 0, first);
}

/* A column's values are `clip_count` apart, so one read takes in as many as it can. */
static void gather_column(struct reader *reader, size_t column)
{
    struct npy *npy = reader->state;
    const struct npy_array *array = &npy->array;
    size_t size = array->item_size;
    uint64_t stride = npy->clip_count;
    uint64_t first = fortran_place(array, 0, npy->row_axis, (uint64_t)reader->clips_read) +
                     fortran_place(array, npy->row_axis + 1, array->axis_count, column) +
                     npy->block_start * stride;
    size_t at_once = stride * size > 1024 ? 1 : (size_t)(LONGEST_STRIDED_READ / (stride * size));

    for (size_t row = 0, count; row < npy->block_rows; row += count) {
        count = npy->block_rows - row < at_once ? npy->block_rows - row : at_once;
        read_bytes(reader, first + row * stride, npy->strided,
                   (size_t)((count - 1) * stride + 1) * size);
        for (size_t i = 0; i < count; i++)
            memcpy(npy->block + (row + i) * npy->row_size + column * size,
                   npy->strided + i * stride * size, size);
    }
}

static uint64_t rows_before_clip(const struct reader *reader)
{
    return (uint64_t)reader->clips_read * ((const struct npy *)reader->state)->row_count;
}

/* Fewer than the shape says, if the file is cut. */
static uint64_t rows_in_clip(const struct reader *reader)
{
    const struct npy *npy = reader->state;
    uint64_t left = npy->whole_rows - rows_before_clip(reader);

    return left < npy->row_count ? left : npy->row_count;
}

static const double *read_row(struct reader *reader, uint64_t row)
{
    struct npy *npy = reader->state;
    uint64_t element = (rows_before_clip(reader) + row) * npy->width;

    if (row < npy->block_start || row >= npy->block_start + npy->block_rows) {
        uint64_t left = rows_in_clip(reader) - row;
        npy->block_start = row;
        npy->block_rows = left < npy->block_room ? (size_t)left : npy->block_room;
        for (size_t column = 0; npy->array.is_fortran && column < npy->width; column++)
            gather_column(reader, column);
        if (!npy->array.is_fortran)
            read_bytes(reader, element, npy->block, npy->block_rows * npy->row_size);
    }
    if (!npy->array.is_fortran)
        reader->source->place.offset = npy->data_offset + element * npy->array.item_size;
    decode_npy_values(&npy->array, npy->block + (row - npy->block_start) * npy->row_size,
                      npy->width, npy->row);
    return npy->row;
}

static void open_array(struct reader *reader)
{
    struct npy *npy = reader->state;

    npy->array = read_npy_preamble(reader->source, reader->pool);
    npy->data_offset = bytes_offset(reader->source);
    if (!reader->options->skeleton)
        die_in_file(
            "this NumPy array of shape %s has no column names; give them with -s: the file from "
            "mocap-to-npy -l, or any file that has the same columns",
            npy_shape_text(&npy->array, reader->pool));
    npy->reference = open_reference(reader);
    find_axes(reader);
    bytes_make_seekable(reader->source);
    check_size(reader);

    npy->block_room = BLOCK_SIZE / npy->row_size + 1;
    npy->block = pool_alloc(reader->pool, npy->block_room, npy->row_size);
    npy->strided = pool_alloc(reader->pool, LONGEST_STRIDED_READ, 1);
    npy->row = POOL_NEW(reader->pool, double, npy->width);
    npy->timeline.times = npy->has_time ? spool_open(reader->pool) : NULL;
    npy->timeline.precision = npy->array.item_size == sizeof(float) ? FLT_EPSILON : 0;
    npy->header = header_from_reference(reader, npy->reference, reader->pool);
    npy->header->event_count = 0;
    add_reference_columns(npy->reference, npy->header);
    if (npy->whole_rows > 0)
        settle_space(reader, npy->reference, npy->header, read_row(reader, 0) + npy->has_time);
}

static void collect_times(struct reader *reader)
{
    struct npy *npy = reader->state;
    double last = -INFINITY;

    spool_clear(npy->timeline.times);
    for (uint64_t row = 0; row < rows_in_clip(reader); row++) {
        double time = *read_row(reader, row);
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
    if ((uint64_t)reader->clips_read == npy->clip_count)
        return false;
    npy->block_rows = 0;
    reader->header = pool_header_copy(&reader->clip_pool, npy->header);
    if (npy->has_time)
        collect_times(reader);
    settle_rate(reader, &npy->timeline);
    return true;
}

static bool read_frame(struct reader *reader)
{
    struct npy *npy = reader->state;
    uint64_t row = (uint64_t)reader->frames_read, rows = npy->clip_count * npy->row_count;
    bool is_last = rows_before_clip(reader) + row == npy->whole_rows;

    if (is_last && npy->whole_rows < rows)
        return reader_cut(reader, "the array has %" PRIu64 " of its %" PRIu64 " rows",
                          npy->whole_rows, rows);
    if (row == npy->row_count)
        return false;
    const double *values = read_row(reader, row) + npy->has_time;
    for (int i = 0; i < reader->header->column_count; i++) {
        reader->values[i] = isinf(values[i]) ? NAN : values[i];
        if (isinf(values[i]))
            warn_once("the array has infinite values, which are read as missing");
    }
    reader->time = timeline_at(&npy->timeline, row);
    normalize_quaternions(reader->header, reader->values);
    return true;
}

static int64_t skip_frames(struct reader *reader, int64_t count)
{
    return (uint64_t)count < rows_in_clip(reader) ? count : (int64_t)rows_in_clip(reader);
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
                                  .settings = REFERENCE_SETTINGS,
                                  .has_many_clips = true,
                                  .read_header = read_header,
                                  .read_frame = read_frame,
                                  .skip_frames = skip_frames};
