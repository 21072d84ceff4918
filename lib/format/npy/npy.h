/* The preamble of a NumPy array file: the type, order and shape of what follows. */
#ifndef FORMAT_NPY_H
#define FORMAT_NPY_H

#include "tool/source.h"
#include "tool/spool.h"

enum { NPY_MOST_AXES = 32, NPY_PREAMBLE_SIZE = 128 };

struct npy_array {
    char kind;        /* f, i, u or b; S or U for text; O for pickles, V for records, or ? */
    size_t item_size; /* of text, that of a character */
    size_t text_length;
    bool is_big_endian, is_fortran;
    int axis_count;
    uint64_t shape[NPY_MOST_AXES]; /* their product, in bytes, is below 2^62 */
};

/* An array in a file of its own, or unpacked from an archive. */
struct npy_file {
    const char *title; /* for messages, such as "the array" */
    struct source *source;
    struct spool *unpacked; /* or NULL */
    uint64_t start, size;   /* of the bytes after the preamble */
    bool is_preamble_ended; /* by the line end that NumPy puts there */
    struct npy_array array;
};

/* These read the preamble. A pipe is copied to TMPDIR. */
struct npy_file open_npy(struct pool *pool, struct source *source);
struct npy_file open_unpacked_npy(struct pool *pool, struct spool *unpacked, const char *title);

/* From an offset after the preamble. */
void read_npy_bytes(const struct npy_file *file, uint64_t offset, void *bytes, size_t count);

bool holds_numbers(const struct npy_array *array);
void require_numbers(const struct npy_file *file);

/* The number of elements in the axes from `first` up to but excluding `end`. */
uint64_t npy_count(const struct npy_array *array, int first, int end);

/* Version 1.0, for a little-endian array in C order of up to three axes. */
void format_npy_preamble(const struct npy_array *array, uint8_t out[NPY_PREAMBLE_SIZE]);

/* As Python prints it: (2, 64, 135). */
const char *npy_shape_text(const struct npy_array *array, struct pool *pool);

void decode_npy_values(const struct npy_array *array, const uint8_t *bytes, size_t count,
                       double *values);

#endif
