/* From rows of BVH channels to world poses, a few rows at a time. */
#ifndef FORMAT_BVH_POSE_H
#define FORMAT_BVH_POSE_H

#include "format/bvh/bvh-hierarchy.h"
#include "geometry/kinematics.h"

struct bvh_poser {
    struct mocap_linkage linkage;
    int channel_count;
};

/* The header's offsets are in metres already, and `unit` is that of the position channels. */
struct bvh_poser new_bvh_poser(struct pool *pool, const struct mocap_header *header,
                               const struct bvh_hierarchy *hierarchy, double unit,
                               bool adds_positions);

/* Give it up to MOCAP_FRAMES_AT_ONCE rows, have it pose them, and take them back. */
void give_bvh_row(const struct bvh_poser *poser, int slot, const double *row);
void pose_bvh_rows(const struct bvh_poser *poser);

/* Each joint's position, quaternion, or both, as `kinds` says. */
void take_bvh_poses(const struct bvh_poser *poser, int slot, unsigned kinds, double *values);

#endif
