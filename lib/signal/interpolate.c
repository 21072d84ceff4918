#include "signal/interpolate.h"

#include "signal/curve.h"
#include "tool/require.h"

struct turn turn_of(const struct mocap_entity *entity, const double *values)
{
    return (struct turn){mocap_get_rotation(entity, values), mocap_trail_of(entity, values)};
}

bool is_unwrapped(vec3 angle_axis)
{
    return vec3_length(angle_axis) > PI + 2e-6;
}

quat put_turn_between(const struct mocap_entity *entity, const struct turn *ends, double share,
                      double *values)
{
    quat between = quat_slerp(ends[0].rotation, ends[1].rotation, share);
    /* Of the ways to write angles, take the one next to the nearer row's. */
    struct mocap_trail trail = ends[entity->form != MOCAP_QUAT && share >= 0.5].trail;

    if (entity->form == MOCAP_ANGLE_AXIS && !is_unwrapped(ends[0].trail.angles) &&
        !is_unwrapped(ends[1].trail.angles))
        trail.started = false;
    mocap_put_rotation(entity, between, &trail, values);
    return between;
}

const struct mocap_entity *carrier_of(const struct mocap_header *header,
                                      const struct mocap_entity *joint)
{
    if (header->is_local || joint->parent == MOCAP_NONE || !joint->has_position)
        return NULL;
    const struct mocap_entity *parent = &header->entities[joint->parent];
    /* A skeleton's sliding joint moves in its parent's frame; a tracker's, with no offset, not. */
    bool is_carried = !joint->is_free || (joint->has_offset && parent->form);
    return is_carried && parent->has_position ? parent : NULL;
}

struct bone bone_of(const struct mocap_entity *joint, const struct mocap_entity *parent, quat turn,
                    const double *values)
{
    vec3 bone = vec3_sub(mocap_get_vector(joint, MOCAP_PX, values),
                         mocap_get_vector(parent, MOCAP_PX, values));
    return (struct bone){bone, quat_rotate(quat_inverse(turn), bone)};
}

void put_bone(const struct mocap_entity *joint, const struct mocap_entity *parent, vec3 bone,
              double *values)
{
    vec3 position = vec3_add(mocap_get_vector(parent, MOCAP_PX, values), bone);

    if (!vec3_is_missing(position))
        mocap_put_vector(joint, MOCAP_PX, position, values);
}

vec3 bone_between(const struct mocap_entity *joint, const struct bone *ends, quat turn,
                  double share)
{
    double first = vec3_length(ends[0].in_world), last = vec3_length(ends[1].in_world);
    vec3 bone = quat_rotate(turn, vec3_lerp(ends[0].in_parent, ends[1].in_parent, share));

    if (joint->is_free)
        return bone;
    if (vec3_is_missing(bone))
        bone = vec3_lerp(ends[0].in_world, ends[1].in_world, share);
    double reach = vec3_length(bone);
    return reach == 0 ? ends[0].in_world
                      : vec3_scale(bone, (first + share * (last - first)) / reach);
}

struct interpolator {
    const struct mocap_header *header;
    enum curve_type *types; /* of the columns */
    struct joint_interpolation {
        struct turn ends[2];
        quat between;
    } * joints;
};

struct interpolator *interpolator_new(struct pool *pool, const struct mocap_header *header)
{
    struct interpolator *interpolator = POOL_NEW(pool, struct interpolator, 1);

    require_whole_rotations(header);
    *interpolator =
        (struct interpolator){header, POOL_NEW(pool, enum curve_type, header->column_count),
                              POOL_NEW(pool, struct joint_interpolation, header->entity_count)};
    for (int i = 0; i < header->column_count; i++)
        interpolator->types[i] = column_type(header, i);
    for (int i = 0; i < header->entity_count; i++) {
        struct joint_interpolation *joint = &interpolator->joints[i];
        joint->ends[0].rotation = joint->ends[1].rotation = joint->between = QUAT_MISSING;
    }
    return interpolator;
}

static double number_between(enum curve_type type, double from, double to, double share)
{
    if (type <= CURVE_OPAQUE || isunordered(from, to))
        return from + share * (to - from);
    return type == CURVE_CONFIDENCE ? fmin(from, to) : share <= 0.5 ? from : to;
}

static void interpolate_pose(struct interpolator *interpolator, int number, const double *from,
                             const double *to, double share, double *values)
{
    const struct mocap_entity *entity = &interpolator->header->entities[number];
    const struct mocap_entity *parent = carrier_of(interpolator->header, entity);
    struct joint_interpolation *joint = &interpolator->joints[number];

    if (entity->form) {
        joint->ends[0] = turn_of(entity, from);
        joint->ends[1] = turn_of(entity, to);
        joint->between = put_turn_between(entity, joint->ends, share, values);
    }
    if (!parent)
        return;
    const struct joint_interpolation *carrier = &interpolator->joints[entity->parent];
    const struct bone bones[] = {bone_of(entity, parent, carrier->ends[0].rotation, from),
                                 bone_of(entity, parent, carrier->ends[1].rotation, to)};
    put_bone(entity, parent, bone_between(entity, bones, carrier->between, share), values);
}

void interpolate_rows(struct interpolator *interpolator, const double *from, const double *to,
                      double share, double *values)
{
    const struct mocap_header *header = interpolator->header;

    for (int i = 0; i < header->column_count; i++)
        values[i] = number_between(interpolator->types[i], from[i], to[i], share);
    for (int i = 0; i < header->entity_count; i++)
        interpolate_pose(interpolator, header->parents_first[i], from, to, share, values);
}
