/* Unpacking deflate (RFC 1951) in constant memory. Damaged data ends the program. */
#ifndef FORMAT_INFLATE_H
#define FORMAT_INFLATE_H

#include "tool/source.h"

/* No byte of deflate stands for more than this many, so a larger claim is false. */
enum { INFLATE_MAX_RATIO = 1032 };

/* About 140 kB, which serves one stream after another. */
struct inflater *inflater_new(struct pool *pool);

/*
 * Starts on raw deflate in a range of a seekable source, as in a zip archive. The source does not
 * move, so that several inflaters can share it.
 */
void inflate_start_raw(struct inflater *inflater, struct source *source, uint64_t offset,
                       uint64_t size);

/* Starts on a zlib stream (RFC 1950) in borrowed memory. Its checksum is checked at its end. */
void inflate_start_zlib(struct inflater *inflater, const uint8_t *bytes, size_t size);

/* Returns the count, which is less only at the end of the stream. */
size_t inflate_read(struct inflater *inflater, void *bytes, size_t count);

#endif
