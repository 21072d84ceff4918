/* Quaternions, by value. They act on column vectors; NaN in gives NaN out. */
#ifndef GEOMETRY_QUATERNION_H
#define GEOMETRY_QUATERNION_H

#include "geometry/arctangent.h"
#include "geometry/vector.h"

typedef struct {
    double w, x, y, z;
} quat;

#define QUAT_IDENTITY ((quat){1, 0, 0, 0})
#define QUAT_MISSING ((quat){NAN, NAN, NAN, NAN})

static inline bool quat_is_missing(quat q)
{
    return isnan(q.w + q.x + q.y + q.z);
}

static inline double quat_dot(quat a, quat b)
{
    return a.w * b.w + a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline quat quat_scale(quat q, double factor)
{
    return (quat){q.w * factor, q.x * factor, q.y * factor, q.z * factor};
}

static inline quat quat_add(quat a, quat b)
{
    return (quat){a.w + b.w, a.x + b.x, a.y + b.y, a.z + b.z};
}

/* All zeros become missing. */
static inline quat quat_normalize(quat q)
{
    double square = quat_dot(q, q), excess = square - 1;

    /* Most are off only by rounding, where three terms of the series are exact. */
    return quat_scale(q,
                      fabs(excess) < 5e-6 ? 1 - excess * (0.5 - 0.375 * excess) : 1 / sqrt(square));
}

static inline quat quat_inverse(quat q)
{
    return (quat){q.w, -q.x, -q.y, -q.z};
}

/* First b, then a. */
static inline quat quat_mul(quat a, quat b)
{
    return (quat){(a.w * b.w - a.x * b.x) - (a.y * b.y + a.z * b.z),
                  (a.w * b.x + a.x * b.w) + (a.y * b.z - a.z * b.y),
                  (a.w * b.y + a.y * b.w) + (a.z * b.x - a.x * b.z),
                  (a.w * b.z + a.z * b.w) + (a.x * b.y - a.y * b.x)};
}

static inline vec3 quat_rotate(quat q, vec3 v)
{
    vec3 axis = {q.x, q.y, q.z}, twice = vec3_scale(vec3_cross(axis, v), 2);
    return vec3_add(vec3_add(v, vec3_scale(twice, q.w)), vec3_cross(axis, twice));
}

/* Whichever of q and -q is nearer to the reference. */
static inline quat quat_near(quat q, quat reference)
{
    return quat_dot(q, reference) < 0 ? quat_scale(q, -1) : q;
}

/* Axes 0, 1 and 2 are X, Y and Z. */
static inline quat quat_about_axis(int axis, double angle)
{
    double s = sin(angle / 2);
    return (quat){cos(angle / 2), axis == 0 ? s : 0, axis == 1 ? s : 0, axis == 2 ? s : 0};
}

static inline quat quat_from_angle_axis(vec3 v)
{
    double angle = vec3_length(v), factor = angle < 1e-8 ? 0.5 : sin(angle / 2) / angle;
    return (quat){cos(angle / 2), v.x * factor, v.y * factor, v.z * factor};
}

/* The angle is at most π. Unlike acos and asin, an arctangent is accurate at both 0 and π. */
static inline vec3 quat_to_angle_axis(quat q)
{
    vec3 axis = {q.x, q.y, q.z};
    double sine = vec3_length(axis);
    double factor = sine == 0 ? 0 * q.w : 2 / sine * arctangent(sine, fabs(q.w));
    return vec3_scale(axis, q.w < 0 ? -factor : factor);
}

static inline double quat_angle_between(quat a, quat b)
{
    return vec3_length(quat_to_angle_axis(quat_mul(quat_inverse(a), b)));
}

/* Along the shorter arc, at constant speed. */
static inline quat quat_slerp(quat a, quat b, double share)
{
    vec3 arc = quat_to_angle_axis(quat_mul(quat_inverse(a), b));
    return quat_mul(a, quat_from_angle_axis(vec3_scale(arc, share)));
}

/* Along the same arc without trigonometry: up to 60° apart, within 0.3° of quat_slerp. */
static inline quat quat_nlerp(quat a, quat b, double share)
{
    return quat_normalize(quat_add(quat_scale(a, 1 - share), quat_scale(quat_near(b, a), share)));
}

static inline mat3 quat_to_mat3(quat q)
{
    double xx = q.x * q.x, yy = q.y * q.y, zz = q.z * q.z;
    double xy = q.x * q.y, xz = q.x * q.z, yz = q.y * q.z;
    double wx = q.w * q.x, wy = q.w * q.y, wz = q.w * q.z;

    return (mat3){{1 - 2 * (yy + zz), 2 * (xy + wz), 2 * (xz - wy)},
                  {2 * (xy - wz), 1 - 2 * (xx + zz), 2 * (yz + wx)},
                  {2 * (xz + wy), 2 * (yz - wx), 1 - 2 * (xx + yy)}};
}

/* Starts from a large component, so that no rotation loses accuracy. */
static inline quat quat_from_mat3(mat3 m)
{
    double wx = m.y.z - m.z.y, wy = m.z.x - m.x.z, wz = m.x.y - m.y.x;
    double xy = m.x.y + m.y.x, xz = m.z.x + m.x.z, yz = m.y.z + m.z.y;

    if (m.z.z < 0)
        return quat_normalize(m.x.x > m.y.y ? (quat){wx, 1 + m.x.x - m.y.y - m.z.z, xy, xz}
                                            : (quat){wy, xy, 1 - m.x.x + m.y.y - m.z.z, yz});
    return quat_normalize(m.x.x < -m.y.y ? (quat){wz, xz, yz, 1 - m.x.x - m.y.y + m.z.z}
                                         : (quat){1 + m.x.x + m.y.y + m.z.z, wx, wy, wz});
}

#endif
