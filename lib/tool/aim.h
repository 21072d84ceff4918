/* The rotation that takes some vectors to where others point. */
#ifndef TOOL_AIM_H
#define TOOL_AIM_H

#include "mocapio/rotation.h"

/* All zeros has no pairs yet. */
struct aim {
    mat3 covariance;
    vec3 from, to;               /* the longest pair */
    vec3 from_normal, to_normal; /* of the widest plane that two pairs span */
};

/* Longer vectors weigh more. A pair with a missing or zero vector is ignored. */
void aim_add(struct aim *aim, vec3 from, vec3 to);

/* The best fit. Where the pairs leave the twist open, it is the smallest rotation that does it. */
quat aim_rotation(const struct aim *aim);

/* The smallest rotation from one direction to another. Neither vector may be zero. */
quat swing_between(vec3 from, vec3 to);

/* Of unit length. */
vec3 any_perpendicular(vec3 v);

#endif
