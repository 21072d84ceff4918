/* The binary syntax: each record says where it ends, so a mesh is one jump. */
#include "format/bytes.h"
#include "format/fbx/fbx-scan.h"
#include "format/inflate.h"
#include "format/node-tree.h"
#include "mocapio/byte-order.h"

#include <string.h>

enum {
    FILE_HEAD = 27,
    AT_BYTE_ORDER = 22,
    FIRST_WIDE_VERSION = 7500,
    ARRAY_HEAD = 12,
    CHUNK = 4096
};

static _Noreturn void die_of_damage(const struct fbx_scanner *scanner)
{
    die_here("the record '%s' does not fit its own sizes: the file is damaged", scanner->name);
}

static const uint8_t *take(struct fbx_scanner *scanner, size_t count)
{
    const uint8_t *bytes = bytes_take(scanner->source, count);

    if (!bytes)
        fbx_die_of_cut();
    return bytes;
}

static void skip_to(struct fbx_scanner *scanner, uint64_t offset)
{
    uint64_t at = bytes_offset(scanner->source);

    if (offset < at)
        die_of_damage(scanner);
    if (offset > at && !bytes_skip(scanner->source, offset - at))
        fbx_die_of_cut();
}

/* ends[depth] is where the last record of the current list ends, and ends[depth - 1] the list. */
static const char *next_record(struct fbx_scanner *scanner)
{
    size_t size = scanner->version >= FIRST_WIDE_VERSION ? 8 : 4;
    uint64_t *end = &scanner->ends[scanner->depth], fields[3];
    uint64_t list_end = scanner->depth > 0 ? end[-1] : UINT64_MAX;

    skip_to(scanner, *end);
    if (*end < list_end) {
        const uint8_t *head = take(scanner, 3 * size + 1);
        for (size_t i = 0; i < COUNT_OF(fields); i++)
            fields[i] = size == 8 ? get_le64(head + 8 * i) : get_le32(head + 4 * i);
        size_t length = head[3 * size];
        if (fields[0] != 0) {
            memcpy(scanner->name, take(scanner, length), length);
            scanner->name[length] = '\0';
            uint64_t at = bytes_offset(scanner->source);
            if (fields[0] > list_end || fields[0] < at || fields[2] > fields[0] - at)
                die_of_damage(scanner);
            *end = fields[0];
            scanner->values_left = fields[1];
            scanner->values_end = at + fields[2];
            return scanner->name;
        }
        /* Only the last thing in a list may close it. */
        if (fields[1] || fields[2] || length ||
            (scanner->depth > 0 && bytes_offset(scanner->source) != list_end))
            die_of_damage(scanner);
    }
    scanner->depth -= scanner->depth > 0;
    scanner->values_left = 0;
    return NULL;
}

static bool enter(struct fbx_scanner *scanner)
{
    scanner->ends[++scanner->depth] = scanner->values_end;
    return true;
}

static uint64_t room_left(const struct fbx_scanner *scanner)
{
    uint64_t at = bytes_offset(scanner->source);
    return scanner->values_end > at ? scanner->values_end - at : 0;
}

static const uint8_t *take_of_value(struct fbx_scanner *scanner, size_t count)
{
    if (count > room_left(scanner))
        die_of_damage(scanner);
    return take(scanner, count);
}

static struct fbx_value whole_value(int64_t whole)
{
    return (struct fbx_value){FBX_NUMBER, (double)whole, .whole = whole};
}

static struct fbx_value real_value(double number)
{
    return (struct fbx_value){FBX_NUMBER, number,
                              .whole = fabs(number) < 9e18 ? (int64_t)number : 0};
}

/* 0 for an unknown type. An array's letter is its element's, in lower case. */
static size_t size_of_type(int type)
{
    switch (type & ~' ') {
    case 'B':
    case 'C':
    case 'Z':
        return 1;
    case 'Y':
        return 2;
    case 'I':
    case 'F':
        return 4;
    case 'L':
    case 'D':
        return 8;
    default:
        return 0;
    }
}

static inline struct fbx_value decode(int type, const uint8_t *bytes)
{
    switch (type & ~' ') {
    case 'Y':
        return whole_value((int16_t)get_le16(bytes));
    case 'I':
        return whole_value((int32_t)get_le32(bytes));
    case 'L':
        return whole_value((int64_t)get_le64(bytes));
    case 'F':
        return real_value(float_of_bits(get_le32(bytes)));
    case 'D':
        return real_value(double_of_bits(get_le64(bytes)));
    default:
        return whole_value(*bytes);
    }
}

