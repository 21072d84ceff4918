/* One position or rotation from those of several devices, of which some may be wrong. */
#ifndef FUSION_VOTE_H
#define FUSION_VOTE_H

#include "geometry/pose.h"

struct opinion {
    struct mocap_pose pose;
    double weight; /* 0 if it has none; afterwards, what it has counted for */
};

/*
 * The weighted mean of those that agree with the best supported one: fully up to the tolerance,
 * and not at all from twice that. `last` is the result of the row before, which breaks a tie, or
 * is missing.
 */
vec3 vote_on_position(struct opinion *opinions, int count, vec3 last, double tolerance);
quat vote_on_rotation(struct opinion *opinions, int count, quat last);

#endif
