#include "signal/components.h"

#include "signal/interpolate.h"
#include "tool/memory.h"

struct component_joint {
    bool has_position, has_rotation; /* in components */
    bool is_unwrapped;
    quat read, last_read, written; /* the first and last are of the row at hand */
    struct mocap_trail trail;
};

static void add_group(struct components *components, struct component_group group)
{
    group.first = components->count;
    components->groups[components->group_count++] = group;
    components->count += group.size;
}

static struct component_joint *joint_of(const struct components *components,
                                        const struct mocap_entity *entity)
{
    return &components->joints[entity - components->header->entities];
}

/* The position has components of its own as well, for the rows in which the parent is missing. */
static void add_bone(struct components *components, const struct curve *curve)
{
    const struct mocap_entity *parent = carrier_of(components->header, curve->entity);

    if (!parent || !joint_of(components, parent)->has_position)
        return;
    if (joint_of(components, parent)->has_rotation)
        add_group(components, (struct component_group){GROUP_BONE, 0, 3, curve});
    else if (!curve->entity->is_free)
        add_group(components, (struct component_group){GROUP_BONE_AND_LENGTH, 0, 4, curve});
}

struct components *components_new(const struct mocap_header *header, struct curves curves,
                                  bool keeps_bones)
{
    struct components *components = CLIP_NEW(struct components, 1);

    components->header = header;
    components->groups = CLIP_NEW(struct component_group, 2 * curves.count);
    components->joints = CLIP_NEW(struct component_joint, header->entity_count);
    for (int i = 0; i < curves.count; i++) {
        const struct curve *curve = &curves.items[i];
        struct component_joint *joint = joint_of(components, curve->entity);
        joint->has_rotation |= curve->type == CURVE_ROTATION;
        joint->has_position |= curve->type == CURVE_POSITION;
        add_group(components, curve->type == CURVE_ROTATION
                                  ? (struct component_group){GROUP_ROTATION, 0, 4, curve}
                                  : (struct component_group){GROUP_NUMBERS, 0, curve->size, curve});
        if (curve->type == CURVE_POSITION && keeps_bones)
            add_bone(components, curve);
    }
    return components;
}

static void read_rotation(struct component_joint *joint, const struct mocap_entity *entity,
                          const double *values, double *numbers)
{
    joint->read = quat_near(mocap_get_rotation(entity, values), joint->last_read);
    quat_to_components(joint->read, numbers);
    if (quat_is_missing(joint->read))
        return;
    joint->last_read = joint->read;
    if (!joint->trail.started)
        joint->trail = mocap_trail_of(entity, values);
    if (entity->form == MOCAP_ANGLE_AXIS)
        joint->is_unwrapped |= is_unwrapped(mocap_get_vector(entity, MOCAP_AX, values));
}

static void read_bone(const struct components *components, const struct component_group *group,
                      const double *values, double *numbers)
{
    const struct mocap_entity *entity = group->curve->entity;
    struct bone bone = bone_of(entity, &components->header->entities[entity->parent],
                               components->joints[entity->parent].read, values);
    vec3 v = group->type == GROUP_BONE ? bone.in_parent : bone.in_world;

    numbers[0] = v.x;
    numbers[1] = v.y;
    numbers[2] = v.z;
    if (group->type == GROUP_BONE_AND_LENGTH)
        numbers[3] = vec3_length(v);
}

void row_to_components(struct components *components, const double *values, double *numbers)
{
    for (int i = 0; i < components->group_count; i++) {
        const struct component_group *group = &components->groups[i];
        const struct curve *curve = group->curve;
        double *own = numbers + group->first;
        if (group->type == GROUP_ROTATION)
            read_rotation(joint_of(components, curve->entity), curve->entity, values, own);
        else if (group->type != GROUP_NUMBERS)
            read_bone(components, group, values, own);
        else
            for (int k = 0; k < group->size; k++)
                own[k] = values[curve->columns[k]];
    }
}

static void write_rotation(struct component_joint *joint, const struct mocap_entity *entity,
                           const double *numbers, double *values)
{
    bool wraps = entity->form == MOCAP_ANGLE_AXIS && !joint->is_unwrapped;

    joint->written = quat_normalize(quat_in_components(numbers));
    if (wraps)
        joint->trail.started = false;
    mocap_put_rotation(entity, joint->written, &joint->trail, values);
}

static void write_bone(const struct components *components, const struct component_group *group,
                       const double *numbers, double *values)
{
    const struct mocap_entity *entity = group->curve->entity;
    vec3 bone = {numbers[0], numbers[1], numbers[2]};

    if (group->type == GROUP_BONE)
        bone = quat_rotate(components->joints[entity->parent].written, bone);
    else if (vec3_dot(bone, bone) > 0)
        bone = vec3_scale(bone, numbers[3] / vec3_length(bone));
    put_bone(entity, &components->header->entities[entity->parent], bone, values);
}

void components_to_row(struct components *components, const double *numbers, double *values)
{
    for (int i = 0; i < components->group_count; i++) {
        const struct component_group *group = &components->groups[i];
        const struct curve *curve = group->curve;
        const double *own = numbers + group->first;
        if (group->type == GROUP_ROTATION)
            write_rotation(joint_of(components, curve->entity), curve->entity, own, values);
        else if (group->type != GROUP_NUMBERS)
            write_bone(components, group, own, values);
        else
            for (int k = 0; k < group->size; k++)
                values[curve->columns[k]] = own[k];
    }
}
