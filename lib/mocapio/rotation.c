#include "mocapio/rotation.h"

/* Within the rounding of a stream's quaternions, so that a pose at exactly 90° counts as locked. */
#define GIMBAL_LOCK 1.5e-6

quat mocap_nearest_rotation(mat3 m)
{
    /* Newton's polar decomposition: average with the inverse transpose, at equal scale. */
    for (int step = 0; step < 50; step++) {
        mat3 cofactors = {vec3_cross(m.y, m.z), vec3_cross(m.z, m.x), vec3_cross(m.x, m.y)};
        double determinant = vec3_dot(m.x, cofactors.x);
        if (!(determinant > 0))
            break;
        double scale = fabs(determinant - 1) < 0.01 ? 1 : cbrt(determinant);
        double own = 0.5 / scale, other = 0.5 * scale / determinant;
        mat3 next = {vec3_add(vec3_scale(m.x, own), vec3_scale(cofactors.x, other)),
                     vec3_add(vec3_scale(m.y, own), vec3_scale(cofactors.y, other)),
                     vec3_add(vec3_scale(m.z, own), vec3_scale(cofactors.z, other))};
        vec3 dx = vec3_sub(next.x, m.x), dy = vec3_sub(next.y, m.y), dz = vec3_sub(next.z, m.z);
        m = next;
        if (vec3_dot(dx, dx) + vec3_dot(dy, dy) + vec3_dot(dz, dz) < 1e-11)
            return quat_from_mat3(m);
    }
    return QUAT_MISSING;
}

/* The angle plus the whole turns that bring it nearest to the reference. */
static double angle_near(double angle, double reference)
{
    if (fabs(reference - angle) <= PI)
        return angle;
    return angle + 2 * PI * round((reference - angle) / (2 * PI));
}

vec3 mocap_angle_axis_near(quat q, vec3 previous)
{
    vec3 shortest = quat_to_angle_axis(q);
    double angle = vec3_length(shortest);

    if (angle == 0) {
        /* Whole turns have no axis of their own. */
        double before = vec3_length(previous);
        return before < PI ? shortest : vec3_scale(previous, angle_near(0, before) / before);
    }
    return vec3_scale(shortest, angle_near(angle, vec3_dot(previous, shortest) / angle) / angle);
}

quat mocap_quat_from_euler(vec3 angles, const char *order)
{
    double about[3] = {angles.x, angles.y, angles.z}, sines[3], cosines[3];

    for (int i = 0; i < 3; i++) {
        sines[i] = sin(about[order[i] - 'X'] / 2);
        cosines[i] = cos(about[order[i] - 'X'] / 2);
    }
    return quat_from_half_angles(sines, cosines, order[0] - 'X', order[1] - 'X');
}

/* Moves each angle next to its previous value, and returns how far they are from those. */
static double approach(double *angles, const double *previous)
{
    double distance = 0;

    for (int i = 0; i < 3; i++) {
        angles[i] = angle_near(angles[i], previous[i]);
        distance += fabs(angles[i] - previous[i]);
    }
    return distance;
}

/*
 * Sums and differences of q's components give half the sum and half the difference of the outer
 * angles directly. At gimbal lock one of the two is undefined, and the last angle stays as it was.
 */
vec3 mocap_quat_to_euler(quat q, const char *order, const vec3 *previous)
{
    int i = order[0] - 'X', j = order[1] - 'X', k = order[2] - 'X';
    double parity = j == (i + 1) % 3 ? 1 : -1, v[3] = {q.x, q.y, q.z};
    vec3 from = previous ? *previous : VEC3_ZERO;
    double before[3] = {from.x, from.y, from.z};
    double sum_cos = q.w + v[j], sum_sin = v[i] + parity * v[k];
    double gap_cos = q.w - v[j], gap_sin = v[i] - parity * v[k];
    double sum_size = sqrt(sum_cos * sum_cos + sum_sin * sum_sin);
    double gap_size = sqrt(gap_cos * gap_cos + gap_sin * gap_sin);
    double sum = atan2(sum_sin, sum_cos), gap = atan2(gap_sin, gap_cos), one[3], other[3];

    if (gap_size < GIMBAL_LOCK)
        gap = sum - parity * before[k];
    else if (sum_size < GIMBAL_LOCK)
        sum = gap + parity * before[k];
    one[i] = sum + gap;
    one[j] = 2 * atan((sum_size - gap_size) / (sum_size + gap_size));
    one[k] = parity * (sum - gap);
    other[i] = one[i] + PI;
    other[j] = PI - one[j];
    other[k] = one[k] + PI;
    double distance = approach(one, before);
    if (previous && distance > 0.5 && approach(other, before) < distance)
        return (vec3){other[0], other[1], other[2]};
    return (vec3){one[0], one[1], one[2]};
}
