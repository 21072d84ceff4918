/* Each entity's children, in the header's order. */
#ifndef TOOL_CHILDREN_H
#define TOOL_CHILDREN_H

#include "mocapio/header.h"

/* By entity; MOCAP_NONE ends a list. */
struct children {
    int first_root;
    int *first_child, *next_sibling;
};

/* Of the entities that `is_member` takes, or with NULL of all. It lasts for the clip. */
struct children find_children(const struct mocap_header *header,
                              bool (*is_member)(const struct mocap_entity *entity));

#endif
