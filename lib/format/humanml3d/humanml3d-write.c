/* Trained models depend on the quirks of the authors' code, so each is kept, and marked here. */
#include "format/humanml3d/humanml3d.h"

#include <float.h>

#define SMOOTHING 20.0             /* the deviation of the Gaussian, in rows */
#define SQUARED_CONTACT_STEP 0.002 /* square metres */
#define UP ((vec3){0, 1, 0})

enum { REACH = 80, WINDOW = 2 * REACH + 1 };
enum {
    LEFT_HIP = 1,
    RIGHT_HIP,
    RIGHT_KNEE = 5,
    LEFT_ANKLE = 7,
    RIGHT_ANKLE,
    LEFT_FOOT = 10,
    RIGHT_FOOT
};
enum { LEFT_COLLAR = 13, RIGHT_COLLAR, LEFT_SHOULDER = 16, RIGHT_SHOULDER };

/* The bone that ends at each joint: its standard length in metres, and its direction at rest. */
// clang-format off
static const struct {
    double length;
    vec3 rest;
} bones[SMPL_JOINTS] = {
    {0, {0, 0, 0}},         {0.103074, {1, 0, 0}},  {0.109883, {-1, 0, 0}}, {0.131568, {0, 1, 0}},
    {0.393623, {0, -1, 0}}, {0.390188, {0, -1, 0}}, {0.143190, {0, 1, 0}},  {0.432433, {0, -1, 0}},
    {0.425643, {0, -1, 0}}, {0.057365, {0, 1, 0}},  {0.143382, {0, 0, 1}},  {0.149419, {0, 0, 1}},
    {0.219360, {0, 1, 0}},  {0.137487, {1, 0, 0}},  {0.143383, {-1, 0, 0}}, {0.103039, {0, 0, 1}},
    {0.131614, {0, -1, 0}}, {0.122984, {0, -1, 0}}, {0.256840, {0, -1, 0}}, {0.263092, {0, -1, 0}},
    {0.266012, {0, -1, 0}}, {0.269876, {0, -1, 0}}};
// clang-format on

struct humanml3d_clip {
    struct spool *bodies;
    struct spool *forwards; /* with the first and the last repeated REACH times */
    uint64_t row_count;
    double scale, floor;
    quat turn;
    vec3 last_forward;
};

struct body {
    vec3 joints[SMPL_JOINTS];
    double heading; /* the turn about Y from the world to the facing frame */
};

struct humanml3d_clip *begin_humanml3d_clip(struct pool *pool)
{
    struct humanml3d_clip *clip = POOL_NEW(pool, struct humanml3d_clip, 1);

    *clip = (struct humanml3d_clip){spool_open(pool), spool_open(pool), .floor = INFINITY};
    return clip;
}

static vec3 bone_to(const vec3 *joints, int joint)
{
    return vec3_sub(joints[joint], joints[smpl_joints[joint].parent]);
}

/* `hip_sign` is 1 if the hips go from left to right, as the shoulders do. */
static vec3 forward_of(const vec3 *joints, double hip_sign)
{
    vec3 across = vec3_add(vec3_scale(vec3_sub(joints[RIGHT_HIP], joints[LEFT_HIP]), hip_sign),
                           vec3_sub(joints[RIGHT_SHOULDER], joints[LEFT_SHOULDER]));

    return vec3_length(across) > 0 ? vec3_cross(UP, vec3_normalize(across)) : VEC3_ZERO;
}

static double heading_of(vec3 forward)
{
    return -atan2(forward.x, forward.z);
}

/* Each bone keeps its direction, and gets the standard length. */
static void standardize(const struct humanml3d_clip *clip, const vec3 *given, vec3 *joints)
{
    joints[0] = vec3_scale(given[0], clip->scale);
    for (int i = 1; i < SMPL_JOINTS; i++) {
        double length = vec3_length(bone_to(given, i));
        if (!isnormal(length))
            die_here("the bone to '%s' has no length, and so no direction", smpl_joints[i].name);
        joints[i] = vec3_add(joints[smpl_joints[i].parent],
                             vec3_scale(bone_to(given, i), bones[i].length / length));
    }
    if (!(vec3_length(joints[0]) < FLT_MAX / 4))
        die_here("the pelvis is past the limit of float32");
}

/* The first row's x and z are not subtracted, as no feature depends on them. */
void add_humanml3d_row(struct humanml3d_clip *clip, const vec3 joints[SMPL_JOINTS])
{
    vec3 body[SMPL_JOINTS];
    bool is_first = clip->row_count++ == 0;

    if (is_first)
        clip->scale =
            (bones[RIGHT_KNEE].length + bones[RIGHT_ANKLE].length) /
            (vec3_length(bone_to(joints, RIGHT_KNEE)) + vec3_length(bone_to(joints, RIGHT_ANKLE)));
    standardize(clip, joints, body);
    if (is_first)
        clip->turn = quat_about_axis(1, heading_of(forward_of(body, 1)));
    for (int i = 0; i < SMPL_JOINTS; i++) {
        clip->floor = fmin(clip->floor, body[i].y);
        body[i] = quat_rotate(clip->turn, body[i]);
    }
    spool_append(clip->bodies, body, sizeof body);
    /* Quirk: here the hips are taken the wrong way round. */
    clip->last_forward = forward_of(body, -1);
    for (int i = is_first ? -REACH : 0; i <= 0; i++)
        spool_append(clip->forwards, &clip->last_forward, sizeof(vec3));
}

