#include "format/npy/padding.h"

#include "tool/output.h"

struct held_clip {
    uint64_t length;
    double period;
};

static void prepare(struct padding *padding)
{
    if (padding->rows)
        return;
    padding->rows = spool_open(&run_pool);
    padding->clips = spool_open(&run_pool);
    padding->row = POOL_NEW(&run_pool, double, padding->width);
}

void hold_row(struct padding *padding, const double *row)
{
    prepare(padding);
    spool_append(padding->rows, row, padding->width * sizeof *row);
}

void hold_clip(struct padding *padding, uint64_t length, double period)
{
    prepare(padding);
    spool_append(padding->clips, &(struct held_clip){length, period}, sizeof(struct held_clip));
}

static void put_clip(const struct padding *padding, const struct npy_writer *writer,
                     struct held_clip clip, uint64_t first_row, uint64_t length)
{
    size_t size = padding->width * sizeof(double);
    double *row = padding->row, last_time = -clip.period;

    for (uint64_t i = 0; i < length; i++) {
        if (i < clip.length || (clip.length > 0 && padding->kind == PAD_BY_LOOPING))
            spool_read(padding->rows, (first_row + i % clip.length) * size, row, size);
        else if (i == clip.length && (i == 0 || padding->kind != PAD_WITH_LAST_ROW))
            for (size_t column = 0; column < padding->width; column++)
                row[column] = padding->kind == PAD_WITH_ZERO ? 0 : NAN;
        if (i < clip.length)
            last_time = row[0];
        else if (padding->has_time)
            row[0] = last_time + (double)(i + 1 - clip.length) * clip.period;
        put_npy_values(writer, row, padding->width);
        check_output();
    }
}

void put_padded_clips(struct padding *padding, const struct npy_writer *writer, uint64_t length)
{
    struct held_clip clip;

    for (uint64_t at = 0, row = 0; at < spool_size(padding->clips); at += sizeof clip) {
        spool_read(padding->clips, at, &clip, sizeof clip);
        put_clip(padding, writer, clip, row, length);
        row += clip.length;
    }
    spool_clear(padding->rows);
    spool_clear(padding->clips);
}
