/* The zip archives that .npz files are. */
#ifndef FORMAT_ZIP_H
#define FORMAT_ZIP_H

#include "tool/source.h"
#include "tool/spool.h"

enum {
    ZIP_LOCAL_MARK = 0x04034b50,
    ZIP_LOCAL_SIZE = 30,
    ZIP_ENTRY_MARK = 0x02014b50,
    ZIP_ENTRY_SIZE = 46,
    ZIP_END_MARK = 0x06054b50,
    ZIP_END_SIZE = 22
};

struct zip_member {
    const char *name;
    unsigned flags, method;
    uint32_t checksum;
    uint64_t offset; /* of its local header */
    uint64_t packed_size, size;
};

struct zip {
    struct source *source;
    struct zip_member *members;
    size_t member_count;
};

/* Reads the directory. A pipe is copied to TMPDIR. */
struct zip open_zip(struct pool *pool, struct source *source);

/* The member's bytes, which have been checked against its size and checksum. */
struct spool *unpack_member(struct pool *pool, const struct zip *zip,
                            const struct zip_member *member);

/* CRC-32, continued from the value so far, which starts as 0. */
uint32_t zip_checksum(uint32_t so_far, const uint8_t *bytes, size_t count);

#endif
