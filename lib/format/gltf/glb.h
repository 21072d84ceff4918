/* The binary glTF container: lists of JSON objects and one buffer, which all wait in TMPDIR. */
#ifndef FORMAT_GLB_H
#define FORMAT_GLB_H

#include "tool/memory.h"

enum glb_list {
    GLB_SCENE_NODES,
    GLB_NODES,
    GLB_MESHES,
    GLB_SKINS,
    GLB_ANIMATIONS,
    GLB_ACCESSORS,
    GLB_VIEWS,
    GLB_LISTS
};

/* What an accessor's elements are. */
enum glb_element {
    GLB_TIME,
    GLB_VECTOR,
    GLB_QUATERNION,
    GLB_MATRIX,
    GLB_INDEX,
    GLB_POSITION,
    GLB_COLOUR,
    GLB_JOINTS,
    GLB_WEIGHTS
};

/* Times and positions must state their range. */
struct glb_range {
    float low[3], high[3];
};

struct glb_array {
    int accessor;
    uint64_t offset; /* in the buffer */
};

struct glb;

/* It has one scene and one material, and lasts until the pool is emptied. */
struct glb *glb_open(struct pool *pool);

/* Starts the next item of a list, and returns its number. The three after it add to that item. */
int glb_start_item(struct glb *glb, enum glb_list list);
void glb_format(struct glb *glb, enum glb_list list, const char *format, ...) MOCAP_PRINTF(3, 4);
void glb_string(struct glb *glb, enum glb_list list, const char *text);
void glb_numbers(struct glb *glb, enum glb_list list, const float *numbers, size_t count);

int glb_item_count(const struct glb *glb, enum glb_list list);
size_t glb_element_size(enum glb_element element);

/* An accessor with room in the buffer, all of which glb_store must fill. `range` may be NULL. */
struct glb_array glb_add_array(struct glb *glb, enum glb_element element, uint64_t count,
                               const struct glb_range *range);
void glb_store(struct glb *glb, uint64_t offset, const void *bytes, size_t count);

/* Writes the file to the program's output. */
void put_glb(struct glb *glb);

#endif
