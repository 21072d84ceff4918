/* Vectors and rotations, by value. Rotations act on column vectors; NaN in gives NaN out. */
#ifndef MOCAPIO_ROTATION_H
#define MOCAPIO_ROTATION_H

#include "mocapio/arctangent.h"

#include <stdbool.h>

#define DEGREE (PI / 180)

typedef struct {
    double x, y, z;
} vec3;

typedef struct {
    double w, x, y, z;
} quat;

/* The columns, which are the images of the three axes. */
typedef struct {
    vec3 x, y, z;
} mat3;

#define VEC3_ZERO ((vec3){0, 0, 0})
#define VEC3_MISSING ((vec3){NAN, NAN, NAN})
#define QUAT_IDENTITY ((quat){1, 0, 0, 0})
#define QUAT_MISSING ((quat){NAN, NAN, NAN, NAN})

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

/* The rotation nearest to a matrix that is only roughly one; missing if it mirrors or flattens. */
quat mocap_nearest_rotation(mat3 m);

/* The angle-axis vector of q that is nearest to the previous one; its angle may pass π. */
vec3 mocap_angle_axis_near(quat q, vec3 previous);

/* Rotations whose angles are found together, which takes a fraction of the time. */
enum { MOCAP_BUNDLE = 16 };

struct mocap_bundle {
    int count;
    quat rotations[MOCAP_BUNDLE];
    const char *orders[MOCAP_BUNDLE];
    const vec3 *previous[MOCAP_BUNDLE]; /* NULL for the principal value */
    vec3 angles[MOCAP_BUNDLE];          /* the result */
};

void mocap_bundle_to_angle_axis(struct mocap_bundle *bundle);
void mocap_bundle_to_euler(struct mocap_bundle *bundle);

/*
 * An order is three letters as BVH lists them: "ZXY" is Rz·Rx·Ry. Whatever the order, the members
 * of `angles` are the angles about X, Y and Z.
 */
quat mocap_quat_from_euler(vec3 angles, const char *order);

/* The solution nearest to *previous, or with NULL the one whose middle angle is within ±π/2. */
vec3 mocap_quat_to_euler(quat q, const char *order, const vec3 *previous);

/* From the sines and cosines of the half angles, listed in the order of the three axes given. */
static inline quat quat_from_half_angles(const double *s, const double *c, int first, int second)
{
    double parity = second == first + 1 || second == first - 2 ? 1 : -1;
    double cc = c[0] * c[1], ss = parity * s[0] * s[1], sc = s[0] * c[1], cs = c[0] * s[1];
    double signed_sine = parity * s[2], w = cc * c[2] - ss * s[2];
    double i = sc * c[2] + cs * signed_sine, j = cs * c[2] - sc * signed_sine;
    double k = cc * s[2] + ss * c[2];

    if (first == 0)
        return second == 1 ? (quat){w, i, j, k} : (quat){w, i, k, j};
    if (first == 1)
        return second == 0 ? (quat){w, j, i, k} : (quat){w, k, i, j};
    return second == 0 ? (quat){w, j, k, i} : (quat){w, k, j, i};
}

#endif
