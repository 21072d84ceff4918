#include "geometry/rotation.h"

#include "geometry/half-angles.h"
#include "mocapio/cpu.h"

/* Within the rounding of a stream's quaternions, so that a pose at exactly 90° counts as locked. */
#define GIMBAL_LOCK (PI / 2 - 2e-6)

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
static inline double angle_near(double angle, double reference)
{
    /* Adding this leaves no room for a fraction, which is faster than a call of round. */
    const double rounder = 0x1.8p52;
    double rounded = (reference - angle) * (1 / (2 * PI)) + rounder;

    return angle + 2 * PI * (rounded - rounder);
}

/* The members of v as the order lists their axes. */
static inline vec3 in_order(const vec3 *v, const char *order)
{
    const double about[] = {v->x, v->y, v->z};
    return (vec3){about[order[0] - 'X'], about[order[1] - 'X'], about[order[2] - 'X']};
}

quat mocap_quat_from_euler(vec3 angles, const char *order)
{
    vec3 v = in_order(&angles, order);
    double listed[MOCAP_LANES] = {v.x, v.y, v.z}, sines[MOCAP_LANES], cosines[MOCAP_LANES];

    mocap_half_angles(listed, 3, 2 * PI, sines, cosines);
    return quat_from_half_angles(sines, cosines, order[0] - 'X', order[1] - 'X');
}

static inline vec3 angles_near(vec3 angles, vec3 reference)
{
    return (vec3){angle_near(angles.x, reference.x), angle_near(angles.y, reference.y),
                  angle_near(angles.z, reference.z)};
}

static inline double sum_of_differences(vec3 a, vec3 b)
{
    return fabs(a.x - b.x) + fabs(a.y - b.y) + fabs(a.z - b.z);
}

enum { LANES = 4 };

/* The arrays are initialised up to a multiple of LANES. */
static void arctangents(const double *restrict y, const double *restrict x, int count,
                        double *restrict angles)
{
    for (int block = 0; block < count; block += LANES)
        for (int i = 0; i < LANES; i++)
            angles[block + i] = arctangent(y[block + i], x[block + i]);
}

/* From the length of q's vector part, and the half angle of the shorter way round. */
static inline vec3 angle_axis_of(quat q, double sine, double half_angle, const vec3 *previous)
{
    if (sine == 0) {
        /* Whole turns have no axis of their own. */
        double before = previous ? vec3_length(*previous) : 0;
        return !previous || before < PI ? vec3_scale(VEC3_ZERO, half_angle)
                                        : vec3_scale(*previous, angle_near(0, before) / before);
    }
    vec3 axis = vec3_scale((vec3){q.x, q.y, q.z}, (q.w < 0 ? -1 : 1) / sine);
    return vec3_scale(axis, previous ? angle_near(2 * half_angle, vec3_dot(*previous, axis))
                                     : 2 * half_angle);
}

vec3 mocap_angle_axis_near(quat q, vec3 previous)
{
    double sine = vec3_length((vec3){q.x, q.y, q.z});
    return angle_axis_of(q, sine, arctangent(sine, fabs(q.w)), &previous);
}

void mocap_bundle_to_angle_axis(struct mocap_bundle *bundle)
{
    double sines[MOCAP_BUNDLE] = {0}, cosines[MOCAP_BUNDLE] = {0}, halves[MOCAP_BUNDLE];

    for (int i = 0; i < bundle->count; i++) {
        quat q = bundle->rotations[i];
        sines[i] = vec3_length((vec3){q.x, q.y, q.z});
        cosines[i] = fabs(q.w);
    }
    arctangents(sines, cosines, bundle->count, halves);
    for (int i = 0; i < bundle->count; i++)
        bundle->angles[i] =
            angle_axis_of(bundle->rotations[i], sines[i], halves[i], bundle->previous[i]);
}

static double parity_of(const char *order)
{
    return order[1] == order[0] + 1 || order[1] == order[0] - 2 ? 1 : -1;
}

/* Rotations side by side, with their axes as the orders list them. */
struct euler_lanes {
    double w[LANES], first[LANES], middle[LANES], last[LANES], parity[LANES];
    double angles[3][LANES];
};

