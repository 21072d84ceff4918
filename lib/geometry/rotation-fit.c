#include "geometry/rotation-fit.h"

#include "geometry/rigid-fit.h"

#define SHORTEST 1e-4   /* in metres; rounding decides the direction of anything shorter */
#define LEAST_SINE 0.02 /* of the angle between two vectors that span a plane */

vec3 any_perpendicular(vec3 v)
{
    return vec3_normalize(fabs(v.x) > fabs(v.z) ? (vec3){-v.y, v.x, 0} : (vec3){0, -v.z, v.y});
}

quat swing_between(vec3 from, vec3 to)
{
    vec3 start = vec3_normalize(from), middle = vec3_add(start, vec3_normalize(to));

    middle = vec3_length(middle) < 1e-9 ? any_perpendicular(start) : vec3_normalize(middle);
    vec3 axis = vec3_cross(start, middle);
    return (quat){vec3_dot(start, middle), axis.x, axis.y, axis.z};
}

void add_vector_pair(struct rotation_fit *pairs, vec3 from, vec3 to)
{
    double length = vec3_length(from), longest = vec3_length(pairs->from);

    if (!(length > SHORTEST && vec3_length(to) > SHORTEST))
        return;
    if (vec3_length(vec3_cross(pairs->from, from)) > LEAST_SINE * length * longest)
        pairs->spans_plane = true;
    if (length > longest) {
        pairs->from = from;
        pairs->to = to;
    }
    pairs->covariance = add_outer_product(pairs->covariance, from, to);
}

quat fitted_rotation(const struct rotation_fit *pairs)
{
    if (vec3_length(pairs->from) == 0)
        return QUAT_IDENTITY;
    return pairs->spans_plane ? best_rotation(pairs->covariance)
                              : swing_between(pairs->from, pairs->to);
}
