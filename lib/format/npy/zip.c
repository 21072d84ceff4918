#include "format/npy/zip.h"

#include "format/bytes.h"
#include "format/inflate.h"

#include <inttypes.h>
#include <string.h>

enum { ZIP64_END_MARK = 0x06064b50, ZIP64_END_SIZE = 56 };
enum { ZIP64_LOCATOR_MARK = 0x07064b50, ZIP64_LOCATOR_SIZE = 20, ZIP64_FIELD = 1 };
enum { STORED = 0, DEFLATED = 8, IS_ENCRYPTED = 1 };
enum { MOST_MEMBERS = 10000, MOST_DIRECTORY_BYTES = 4 << 20, CHUNK = 64 << 10 };

/* Eight bytes at a time, by a table for each. */
uint32_t zip_checksum(uint32_t so_far, const uint8_t *bytes, size_t count)
{
    static uint32_t tables[8][256];
    uint32_t crc = ~so_far;

    for (uint32_t byte = tables[0][1] ? 256 : 0; byte < 256; byte++) {
        uint32_t value = byte;
        for (int bit = 0; bit < 64; bit++)
            tables[bit / 8][byte] = value = value >> 1 ^ (value & 1 ? 0xedb88320 : 0);
    }
    for (; count >= 8; count -= 8, bytes += 8) {
        crc ^= get_le32(bytes);
        crc = tables[7][crc & 255] ^ tables[6][crc >> 8 & 255] ^ tables[5][crc >> 16 & 255] ^
              tables[4][crc >> 24] ^ tables[3][bytes[4]] ^ tables[2][bytes[5]] ^
              tables[1][bytes[6]] ^ tables[0][bytes[7]];
    }
    while (count-- > 0)
        crc = crc >> 8 ^ tables[0][(crc ^ *bytes++) & 255];
    return ~crc;
}

static _Noreturn void refuse_directory(void)
{
    die_here("the directory of the archive is damaged");
}

static void read_record(struct source *source, uint64_t offset, uint8_t *bytes, size_t size,
                        uint32_t mark)
{
    if (bytes_read_at(source, offset, bytes, size) != size || get_le32(bytes) != mark)
        die_here("the archive is damaged: what its directory points to is not there");
}

struct directory {
    uint64_t count, size, offset;
};

static struct directory find_directory(struct pool *pool, struct source *source)
{
    enum { LONGEST_TAIL = ZIP64_LOCATOR_SIZE + ZIP_END_SIZE + UINT16_MAX };
    size_t size = source->size < LONGEST_TAIL ? (size_t)source->size : LONGEST_TAIL;
    uint8_t *tail = pool_alloc(pool, size, 1), wide[ZIP64_END_SIZE];

    size = bytes_read_at(source, source->size - size, tail, size);
    while (size >= ZIP_END_SIZE && get_le32(tail + size - ZIP_END_SIZE) != ZIP_END_MARK)
        size--;
    if (size < ZIP_END_SIZE)
        die_in_file("there is no zip directory at the end: the file is cut, or is not an .npz");
    const uint8_t *end = tail + size - ZIP_END_SIZE;
    if (end - tail < ZIP64_LOCATOR_SIZE || get_le32(end - ZIP64_LOCATOR_SIZE) != ZIP64_LOCATOR_MARK)
        return (struct directory){get_le16(end + 10), get_le32(end + 12), get_le32(end + 16)};
    read_record(source, get_le64(end - 12), wide, sizeof wide, ZIP64_END_MARK);
    return (struct directory){get_le64(wide + 32), get_le64(wide + 40), get_le64(wide + 48)};
}

/* Numbers that do not fit in 32 bits follow in an extra field. */
static void widen(struct zip_member *member, const uint8_t *extra, size_t size)
{
    uint64_t *numbers[] = {&member->size, &member->packed_size, &member->offset};

    for (size_t at = 0, end; at + 4 <= size; at = end) {
        end = at + 4 + get_le16(extra + at + 2);
        if (get_le16(extra + at) != ZIP64_FIELD || end > size)
            continue;
        at += 4;
        for (size_t i = 0; i < COUNT_OF(numbers) && at + 8 <= end; i++)
            if (*numbers[i] == UINT32_MAX) {
                *numbers[i] = get_le64(extra + at);
                at += 8;
            }
    }
}

