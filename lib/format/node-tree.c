#include "format/node-tree.h"

#include "tool/rest-pose.h"

#include <string.h>
#include <strings.h>

#define SAME_SCALE 1e-4

struct affine affine_of_columns(const double *n)
{
    return (struct affine){{{n[0], n[1], n[2]}, {n[4], n[5], n[6]}, {n[8], n[9], n[10]}},
                           {n[12], n[13], n[14]}};
}

struct mocap_pose pose_of_affine(const struct affine *affine)
{
    mat3 m = affine->matrix;
    vec3 squares = {vec3_dot(m.x, m.x), vec3_dot(m.y, m.y), vec3_dot(m.z, m.z)};

    if (squares.x + squares.y + squares.z == 0 || !isfinite(vec3_dot(affine->shift, affine->shift)))
        return (struct mocap_pose){VEC3_MISSING, QUAT_MISSING};
    /* A mirrored node has no rotation but with one axis turned round. */
    double sign = vec3_dot(vec3_cross(m.x, m.y), m.z) < 0 ? -1 : 1;
    return (struct mocap_pose){
        affine->shift,
        quat_from_mat3(scaled_columns(
            m, (vec3){sign / sqrt(squares.x), 1 / sqrt(squares.y), 1 / sqrt(squares.z)}))};
}

void order_nodes(struct pool *pool, struct node_tree *tree)
{
    /* The last place in each is for the scene itself. */
    int *first_child = POOL_NEW(pool, int, tree->count + 1),
        *sibling = POOL_NEW(pool, int, tree->count);
    bool *is_used = POOL_NEW(pool, bool, tree->count);
    int wanted = 0;

    for (int i = 0; i < tree->count; i++)
        for (int at = i; tree->nodes[i].sort && at != MOCAP_NONE && !is_used[at];
             at = tree->nodes[at].parent, wanted++)
            is_used[at] = true;
    for (int i = 0; i <= tree->count; i++)
        first_child[i] = MOCAP_NONE;
    for (int i = tree->count - 1; i >= 0; i--) {
        int *list =
            &first_child[tree->nodes[i].parent == MOCAP_NONE ? tree->count : tree->nodes[i].parent];
        sibling[i] = *list;
        *list = is_used[i] ? i : *list;
    }
    tree->order = POOL_NEW(pool, int, wanted);
    tree->used = 0;
    for (int at = first_child[tree->count]; at != MOCAP_NONE;) {
        tree->order[tree->used++] = at;
        if (first_child[at] != MOCAP_NONE) {
            at = first_child[at];
            continue;
        }
        while (sibling[at] == MOCAP_NONE && tree->nodes[at].parent != MOCAP_NONE)
            at = tree->nodes[at].parent;
        at = sibling[at];
    }
    if (tree->used < wanted)
        die_in_file("the nodes' parents form a cycle: the file is damaged");
    if (wanted == 0)
        die_in_file("the file has no bones, markers or other nodes");
}

void take_rest_pose(struct node_tree *tree)
{
    for (int i = 0; i < tree->used; i++)
        tree->nodes[tree->order[i]].rest = pose_of_affine(&tree->nodes[tree->order[i]].world);
}

static bool is_stretched(mat3 m)
{
    double x = vec3_length(m.x), y = vec3_length(m.y), z = vec3_length(m.z);
    return fabs(x - y) + fabs(x - z) > SAME_SCALE * x;
}

/* What a node hands down to those below it. */
struct descent {
    int joint;     /* the nearest at or above it, or MOCAP_NONE */
    bool is_loose; /* it moves in that joint's frame */
    bool distorts; /* its scale, or an ancestor's, makes bones change their length */
};

