/* The numbers of an accessor, from the file itself, a data URI, or a file beside it. */
#include "format/bytes.h"
#include "format/gltf/gltf-read.h"
#include "mocapio/byte-order.h"
#include "mocapio/unicode.h"
#include "tool/spool.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

enum { SIGNED_BYTE = 5120, UNSIGNED_BYTE, SIGNED_SHORT, UNSIGNED_SHORT, FLOAT = 5126 };
enum { CHUNK = 3 << 10, WIDEST_STRIDE = 252 };

size_t gltf_index(uint64_t index, size_t count, const char *things)
{
    if (index >= count)
        die_in_file("an index of %s is absent or past the %zu that there are: the file is damaged",
                    things, count);
    return (size_t)index;
}

static void open_beside(struct reader *reader, struct gltf_buffer *buffer)
{
    const char *path = reader->source->place.name, *slash = strrchr(path, '/');
    char *name = mocap_unescape(pool_copy_text(reader->pool, buffer->uri));
    struct stat status;

    name += strncmp(name, "./", 2) == 0 ? 2 : 0;
    if (strpbrk(name, "/\\:"))
        die_in_file(
            "the buffer '%.200s' is a URL or in another folder, and only a file beside this one is "
            "read",
            buffer->uri);
    if (reader->source->is_standard_input)
        die_in_file("the buffer '%.200s' is another file, so name this one as an operand", name);
    path = slash ? pool_format(reader->pool, "%.*s/%s", (int)(slash - path), path, name)
                 : pool_format(reader->pool, "./%s", name);
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        die_in_file("the buffer '%.200s' is not a file beside this one", name);
    buffer->source = source_open(reader->pool, path);
    reporting.place = &reader->source->place;
}

static uint32_t base64_digit(char c)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const char *digit = c == '=' ? digits : c ? strchr(digits, c) : NULL;

    if (!digit)
        die_in_file("a buffer's data is no base64: the file is damaged");
    return (uint32_t)(digit - digits);
}

static void read_base64(const struct gltf_buffer *buffer, uint64_t offset, uint8_t *bytes,
                        size_t count)
{
    char text[CHUNK / 3 * 4 + 8];
    size_t skipped = (size_t)(offset % 3), length = (4 * (skipped + count) + 2) / 3;

    spool_read(buffer->base64, buffer->start + offset / 3 * 4, text, length);
    for (size_t i = skipped; i < skipped + count; i++) {
        const char *pair = text + i / 3 * 4 + i % 3;
        *bytes++ =
            (uint8_t)((base64_digit(pair[0]) << 6 | base64_digit(pair[1])) >> (4 - 2 * (i % 3)));
    }
}

/* The buffer, once it is known to have that many bytes. */
static const struct gltf_buffer *buffer_with(struct gltf_document *document, uint64_t index,
                                             uint64_t size)
{
    struct gltf_buffer *buffer =
        &document->buffers.items[gltf_index(index, document->buffers.count, "buffers")];

    if (buffer->uri && !buffer->source)
        open_beside(document->reader, buffer);
    uint64_t present = buffer->base64   ? (spool_size(buffer->base64) - buffer->start) * 3 / 4
                       : buffer->source ? buffer->source->size - buffer->start
                                        : 0;
    if (size > present || size > buffer->size)
        die_in_file("buffer %" PRIu64 " is shorter than the curves in it: it is cut or damaged",
                    index);
    return buffer;
}

static float component_at(uint64_t type, const uint8_t *bytes)
{
    switch (type) {
    case SIGNED_BYTE:
        return fmaxf((float)(int8_t)*bytes / INT8_MAX, -1);
    case UNSIGNED_BYTE:
        return (float)*bytes / UINT8_MAX;
    case SIGNED_SHORT:
        return fmaxf((float)(int16_t)get_le16(bytes) / INT16_MAX, -1);
    case UNSIGNED_SHORT:
        return (float)get_le16(bytes) / UINT16_MAX;
    default:
        return float_of_bits(get_le32(bytes));
    }
}

static void read_numbers(struct gltf_document *document, struct gltf_accessor *accessor,
                         size_t size)
{
    const struct gltf_view *view =
        &document->views.items[gltf_index(accessor->view, document->views.count, "buffer views")];
    size_t element = size * (size_t)accessor->width,
           stride = view->stride > 0 ? (size_t)view->stride : element;

    if (view->is_compressed)
        die_in_file(
            "the animation is in EXT_meshopt_compression, which cannot be read; export it without");
    if (view->stride > WIDEST_STRIDE || stride < element ||
        accessor->start + (accessor->count - 1) * stride + element > view->size)
        die_in_file("an accessor reaches past its buffer view: the file is damaged");
    const struct gltf_buffer *buffer =
        buffer_with(document, view->buffer, view->start + view->size);
    count_key_bytes(&document->key_bytes, accessor->count * accessor->width * sizeof(float));
    float *out = accessor->numbers =
        POOL_NEW(&document->reader->clip_pool, float, accessor->count * accessor->width);
    for (size_t done = 0, part; done < accessor->count; done += part) {
        uint8_t bytes[CHUNK];
        uint64_t offset = view->start + accessor->start + (uint64_t)done * stride;
        part = accessor->count - done < CHUNK / stride ? (size_t)accessor->count - done
                                                       : CHUNK / stride;
        size_t count = (part - 1) * stride + element;
        if (buffer->base64)
            read_base64(buffer, offset, bytes, count);
        else if (bytes_read_at(buffer->source, buffer->start + offset, bytes, count) < count)
            die_in_file("the file has become shorter while it was read");
        for (size_t i = 0; i < part * accessor->width; i++)
            if (!isfinite(*out++ = component_at(accessor->component_type,
                                                bytes + i / accessor->width * stride +
                                                    i % accessor->width * size)))
                die_in_file("a curve has a number that is not finite: the file is damaged");
    }
    reporting.place = &document->reader->source->place;
}

const struct gltf_accessor *gltf_load(struct gltf_document *document, uint64_t index,
                                      uint64_t width)
{
    struct gltf_accessor *accessor =
        &document->accessors.items[gltf_index(index, document->accessors.count, "accessors")];
    uint64_t type = accessor->component_type;
    bool is_packed = width == 4 && type >= SIGNED_BYTE && type <= UNSIGNED_SHORT;

    if (accessor->is_sparse)
        die_in_file("the animation has a sparse accessor, which cannot be read; export it without");
    if (accessor->width != width || accessor->count == 0 || (type != FLOAT && !is_packed))
        die_in_file("accessor %" PRIu64
                    " is empty, or of the wrong type for its curve: the file is damaged",
                    index);
    if (accessor->clip != document->reader->clips_read + 1)
        read_numbers(document, accessor, type == FLOAT ? 4 : type >= SIGNED_SHORT ? 2 : 1);
    accessor->clip = document->reader->clips_read + 1;
    return accessor;
}
