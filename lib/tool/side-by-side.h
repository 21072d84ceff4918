/* One header for clips that stand side by side. */
#ifndef TOOL_SIDE_BY_SIDE_H
#define TOOL_SIDE_BY_SIDE_H

#include "mocapio/header.h"

struct neighbour {
    const struct mocap_header *header;
    const char *path;
    const char *label; /* its subject as the user gave it, or NULL */
};

/*
 * It has their columns in order, without origins, and the first one's rate. A clip that has a
 * label, or a name that another has too, gets a subject. It lasts for the clip.
 */
struct mocap_header *header_side_by_side(const struct neighbour *clips, int count);

#endif
