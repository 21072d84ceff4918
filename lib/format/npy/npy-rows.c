#include "format/npy/npy-rows.h"

#include "tool/options.h"

#include <inttypes.h>
#include <string.h>

enum { BLOCK_SIZE = 512 << 10, LONGEST_STRIDED_READ = 64 << 10, MOST_UNREAD_ROWS = 3 };

enum time_axis stated_time_axis(const struct reader *reader)
{
    bool is_first = reader_setting(reader, "time-first");
    bool is_last = reader_setting(reader, "time-last");

    if (is_first && is_last)
        die_usage("-O time-first and -O time-last contradict each other");
    return is_last ? TIME_LAST : is_first ? TIME_FIRST : TIME_UNSTATED;
}

static size_t row_size(const struct npy_rows *rows)
{
    return rows->width * rows->file.array.item_size;
}

static bool is_time_last(const struct npy_rows *rows)
{
    return rows->columns.end < rows->file.array.axis_count;
}

static bool is_another_array(const struct npy_file *file, uint64_t offset)
{
    char magic[6] = "";

    if (file->size - offset >= NPY_PREAMBLE_SIZE)
        read_npy_bytes(file, offset, magic, sizeof magic);
    return memcmp(magic, "\x93NUMPY", sizeof magic) == 0;
}

/* A writer that appends may not have come back to the shape. A wider type must not fit as well. */
static bool has_stale_length(const struct npy_rows *rows, uint64_t wanted)
{
    const struct npy_file *file = &rows->file;
    uint64_t step = npy_count(&file->array, 1, file->array.axis_count) * file->array.item_size;

    for (size_t factor = 2; factor * file->array.item_size <= sizeof(double); factor *= 2)
        if (file->size % factor == 0 && file->size / factor == wanted)
            return false;
    return !file->array.is_fortran && rows->columns.first > 0 && step > 0 && file->size % step == 0;
}

static void settle_surplus(struct pool *pool, struct npy_rows *rows, uint64_t wanted)
{
    struct npy_file *file = &rows->file;
    struct npy_array *array = &file->array;
    const char *shape = npy_shape_text(array, pool);
    uint64_t surplus = file->size - wanted;

    if (!file->is_preamble_ended)
        die_in_file("the header of %s does not end where it says, so it is damaged", file->title);
    if (is_another_array(file, wanted)) {
        warn_in_file("the %" PRIu64 " bytes after %s are another array, which is not read", surplus,
                     file->title);
    } else if (has_stale_length(rows, wanted)) {
        array->shape[0] = file->size / array->item_size / npy_count(array, 1, array->axis_count);
        warn_in_file("%s declares the shape %s but has the values of %s, which are all read",
                     file->title, shape, npy_shape_text(array, pool));
    } else if (surplus >= wanted || surplus > MOST_UNREAD_ROWS * row_size(rows)) {
        die_in_file("%s has %" PRIu64 " bytes, but its type and shape %s take %" PRIu64
                    ", so its header is wrong",
                    file->title, file->size, shape, wanted);
    } else {
        warn_in_file("the %" PRIu64 " bytes after %s are not read", surplus, file->title);
    }
}

static void count_rows(struct npy_rows *rows)
{
    const struct npy_array *array = &rows->file.array;
    int row_axis = is_time_last(rows) ? rows->columns.end : rows->columns.first - 1;

    rows->clip_axes = is_time_last(rows) ? rows->columns.first : row_axis;
    rows->row_count = row_axis >= 0 ? array->shape[row_axis] : 1;
    rows->clip_count = npy_count(array, 0, rows->clip_axes);
    if (rows->clip_count == 0 || rows->row_count == 0) {
        rows->clip_count = 1;
        rows->row_count = 0;
    }
    rows->whole_rows = rows->clip_count * rows->row_count;
    if (rows->file.size / row_size(rows) >= rows->whole_rows)
        return;
    if (array->is_fortran)
        die_in_file("%s is cut, and in Fortran order that leaves no row whole", rows->file.title);
    rows->whole_rows = rows->file.size / row_size(rows);
    if (is_time_last(rows))
        rows->whole_rows -= rows->whole_rows % rows->row_count;
}

struct npy_rows *open_npy_rows(struct pool *pool, const struct npy_file *file,
                               struct npy_columns columns)
{
    struct npy_rows *rows = POOL_NEW(pool, struct npy_rows, 1);
    const struct npy_array *array = &file->array;
    uint64_t wanted = npy_count(array, 0, array->axis_count) * array->item_size;

