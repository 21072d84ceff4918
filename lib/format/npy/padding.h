/* Padding the clips of an array to one length. */
#ifndef FORMAT_PADDING_H
#define FORMAT_PADDING_H

#include "format/npy/npy-write.h"

#define PADDING_NAMES "zero|nan|last|loop"
enum padding_kind { PAD_WITH_ZERO, PAD_WITH_NAN, PAD_WITH_LAST_ROW, PAD_BY_LOOPING };

/* The caller fills in the first three members, and leaves the others zero. */
struct padding {
    enum padding_kind kind;
    bool has_time; /* the first column, which goes on rising */
    size_t width;
    struct spool *rows, *clips;
    double *row;
};

/* Rows and clips wait until put_padded_clips. `period` is the seconds between added rows. */
void hold_row(struct padding *padding, const double *row);
void hold_clip(struct padding *padding, uint64_t length, double period);

/* Writes the clips that wait, of which none is longer than `length`. */
void put_padded_clips(struct padding *padding, const struct npy_writer *writer, uint64_t length);

#endif
