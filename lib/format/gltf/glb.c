#include "format/gltf/glb.h"

#include "mocapio/byte-order.h"
#include "tool/message.h"
#include "tool/output.h"
#include "tool/spool.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

enum { UNSIGNED_SHORT = 5123, UNSIGNED_INT = 5125, FLOAT = 5126 };
enum { VERTEX_BUFFER = 34962, INDEX_BUFFER = 34963 };
enum { FILE_HEADER = 12, CHUNK_HEADER = 8 };

static const struct {
    const char *type;
    size_t components;
    int component_type, target;
} elements[] = {[GLB_TIME] = {"SCALAR", 1, FLOAT, 0},
                [GLB_VECTOR] = {"VEC3", 3, FLOAT, 0},
                [GLB_QUATERNION] = {"VEC4", 4, FLOAT, 0},
                [GLB_MATRIX] = {"MAT4", 16, FLOAT, 0},
                [GLB_INDEX] = {"SCALAR", 1, UNSIGNED_INT, INDEX_BUFFER},
                [GLB_POSITION] = {"VEC3", 3, FLOAT, VERTEX_BUFFER},
                [GLB_COLOUR] = {"VEC3", 3, FLOAT, VERTEX_BUFFER},
                [GLB_JOINTS] = {"VEC4", 4, UNSIGNED_SHORT, VERTEX_BUFFER},
                [GLB_WEIGHTS] = {"VEC4", 4, FLOAT, VERTEX_BUFFER}};

#define PREAMBLE                                                                                   \
    "{\"asset\":{\"version\":\"2.0\",\"generator\":\"mocap-tools\"},"                              \
    "\"materials\":[{\"name\":\"Bones\",\"pbrMetallicRoughness\":{\"metallicFactor\":0}}],"

/* The first item of each list brings this along, because glTF forbids an empty one. */
static const char *const openings[GLB_LISTS] = {"\"scene\":0,\"scenes\":[{\"nodes\":[",
                                                "]}],\"nodes\":[",
                                                "],\"meshes\":[",
                                                "],\"skins\":[",
                                                "],\"animations\":[",
                                                "],\"accessors\":[",
                                                "],\"bufferViews\":["};

struct glb {
    struct spool *lists[GLB_LISTS];
    int counts[GLB_LISTS];
    int buffer; /* a file and not a spool, since it is filled in many places at once */
    uint64_t buffer_size;
};

static void close_buffer(void *glb)
{
    close(((struct glb *)glb)->buffer);
}

struct glb *glb_open(struct pool *pool)
{
    struct glb *glb = POOL_NEW(pool, struct glb, 1);

    for (int i = 0; i < GLB_LISTS; i++)
        glb->lists[i] = spool_open(pool);
    glb->buffer = open_temporary_file();
    pool_defer(pool, close_buffer, glb);
    return glb;
}

int glb_start_item(struct glb *glb, enum glb_list list)
{
    glb_format(glb, list, "%s", glb->counts[list] == 0 ? openings[list] : ",");
    return glb->counts[list]++;
}

int glb_item_count(const struct glb *glb, enum glb_list list)
{
    return glb->counts[list];
}

void glb_format(struct glb *glb, enum glb_list list, const char *format, ...)
{
    char text[512]; /* users' text goes through glb_string */
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    spool_append(glb->lists[list], text, strlen(text));
}

void glb_string(struct glb *glb, enum glb_list list, const char *text)
{
    glb_format(glb, list, "\"");
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c < ' ' || strchr("\"\\<>&\x7f", *c))
            glb_format(glb, list, "\\u%04x", *c);
        else
            spool_append(glb->lists[list], c, 1);
    }
    glb_format(glb, list, "\"");
}

void glb_numbers(struct glb *glb, enum glb_list list, const float *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        glb_format(glb, list, "%c%.9g", i == 0 ? '[' : ',', (double)numbers[i]);
    glb_format(glb, list, "]");
}

size_t glb_element_size(enum glb_element element)
{
    return elements[element].components *
           (elements[element].component_type == UNSIGNED_SHORT ? 2 : 4);
}

static uint64_t json_size(const struct glb *glb)
{
    uint64_t size = strlen(PREAMBLE);

    for (int i = 0; i < GLB_LISTS; i++)
        size += spool_size(glb->lists[i]);
    return size;
}

static uint32_t file_size(const struct glb *glb)
{
    uint64_t size = FILE_HEADER + 2 * CHUNK_HEADER + json_size(glb) + glb->buffer_size;

    if (size > UINT32_MAX)
        die("the file would pass glTF's limit of 4 GiB; write fewer clips, or lower the rate with "
            "mocap-resample");
    return (uint32_t)size;
}

struct glb_array glb_add_array(struct glb *glb, enum glb_element element, uint64_t count,
                               const struct glb_range *range)
{
    struct glb_array array = {glb_start_item(glb, GLB_ACCESSORS), glb->buffer_size};
    uint64_t size = count * glb_element_size(element);

    glb_format(glb, GLB_ACCESSORS,
               "{\"bufferView\":%d,\"componentType\":%d,\"count\":%" PRIu64 ",\"type\":\"%s\"",
               glb_start_item(glb, GLB_VIEWS), elements[element].component_type, count,
               elements[element].type);
    if (range) {
        glb_format(glb, GLB_ACCESSORS, ",\"min\":");
        glb_numbers(glb, GLB_ACCESSORS, range->low, elements[element].components);
        glb_format(glb, GLB_ACCESSORS, ",\"max\":");
        glb_numbers(glb, GLB_ACCESSORS, range->high, elements[element].components);
    }
    glb_format(glb, GLB_ACCESSORS, "}");
    glb_format(glb, GLB_VIEWS, "{\"buffer\":0,\"byteOffset\":%" PRIu64 ",\"byteLength\":%" PRIu64,
               array.offset, size);
    if (elements[element].target)
        glb_format(glb, GLB_VIEWS, ",\"target\":%d", elements[element].target);
    glb_format(glb, GLB_VIEWS, "}");
    glb->buffer_size += size;
    file_size(glb);
    return array;
}

void glb_store(struct glb *glb, uint64_t offset, const void *bytes, size_t count)
{
    write_temporary_file(glb->buffer, offset, bytes, count);
}

static void put_number(uint64_t value)
{
    uint8_t bytes[4];

    set_le32(bytes, (uint32_t)value);
    put_bytes(bytes, sizeof bytes);
}

static void put_buffer(const struct glb *glb)
{
    for (uint64_t done = 0; done < glb->buffer_size;) {
        char *room = mocap_output_reserve(output(), MOCAP_OUTPUT_ROOM);
        errno = EIO;
        ssize_t count = pread(glb->buffer, room, MOCAP_OUTPUT_ROOM, (off_t)done);
        if (count <= 0)
            die_of_temporary_file(errno);
        mocap_output_commit(output(), room + count);
        check_output();
        done += (uint64_t)count;
    }
}

void put_glb(struct glb *glb)
{
    glb_format(glb, GLB_VIEWS, "],\"buffers\":[{\"byteLength\":%" PRIu64 "}]}", glb->buffer_size);
    while (json_size(glb) % 4 != 0)
        glb_format(glb, GLB_VIEWS, " ");
    uint32_t size = file_size(glb);

    put_text("glTF");
    put_number(2);
    put_number(size);
    put_number(json_size(glb));
    put_text("JSON");
    put_text(PREAMBLE);
    for (int i = 0; i < GLB_LISTS; i++)
        put_spool(glb->lists[i]);
    put_number(glb->buffer_size);
    put_bytes("BIN", 4);
    put_buffer(glb);
}
