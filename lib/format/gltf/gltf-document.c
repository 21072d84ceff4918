/* The JSON of a glTF file, and the chunks around it. */
#include "format/bytes.h"
#include "format/gltf/gltf-read.h"
#include "format/json.h"
#include "mocapio/byte-order.h"
#include "tool/spool.h"

#include <inttypes.h>
#include <string.h>

enum { GLB_HEAD = 12, CHUNK_HEAD = 8 };

struct parser {
    struct gltf_document *document;
    struct pool *pool;
    struct json *json;
    size_t items; /* in all lists */
};

static void *grow(struct parser *parser, void *items, size_t count, size_t size)
{
    if (++parser->items > MOST_SCENE_NODES)
        json_fail(parser->json, "there are more nodes, accessors and channels than the limit of %d",
                  MOST_SCENE_NODES);
    return pool_grow(parser->pool, items, count, size);
}

#define APPEND(parser, list, item)                                                                 \
    ((list).items = grow(parser, (list).items, (list).count, sizeof *(list).items),                \
     (list).items[(list).count++] = (item))

#define FOR_EACH_KEY(json, key)                                                                    \
    for (const char *(key) = first_key(json); key; (key) = json_key(json))

static const char *first_key(struct json *json)
{
    json_begin_object(json);
    return json_key(json);
}

static bool is(const char *key, const char *name)
{
    return strcmp(key, name) == 0;
}

static uint64_t whole_number(struct json *json)
{
    double number = json_number(json);

    if (!(number >= 0 && number < 1e15 && number == floor(number)))
        json_fail(json, "%g is no count or index", number);
    return (uint64_t)number;
}

/* Reads the value into the place after the key's name, if that is among them, or else skips it. */
struct counted {
    const char *name;
    uint64_t *number;
};

static void take_count(struct json *json, const char *key, const struct counted *list)
{
    while (list->name && !is(key, list->name))
        list++;
    if (list->name)
        *list->number = whole_number(json);
    else
        json_skip(json);
}

#define COUNTS(...) ((const struct counted[]){__VA_ARGS__, {0}})

/* The place of a string among these, or their count. */
static size_t word_among(struct json *json, const char *const *words, size_t count)
{
    const char *word = json_string(json);
    size_t place = 0;

    while (place < count && !is(word, words[place]))
        place++;
    return place;
}

static void read_node(struct parser *parser)
{
    struct gltf_document *document = parser->document;
    struct gltf_node node = {.values = {[GLTF_ROTATION] = {0, 0, 0, 1}, [GLTF_SCALE] = {1, 1, 1}}};
    struct json *json = parser->json;

    FOR_EACH_KEY (json, key) {
        if (is(key, "name")) {
            node.name = pool_copy_text(parser->pool, json_string(json));
        } else if (is(key, "translation") || is(key, "scale")) {
            json_numbers(json, node.values[is(key, "scale") ? GLTF_SCALE : GLTF_TRANSLATION], 3);
        } else if (is(key, "rotation")) {
            json_numbers(json, node.values[GLTF_ROTATION], 4);
        } else if (is(key, "matrix")) {
            double *matrix = POOL_NEW(parser->pool, double, 16);
            json_numbers(json, matrix, 16);
            node.matrix = matrix;
        } else if (is(key, "children")) {
            for (json_begin_array(json); json_element(json);) {
                struct gltf_member child = {whole_number(json), document->nodes.count};
                APPEND(parser, document->children, child);
            }
        } else {
            json_skip(json);
        }
    }
    if (!node.name || !*node.name)
        node.name = pool_format(parser->pool, "node%zu", document->nodes.count);
    APPEND(parser, document->nodes, node);
}

static void read_skin(struct parser *parser)
{
    struct json *json = parser->json;

    FOR_EACH_KEY (json, key) {
        if (!is(key, "joints")) {
            json_skip(json);
            continue;
        }
        for (json_begin_array(json); json_element(json);) {
            struct gltf_member joint = {whole_number(json), parser->document->skin_count};
            APPEND(parser, parser->document->joints, joint);
        }
    }
    parser->document->skin_count++;
}

static void spool_piece(void *spool, const char *piece, size_t length)
{
    spool_append(spool, piece, length);
}

