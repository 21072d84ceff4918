/*
 * A row as plain numbers that may be averaged over time: rotations as quaternions that never change
 * sign, and rigid bones in their parents' frames, where they stand still.
 */
#ifndef SIGNAL_COMPONENTS_H
#define SIGNAL_COMPONENTS_H

#include "geometry/pose.h"
#include "signal/curve.h"

/* Neighbouring components that make one vector or quaternion. */
struct component_group {
    enum { GROUP_NUMBERS, GROUP_ROTATION, GROUP_BONE, GROUP_BONE_AND_LENGTH } type;
    int first, size;
    const struct curve *curve;
};

struct components {
    int count, group_count;
    struct component_group *groups;
    const struct mocap_header *header;
    struct component_joint *joints;
};

/* They last for the clip. The curves are in the order of choose_curves. */
struct components *components_new(const struct mocap_header *header, struct curves curves,
                                  bool keeps_bones);

/* Each of the two takes the rows in order, but the second may lag behind. */
void row_to_components(struct components *components, const double *values, double *numbers);
void components_to_row(struct components *components, const double *numbers, double *values);

static inline quat quat_in_components(const double *numbers)
{
    return (quat){numbers[0], numbers[1], numbers[2], numbers[3]};
}

static inline void quat_to_components(quat q, double *numbers)
{
    numbers[0] = q.w;
    numbers[1] = q.x;
    numbers[2] = q.y;
    numbers[3] = q.z;
}

#endif
