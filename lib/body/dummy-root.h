/*
 * A node on the floor above the pelvis, whose own columns say where on the stage the figure is.
 * When a figure is put in a standard place, that node must not take up the move.
 */
#ifndef BODY_DUMMY_ROOT_H
#define BODY_DUMMY_ROOT_H

#include "tool/world.h"

struct dummy_root {
    const struct mocap_header *header;
    int top, carried; /* the node, and the joint that moves freely below it; or MOCAP_NONE */
    struct mocap_pose *poses;
};

/* It lasts for the clip. */
struct dummy_root find_dummy_root(const struct mocap_header *header, int pelvis);

/* Gives the node that pose, and leaves the figure where it is in the world. */
void place_dummy_root(const struct dummy_root *root, struct mocap_pose pose,
                      struct mocap_trail *trails, double *values);

#endif
