/* The rotation code against plain matrix arithmetic and libm, on seeded random values. */
#include "geometry/pose.h"
#include "geometry/rigid-fit.h"
#include "seeded.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 20000, JOINTS = 2 * MOCAP_BUNDLE + 5 };

#define EXACT 2e-14

#define EXPECT(condition) expect(condition, #condition, __LINE__)

static const char *const orders[] = {"XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX"};

struct matrix {
    double at[3][3]; /* row, column */
};

static void expect(bool holds, const char *condition, int line)
{
    if (holds)
        return;
    fprintf(stderr, "line %d: %s\n", line, condition);
    exit(1);
}

static struct matrix times(struct matrix a, struct matrix b)
{
    struct matrix product = {{{0}}};

    for (int i = 0; i < 27; i++)
        product.at[i / 9][i % 3] += a.at[i / 9][i / 3 % 3] * b.at[i / 3 % 3][i % 3];
    return product;
}

/* Rodrigues' formula. */
static struct matrix turning(vec3 axis, double angle)
{
    double length = hypot(hypot(axis.x, axis.y), axis.z), per = length > 0 ? 1 / length : 0;
    double x = axis.x * per, y = axis.y * per, z = axis.z * per;
    struct matrix cross = {{{0, -z, y}, {z, 0, -x}, {-y, x, 0}}}, m = times(cross, cross);

    for (int row = 0; row < 3; row++)
        for (int column = 0; column < 3; column++)
            m.at[row][column] = (row == column) + sin(angle) * cross.at[row][column] +
                                (1 - cos(angle)) * m.at[row][column];
    return m;
}

static struct matrix of_angle_axis(vec3 v)
{
    return turning(v, hypot(hypot(v.x, v.y), v.z));
}

static struct matrix of_quat(quat q)
{
    return turning((vec3){q.x, q.y, q.z}, 2 * atan2(hypot(hypot(q.x, q.y), q.z), q.w));
}

static double *about(vec3 *angles, char axis)
{
    return axis == 'X' ? &angles->x : axis == 'Y' ? &angles->y : &angles->z;
}

static struct matrix of_euler(vec3 angles, const char *order)
{
    struct matrix m = turning(VEC3_ZERO, 0);

    for (const char *axis = order; *axis; axis++)
        m = times(
            m, turning((vec3){*axis == 'X', *axis == 'Y', *axis == 'Z'}, *about(&angles, *axis)));
    return m;
}

static struct matrix of_columns(mat3 m)
{
    return (struct matrix){{{m.x.x, m.y.x, m.z.x}, {m.x.y, m.y.y, m.z.y}, {m.x.z, m.y.z, m.z.z}}};
}

static mat3 columns_of(struct matrix m)
{
    return (mat3){{m.at[0][0], m.at[1][0], m.at[2][0]},
                  {m.at[0][1], m.at[1][1], m.at[2][1]},
                  {m.at[0][2], m.at[1][2], m.at[2][2]}};
}

/* NaN if either has one. */
static double distance(struct matrix a, struct matrix b)
{
    double sum = 0;

    for (int i = 0; i < 9; i++)
        sum += pow(a.at[i / 3][i % 3] - b.at[i / 3][i % 3], 2);
    return sqrt(sum);
}

static double apart(vec3 a, vec3 b)
{
    return vec3_length(vec3_sub(a, b));
}

static vec3 random_vector(double size)
{
    vec3 v;

    for (const char *axis = "XYZ"; *axis; axis++)
        *about(&v, *axis) = random_between(-size, size);
    return v;
}

static double random_small(void)
{
    return pow(10, random_between(-14, 0));
}

/* A third are near no turn, and a third near half a turn. */
static double random_angle(void)
{
    int kind = random_below(3);
    return kind == 0 ? random_small() : kind == 1 ? PI - random_small() : random_between(0, PI);
}

static quat quat_of(vec3 axis, double angle)
{
    vec3 v = vec3_scale(axis, sin(angle / 2));
    return quat_scale((quat){cos(angle / 2), v.x, v.y, v.z}, random_below(2) ? 1 : -1);
}

static quat random_quat(void)
{
    vec3 axis = vec3_normalize(random_vector(1));
    return quat_of(axis, random_angle());
}

