#include "format/npy/npz.h"
#include "mocapio/byte-order.h"
#include "tool/output.h"

#include <string.h>

/* The date is the first that zip has, so that equal input gives equal bytes. */
enum { VERSION = 20, JANUARY_1_1980 = 0x21, ROOM_FOR_DIRECTORY = 1 << 20 };

/* The fields that a local header and an entry of the directory share. */
static uint8_t *set_description(uint8_t *out, const struct zip_member *member)
{
    out = set_le32(set_le16(out, VERSION), 0);
    out = set_le16(set_le16(out, 0), JANUARY_1_1980);
    out = set_le32(out, member->checksum);
    out = set_le32(set_le32(out, (uint32_t)member->size), (uint32_t)member->size);
    return set_le16(set_le16(out, (uint16_t)strlen(member->name)), 0);
}

void put_npz_slice(struct npz_writer *writer, const char *key, const struct npy_array *array,
                   struct npz_slice slice)
{
    uint8_t preamble[NPY_PREAMBLE_SIZE], local[ZIP_LOCAL_SIZE];
    uint8_t *piece = pool_alloc(&run_pool, slice.size, 1);
    uint64_t end = spool_size(slice.rows);
    struct zip_member member = {.name = pool_format(&run_pool, "%s.npy", key),
                                .offset = writer->size,
                                .size = sizeof preamble + end / slice.row_size * slice.size};

    writer->size += sizeof local + strlen(member.name) + member.size;
    if (writer->size > UINT32_MAX - ROOM_FOR_DIRECTORY)
        die("the archive is past the limit of 4 GB; cut the take with mocap-select");
    format_npy_preamble(array, preamble);
    member.checksum = zip_checksum(0, preamble, sizeof preamble);
    for (uint64_t at = slice.offset; at < end; at += slice.row_size) {
        spool_read(slice.rows, at, piece, slice.size);
        member.checksum = zip_checksum(member.checksum, piece, slice.size);
    }
    set_description(set_le32(local, ZIP_LOCAL_MARK), &member);
    put_bytes(local, sizeof local);
    put_text(member.name);
    put_bytes(preamble, sizeof preamble);
    for (uint64_t at = slice.offset; at < end; at += slice.row_size) {
        spool_read(slice.rows, at, piece, slice.size);
        put_bytes(piece, slice.size);
    }
    writer->members = pool_grow(&run_pool, writer->members, writer->member_count, sizeof member);
    writer->members[writer->member_count++] = member;
}

void put_npz_numbers(struct npz_writer *writer, const char *key, const double *values, size_t count)
{
    struct npy_array array = {'f', sizeof(double), .axis_count = count != 1, .shape = {count}};
    struct spool *items = spool_open(&run_pool);
    uint8_t bytes[sizeof(double)];

    for (size_t i = 0; i < count; i++) {
        set_le_double(bytes, values[i]);
        spool_append(items, bytes, sizeof bytes);
    }
    put_npz_slice(writer, key, &array, (struct npz_slice){items, sizeof bytes, 0, sizeof bytes});
}

void put_npz_text(struct npz_writer *writer, const char *key, const char *text)
{
    struct npy_array array = {'U', sizeof(uint32_t), .text_length = strlen(text)};
    struct spool *items = spool_open(&run_pool);
    uint8_t bytes[sizeof(uint32_t)];

    for (; *text; text++) {
        set_le32(bytes, (uint8_t)*text);
        spool_append(items, bytes, sizeof bytes);
    }
    put_npz_slice(writer, key, &array, (struct npz_slice){items, sizeof bytes, 0, sizeof bytes});
}

void end_npz(const struct npz_writer *writer)
{
    uint8_t entry[ZIP_ENTRY_SIZE] = {0}, end[ZIP_END_SIZE] = {0};
    uint16_t count = (uint16_t)writer->member_count;
    size_t size = 0;

    for (const struct zip_member *member = writer->members; member < writer->members + count;
         member++) {
        set_description(set_le16(set_le32(entry, ZIP_ENTRY_MARK), VERSION), member);
        set_le32(entry + ZIP_ENTRY_SIZE - 4, (uint32_t)member->offset);
        put_bytes(entry, sizeof entry);
        put_text(member->name);
        size += sizeof entry + strlen(member->name);
    }
    uint8_t *out = set_le16(set_le16(set_le32(end, ZIP_END_MARK) + 4, count), count);
    set_le32(set_le32(out, (uint32_t)size), (uint32_t)writer->size);
    put_bytes(end, sizeof end);
}
