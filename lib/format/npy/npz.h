/* The arrays of an .npz archive, by their keys. */
#ifndef FORMAT_NPZ_H
#define FORMAT_NPZ_H

#include "format/npy/npy.h"
#include "format/npy/zip.h"

/* The array of the first of these keys, as "trans|transl", that is there; or NULL. */
const struct npy_file *find_npz_array(struct pool *pool, const struct zip *zip, const char *keys);

/* The first few keys, for a message. */
const char *npz_keys_text(struct pool *pool, const struct zip *zip);

/* The first item of an array of text, or NULL if it has something else. */
const char *first_npy_text(struct pool *pool, const struct npy_file *file);

/* Writing to the program's output: an uncompressed archive, as numpy.savez makes. */
struct npz_writer {
    struct zip_member *members;
    size_t member_count;
    uint64_t size;
};

/* Of each of the spool's rows of `row_size` bytes, `size` bytes from `offset` on. */
struct npz_slice {
    struct spool *rows;
    size_t row_size, offset, size;
};

/* The slice has the values as the array is to have them: little-endian, in C order. */
void put_npz_slice(struct npz_writer *writer, const char *key, const struct npy_array *array,
                   struct npz_slice slice);

/* Float64, as a scalar if there is only one. */
void put_npz_numbers(struct npz_writer *writer, const char *key, const double *values,
                     size_t count);

/* The text is ASCII. */
void put_npz_text(struct npz_writer *writer, const char *key, const char *text);
void end_npz(const struct npz_writer *writer);

#endif