static void check_arctangent(void)
{
    for (int i = 0; i < 50 * ROUNDS; i++) {
        vec3 v = random_vector(pow(10, random_below(400) - 200));
        double y = v.x * (i % 4 == 0 ? random_small() : 1),
               x = v.y * (i % 4 == 1 ? random_small() : 1);
        EXPECT(fabs(arctangent(y, x) - atan2(y, x)) <= 3 * DBL_EPSILON * fabs(atan2(y, x)));
    }
    for (int y = -1; y <= 1; y++)
        for (int x = -1; x <= 1; x++)
            EXPECT(fabs(arctangent(y, x) - atan2(y, x)) <= DBL_EPSILON * fabs(atan2(y, x)));
    EXPECT(isnan(arctangent(NAN, 1)) && isnan(arctangent(1, NAN)) && isnan(arctangent(0, NAN)));
}

static void check_algebra(void)
{
    for (int i = 0; i < ROUNDS; i++) {
        quat a = random_quat(), b = random_quat();
        vec3 v = random_vector(1);
        struct matrix as_column = {{{v.x}, {v.y}, {v.z}}};
        EXPECT(distance(of_quat(quat_mul(a, b)), times(of_quat(a), of_quat(b))) < EXACT);
        EXPECT(apart(quat_rotate(a, v), columns_of(times(of_quat(a), as_column)).x) < EXACT);
        EXPECT(distance(of_columns(quat_to_mat3(a)), of_quat(a)) < EXACT);
        EXPECT(distance(of_quat(quat_from_mat3(columns_of(of_quat(a)))), of_quat(a)) < EXACT);
        b = quat_normalize(quat_scale(a, 1 + (i % 2 ? 3 : -0.5) * random_small()));
        EXPECT(fabs(quat_dot(a, b) - 1) < 5 * DBL_EPSILON);

        double angle = random_between(0, 3.14), share = random_between(0, 1);
        b = quat_mul(a, quat_of(vec3_normalize(v), angle));
        EXPECT(fabs(quat_angle_between(a, b) - angle) < EXACT);
        EXPECT(distance(of_quat(quat_slerp(a, b, share)),
                        times(of_quat(a), turning(v, share * angle))) < EXACT);
    }
}

static void check_angle_axis(void)
{
    for (int i = 0; i < ROUNDS; i++) {
        vec3 axis = vec3_normalize(random_vector(1));
        double angle = random_angle(), wound = random_between(-20, 20);
        vec3 v = vec3_scale(axis, angle), far = vec3_scale(axis, wound);
        EXPECT(apart(quat_to_angle_axis(quat_of(axis, angle)), v) < 8 * DBL_EPSILON * angle);
        EXPECT(distance(of_quat(quat_from_angle_axis(v)), turning(axis, angle)) < EXACT);
        vec3 previous = vec3_add(far, random_vector(1));
        EXPECT(apart(mocap_angle_axis_near(quat_of(axis, wound), previous), far) < EXACT);
    }
    EXPECT(apart(mocap_angle_axis_near(QUAT_IDENTITY, (vec3){0, 6, 0}), (vec3){0, 2 * PI, 0}) <
           EXACT);
    EXPECT(apart(mocap_angle_axis_near(QUAT_IDENTITY, (vec3){0, 1, 0}), VEC3_ZERO) == 0);
}

static void check_euler(void)
{
    for (int i = 0; i < 6 * ROUNDS; i++) {
        const char *order = orders[i % 6];
        vec3 angles = random_vector(10), previous = vec3_add(angles, random_vector(0.5));
        struct matrix wanted = of_euler(angles, order);
        quat q = mocap_quat_from_euler(angles, order);
        EXPECT(distance(of_quat(q), wanted) < EXACT);
        if (fabs(cos(*about(&angles, order[1]))) < 1e-3)
            continue;
        EXPECT(apart(mocap_quat_to_euler(q, order, &previous), angles) < 1e-11);
        angles = mocap_quat_to_euler(q, order, NULL);
        EXPECT(distance(of_euler(angles, order), wanted) < EXACT);
        EXPECT(fabs(*about(&angles, order[0])) <= PI && fabs(*about(&angles, order[2])) <= PI);
        EXPECT(fabs(*about(&angles, order[1])) <= PI / 2);
    }
}