static void load_body(const struct humanml3d_clip *clip, uint64_t row, const double *weights,
                      struct body *body)
{
    vec3 forwards[WINDOW], sum = VEC3_ZERO;

    spool_read(clip->bodies, row * sizeof body->joints, body->joints, sizeof body->joints);
    for (int i = 0; i < SMPL_JOINTS; i++)
        body->joints[i].y -= clip->floor;
    spool_read(clip->forwards, row * sizeof(vec3), forwards, sizeof forwards);
    for (int i = 0; i < WINDOW; i++)
        sum = vec3_add(sum, vec3_scale(forwards[i], weights[i]));
    /* Quirk: the first row is not turned, whatever its smoothed heading is. */
    body->heading = row == 0 ? 0 : heading_of(sum);
}

/* The rest direction is an axis. Opposite it, where the authors get NaN, this is a half turn. */
static quat shortest_arc(vec3 rest, vec3 bone)
{
    vec3 axis = vec3_cross(rest, bone);
    quat arc = {vec3_length(bone) + vec3_dot(rest, bone), axis.x, axis.y, axis.z};

    return quat_dot(arc, arc) > 1e-24 ? quat_normalize(arc) : (quat){0, rest.y, rest.z, rest.x};
}

static void store(double *features, int block, int index, vec3 v)
{
    double *out = &features[block + 3 * index];

    out[0] = v.x;
    out[1] = v.y;
    out[2] = v.z;
}

static void store_rotations(double *features, const struct body *now, quat facing)
{
    quat world[SMPL_JOINTS] = {facing};

    for (int i = 1; i < SMPL_JOINTS; i++) {
        /* Quirk: the arms start from the root's rotation, not from the chest's. */
        int above = i == LEFT_COLLAR || i == RIGHT_COLLAR ? 0 : smpl_joints[i].parent;
        world[i] = shortest_arc(bones[i].rest, bone_to(now->joints, i));
        mat3 local = quat_to_mat3(quat_mul(quat_inverse(world[above]), world[i]));
        store(features, FEATURE_ROTATIONS, 2 * i - 2, local.x);
        store(features, FEATURE_ROTATIONS, 2 * i - 1, local.y);
    }
}

static void find_features(const struct body *now, const struct body *next, double *features)
{
    static const int feet[] = {LEFT_ANKLE, LEFT_FOOT, RIGHT_ANKLE, RIGHT_FOOT};
    quat facing = quat_about_axis(1, now->heading);
    vec3 below_root = {now->joints[0].x, 0, now->joints[0].z}, steps[SMPL_JOINTS];

    for (int i = 0; i < SMPL_JOINTS; i++) {
        steps[i] = vec3_sub(next->joints[i], now->joints[i]);
        store(features, FEATURE_STEPS, i, quat_rotate(facing, steps[i]));
        if (i > 0)
            store(features, FEATURE_POSITIONS, i - 1,
                  quat_rotate(facing, vec3_sub(now->joints[i], below_root)));
    }
    /* Quirk: where the heading wraps at π, this has the wrong sign. */
    features[FEATURE_HALF_TURN] = asin(sin((next->heading - now->heading) / 2));
    vec3 root_step = quat_rotate(quat_about_axis(1, next->heading), steps[0]);
    features[FEATURE_ROOT_STEP] = root_step.x;
    features[FEATURE_ROOT_STEP + 1] = root_step.z;
    features[FEATURE_ROOT_HEIGHT] = now->joints[0].y;
    store_rotations(features, now, facing);
    for (size_t i = 0; i < COUNT_OF(feet); i++)
        features[FEATURE_CONTACTS + i] =
            vec3_dot(steps[feet[i]], steps[feet[i]]) < SQUARED_CONTACT_STEP;
}

void put_humanml3d_clip(struct humanml3d_clip *clip, const struct npy_writer *writer)
{
    double weights[WINDOW], features[HUMANML3D_WIDTH];
    struct body now, next;

    /* Only the direction of the sum counts, so the weights need not add up to 1. */
    for (int i = -REACH; i <= REACH; i++)
        weights[REACH + i] = exp(-i * i / (2 * SMOOTHING * SMOOTHING));
    for (int i = 0; i < REACH; i++)
        spool_append(clip->forwards, &clip->last_forward, sizeof(vec3));
    load_body(clip, 0, weights, &now);
    for (uint64_t row = 1; row < clip->row_count; row++) {
        load_body(clip, row, weights, &next);
        find_features(&now, &next, features);
        put_npy_values(writer, features, HUMANML3D_WIDTH);
        now = next;
    }
}
