#include "format/neuron/neuron-pose.h"

#include "geometry/half-angles.h"

#include <stdio.h>
#include <string.h>

enum {
    RIGHT_FOOT = 3,
    LEFT_FOOT = 6,
    MOST_BVH_VALUES = NEURON_REFERENCE_VALUES + NEURON_DISPLACEMENT_VALUES,
    LEFT_CONTACT = NEURON_BODY_VALUES - 2,
    RIGHT_CONTACT = NEURON_BODY_VALUES - 1,
};

/* Among a sensor's sixteen values. */
enum { POSITION = 0, VELOCITY = 3, QUATERNION = 6, ACCELERATION = 10, GYRO = 13 };

/* The place in a calculation frame of each bone of a BVH frame. */
// clang-format off
static const uint8_t sensor_of[NEURON_BONES] = {
    0, 1, 2, 3, 4, 5, 6, /* hips and legs */
    20, 19, 18, 17, 16, 15, /* from the spine to the head */
    7, 8, 9, 10, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39,
    11, 12, 13, 14, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58};
// clang-format on

struct convention neuron_convention(int count)
{
    return neuron_is_calculation(count) ? (struct convention){1, UP_MINUS_Z}
                                        : (struct convention){0.01, UP_Y};
}

static bool is_finger(int bone)
{
    return sensor_of[bone] >= NEURON_BODY_BONES;
}

static bool is_sent(int bone, int count)
{
    return count != NEURON_BODY_VALUES || !is_finger(bone);
}

static void add_sensor_columns(struct mocap_header *header, int joint, int bone)
{
    mocap_add_fields(header, joint, MOCAP_VX, 6);
    mocap_add_field(header, joint, "accx");
    mocap_add_field(header, joint, "accy");
    mocap_add_field(header, joint, "accz");
    if (bone == LEFT_FOOT || bone == RIGHT_FOOT)
        mocap_add_field(header, joint, "contact");
}

void add_neuron_avatar(struct mocap_header *header, const struct neuron_skeleton *skeleton,
                       const char *subject, int count)
{
    int joints[NEURON_BONES];
    char name[2 * MOCAP_MAX_NAME];

    for (int i = 0; i < NEURON_BONES; i++) {
        const struct skeleton_joint *bone = &skeleton->bones[i];
        if (!is_sent(i, count))
            continue;
        snprintf(name, sizeof name, "%s%s%s", subject ? subject : "", subject ? ":" : "",
                 bone->name);
        joints[i] = mocap_add_joint(header, name, i > 0 ? joints[bone->parent] : MOCAP_NONE);
        mocap_add_position(header, joints[i]);
        mocap_add_rotation(header, joints[i], MOCAP_QUAT);

        struct mocap_entity *joint = &header->entities[joints[i]];
        joint->is_free = i > 0 && (neuron_has_displacement(count) || neuron_is_calculation(count));
        if (neuron_is_calculation(count)) {
            add_sensor_columns(header, joints[i], i);
            continue;
        }
        joint->has_offset = true;
        joint->offset = bone->offset;
        joint->has_tip = bone->has_tip;
        joint->tip = bone->tip;
        memcpy(joint->order, skeleton->order, sizeof joint->order);
    }
}

static double *put_pose(double *row, struct mocap_pose pose)
{
    row = store_vector(row, pose.position);
    *row++ = pose.rotation.w;
    return store_vector(row, (vec3){pose.rotation.x, pose.rotation.y, pose.rotation.z});
}

static void pose_bones(const struct neuron_skeleton *skeleton, const double *values, int count,
                       double *row)
{
    double sines[MOST_BVH_VALUES + MOCAP_LANES], cosines[MOST_BVH_VALUES + MOCAP_LANES];
    struct mocap_pose poses[1 + NEURON_BONES] = {{VEC3_ZERO, QUAT_IDENTITY}};
    struct mocap_pose *world = poses + 1; /* the reference is bone -1, the parent of the hips */
    int first = skeleton->order[0] - 'X', second = skeleton->order[1] - 'X';

    mocap_half_angles(values, (size_t)count, 360, sines, cosines);
    for (int i = neuron_has_reference(count) ? -1 : 0, at = 0; i < NEURON_BONES; i++, at += 3) {
        bool is_displaced = i <= 0 || neuron_has_displacement(count);
        struct mocap_pose pose;
        pose.position = is_displaced ? vector_at(values + at) : skeleton->bones[i].offset;
        at += is_displaced ? 3 : 0;
        pose.rotation = quat_from_half_angles(sines + at, cosines + at, first, second);
        world[i] = i < 0 ? pose : mocap_pose_in_world(world[skeleton->bones[i].parent], pose);
        if (i >= 0)
            row = put_pose(row, world[i]);
    }
}

static bool is_zero(vec3 v)
{
    return v.x == 0 && v.y == 0 && v.z == 0;
}

/* Axis leaves zeros and an identity for what it has not computed of a finger. */
static double *put_sensor(double *row, const double *sensor, bool is_of_finger)
{
    const double *q = sensor + QUATERNION;
    vec3 position = vector_at(sensor + POSITION), acceleration = vector_at(sensor + ACCELERATION);
    bool has_place = !is_of_finger || !is_zero(position);
    bool has_sensor = has_place || !is_zero(vector_at(q + 1)) || !is_zero(acceleration);
    quat rotation = has_sensor ? quat_normalize((quat){q[0], q[1], q[2], q[3]}) : QUAT_MISSING;

    row = put_pose(row, (struct mocap_pose){has_place ? position : VEC3_MISSING, rotation});
    row = store_vector(row, has_place ? vector_at(sensor + VELOCITY) : VEC3_MISSING);
    row = store_vector(row, quat_rotate(rotation, vector_at(sensor + GYRO)));
    return store_vector(row, has_sensor ? acceleration : VEC3_MISSING);
}

static void pose_sensors(const double *values, int count, double *row)
{
    for (int i = 0; i < NEURON_BONES; i++) {
        if (!is_sent(i, count))
            continue;
        /* The two contacts come before the fingers. */
        int at = sensor_of[i] * NEURON_SENSOR_VALUES + (is_finger(i) ? 2 : 0);
        row = put_sensor(row, values + at, is_finger(i));
        if (i == LEFT_FOOT || i == RIGHT_FOOT)
            *row++ = values[i == LEFT_FOOT ? LEFT_CONTACT : RIGHT_CONTACT];
    }
}

void pose_neuron_avatar(const struct neuron_skeleton *skeleton, const double *values, int count,
                        double *row)
{
    if (neuron_is_calculation(count))
        pose_sensors(values, count, row);
    else
        pose_bones(skeleton, values, count, row);
}
