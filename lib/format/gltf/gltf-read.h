/* What a glTF file says of its nodes and their motion. See mocap-gltf(5). */
#ifndef FORMAT_GLTF_READ_H
#define FORMAT_GLTF_READ_H

#include "format/node-tree.h"

enum gltf_path { GLTF_TRANSLATION, GLTF_ROTATION, GLTF_SCALE, GLTF_OTHER_PATH };
enum gltf_interpolation { GLTF_LINEAR, GLTF_STEP, GLTF_CUBIC };

struct gltf_node {
    const char *name;
    double values[GLTF_OTHER_PATH][4]; /* a rotation is x, y, z, w */
    const double *matrix;              /* instead of them, or NULL */
};

struct gltf_buffer {
    const char *uri; /* of a file beside this one */
    struct source *source;
    struct spool *base64; /* or the text of a data URI */
    uint64_t start, size;
};

struct gltf_view {
    uint64_t buffer, start, size, stride;
    bool is_compressed;
};

struct gltf_accessor {
    uint64_t view, start, count, component_type, width;
    bool is_sparse;
    float *numbers; /* while a clip uses them */
    int64_t clip;   /* that one's number, from 1 */
};

struct gltf_sampler {
    uint64_t input, output;
    enum gltf_interpolation interpolation;
};

struct gltf_channel {
    uint64_t sampler, node;
    enum gltf_path path;
};

/* An array that grows as it is read. */
#define GLTF_LIST(type)                                                                            \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count;                                                                              \
    }

struct gltf_animation {
    const char *name;
    GLTF_LIST(struct gltf_sampler) samplers;
    GLTF_LIST(struct gltf_channel) channels;
};

/* A node, and its parent or its skin. */
struct gltf_member {
    uint64_t node, owner;
};

struct gltf_document {
    struct reader *reader;
    bool is_ours;
    GLTF_LIST(struct gltf_node) nodes;
    GLTF_LIST(struct gltf_member) children, joints, human_bones;
    GLTF_LIST(struct gltf_buffer) buffers;
    GLTF_LIST(struct gltf_view) views;
    GLTF_LIST(struct gltf_accessor) accessors;
    GLTF_LIST(struct gltf_animation) animations;
    size_t skin_count;
    uint64_t key_bytes;
};

#define GLTF_ABSENT UINT64_MAX

void gltf_read_document(struct reader *reader, struct gltf_document *document);

/* Ends the program unless the file has so many `things`. */
size_t gltf_index(uint64_t index, size_t count, const char *things);

/* An accessor of elements so wide, with its numbers, which last for the clip. */
const struct gltf_accessor *gltf_load(struct gltf_document *document, uint64_t index,
                                      uint64_t width);

#endif