/* Its text waits in the spool, and only what the curves need of it is ever decoded. */
static void read_uri(struct parser *parser, struct gltf_buffer *buffer)
{
    struct spool *spool = spool_open(parser->pool);
    char head[MOCAP_MAX_NAME + 1] = "";

    json_long_string(parser->json, spool_piece, spool);
    spool_read(spool, 0, head,
               spool_size(spool) < MOCAP_MAX_NAME ? (size_t)spool_size(spool) : MOCAP_MAX_NAME);
    const char *data = strncmp(head, "data:", 5) == 0 ? strstr(head, ";base64,") : NULL;
    if (data) {
        buffer->base64 = spool;
        buffer->start = (uint64_t)(strchr(data, ',') + 1 - head);
    } else {
        buffer->uri = pool_copy_text(parser->pool, head);
    }
}

static void read_buffer(struct parser *parser)
{
    struct gltf_buffer buffer = {0};

    FOR_EACH_KEY (parser->json, key) {
        if (is(key, "uri"))
            read_uri(parser, &buffer);
        else
            take_count(parser->json, key, COUNTS({"byteLength", &buffer.size}));
    }
    APPEND(parser, parser->document->buffers, buffer);
}

static void read_view(struct parser *parser)
{
    struct gltf_view view = {.buffer = GLTF_ABSENT};
    struct json *json = parser->json;

    FOR_EACH_KEY (json, key) {
        if (!is(key, "extensions")) {
            take_count(json, key,
                       COUNTS({"buffer", &view.buffer}, {"byteOffset", &view.start},
                              {"byteLength", &view.size}, {"byteStride", &view.stride}));
            continue;
        }
        FOR_EACH_KEY (json, extension) {
            view.is_compressed |= strstr(extension, "_meshopt_compression") != NULL;
            json_skip(json);
        }
    }
    APPEND(parser, parser->document->views, view);
}

static void read_accessor(struct parser *parser)
{
    static const char *const types[] = {"SCALAR", "VEC2", "VEC3", "VEC4"};
    struct gltf_accessor accessor = {.view = GLTF_ABSENT};

    FOR_EACH_KEY (parser->json, key) {
        accessor.is_sparse |= is(key, "sparse");
        if (is(key, "type"))
            accessor.width = 1 + word_among(parser->json, types, COUNT_OF(types));
        else
            take_count(parser->json, key,
                       COUNTS({"bufferView", &accessor.view}, {"byteOffset", &accessor.start},
                              {"count", &accessor.count},
                              {"componentType", &accessor.component_type}));
    }
    APPEND(parser, parser->document->accessors, accessor);
}

static struct gltf_sampler read_sampler(struct json *json)
{
    static const char *const sorts[] = {
        [GLTF_LINEAR] = "LINEAR", [GLTF_STEP] = "STEP", [GLTF_CUBIC] = "CUBICSPLINE"};
    struct gltf_sampler sampler = {GLTF_ABSENT, GLTF_ABSENT, GLTF_LINEAR};

    FOR_EACH_KEY (json, key) {
        if (!is(key, "interpolation"))
            take_count(json, key, COUNTS({"input", &sampler.input}, {"output", &sampler.output}));
        else if ((sampler.interpolation = (enum gltf_interpolation)word_among(
                      json, sorts, COUNT_OF(sorts))) > GLTF_CUBIC)
            json_fail(json, "the interpolation '%.40s' cannot be read", json->string);
    }
    return sampler;
}

static struct gltf_channel read_channel(struct json *json)
{
    static const char *const paths[GLTF_OTHER_PATH] = {"translation", "rotation", "scale"};
    struct gltf_channel channel = {GLTF_ABSENT, GLTF_ABSENT, GLTF_OTHER_PATH};

    FOR_EACH_KEY (json, key) {
        if (!is(key, "target")) {
            take_count(json, key, COUNTS({"sampler", &channel.sampler}));
            continue;
        }
        FOR_EACH_KEY (json, part) {
            if (is(part, "path"))
                channel.path = (enum gltf_path)word_among(json, paths, COUNT_OF(paths));
            else
                take_count(json, part, COUNTS({"node", &channel.node}));
        }
    }
    return channel;
}

static void read_animation(struct parser *parser)
{
    struct gltf_animation animation = {0};
    struct json *json = parser->json;

    FOR_EACH_KEY (json, key) {
        if (is(key, "name")) {
            animation.name = pool_copy_text(parser->pool, json_string(json));
        } else if (is(key, "samplers")) {
            for (json_begin_array(json); json_element(json);) {
                struct gltf_sampler sampler = read_sampler(json);
                APPEND(parser, animation.samplers, sampler);
            }
        } else if (is(key, "channels")) {
            for (json_begin_array(json); json_element(json);) {
                struct gltf_channel channel = read_channel(json);
                if (channel.path != GLTF_OTHER_PATH && channel.node != GLTF_ABSENT)
                    APPEND(parser, animation.channels, channel);
            }
        } else {
            json_skip(json);
        }
    }
    if (!animation.name)
        animation.name =
            pool_format(parser->pool, "animation%zu", parser->document->animations.count);
    if (animation.channels.count > 0)
        APPEND(parser, parser->document->animations, animation);
}