/* Returns the size of the entry. */
static size_t parse_entry(struct pool *pool, const uint8_t *entry, size_t room,
                          struct zip_member *member)
{
    if (room < ZIP_ENTRY_SIZE || get_le32(entry) != ZIP_ENTRY_MARK)
        refuse_directory();
    size_t name_size = get_le16(entry + 28), extra_size = get_le16(entry + 30);
    size_t size = ZIP_ENTRY_SIZE + name_size + extra_size + get_le16(entry + 32);
    if (size > room)
        refuse_directory();
    *member = (struct zip_member){
        .name = memcpy(pool_alloc(pool, name_size + 1, 1), entry + ZIP_ENTRY_SIZE, name_size),
        .flags = get_le16(entry + 8),
        .method = get_le16(entry + 10),
        .checksum = get_le32(entry + 16),
        .packed_size = get_le32(entry + 20),
        .size = get_le32(entry + 24),
        .offset = get_le32(entry + 42)};
    widen(member, entry + ZIP_ENTRY_SIZE + name_size, extra_size);
    return size;
}

struct zip open_zip(struct pool *pool, struct source *source)
{
    bytes_make_seekable(source);
    struct directory directory = find_directory(pool, source);
    if (directory.count > MOST_MEMBERS || directory.size > MOST_DIRECTORY_BYTES)
        die_in_file("the archive's directory is past the limit of %d members and %d bytes",
                    MOST_MEMBERS, MOST_DIRECTORY_BYTES);
    size_t size = (size_t)directory.size, at = 0;
    uint8_t *entries = pool_alloc(pool, size, 1);
    struct zip zip = {source, POOL_NEW(pool, struct zip_member, directory.count),
                      (size_t)directory.count};

    if (bytes_read_at(source, directory.offset, entries, size) != size)
        refuse_directory();
    for (size_t i = 0; i < zip.member_count; i++)
        at += parse_entry(pool, entries + at, size - at, &zip.members[i]);
    if (at != size)
        refuse_directory();
    return zip;
}

/* The offset of the member's data, once its local header and its sizes have been checked. */
static uint64_t find_data(struct pool *pool, struct source *source, const struct zip_member *member)
{
    size_t name_size = strlen(member->name);
    uint8_t *local = pool_alloc(pool, ZIP_LOCAL_SIZE + name_size, 1);

    read_record(source, member->offset, local, ZIP_LOCAL_SIZE + name_size, ZIP_LOCAL_MARK);
    uint64_t start = member->offset + ZIP_LOCAL_SIZE + name_size + get_le16(local + 28);
    if (get_le16(local + 26) != name_size ||
        memcmp(local + ZIP_LOCAL_SIZE, member->name, name_size) != 0)
        refuse_directory();
    if (member->flags & IS_ENCRYPTED || (member->method != STORED && member->method != DEFLATED))
        die_here(
            "%s is encrypted, or compressed otherwise than by deflate; save it with "
            "numpy.savez or savez_compressed",
            member->name);
    if (start > source->size || member->packed_size > source->size - start ||
        (member->method == STORED ? member->size != member->packed_size
                                  : member->size / INFLATE_MAX_RATIO > member->packed_size))
        die_here("%s cannot have the %" PRIu64 " bytes that the archive claims, so that is damaged",
                 member->name, member->size);
    return start;
}

struct spool *unpack_member(struct pool *pool, const struct zip *zip,
                            const struct zip_member *member)
{
    uint64_t start = find_data(pool, zip->source, member), done = 0;
    struct spool *unpacked = spool_open(pool);
    struct inflater *inflater = member->method == DEFLATED ? inflater_new(pool) : NULL;
    uint8_t chunk[CHUNK];
    uint32_t checksum = 0;

    if (inflater)
        inflate_start_raw(inflater, zip->source, start, member->packed_size);
    for (size_t count = 1; count > 0 && done <= member->size; done += count) {
        count = member->size - done < CHUNK ? (size_t)(member->size - done) : CHUNK;
        count = inflater ? inflate_read(inflater, chunk, CHUNK)
                         : bytes_read_at(zip->source, start + done, chunk, count);
        checksum = zip_checksum(checksum, chunk, count);
        spool_append(unpacked, chunk, count);
    }
    zip->source->place.offset = start;
    if (done != member->size || checksum != member->checksum)
        die_here("%s does not have the %s that the archive gives for it, so it is damaged",
                 member->name, done != member->size ? "size" : "checksum");
    return unpacked;
}