static void check_gimbal_lock(void)
{
    for (int i = 0; i < 6 * ROUNDS; i++) {
        const char *order = orders[i % 6];
        double margin = random_below(2) ? 0 : random_small();
        vec3 angles = random_vector(3);
        *about(&angles, order[1]) = (PI / 2 - margin) * (random_below(2) ? 1 : -1);
        quat q = mocap_quat_from_euler(angles, order);
        vec3 alone = mocap_quat_to_euler(q, order, NULL);
        /* Holding the last angle costs at most a few times the distance from the lock. */
        EXPECT(distance(of_euler(alone, order), of_euler(angles, order)) <
               EXACT + (margin < 2.1e-6 ? 3 * margin : 0));
        EXPECT(margin > 0 || fabs(*about(&alone, order[2])) < EXACT);
        EXPECT(apart(mocap_quat_to_euler(q, order, &angles), angles) < 1e-9);
    }
}

static void check_repair(void)
{
    for (int i = 0; i < ROUNDS; i++) {
        struct matrix rotation = of_quat(random_quat());
        vec3 d = vec3_add(random_vector(0.4), (vec3){1, 1, 1}), s = random_vector(0.25);
        double size = pow(10, random_between(-3, 3));
        d = vec3_scale(d, size);
        s = vec3_scale(s, size);
        /* A symmetric stretch keeps the nearest rotation, and a triangular one Gram-Schmidt's. */
        struct matrix stretch = {{{d.x, s.x, s.y}, {s.x, d.y, s.z}, {s.y, s.z, d.z}}};
        mat3 m = columns_of(times(rotation, stretch));
        EXPECT(distance(of_quat(mocap_nearest_rotation(m)), rotation) < 1e-10);
        m.z = vec3_scale(m.z, -1);
        EXPECT(quat_is_missing(mocap_nearest_rotation(m)));
        m = columns_of(times(rotation, (struct matrix){{{d.x, s.x}, {0, d.y}}}));
        EXPECT(distance(of_columns(mat3_from_two_columns(m.x, m.y)), rotation) < EXACT);
    }
}

/* A random tree in local space, with runs of every form and every order. */
static struct mocap_header *random_rig(void)
{
    struct mocap_header *header = mocap_header_new();
    int form = random_below(5), run = 1 + random_below(JOINTS);

    EXPECT(header);
    header->is_local = true;
    for (int i = 0; i < JOINTS; i++) {
        int joint = mocap_add_joint(header, "", i > 0 ? random_below(i) : MOCAP_NONE);
        memcpy(header->entities[joint].order, orders[random_below(6)], 4);
        mocap_add_position(header, joint);
        mocap_add_rotation(header, joint, (enum mocap_form)(MOCAP_QUAT + (form + i / run) % 5));
    }
    EXPECT(mocap_header_finish(header));
    return header;
}

static struct matrix of_row(const struct mocap_entity *joint, const double *values)
{
    const double *v = values + joint->column[mocap_first_field(joint->form)];
    vec3 first = {v[0], v[1], v[2]};

    if (joint->form == MOCAP_QUAT)
        return of_quat((quat){v[0], v[1], v[2], v[3]});
    if (joint->form == MOCAP_ANGLE_AXIS)
        return of_angle_axis(first);
    if (joint->form == MOCAP_EULER)
        return of_euler(first, joint->order);
    vec3 second = {v[3], v[4], v[5]};
    return of_columns(
        (mat3){first, second,
               joint->form == MOCAP_6D ? vec3_cross(first, second) : (vec3){v[6], v[7], v[8]}});
}

static void check_row(const struct mocap_header *header, struct mocap_trail *trails)
{
    struct mocap_pose local[JOINTS], world[JOINTS];
    double values[JOINTS * 12];

    for (int i = 0; i < JOINTS; i++) {
        local[i].position = random_vector(1);
        local[i].rotation = random_quat();
    }
    mocap_put_poses(header, local, trails, values);
    mocap_get_world_poses(header, values, world);
    for (int i = 0; i < JOINTS; i++) {
        int parent = header->entities[i].parent;
        struct mocap_pose above =
            i > 0 ? world[parent] : (struct mocap_pose){{0, 0, 0}, QUAT_IDENTITY};
        struct matrix turn = of_quat(above.rotation), own = of_quat(local[i].rotation);
        vec3 bone = columns_of(times(turn, of_columns((mat3){.x = local[i].position}))).x;
        EXPECT(distance(of_row(&header->entities[i], values), own) < 1e-12);
        EXPECT(distance(of_quat(world[i].rotation), times(turn, own)) < 1e-12);
        EXPECT(apart(world[i].position, vec3_add(above.position, bone)) < 1e-12);
    }
    mocap_poses_to_local(header, world);
    for (int i = 0; i < JOINTS; i++) {
        EXPECT(distance(of_quat(world[i].rotation), of_quat(local[i].rotation)) < 1e-12);
        EXPECT(apart(world[i].position, local[i].position) < 1e-12);
        local[i].rotation = QUAT_MISSING;
    }
    mocap_put_rotations(header, local, trails, values);
    for (int i = 0; i < header->column_count; i++)
        EXPECT(!isnan(values[i]) == (header->columns[i].kind != MOCAP_ROT));
}

