#include "geometry/rotation-fit.h"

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

static mat3 add_outer_product(mat3 m, vec3 from, vec3 to)
{
    return (mat3){vec3_add(m.x, vec3_scale(to, from.x)), vec3_add(m.y, vec3_scale(to, from.y)),
                  vec3_add(m.z, vec3_scale(to, from.z))};
}

void add_vector_pair(struct rotation_fit *pairs, vec3 from, vec3 to)
{
    double length = vec3_length(from), longest = vec3_length(pairs->from);

    if (!(length > SHORTEST && vec3_length(to) > SHORTEST))
        return;
    vec3 normal = vec3_cross(pairs->from, from);
    if (vec3_length(normal) >
        fmax(vec3_length(pairs->from_normal), LEAST_SINE * length * longest)) {
        pairs->from_normal = normal;
        pairs->to_normal = vec3_cross(pairs->to, to);
    }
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
    if (vec3_length(pairs->from_normal) > 0) {
        /* The normals give the matrix its third dimension when all pairs lie in a plane. */
        quat fit = mocap_nearest_rotation(add_outer_product(
            pairs->covariance, vec3_normalize(pairs->from_normal), pairs->to_normal));
        if (!quat_is_missing(fit))
            return fit;
    }
    return swing_between(pairs->from, pairs->to);
}
