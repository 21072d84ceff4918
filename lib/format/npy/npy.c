#include "format/npy/npy.h"

#include "format/bytes.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define MAGIC "\x93NUMPY"
#define MOST_BYTES (UINT64_C(1) << 62)

enum { MAGIC_SIZE = 6, LONGEST_DICTIONARY = 1 << 20 };

void read_npy_bytes(const struct npy_file *file, uint64_t offset, void *bytes, size_t count)
{
    if (file->unpacked)
        spool_read(file->unpacked, file->start + offset, bytes, count);
    else if (bytes_read_at(file->source, file->start + offset, bytes, count) != count)
        die_here("the file has become shorter while it was read");
}

static const uint8_t *take(struct pool *pool, struct npy_file *file, size_t count)
{
    if (count > file->size)
        die_here("%s ends inside its NPY header: it is cut", file->title);
    uint8_t *bytes = pool_alloc(pool, count + 1, 1);
    read_npy_bytes(file, 0, bytes, count);
    file->start += count;
    file->size -= count;
    return bytes;
}

static const char *read_dictionary(struct pool *pool, struct npy_file *file)
{
    const uint8_t *start = take(pool, file, MAGIC_SIZE + 2);
    int version = start[MAGIC_SIZE];

    if (memcmp(start, MAGIC, MAGIC_SIZE) != 0)
        die_here("%s is not an NPY file, such as numpy.save writes",
                 file->unpacked ? file->title : "this");
    if (version < 1 || version > 3)
        die_here("this is NPY version %d; only versions 1 to 3 can be read", version);
    uint32_t length = version == 1 ? get_le16(take(pool, file, 2)) : get_le32(take(pool, file, 4));
    if (length > LONGEST_DICTIONARY)
        die_here("the NPY header is longer than the limit of %d bytes", LONGEST_DICTIONARY);
    const uint8_t *text = take(pool, file, length);
    file->is_preamble_ended = length > 0 && text[length - 1] == '\n';
    return (const char *)text;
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
    array->kind = (char)(*text == '[' ? 'V' : *type == 'O' ? 'O' : '?');
    array->item_size = 1;
    if (!is_quoted || !*type || !is_digit(type[1]))
        return;
    if (*type == 'S' || *type == 'U') {
        array->kind = *type;
        array->item_size = *type == 'U' ? 4 : 1;
        array->text_length = strtoul(type + 1, NULL, 10);
    } else if (strchr("fiub", *type) && strchr(*type == 'f' ? "248" : "1248", type[1]) &&
               type[2] == *text) {
        array->kind = *type;
        array->item_size = (size_t)(type[1] - '0');
    }
}

bool holds_numbers(const struct npy_array *array)
{
    return strchr("fiub", array->kind);
}

void require_numbers(const struct npy_file *file)
{
    char kind = file->array.kind;

    if (kind == 'O')
        die_in_file(
            "%s holds pickled Python objects, which are never opened; save the motion in "
            "them as an array of its own, with .astype('float32')",
            file->title);
    if (!holds_numbers(&file->array))
        die_in_file("%s holds %s, not plain numbers; save it with .astype('float32')", file->title,
                    kind == 'V' ? "records" : "text, dates, complex or long numbers");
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

static struct npy_file with_preamble(struct pool *pool, struct npy_file file)
{
    const char *dictionary = read_dictionary(pool, &file);
    const char *order = value_of(dictionary, "fortran_order");
    struct npy_array array = {.is_fortran = strncmp(order, "True", 4) == 0};

    if (!array.is_fortran && strncmp(order, "False", 5) != 0)
        die_here("the NPY header's fortran_order is neither True nor False");
    parse_type(&array, value_of(dictionary, "descr"));
    parse_shape(&array, value_of(dictionary, "shape"));
    file.array = array;
    return file;
}

struct npy_file open_npy(struct pool *pool, struct source *source)
{
    uint64_t start = bytes_offset(source);

    reporting.place = &source->place;
    bytes_make_seekable(source);
    return with_preamble(
        pool, (struct npy_file){"the array", source, .start = start, .size = source->size - start});
}

struct npy_file open_unpacked_npy(struct pool *pool, struct spool *unpacked, const char *title)
{
    return with_preamble(
        pool, (struct npy_file){title, .unpacked = unpacked, .size = spool_size(unpacked)});
}

uint64_t npy_count(const struct npy_array *array, int first, int end)
{
    uint64_t count = 1;

    for (int axis = first; axis < end; axis++)
        count *= array->shape[axis];
    return count;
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
                    array->kind, array->kind == 'U' ? array->text_length : array->item_size,
                    npy_shape_text(array, &pool), "");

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
