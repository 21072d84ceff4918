#include "body/dummy-root.h"

#include "tool/children.h"
#include "tool/memory.h"

static bool is_posed(const struct mocap_entity *entity)
{
    return entity->has_position && entity->form && !(entity->kinds & MOCAP_VEL);
}

struct dummy_root find_dummy_root(const struct mocap_header *header, int pelvis)
{
    const struct dummy_root none = {header, MOCAP_NONE, MOCAP_NONE, NULL};
    const struct mocap_entity *entities = header->entities;
    struct children children = find_children(header, NULL);
    int carried = pelvis, top;

    while (carried != MOCAP_NONE && !entities[carried].is_free)
        carried = entities[carried].parent;
    if (carried == MOCAP_NONE || !is_posed(&entities[carried]))
        return none;
    /* Whatever else hangs from it would be left behind. */
    for (top = carried; entities[top].parent != MOCAP_NONE; top = entities[top].parent)
        if (children.next_sibling[children.first_child[entities[top].parent]] != MOCAP_NONE ||
            !entities[entities[top].parent].form)
            return none;
    if (top == carried || !is_posed(&entities[top]))
        return none;
    return (struct dummy_root){header, top, carried,
                               CLIP_NEW(struct mocap_pose, header->entity_count)};
}

static void put_pose(const struct dummy_root *root, int joint, struct mocap_pose pose,
                     struct mocap_trail *trails, double *values)
{
    const struct mocap_entity *entity = &root->header->entities[joint];

    if (entity->has_position)
        mocap_put_vector(entity, MOCAP_PX, pose.position, values);
    mocap_put_rotation(entity, pose.rotation, &trails[joint], values);
}

void place_dummy_root(const struct dummy_root *root, struct mocap_pose pose,
                      struct mocap_trail *trails, double *values)
{
    const struct mocap_header *header = root->header;
    const struct mocap_pose *poses = root->poses;
    int parent = header->entities[root->carried].parent;

    mocap_get_world_poses(header, values, root->poses);
    for (int i = parent; i != root->top && !header->is_local; i = header->entities[i].parent)
        put_pose(root, i,
                 mocap_pose_in_world(pose, mocap_pose_in_parent(poses[root->top], poses[i])),
                 trails, values);
    put_pose(root, root->top, pose, trails, values);
    if (header->is_local)
        put_pose(
            root, root->carried,
            mocap_pose_in_parent(
                mocap_pose_in_world(pose, mocap_pose_in_parent(poses[root->top], poses[parent])),
                poses[root->carried]),
            trails, values);
}