/* Goes down these keys, of which "" stands for any, to the numbers of nodes. */
static void find_human_bones(struct parser *parser, const char *const *path)
{
    if (!*path) {
        struct gltf_member bone = {whole_number(parser->json), 0};
        APPEND(parser, parser->document->human_bones, bone);
        return;
    }
    FOR_EACH_KEY (parser->json, key) {
        if (!**path || is(key, *path))
            find_human_bones(parser, path + 1);
        else
            json_skip(parser->json);
    }
}

static void read_asset(struct parser *parser, bool *has_version)
{
    FOR_EACH_KEY (parser->json, key) {
        if (is(key, "generator"))
            parser->document->is_ours = strncmp(json_string(parser->json), "mocap-", 6) == 0;
        else if (!is(key, "version"))
            json_skip(parser->json);
        else if (!(*has_version = json_peek(parser->json) == JSON_STRING &&
                                  strncmp(json_string(parser->json), "2.", 2) == 0))
            die_in_file(
                "this is glTF version 1, or another than 2, which cannot be read; export it as "
                "glTF 2.0");
    }
}

static void read_json(struct parser *parser)
{
    static const char *const bones[] = {
        "VRMC_vrm_animation", "humanoid", "humanBones", "", "node", NULL};
    static const struct {
        const char *key;
        void (*read_item)(struct parser *parser);
    } lists[] = {{"nodes", read_node},         {"skins", read_skin},
                 {"buffers", read_buffer},     {"bufferViews", read_view},
                 {"accessors", read_accessor}, {"animations", read_animation}};
    struct json *json = parser->json;
    bool has_version = false;

    FOR_EACH_KEY (json, key) {
        size_t list = 0;
        while (list < COUNT_OF(lists) && !is(key, lists[list].key))
            list++;
        /* Version 1 has objects for these lists, and its asset says so. */
        if (list < COUNT_OF(lists) && (has_version || json_peek(json) != JSON_OBJECT))
            for (json_begin_array(json); json_element(json);)
                lists[list].read_item(parser);
        else if (is(key, "asset"))
            read_asset(parser, &has_version);
        else if (is(key, "extensions"))
            find_human_bones(parser, bones);
        else
            json_skip(json);
    }
    json_end(json);
    if (!has_version)
        die_in_file(
            "the JSON has no asset with a version of 2, so it is glTF version 1 or no glTF file");
}

static void read_binary(struct parser *parser, struct source *source)
{
    struct gltf_document *document = parser->document;

    bytes_make_seekable(source);
    const uint8_t *head = bytes_take(source, GLB_HEAD + CHUNK_HEAD);
    if (head && get_le32(head + 4) != 2)
        die_in_file("this is glTF version %" PRIu32 ", which cannot be read; export it as glTF 2.0",
                    get_le32(head + 4));
    if (!head || get_le32(head + 8) > source->size)
        die_in_file("the file is shorter than its header says: it is cut");
    uint64_t end = GLB_HEAD + CHUNK_HEAD + (uint64_t)get_le32(head + GLB_HEAD);
    if (memcmp(head + GLB_HEAD + 4, "JSON", 4) != 0 || end > source->size)
        die_here("the first chunk is no JSON: the file is damaged");
    parser->json = json_open_part(parser->pool, source, end - GLB_HEAD - CHUNK_HEAD);
    read_json(parser);
    uint8_t chunk[CHUNK_HEAD];
    struct gltf_buffer *first = document->buffers.items;
    if (document->buffers.count > 0 && !first->uri && !first->base64 &&
        bytes_read_at(source, end, chunk, sizeof chunk) == sizeof chunk &&
        memcmp(chunk + 4, "BIN", 4) == 0) {
        first->source = source;
        first->start = end + CHUNK_HEAD;
    }
}

void gltf_read_document(struct reader *reader, struct gltf_document *document)
{
    struct parser parser = {document, .pool = reader->pool};
    struct source *source = reader->source;

    document->reader = reader;
    if (source_peek(source, 4) >= 4 && memcmp(mocap_input_bytes(source->input), "glTF", 4) == 0) {
        read_binary(&parser, source);
    } else {
        parser.json = json_open(reader->pool, source);
        read_json(&parser);
    }
}
