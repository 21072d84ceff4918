/* Rotations as Euler angles and angle-axis vectors that run on smoothly from row to row. */
#ifndef GEOMETRY_ROTATION_H
#define GEOMETRY_ROTATION_H

#include "geometry/quaternion.h"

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
