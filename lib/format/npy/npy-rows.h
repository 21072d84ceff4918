/* An array as clips of rows, in whatever order its values are stored. */
#ifndef FORMAT_NPY_ROWS_H
#define FORMAT_NPY_ROWS_H

#include "format/format.h"
#include "format/npy/npy.h"

/*
 * The axes from `first` up to but excluding `end` are the columns. The axis after them, or if
 * there is none the one before, is the rows, and any earlier ones are the clips.
 */
struct npy_columns {
    int first, end;
};

/* For struct format. */
#define NPY_SETTINGS "time-last|time-first"

/* Where those settings say that the rows are: after the columns or before them. */
enum time_axis { TIME_UNSTATED, TIME_FIRST, TIME_LAST };
enum time_axis stated_time_axis(const struct reader *reader);

struct npy_rows {
    struct npy_file file;
    struct npy_columns columns;
    int clip_axes;
    uint64_t clip_count, row_count;
    uint64_t whole_rows; /* of all clips; fewer than the shape says if the file is cut */
    size_t width;

    bool is_scattered; /* a row's values are not side by side in the file */
    struct npy_block {
        uint8_t *bytes; /* some rows of one clip, each in one piece */
        uint64_t clip, start;
        size_t count, room;
    } block;
    uint8_t *strided;
    double *row;
};

/* Checks the shape against the size. There is at least one column. */
struct npy_rows *open_npy_rows(struct pool *pool, const struct npy_file *file,
                               struct npy_columns columns);

/* One of the whole rows. It lasts until the next call. */
double *npy_row(struct npy_rows *rows, uint64_t clip, uint64_t row);
uint64_t npy_rows_in_clip(const struct npy_rows *rows, uint64_t clip);

/* For read_frame: the reader's next row, with infinities as missing, or NULL at the clip's end. */
double *next_npy_row(struct reader *reader, struct npy_rows *rows);

/* For skip_frames. */
int64_t skip_npy_rows(const struct reader *reader, const struct npy_rows *rows, int64_t count);

#endif
