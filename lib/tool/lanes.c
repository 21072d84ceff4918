#include "tool/lanes.h"

#include "tool/blend.h"
#include "tool/memory.h"

struct lane_joint {
    bool has_position, has_rotation; /* in lanes */
    bool is_unwrapped;
    quat read, last_read, written; /* the first and last are of the row at hand */
    struct mocap_trail trail;
};

static void add_strand(struct lanes *lanes, struct strand strand)
{
    strand.first = lanes->count;
    lanes->strands[lanes->strand_count++] = strand;
    lanes->count += strand.size;
}

static struct lane_joint *joint_of(const struct lanes *lanes, const struct mocap_entity *entity)
{
    return &lanes->joints[entity - lanes->header->entities];
}

/* The position has lanes of its own as well, for the rows in which the parent is missing. */
static void add_bone(struct lanes *lanes, const struct curve *curve)
{
    const struct mocap_entity *parent = carrier_of(lanes->header, curve->entity);

    if (!parent || !joint_of(lanes, parent)->has_position)
        return;
    if (joint_of(lanes, parent)->has_rotation)
        add_strand(lanes, (struct strand){STRAND_BONE, 0, 3, curve});
    else if (!curve->entity->is_free)
        add_strand(lanes, (struct strand){STRAND_BONE_AND_LENGTH, 0, 4, curve});
}

struct lanes *lanes_new(const struct mocap_header *header, struct curves curves, bool keeps_bones)
{
    struct lanes *lanes = CLIP_NEW(struct lanes, 1);

    lanes->header = header;
    lanes->strands = CLIP_NEW(struct strand, 2 * curves.count);
    lanes->joints = CLIP_NEW(struct lane_joint, header->entity_count);
    for (int i = 0; i < curves.count; i++) {
        const struct curve *curve = &curves.items[i];
        struct lane_joint *joint = joint_of(lanes, curve->entity);
        joint->has_rotation |= curve->type == CURVE_ROTATION;
        joint->has_position |= curve->type == CURVE_POSITION;
        add_strand(lanes, curve->type == CURVE_ROTATION
                              ? (struct strand){STRAND_ROTATION, 0, 4, curve}
                              : (struct strand){STRAND_NUMBERS, 0, curve->size, curve});
        if (curve->type == CURVE_POSITION && keeps_bones)
            add_bone(lanes, curve);
    }
    return lanes;
}

static void read_rotation(struct lane_joint *joint, const struct mocap_entity *entity,
                          const double *values, double *numbers)
{
    joint->read = quat_near(mocap_get_rotation(entity, values), joint->last_read);
    quat_to_lanes(joint->read, numbers);
    if (quat_is_missing(joint->read))
        return;
    joint->last_read = joint->read;
    if (!joint->trail.started)
        joint->trail = mocap_trail_of(entity, values);
    if (entity->form == MOCAP_ANGLE_AXIS)
        joint->is_unwrapped |= is_unwrapped(mocap_get_vector(entity, MOCAP_AX, values));
}

static void read_bone(const struct lanes *lanes, const struct strand *strand, const double *values,
                      double *numbers)
{
    const struct mocap_entity *entity = strand->curve->entity;
    struct bone bone = bone_of(entity, &lanes->header->entities[entity->parent],
                               lanes->joints[entity->parent].read, values);
    vec3 v = strand->type == STRAND_BONE ? bone.in_parent : bone.in_world;

    numbers[0] = v.x;
    numbers[1] = v.y;
    numbers[2] = v.z;
    if (strand->type == STRAND_BONE_AND_LENGTH)
        numbers[3] = vec3_length(v);
}

void row_to_lanes(struct lanes *lanes, const double *values, double *numbers)
{
    for (int i = 0; i < lanes->strand_count; i++) {
        const struct strand *strand = &lanes->strands[i];
        const struct curve *curve = strand->curve;
        double *own = numbers + strand->first;
        if (strand->type == STRAND_ROTATION)
            read_rotation(joint_of(lanes, curve->entity), curve->entity, values, own);
        else if (strand->type != STRAND_NUMBERS)
            read_bone(lanes, strand, values, own);
        else
            for (int k = 0; k < strand->size; k++)
                own[k] = values[curve->columns[k]];
    }
}

static void write_rotation(struct lane_joint *joint, const struct mocap_entity *entity,
                           const double *numbers, double *values)
{
    bool wraps = entity->form == MOCAP_ANGLE_AXIS && !joint->is_unwrapped;

    joint->written = quat_normalize(quat_in_lanes(numbers));
    if (wraps)
        joint->trail.started = false;
    mocap_put_rotation(entity, joint->written, &joint->trail, values);
}

static void write_bone(const struct lanes *lanes, const struct strand *strand,
                       const double *numbers, double *values)
{
    const struct mocap_entity *entity = strand->curve->entity;
    vec3 bone = {numbers[0], numbers[1], numbers[2]};

    if (strand->type == STRAND_BONE)
        bone = quat_rotate(lanes->joints[entity->parent].written, bone);
    else if (vec3_dot(bone, bone) > 0)
        bone = vec3_scale(bone, numbers[3] / vec3_length(bone));
    put_bone(entity, &lanes->header->entities[entity->parent], bone, values);
}

void lanes_to_row(struct lanes *lanes, const double *numbers, double *values)
{
    for (int i = 0; i < lanes->strand_count; i++) {
        const struct strand *strand = &lanes->strands[i];
        const struct curve *curve = strand->curve;
        const double *own = numbers + strand->first;
        if (strand->type == STRAND_ROTATION)
            write_rotation(joint_of(lanes, curve->entity), curve->entity, own, values);
        else if (strand->type != STRAND_NUMBERS)
            write_bone(lanes, strand, own, values);
        else
            for (int k = 0; k < strand->size; k++)
                values[curve->columns[k]] = own[k];
    }
}
