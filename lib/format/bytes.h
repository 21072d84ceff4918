/* Scanning a binary format. */
#ifndef FORMAT_BYTES_H
#define FORMAT_BYTES_H

#include "mocapio/byte-order.h"
#include "tool/source.h"

/*
 * The next `count` bytes, until the next call, or NULL if the input ends first; nothing is
 * consumed then. Messages name their offset. Memory grows with what is there, not with `count`.
 */
const uint8_t *bytes_take(struct source *source, size_t count);

/* False if the input ends first. */
bool bytes_skip(struct source *source, uint64_t count);
bool bytes_are_left(struct source *source);

static inline uint64_t bytes_offset(const struct source *source)
{
    return mocap_input_offset(source->input);
}

/*
 * Makes the two functions below and source->size work on a pipe too, by copying the rest of it
 * to TMPDIR. What has been consumed before cannot be read again.
 */
void bytes_make_seekable(struct source *source);
void bytes_seek(struct source *source, uint64_t offset);

/* Reads without moving on. Returns the count, which is less only at the end of the file. */
size_t bytes_read_at(struct source *source, uint64_t offset, void *bytes, size_t count);

#endif
