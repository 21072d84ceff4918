/* The preamble of a NumPy array file: the type, order and shape of what follows. */
#ifndef FORMAT_NPY_H
#define FORMAT_NPY_H

#include "tool/source.h"

enum { NPY_MOST_AXES = 32, NPY_PREAMBLE_SIZE = 128 };

struct npy_array {
    char kind; /* f, i, u or b */
    size_t item_size;
    bool is_big_endian, is_fortran;
    int axis_count;
    uint64_t shape[NPY_MOST_AXES];
};

/* Leaves the source at the first value. The product of the shape, in bytes, is below 2^62. */
struct npy_array read_npy_preamble(struct source *source, struct pool *pool);

/* Version 1.0, for a little-endian array in C order of up to three axes. */
void format_npy_preamble(const struct npy_array *array, uint8_t out[NPY_PREAMBLE_SIZE]);

/* As Python prints it: (2, 64, 135). */
const char *npy_shape_text(const struct npy_array *array, struct pool *pool);

void decode_npy_values(const struct npy_array *array, const uint8_t *bytes, size_t count,
                       double *values);

#endif
