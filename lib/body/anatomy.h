/* What the steps of finding a figure share: one subject's tree, names and measures. */
#ifndef BODY_ANATOMY_H
#define BODY_ANATOMY_H

#include "body/joint-names.h"
#include "tool/memory.h"

/* The joints of a limb, from the trunk outward. */
enum { UPPER_JOINT, MIDDLE_JOINT, END_JOINT, LIMB_JOINTS };

/* A joint, a marker, or an End Site, which counts as a child of its joint. */
struct node {
    int entity; /* MOCAP_NONE for an End Site */
    int parent, child, sibling, depth;
    double length; /* from the parent, or 0 if that is not known */
    double reach;  /* its length, and the longest way on from it */
    struct meaning name;
};

struct anatomy {
    struct pool *pool;
    const struct mocap_header *header;
    struct node *nodes; /* parents first */
    int count;
    bool has_tree, has_lengths;
    bool is_posed; /* the rows are real ones, not the zero pose */
    int row_count;
    vec3 *places;          /* for each row, for each node */
    int roles[ROLE_COUNT]; /* nodes */
    int chest, spine_count, neck_count;
};

/* Of the entities in the list, which has parents first. */
struct anatomy measure_anatomy(struct pool *pool, const struct mocap_header *header,
                               const int *entities, int count, struct pose_rows rows);

static inline vec3 node_place(const struct anatomy *anatomy, int row, int node)
{
    return anatomy->places[(size_t)row * (size_t)anatomy->count + (size_t)node];
}

static inline vec3 node_to_node(const struct anatomy *anatomy, int row, int from, int to)
{
    return vec3_sub(node_place(anatomy, row, to), node_place(anatomy, row, from));
}

/* The mean over the rows that have both, or 0. */
double node_distance(const struct anatomy *anatomy, int first, int second);

/* Whether `upper` is a proper ancestor of `lower`. Either may be MOCAP_NONE. */
bool is_above(const struct anatomy *anatomy, int upper, int lower);

/* The lowest node that is or is above both, or MOCAP_NONE. */
int fork_of(const struct anatomy *anatomy, int first, int second);

/* The child with the longest reach, or MOCAP_NONE. */
int main_child(const struct anatomy *anatomy, int node);

/* The surest node of that side that has the first of the parts which any has, or MOCAP_NONE. */
struct search {
    int side;
    int above, below; /* it lies between these, where they are not MOCAP_NONE */
};
int find_named(const struct anatomy *anatomy, struct search search, const enum body_part *parts);

#define PARTS(...) ((const enum body_part[]){__VA_ARGS__, NO_PART})

/* Each step fills in roles that are still open. */
void find_limbs_by_name(struct anatomy *anatomy);
void find_limbs_by_shape(struct anatomy *anatomy);
void find_trunk(struct anatomy *anatomy);
void find_extremities(struct anatomy *anatomy);

/* Of the thigh and shin, or with an arm's role of its two bones; 0 if that is not known. */
double limb_length(const struct anatomy *anatomy, enum role upper);

static inline void offer_role(struct anatomy *anatomy, enum role role, int node)
{
    if (anatomy->roles[role] == MOCAP_NONE)
        anatomy->roles[role] = node;
}

#endif
