#include "tool/children.h"

#include "tool/memory.h"

struct children find_children(const struct mocap_header *header,
                              bool (*is_member)(const struct mocap_entity *entity))
{
    struct children children = {MOCAP_NONE, CLIP_NEW(int, header->entity_count),
                                CLIP_NEW(int, header->entity_count)};

    for (int i = 0; i < header->entity_count; i++)
        children.first_child[i] = MOCAP_NONE;
    for (int i = header->entity_count - 1; i >= 0; i--) {
        int parent = header->entities[i].parent;
        int *list = parent == MOCAP_NONE ? &children.first_root : &children.first_child[parent];
        if (is_member && !is_member(&header->entities[i]))
            continue;
        children.next_sibling[i] = *list;
        *list = i;
    }
    return children;
}
