#include "format/npy/npz.h"
#include "mocapio/unicode.h"

#include <string.h>

#define SUFFIX ".npy"

/* As in NumPy, the last of two members with one name counts. */
static const struct zip_member *member_of(const struct zip *zip, const char *key, size_t length)
{
    for (size_t i = zip->member_count; i-- > 0;)
        if (strncmp(zip->members[i].name, key, length) == 0 &&
            strcmp(zip->members[i].name + length, SUFFIX) == 0)
            return &zip->members[i];
    return NULL;
}

const struct npy_file *find_npz_array(struct pool *pool, const struct zip *zip, const char *keys)
{
    for (size_t length; *keys; keys += length + (keys[length] == '|')) {
        length = strcspn(keys, "|");
        const struct zip_member *member = member_of(zip, keys, length);
        if (!member)
            continue;
        struct npy_file *file = POOL_NEW(pool, struct npy_file, 1);
        *file = open_unpacked_npy(pool, unpack_member(pool, zip, member), member->name);
        return file;
    }
    return NULL;
}

const char *npz_keys_text(struct pool *pool, const struct zip *zip)
{
    enum { MOST_NAMED = 6 };
    const char *names = zip->member_count ? "" : "nothing";

    for (size_t i = 0; i < zip->member_count && i < MOST_NAMED; i++)
        names = pool_format(pool, "%s%s%.30s", names, i ? ", " : "", zip->members[i].name);
    return pool_format(pool, "%s%s", names, zip->member_count > MOST_NAMED ? "..." : "");
}

const char *first_npy_text(struct pool *pool, const struct npy_file *file)
{
    enum { LONGEST = 256, LAST_CODE = 0x10ffff };
    struct npy_array codes = file->array;
    size_t length = codes.text_length < LONGEST ? codes.text_length : LONGEST;
    uint8_t bytes[4 * LONGEST];
    double values[LONGEST];
    char *text = pool_alloc(pool, length + 1, 4), *end = text;

    if ((codes.kind != 'S' && codes.kind != 'U') || file->size < length * codes.item_size)
        return NULL;
    read_npy_bytes(file, 0, bytes, length * codes.item_size);
    codes.kind = 'u';
    decode_npy_values(&codes, bytes, length, values);
    for (size_t i = 0; i < length; i++)
        end += mocap_encode_utf8(end, values[i] <= LAST_CODE ? (uint32_t)values[i] : '?');
    return text;
}
