/* The rotation that takes some vectors to where others point. */
#ifndef GEOMETRY_ROTATION_FIT_H
#define GEOMETRY_ROTATION_FIT_H

#include "geometry/rotation.h"

/* All zeros has no pairs yet. */
struct rotation_fit {
    mat3 covariance;
    vec3 from, to; /* the longest pair */
    bool spans_plane;
};

/* Longer vectors weigh more. A pair with a missing or zero vector is ignored. */
void add_vector_pair(struct rotation_fit *pairs, vec3 from, vec3 to);

/* The best fit. Where the pairs leave the twist open, it is the smallest rotation that does it. */
quat fitted_rotation(const struct rotation_fit *pairs);

/* The smallest rotation from one direction to another. Neither vector may be zero. */
quat swing_between(vec3 from, vec3 to);

/* Of unit length. */
vec3 any_perpendicular(vec3 v);

#endif
