/* The rotation, translation and perhaps scale that lay one set of points on another. */
#ifndef GEOMETRY_RIGID_FIT_H
#define GEOMETRY_RIGID_FIT_H

#include "geometry/quaternion.h"

/* Scales, then rotates, then translates. */
struct similarity {
    quat rotation;
    vec3 translation;
    double scale;
};

#define SIMILARITY_IDENTITY ((struct similarity){{1, 0, 0, 0}, {0, 0, 0}, 1})

static inline vec3 similarity_apply(const struct similarity *map, vec3 point)
{
    return vec3_add(quat_rotate(map->rotation, vec3_scale(point, map->scale)), map->translation);
}

/* Weighted sums over pairs of points. All zeros has no pairs yet. */
struct rigid_fit {
    double weight;
    vec3 from_origin, to_origin; /* the first pair; sums are about it, which keeps their digits */
    vec3 from, to;
    double from_squares, to_squares;
    mat3 products;
};

/* A pair with a missing point, or without a positive weight, is ignored. */
void add_point_pair(struct rigid_fit *pairs, vec3 from, vec3 to, double weight);

/*
 * The least-squares fits, never a reflection. Where the points leave the rotation open, as on a
 * line, it is the smallest that fits. Without pairs they are the identity.
 */
struct similarity fitted_rigid(const struct rigid_fit *pairs); /* its scale is 1 */
struct similarity fitted_similarity(const struct rigid_fit *pairs);

/* The weighted root mean square of the distances that a map leaves; missing without pairs. */
double fit_residual(const struct rigid_fit *pairs, const struct similarity *map);

/* About how far the points lie from one line, around which the fit could turn freely. */
double fit_breadth(const struct rigid_fit *pairs);

/*
 * The rotation R with the greatest sum of to · R from, given the sum of outer products: column x
 * is that of to * from.x, and so on.
 */
quat best_rotation(mat3 products);

static inline mat3 add_outer_product(mat3 m, vec3 from, vec3 to)
{
    return (mat3){vec3_add(m.x, vec3_scale(to, from.x)), vec3_add(m.y, vec3_scale(to, from.y)),
                  vec3_add(m.z, vec3_scale(to, from.z))};
}

#endif