/*
 * Sums and differences of q's components give the tangents of three half angles: the sum of the
 * outer angles, their difference, and the middle angle.
 */
ALWAYS_INLINE void find_euler_angles(struct euler_lanes *lanes, int count)
{
    for (struct euler_lanes *l = lanes; l < lanes + (count + LANES - 1) / LANES; l++) {
        for (int i = 0; i < LANES; i++) {
            double last = l->parity[i] * l->last[i];
            double sum_y = l->first[i] + last, sum_x = l->w[i] + l->middle[i];
            double gap_y = l->first[i] - last, gap_x = l->w[i] - l->middle[i];
            double sum_size = sqrt(sum_y * sum_y + sum_x * sum_x);
            double gap_size = sqrt(gap_y * gap_y + gap_x * gap_x);
            double sum = arctangent(sum_y, sum_x), gap = arctangent(gap_y, gap_x);
            l->angles[0][i] = sum + gap;
            l->angles[1][i] = 2 * arctangent(sum_size - gap_size, sum_size + gap_size);
            l->angles[2][i] = l->parity[i] * (sum - gap);
        }
    }
}

AVX2 static void find_euler_angles_avx2(struct euler_lanes *lanes, int count)
{
    find_euler_angles(lanes, count);
}

ALWAYS_INLINE void fill_lane(struct euler_lanes *lanes, size_t i, const quat *q, const char *order)
{
    vec3 v = in_order(&(vec3){q->x, q->y, q->z}, order);

    lanes->w[i] = q->w;
    lanes->first[i] = v.x;
    lanes->middle[i] = v.y;
    lanes->last[i] = v.z;
    lanes->parity[i] = parity_of(order);
}

/* Of all the angles that give the lane's rotation, those nearest to the previous ones. */
ALWAYS_INLINE void take_lane(const struct euler_lanes *lanes, size_t i, const char *order,
                             const vec3 *previous, vec3 *angles)
{
    vec3 before = previous ? in_order(previous, order) : VEC3_ZERO;
    vec3 best = {lanes->angles[0][i], lanes->angles[1][i], lanes->angles[2][i]};

    /* At gimbal lock only the sum or the difference is defined, and the last angle stays. */
    if (fabs(best.y) > GIMBAL_LOCK) {
        best.x += copysign(1, best.y) * lanes->parity[i] * (best.z - before.z);
        best.z = before.z;
    }
    if (!(sum_of_differences(best, before) < PI / 2)) {
        best = angles_near(best, before);
        vec3 other = angles_near((vec3){best.x + PI, PI - best.y, best.z + PI}, before);
        if (previous && sum_of_differences(other, before) < sum_of_differences(best, before))
            best = other;
    }
    double *about[] = {&angles->x, &angles->y, &angles->z};
    *about[order[0] - 'X'] = best.x;
    *about[order[1] - 'X'] = best.y;
    *about[order[2] - 'X'] = best.z;
}

vec3 mocap_quat_to_euler(quat q, const char *order, const vec3 *previous)
{
    struct mocap_bundle bundle;

    bundle.count = 1;
    bundle.rotations[0] = q;
    bundle.orders[0] = order;
    bundle.previous[0] = previous;
    mocap_bundle_to_euler(&bundle);
    return bundle.angles[0];
}

void mocap_bundle_to_euler(struct mocap_bundle *bundle)
{
    struct euler_lanes lanes[MOCAP_BUNDLE / LANES];
    size_t count = (size_t)bundle->count;

    if (count % LANES != 0)
        lanes[count / LANES] = (struct euler_lanes){0};
    for (size_t i = 0; i < count; i++)
        fill_lane(&lanes[i / LANES], i % LANES, &bundle->rotations[i], bundle->orders[i]);
    if (mocap_uses_avx2())
        find_euler_angles_avx2(lanes, bundle->count);
    else
        find_euler_angles(lanes, bundle->count);
    for (size_t i = 0; i < count; i++)
        take_lane(&lanes[i / LANES], i % LANES, bundle->orders[i], bundle->previous[i],
                  &bundle->angles[i]);
}
