/* Each entity's children, in the header's order. */
#ifndef TOOL_FAMILY_H
#define TOOL_FAMILY_H

#include "mocapio/header.h"

/* By entity; MOCAP_NONE ends a list. */
struct family {
    int first_root;
    int *first_child, *next_sibling;
};

/* Of the entities that `is_member` takes, or with NULL of all. It lasts for the clip. */
struct family find_family(const struct mocap_header *header,
                          bool (*is_member)(const struct mocap_entity *entity));

#endif
