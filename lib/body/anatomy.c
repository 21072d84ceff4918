#include "body/anatomy.h"
#include "tool/rest-pose.h"

/* More rows would only cost time. */
enum { MOST_ROWS = 16 };

static int add_node(struct anatomy *anatomy, int entity, int parent)
{
    int number = anatomy->count++;

    anatomy->nodes[number] = (struct node){
        .entity = entity,
        .parent = parent,
        .child = MOCAP_NONE,
        .sibling = MOCAP_NONE,
        .depth = parent == MOCAP_NONE ? 0 : anatomy->nodes[parent].depth + 1,
        .name = meaning_of(entity == MOCAP_NONE ? "" : anatomy->header->entities[entity].name)};
    return number;
}

static vec3 posed_place(const struct anatomy *anatomy, const struct node *node,
                        const struct mocap_pose *poses)
{
    if (node->entity != MOCAP_NONE)
        return poses[node->entity].position;
    int joint = anatomy->nodes[node->parent].entity;
    return vec3_add(poses[joint].position,
                    quat_rotate(poses[joint].rotation, anatomy->header->entities[joint].tip));
}

static vec3 zero_pose_place(const struct anatomy *anatomy, const struct node *node)
{
    const struct mocap_entity *entities = anatomy->header->entities;

    if (node->parent == MOCAP_NONE)
        return anatomy->has_tree ? VEC3_ZERO : VEC3_MISSING;
    int parent = anatomy->nodes[node->parent].entity;
    vec3 bone = node->entity == MOCAP_NONE          ? entities[parent].tip
                : entities[node->entity].has_offset ? entities[node->entity].offset
                                                    : VEC3_MISSING;
    return vec3_add(anatomy->places[node->parent],
                    quat_rotate(rest_rotation(anatomy->header, parent), bone));
}

static void place_nodes(struct anatomy *anatomy, struct pose_rows rows)
{
    size_t row_size = (size_t)anatomy->header->entity_count;

    anatomy->is_posed = rows.count > 0;
    anatomy->row_count = rows.count > MOST_ROWS ? MOST_ROWS : rows.count + !anatomy->is_posed;
    vec3 *place = anatomy->places =
        POOL_NEW(anatomy->pool, vec3, anatomy->row_count * anatomy->count);
    for (int row = 0; row < anatomy->row_count; row++) {
        size_t start = (size_t)row * (size_t)rows.count / (size_t)anatomy->row_count * row_size;
        for (int i = 0; i < anatomy->count; i++)
            *place++ = anatomy->is_posed
                           ? posed_place(anatomy, &anatomy->nodes[i], rows.poses + start)
                           : zero_pose_place(anatomy, &anatomy->nodes[i]);
    }
}

static void link_nodes(struct anatomy *anatomy)
{
    for (int i = anatomy->count - 1; i >= 0; i--) {
        struct node *node = &anatomy->nodes[i];
        if (node->parent == MOCAP_NONE)
            continue;
        struct node *parent = &anatomy->nodes[node->parent];
        node->sibling = parent->child;
        parent->child = i;
        node->length = node_distance(anatomy, node->parent, i);
        node->reach += node->length;
        parent->reach = fmax(parent->reach, node->reach);
        anatomy->has_lengths |= node->length > 0;
    }
}

struct anatomy measure_anatomy(struct pool *pool, const struct mocap_header *header,
                               const int *entities, int count, struct pose_rows rows)
{
    struct anatomy anatomy = {pool, header, POOL_NEW(pool, struct node, 2 * count),
                              .chest = MOCAP_NONE};
    int *numbers = NULL; /* by entity, from 1 */

    /* Not for each of many lone points, which would cost the square of their number. */
    for (int i = 0; i < count && !numbers; i++)
        if (header->entities[entities[i]].parent != MOCAP_NONE)
            numbers = POOL_NEW(pool, int, header->entity_count);

    for (int i = 0; i < count; i++) {
        const struct mocap_entity *entity = &header->entities[entities[i]];
        int parent =
            entity->parent == MOCAP_NONE || !numbers ? MOCAP_NONE : numbers[entity->parent] - 1;
        int node = add_node(&anatomy, entities[i], parent);
        if (numbers)
            numbers[entities[i]] = node + 1;
        anatomy.has_tree |= parent != MOCAP_NONE;
        if (entity->has_tip)
            add_node(&anatomy, MOCAP_NONE, node);
    }
    for (int role = 0; role < ROLE_COUNT; role++)
        anatomy.roles[role] = MOCAP_NONE;
    place_nodes(&anatomy, rows);
    link_nodes(&anatomy);
    return anatomy;
}

double node_distance(const struct anatomy *anatomy, int first, int second)
{
    double sum = 0;
    int count = 0;

    for (int row = 0; row < anatomy->row_count && first != MOCAP_NONE && second != MOCAP_NONE;
         row++) {
        double distance = vec3_length(node_to_node(anatomy, row, first, second));
        if (isfinite(distance)) {
            sum += distance;
            count++;
        }
    }
    return count > 0 ? sum / count : 0;
}

bool is_above(const struct anatomy *anatomy, int upper, int lower)
{
    return upper != lower && upper != MOCAP_NONE && fork_of(anatomy, upper, lower) == upper;
}

int fork_of(const struct anatomy *anatomy, int first, int second)
{
    while (first != second && first != MOCAP_NONE && second != MOCAP_NONE) {
        if (first > second)
            first = anatomy->nodes[first].parent;
        else
            second = anatomy->nodes[second].parent;
    }
    return first == second ? first : MOCAP_NONE;
}

int main_child(const struct anatomy *anatomy, int node)
{
    const struct node *nodes = anatomy->nodes;
    int best = nodes[node].child;

    for (int child = best; child != MOCAP_NONE; child = nodes[child].sibling)
        if (nodes[child].reach > nodes[best].reach)
            best = child;
    return best;
}

double limb_length(const struct anatomy *anatomy, enum role upper)
{
    const int *limb = anatomy->roles + upper;
    double first = node_distance(anatomy, limb[UPPER_JOINT], limb[MIDDLE_JOINT]);
    double second = node_distance(anatomy, limb[MIDDLE_JOINT], limb[END_JOINT]);

    return first + (second > 0 ? second : first);
}