/* An object's name is Name, a NUL, a 1 and Class. */
static char *take_text(struct fbx_scanner *scanner, uint32_t length)
{
    size_t kept = length < FBX_MAX_TEXT ? length : FBX_MAX_TEXT;
    const char *bytes = (const char *)take_of_value(scanner, kept),
               *nul = memchr(bytes, '\0', kept);
    size_t name = nul ? (size_t)(nul - bytes) : kept, class = 0;

    if (nul && name + 2 <= kept && nul[1] == 1) {
        memcpy(scanner->text, nul + 2, kept - name - 2);
        memcpy(scanner->text + kept - name - 2, (char[]){':', ':'}, 2);
        class = kept - name;
    }
    memcpy(scanner->text + class, bytes, name);
    scanner->text[class + name] = '\0';
    skip_to(scanner, bytes_offset(scanner->source) + length - kept);
    return scanner->text;
}

static struct fbx_value next_value(struct fbx_scanner *scanner)
{
    if (scanner->values_left == 0)
        return (struct fbx_value){.type = FBX_END};
    scanner->values_left--;
    int type = *take_of_value(scanner, 1);
    if (type == 'S' || type == 'R')
        return (struct fbx_value){type == 'S' ? FBX_TEXT : FBX_OTHER,
                                  .text = take_text(scanner, get_le32(take_of_value(scanner, 4)))};
    if (size_of_type(type) == 0 || type > 'Z')
        die_here("the record '%s' has a value of the wrong type: the file is damaged",
                 scanner->name);
    struct fbx_value value = decode(type, take_of_value(scanner, size_of_type(type)));
    value.type = type == 'C' ? FBX_LETTER : FBX_NUMBER;
    return value;
}

static void store(struct fbx_array *array, size_t at, struct fbx_value value)
{
    if (array->wants_wholes)
        array->wholes[at] = value.whole;
    else
        array->numbers[at] = value.number;
}

static void read_array(struct fbx_scanner *scanner, struct fbx_array *array)
{
    int type = scanner->values_left > 0 ? *take_of_value(scanner, 1) : 0;
    size_t size = size_of_type(type);

    if (size == 0 || type < 'a')
        die_here("the record '%s' has no array: the file is damaged", scanner->name);
    const uint8_t *head = take_of_value(scanner, ARRAY_HEAD);
    uint64_t count = get_le32(head), encoding = get_le32(head + 4), stored = get_le32(head + 8);
    if (encoding > 1 ||
        (encoding == 0 ? count * size != stored : count * size > stored * INFLATE_MAX_RATIO))
        die_of_damage(scanner);
    count_key_bytes(&(uint64_t){scanner->array_bytes}, count * 8 > stored ? count * 8 : stored);
    const uint8_t *bytes = take_of_value(scanner, (size_t)stored);
    uint8_t chunk[CHUNK];
    if (encoding == 1)
        inflate_start_zlib(scanner->inflater, bytes, (size_t)stored);
    /* It grows with what is really there. */
    for (size_t done = 0, part; done < count; done += part) {
        part = count - done < CHUNK / size ? (size_t)(count - done) : CHUNK / size;
        if (encoding == 1 && inflate_read(scanner->inflater, chunk, part * size) < part * size)
            die_of_damage(scanner);
        if (done + part > array->count)
            fbx_grow_array(scanner, array, 4 * (done + part) < count ? 4 * (done + part) : count);
        for (size_t i = 0; i < part; i++)
            store(array, done + i,
                  decode(type, (encoding == 1 ? chunk : bytes + done * size) + i * size));
    }
    if (encoding == 1 && inflate_read(scanner->inflater, chunk, 1) > 0)
        die_of_damage(scanner);
    scanner->values_left--;
}

void fbx_start_binary(struct fbx_scanner *scanner)
{
    static const struct fbx_syntax syntax = {next_record, next_value, read_array, enter};
    const uint8_t *head = take(scanner, FILE_HEAD);

    if (head[AT_BYTE_ORDER] != 0)
        die_in_file("this is a big-endian FBX file, which cannot be read; export it again");
    scanner->syntax = &syntax;
    scanner->version = (int)(get_le32(head + AT_BYTE_ORDER + 1) & INT32_MAX);
    scanner->ends[0] = bytes_offset(scanner->source);
    scanner->inflater = inflater_new(scanner->pool);
}