    require_numbers(file);
    rows->file = *file;
    rows->columns = columns;
    rows->width = (size_t)npy_count(array, columns.first, columns.end);
    if (file->size > wanted)
        settle_surplus(pool, rows, wanted);
    count_rows(rows);
    rows->is_scattered = array->is_fortran || is_time_last(rows);
    rows->block.room = BLOCK_SIZE / row_size(rows) + 1;
    if (rows->block.room > rows->row_count)
        rows->block.room = (size_t)rows->row_count;
    rows->block.bytes = pool_alloc(pool, rows->block.room, row_size(rows));
    rows->strided = rows->is_scattered ? pool_alloc(pool, LONGEST_STRIDED_READ, 1) : NULL;
    rows->row = POOL_NEW(pool, double, rows->width);
    return rows;
}

/* The elements from one value to the next along an axis. */
static uint64_t stride_of(const struct npy_array *array, int axis)
{
    return array->is_fortran ? npy_count(array, 0, axis)
                             : npy_count(array, axis + 1, array->axis_count);
}

/* Where an element is, from its number in C order among some of the axes. */
static uint64_t place_of(const struct npy_array *array, int first, int end, uint64_t number)
{
    uint64_t place = 0;

    for (int axis = end - 1; axis >= first; number /= array->shape[axis--])
        place += number % array->shape[axis] * stride_of(array, axis);
    return place;
}

/* One read takes in as many of a column's values as it can. */
static void gather_column(const struct npy_rows *rows, size_t column)
{
    const struct npy_array *array = &rows->file.array;
    const struct npy_block *block = &rows->block;
    size_t size = array->item_size;
    uint64_t stride = stride_of(array, is_time_last(rows) ? rows->columns.end : rows->clip_axes);
    uint64_t first = place_of(array, 0, rows->clip_axes, block->clip) + block->start * stride +
                     place_of(array, rows->columns.first, rows->columns.end, column);
    size_t at_once = stride * size > 1024 ? 1 : (size_t)(LONGEST_STRIDED_READ / (stride * size));

    for (size_t row = 0, count; row < block->count; row += count) {
        count = block->count - row < at_once ? block->count - row : at_once;
        read_npy_bytes(&rows->file, (first + row * stride) * size, rows->strided,
                       (size_t)((count - 1) * stride + 1) * size);
        for (size_t i = 0; i < count; i++)
            memcpy(block->bytes + (row + i) * row_size(rows) + column * size,
                   rows->strided + i * stride * size, size);
    }
}

uint64_t npy_rows_in_clip(const struct npy_rows *rows, uint64_t clip)
{
    uint64_t left = rows->whole_rows - clip * rows->row_count;

    return left < rows->row_count ? left : rows->row_count;
}

double *npy_row(struct npy_rows *rows, uint64_t clip, uint64_t row)
{
    struct npy_block *block = &rows->block;
    uint64_t offset = (clip * rows->row_count + row) * row_size(rows);

    if (clip != block->clip || row < block->start || row >= block->start + block->count) {
        uint64_t left = npy_rows_in_clip(rows, clip) - row;
        block->clip = clip;
        block->start = row;
        block->count = left < block->room ? (size_t)left : block->room;
        for (size_t column = 0; rows->is_scattered && column < rows->width; column++)
            gather_column(rows, column);
        if (!rows->is_scattered)
            read_npy_bytes(&rows->file, offset, block->bytes, block->count * row_size(rows));
    }
    if (!rows->is_scattered && !rows->file.unpacked)
        rows->file.source->place.offset = rows->file.start + offset;
    decode_npy_values(&rows->file.array, block->bytes + (row - block->start) * row_size(rows),
                      rows->width, rows->row);
    return rows->row;
}

double *next_npy_row(struct reader *reader, struct npy_rows *rows)
{
    uint64_t clip = (uint64_t)reader->clips_read, row = (uint64_t)reader->frames_read;
    uint64_t declared = rows->clip_count * rows->row_count;

    if (clip * rows->row_count + row == rows->whole_rows && rows->whole_rows < declared) {
        reader_cut(reader, "%s has %" PRIu64 " of its %" PRIu64 " rows", rows->file.title,
                   rows->whole_rows, declared);
        return NULL;
    }
    if (row == rows->row_count)
        return NULL;
    double *values = npy_row(rows, clip, row);
    for (size_t i = 0; i < rows->width; i++)
        if (isinf(values[i])) {
            values[i] = NAN;
            warn_once("%s has infinite values, which are read as missing", rows->file.title);
        }
    return values;
}

int64_t skip_npy_rows(const struct reader *reader, const struct npy_rows *rows, int64_t count)
{
    uint64_t most = npy_rows_in_clip(rows, (uint64_t)reader->clips_read);

    return (uint64_t)count < most ? count : (int64_t)most;
}
