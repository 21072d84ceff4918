/* A finished rig as a BVH file, on the program's output. */
#ifndef FORMAT_BVH_WRITE_H
#define FORMAT_BVH_WRITE_H

#include "body/rig.h"

struct bvh_style {
    struct convention convention; /* centimetres and Y up, where it is not stated */
    const char *order;            /* NULL keeps each joint's, or takes ZXY */
    int digits;
    bool wants_one_root;
};

/* The rig's header must have a rate. */
void put_bvh(struct rig *rig, const struct bvh_style *style);

#endif
