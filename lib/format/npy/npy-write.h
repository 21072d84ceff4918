/* Writing an array of floats to the program's output before its shape is known. */
#ifndef FORMAT_NPY_WRITE_H
#define FORMAT_NPY_WRITE_H

#include "format/npy/npy.h"
#include "tool/spool.h"

struct npy_writer {
    struct npy_array array; /* the caller fills in the shape before end_npy */
    struct spool *spool;    /* NULL if the output is a file, whose start can be written last */
    int64_t start;
};

/* An item has 4 or 8 bytes. */
struct npy_writer begin_npy(size_t item_size);

/* For items of 4 bytes, the values must be within the range of a float. */
void put_npy_values(const struct npy_writer *writer, const double *values, size_t count);
void end_npy(const struct npy_writer *writer);

#endif
