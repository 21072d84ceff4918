/*
 * A row as plain numbers that may be averaged over time: rotations as quaternions that never change
 * sign, and rigid bones in their parents' frames, where they stand still.
 */
#ifndef TOOL_LANES_H
#define TOOL_LANES_H

#include "mocapio/skeleton.h"
#include "tool/curve.h"

/* Neighbouring lanes that make one vector or quaternion. */
struct strand {
    enum { STRAND_NUMBERS, STRAND_ROTATION, STRAND_BONE, STRAND_BONE_AND_LENGTH } type;
    int first, size;
    const struct curve *curve;
};

struct lanes {
    int count, strand_count;
    struct strand *strands;
    const struct mocap_header *header;
    struct lane_joint *joints;
};

/* They last for the clip. The curves are in the order of choose_curves. */
struct lanes *lanes_new(const struct mocap_header *header, struct curves curves, bool keeps_bones);

/* Each of the two takes the rows in order, but the second may lag behind. */
void row_to_lanes(struct lanes *lanes, const double *values, double *numbers);
void lanes_to_row(struct lanes *lanes, const double *numbers, double *values);

static inline quat quat_in_lanes(const double *numbers)
{
    return (quat){numbers[0], numbers[1], numbers[2], numbers[3]};
}

static inline void quat_to_lanes(quat q, double *numbers)
{
    numbers[0] = q.w;
    numbers[1] = q.x;
    numbers[2] = q.y;
    numbers[3] = q.z;
}

#endif
