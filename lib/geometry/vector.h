/* Vectors and matrices, by value. NaN in gives NaN out. */
#ifndef GEOMETRY_VECTOR_H
#define GEOMETRY_VECTOR_H

#include "mocapio/base.h"

#include <math.h>

#define PI 3.14159265358979323846
#define DEGREE (PI / 180)

/* The columns, which are the images of the three axes. */
typedef struct {
    vec3 x, y, z;
} mat3;

#define VEC3_ZERO ((vec3){0, 0, 0})
#define VEC3_MISSING ((vec3){NAN, NAN, NAN})

static inline vec3 vec3_add(vec3 a, vec3 b)
{
    return (vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline vec3 vec3_sub(vec3 a, vec3 b)
{
    return (vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline vec3 vec3_scale(vec3 v, double factor)
{
    return (vec3){v.x * factor, v.y * factor, v.z * factor};
}

static inline double vec3_dot(vec3 a, vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vec3 vec3_cross(vec3 a, vec3 b)
{
    return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec3_length(vec3 v)
{
    return sqrt(vec3_dot(v, v));
}

static inline double vec3_distance(vec3 a, vec3 b)
{
    return vec3_length(vec3_sub(a, b));
}

static inline vec3 vec3_normalize(vec3 v)
{
    return vec3_scale(v, 1 / vec3_length(v));
}

static inline vec3 vec3_lerp(vec3 a, vec3 b, double share)
{
    return vec3_add(a, vec3_scale(vec3_sub(b, a), share));
}

static inline bool vec3_is_missing(vec3 v)
{
    return isnan(v.x + v.y + v.z);
}

static inline vec3 mat3_apply(mat3 m, vec3 v)
{
    return vec3_add(vec3_add(vec3_scale(m.x, v.x), vec3_scale(m.y, v.y)), vec3_scale(m.z, v.z));
}

static inline mat3 mat3_transpose(mat3 m)
{
    return (mat3){{m.x.x, m.y.x, m.z.x}, {m.x.y, m.y.y, m.z.y}, {m.x.z, m.y.z, m.z.z}};
}

/* Gram-Schmidt, as the 6D form is defined. */
static inline mat3 mat3_from_two_columns(vec3 first, vec3 second)
{
    vec3 x = vec3_normalize(first), z = vec3_normalize(vec3_cross(x, second));
    return (mat3){x, vec3_cross(z, x), z};
}

#endif