static void check_rows(void)
{
    for (int i = 0; i < 200; i++) {
        struct mocap_header *header = random_rig();
        struct mocap_trail trails[JOINTS] = {0};
        for (int row = 0; row < 4; row++)
            check_row(header, row > 0 ? trails : NULL);
        mocap_header_free(header);
    }
}

static vec3 random_point(double reach)
{
    return (vec3){random_between(-reach, reach), random_between(-reach, reach),
                  random_between(-reach, reach)};
}

static void check_fit_of(int count, struct similarity truth)
{
    struct rigid_fit exact = {0}, noisy = {0};
    vec3 far = random_point(1000), from[8], to[8];
    double squares = 0;

    for (int i = 0; i < count; i++) {
        from[i] = vec3_add(far, random_point(1));
        to[i] = vec3_add(similarity_apply(&truth, from[i]), random_point(2));
        add_point_pair(&exact, from[i], similarity_apply(&truth, from[i]), 1 + i);
        add_point_pair(&exact, from[i], to[i], 0);
        add_point_pair(&exact, from[i], VEC3_MISSING, 1);
        add_point_pair(&noisy, from[i], to[i], 1 + i);
    }
    struct similarity fit = fitted_similarity(&exact), best = fitted_rigid(&noisy), other = best;
    EXPECT(fit_residual(&exact, &fit) < 1e-6 && fabs(fit.scale - truth.scale) < 1e-9);
    EXPECT(count == 2 || quat_angle_between(fit.rotation, truth.rotation) < 1e-7);

    for (int i = 0; i < count; i++)
        squares += (1 + i) * pow(vec3_length(vec3_sub(similarity_apply(&best, from[i]), to[i])), 2);
    EXPECT(fabs(pow(fit_residual(&noisy, &best), 2) - squares / noisy.weight) < 1e-9);
    other.rotation = quat_mul(quat_from_angle_axis(random_point(0.1)), best.rotation);
    other.translation = vec3_add(
        best.translation, vec3_sub(similarity_apply(&best, far), similarity_apply(&other, far)));
    EXPECT(fit_residual(&noisy, &other) > fit_residual(&noisy, &best));
}

static void check_fits(void)
{
    struct rigid_fit line = {0};

    for (int i = 0; i < ROUNDS; i++) {
        quat turn = i % 9 ? quat_from_angle_axis(random_point(3)) : quat_about_axis(i % 2, PI);
        check_fit_of(2 + i % 7, (struct similarity){turn, random_point(9), random_between(0.5, 2)});
    }
    EXPECT(fitted_rigid(&line).rotation.w == 1);
    add_point_pair(&line, VEC3_ZERO, VEC3_ZERO, 1);
    add_point_pair(&line, (vec3){1, 0, 0}, (vec3){0, 1, 0}, 1);
    EXPECT(quat_angle_between(fitted_rigid(&line).rotation, quat_about_axis(2, PI / 2)) < EXACT);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } checks[] = {{"arctangent", check_arctangent},
                  {"algebra", check_algebra},
                  {"angle-axis", check_angle_axis},
                  {"euler", check_euler},
                  {"gimbal-lock", check_gimbal_lock},
                  {"repair", check_repair},
                  {"fits", check_fits},
                  {"rows", check_rows}};

    for (size_t i = 0; argc == 2 && i < COUNT_OF(checks); i++) {
        if (strcmp(argv[1], checks[i].name) == 0) {
            checks[i].run();
            return 0;
        }
    }
    fputs("usage: rotations CHECK\n", stderr);
    return 2;
}