static void add_joint(struct mocap_header *header, struct scene_node *node,
                      const struct scene_node *parent, bool is_free)
{
    node->entity = mocap_add_joint(header, node->name, parent ? parent->entity : MOCAP_NONE);
    struct mocap_entity *joint = &header->entities[node->entity];
    vec3 offset =
        parent ? mocap_pose_in_parent(parent->rest, node->rest).position : node->rest.position;

    joint->is_free = parent && is_free;
    if (parent && (!is_free || vec3_is_missing(offset)))
        offset = mocap_pose_in_parent(pose_of_affine(&parent->world), pose_of_affine(&node->world))
                     .position;
    joint->has_offset = !vec3_is_missing(offset);
    joint->offset = joint->has_offset ? offset : VEC3_ZERO;
    if (!quat_is_missing(node->rest.rotation))
        set_rest_rotation(header, node->entity, node->rest.rotation);
}

void add_node_entities(struct reader *reader, struct node_tree *tree)
{
    struct descent *descents = POOL_NEW(&reader->clip_pool, struct descent, tree->count);

    for (int i = 0; i < tree->used; i++) {
        int number = tree->order[i];
        struct scene_node *node = &tree->nodes[number];
        struct descent above = node->parent == MOCAP_NONE ? (struct descent){.joint = MOCAP_NONE}
                                                          : descents[node->parent];
        bool moves = above.is_loose || above.distorts || node->shifts,
             is_joint = node->sort == JOINT_NODE;
        descents[number] =
            (struct descent){is_joint ? number : above.joint, !is_joint && (moves || node->turns),
                             above.distorts || node->grows || is_stretched(node->world.matrix)};
        if (is_joint)
            add_joint(reader->header, node,
                      above.joint == MOCAP_NONE ? NULL : &tree->nodes[above.joint], moves);
        else if (node->sort)
            node->entity = mocap_add_entity(reader->header, node->name);
        if (node->sort)
            mocap_add_position(reader->header, node->entity);
        if (is_joint || (node->sort && node->turns))
            mocap_add_rotation(reader->header, node->entity, MOCAP_QUAT);
    }
}

void put_node_poses(struct reader *reader, const struct node_tree *tree)
{
    for (int i = 0; i < tree->used; i++) {
        const struct scene_node *node = &tree->nodes[tree->order[i]];
        if (!node->sort)
            continue;
        const struct mocap_entity *entity = &reader->header->entities[node->entity];
        struct mocap_pose pose = pose_of_affine(&node->world);
        mocap_put_vector(entity, MOCAP_PX, pose.position, reader->values);
        mocap_put_rotation(entity, pose.rotation, NULL, reader->values);
    }
}

struct mocap_rate stated_sampling_rate(const struct reader *reader)
{
    const char *setting = reader_setting(reader, "rate");
    struct mocap_rate rate = {0};

    if (setting && !mocap_parse_rate(setting, &rate))
        die_usage("-O rate takes a rate such as 30 or 30000/1001, not '%s'", setting);
    return rate;
}

bool is_chosen_clip(const struct reader *reader, const char *name, size_t number)
{
    const char *wanted = reader->options->group;

    for (size_t i = 0; wanted && i < reader->group_count; i++)
        if (strcmp(reader->groups[i].name, wanted) == 0)
            return strcmp(name, wanted) == 0;
    return !wanted || strcasecmp(name, wanted) == 0 ||
           strcmp(pool_format(reader->pool, "%zu", number), wanted) == 0;
}

void refuse_clip_name(const struct reader *reader)
{
    enum { MOST_NAMED = 12 };
    const char *names = "";

    for (size_t i = 0; i < reader->group_count && i < MOST_NAMED; i++)
        names = pool_format(reader->pool, "%s%s'%.60s'", names, i > 0 ? ", " : "",
                            reader->groups[i].name);
    die_in_file("there is no animation '%s'; the file has %s%s", reader->options->group,
                *names ? names : "none",
                reader->group_count > MOST_NAMED ? " and more, which mocap-info lists" : "");
}

void count_key_bytes(uint64_t *total, uint64_t bytes)
{
    if (bytes > MOST_KEY_BYTES || (*total += bytes) > MOST_KEY_BYTES)
        die_here("the curves take more than the limit of %d bytes", MOST_KEY_BYTES);
}
