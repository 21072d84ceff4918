/* Bytes that must wait, in memory while they are few and in TMPDIR after that. */
#ifndef TOOL_SPOOL_H
#define TOOL_SPOOL_H

#include "tool/memory.h"

struct spool;

/* It lasts until the pool is emptied. Access in order, forwards or backwards, is fastest. */
struct spool *spool_open(struct pool *pool);
uint64_t spool_size(const struct spool *spool);
void spool_append(struct spool *spool, const void *bytes, size_t count);
void spool_read(struct spool *spool, uint64_t offset, void *bytes, size_t count);
void spool_overwrite(struct spool *spool, uint64_t offset, const void *bytes, size_t count);
void spool_clear(struct spool *spool);

/* As spool_read, for access that jumps about: it fetches only these bytes. */
void spool_peek(const struct spool *spool, uint64_t offset, void *bytes, size_t count);

/* Writes all of it, or all from an offset, to the program's output. */
void put_spool(struct spool *spool);
void put_spool_from(struct spool *spool, uint64_t offset);

/* A file in TMPDIR that has no name, so that nothing is left behind. */
int open_temporary_file(void);
void write_temporary_file(int fd, uint64_t offset, const void *bytes, size_t count);
_Noreturn void die_of_temporary_file(int error);

#endif
