#include "format/npy/npy.h"

#include "format/bytes.h"

#include <inttypes.h>
#include <string.h>

#define MAGIC "\x93NUMPY"
#define MOST_BYTES (UINT64_C(1) << 62)

enum { MAGIC_SIZE = 6, LONGEST_DICTIONARY = 1 << 20 };

static const uint8_t *take(struct source *source, size_t count)
{
    const uint8_t *bytes = bytes_take(source, count);

    if (!bytes)
        die_here("the file ends inside its NPY header: it is cut");
    return bytes;
}

static const char *read_dictionary(struct source *source, struct pool *pool)
{
    const uint8_t *start = take(source, MAGIC_SIZE + 2);
    int version = start[MAGIC_SIZE];

    if (memcmp(start, MAGIC, MAGIC_SIZE) != 0)
        die_here("this is not an NPY file, such as numpy.save writes");
    if (version < 1 || version > 3)
        die_here("this is NPY version %d; only versions 1 to 3 can be read", version);
    uint32_t length = version == 1 ? get_le16(take(source, 2)) : get_le32(take(source, 4));
    if (length > LONGEST_DICTIONARY)
        die_here("the NPY header is longer than the limit of %d bytes", LONGEST_DICTIONARY);
    const uint8_t *text = take(source, length);
    return memcpy(pool_alloc(pool, length + 1, 1), text, length);
}

static const char *value_of(const char *dictionary, const char *key)
{
    const char *found = strstr(dictionary, key);

    if (!found)
        die_here("the NPY header has no '%s'", key);
    found += strlen(key);
    found += strspn(found, "'\"");
    return found + strspn(found, " :");
}

static void parse_type(struct npy_array *array, const char *text)
{
    bool is_quoted = *text == '\'' || *text == '"';
    const char *type = text + is_quoted;

    array->is_big_endian = *type == '>';
    type += *type && strchr("<>|", *type);
    if (!is_quoted || !*type || !strchr("fiub", *type) || !type[1] ||
        !strchr(*type == 'f' ? "248" : "1248", type[1]) || type[2] != *text)
        die_here("the array holds %s, not plain numbers; save it with .astype('float32')",
                 *text == '['   ? "records"
                 : *type == 'O' ? "pickled Python objects"
                                : "text, dates, complex or long numbers");
    array->kind = *type;
    array->item_size = (size_t)(type[1] - '0');
}

static void parse_shape(struct npy_array *array, const char *text)
{
    uint64_t size = array->item_size;
    const char *p = *text == '(' ? text + 1 + strspn(text + 1, " ") : "";

    /* Python 2 wrote an L after each length. */
    for (; is_digit(*p); p += strspn(p, "L, ")) {
        uint64_t length = 0;
        for (; is_digit(*p) && length < MOST_BYTES / 10; p++)
            length = length * 10 + (uint64_t)(*p - '0');
        if (is_digit(*p) || length >= MOST_BYTES / size || array->axis_count == NPY_MOST_AXES)
            die_here("the array's shape is past the limit of %d axes and 2^62 bytes",
                     NPY_MOST_AXES);
        size *= length > 0 ? length : 1;
        array->shape[array->axis_count++] = length;
    }
    if (*p != ')')
        die_here("'%.40s' is not the shape of an array", text);
}

struct npy_array read_npy_preamble(struct source *source, struct pool *pool)
{
    const char *dictionary = read_dictionary(source, pool);
    const char *order = value_of(dictionary, "fortran_order");
    struct npy_array array = {.is_fortran = strncmp(order, "True", 4) == 0};

    if (!array.is_fortran && strncmp(order, "False", 5) != 0)
        die_here("the NPY header's fortran_order is neither True nor False");
    parse_type(&array, value_of(dictionary, "descr"));
    parse_shape(&array, value_of(dictionary, "shape"));
    return array;
}

const char *npy_shape_text(const struct npy_array *array, struct pool *pool)
{
    const char *lengths = "";

    for (int i = 0; i < array->axis_count; i++)
        lengths = pool_format(pool, "%s%s%" PRIu64, lengths, i > 0 ? ", " : "", array->shape[i]);
    return pool_format(pool, "(%s%s)", lengths, array->axis_count == 1 ? "," : "");
}

void format_npy_preamble(const struct npy_array *array, uint8_t out[NPY_PREAMBLE_SIZE])
{
    static const uint8_t start[] = {0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, NPY_PREAMBLE_SIZE - 10, 0};
    struct pool pool = {0};
    const char *dictionary =
        pool_format(&pool, "{'descr': '<%c%zu', 'fortran_order': False, 'shape': %s, }%128s",
                    array->kind, array->item_size, npy_shape_text(array, &pool), "");

    memcpy(out, start, sizeof start);
    memcpy(out + sizeof start, dictionary, NPY_PREAMBLE_SIZE - sizeof start);
    out[NPY_PREAMBLE_SIZE - 1] = '\n';
    pool_empty(&pool);
}

static double half_of_bits(uint64_t bits)
{
    int exponent = (int)(bits >> 10 & 31);
    double fraction = (double)(bits & 1023);
    double size = exponent == 31  ? (fraction > 0 ? NAN : INFINITY)
                  : exponent == 0 ? ldexp(fraction, -24)
                                  : ldexp(fraction + 1024, exponent - 25);

    return bits >> 15 ? -size : size;
}

static double decode_value(const struct npy_array *array, const uint8_t *bytes)
{
    size_t size = array->item_size;
    bool is_negative = array->kind == 'i' && bytes[array->is_big_endian ? 0 : size - 1] >= 0x80;
    uint64_t bits = is_negative ? UINT64_MAX : 0;

    for (size_t i = 0; i < size; i++)
        bits = bits << 8 | bytes[array->is_big_endian ? i : size - 1 - i];
    if (is_negative)
        return -(double)(~bits + 1);
    if (array->kind != 'f')
        return (double)bits;
    return size == 2   ? half_of_bits(bits)
           : size == 4 ? float_of_bits((uint32_t)bits)
                       : double_of_bits(bits);
}

void decode_npy_values(const struct npy_array *array, const uint8_t *bytes, size_t count,
                       double *values)
{
    size_t float_size = array->kind == 'f' && !array->is_big_endian ? array->item_size : 0;

    for (size_t i = 0; i < count; i++, bytes += array->item_size)
        values[i] = float_size == 4   ? float_of_bits(get_le32(bytes))
                    : float_size == 8 ? double_of_bits(get_le64(bytes))
                                      : decode_value(array, bytes);
}
