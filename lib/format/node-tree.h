/* The nodes of an FBX or glTF scene, of which some become the stream's joints and markers. */
#ifndef FORMAT_NODE_TREE_H
#define FORMAT_NODE_TREE_H

#include "format/format.h"

enum { MOST_SCENE_NODES = 1000000, MOST_KEY_BYTES = 512 << 20 };

#define BAKING_NOISE 3e-5 /* the share by which exporters let what stands still vary */

/* First the matrix, then the shift. */
struct affine {
    mat3 matrix;
    vec3 shift;
};

#define AFFINE_IDENTITY ((struct affine){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, {0, 0, 0}})

static inline mat3 scaled_columns(mat3 m, vec3 scale)
{
    return (mat3){vec3_scale(m.x, scale.x), vec3_scale(m.y, scale.y), vec3_scale(m.z, scale.z)};
}

/* First b, then a. */
static inline struct affine affine_mul(const struct affine *a, const struct affine *b)
{
    return (struct affine){{mat3_apply(a->matrix, b->matrix.x), mat3_apply(a->matrix, b->matrix.y),
                            mat3_apply(a->matrix, b->matrix.z)},
                           vec3_add(mat3_apply(a->matrix, b->shift), a->shift)};
}

/* From 16 numbers, column after column. */
struct affine affine_of_columns(const double *numbers);

/* It is missing if the node has shrunk to nothing, which is how a scene hides one. */
struct mocap_pose pose_of_affine(const struct affine *affine);

enum node_sort { PLAIN_NODE, JOINT_NODE, MARKER_NODE };

struct scene_node {
    const char *name;
    int parent;
    enum node_sort sort;
    bool shifts, turns, grows; /* in its parent, during the clip */
    struct affine world;       /* in the current row */
    struct mocap_pose rest;
    int entity;
};

struct node_tree {
    struct scene_node *nodes;
    int count;
    int *order, used; /* the joints and markers and all above them, depth first */
};

/* Finds that order. A node that is its own ancestor ends the program. */
void order_nodes(struct pool *pool, struct node_tree *tree);

/* Makes the current poses the rest pose. */
void take_rest_pose(struct node_tree *tree);

/* The nodes must be posed as in the first row. */
void add_node_entities(struct reader *reader, struct node_tree *tree);
void put_node_poses(struct reader *reader, const struct node_tree *tree);

/* That of -O rate, or no frames. */
struct mocap_rate stated_sampling_rate(const struct reader *reader);

/* Whether -g, if it is given, names the animation or gives its number from 1. */
bool is_chosen_clip(const struct reader *reader, const char *name, size_t number);

/* For a -g that has chosen none. */
_Noreturn void refuse_clip_name(const struct reader *reader);

/* Counts what a file's curves take, and ends the program past the limit. */
void count_key_bytes(uint64_t *total, uint64_t bytes);

#endif
