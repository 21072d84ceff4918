#include "tool/blend.h"

#include "tool/require.h"

struct blender {
    const struct mocap_header *header;
    struct turn {
        quat from, to, between;
    } * turns;
};

struct blender *blender_new(struct pool *pool, const struct mocap_header *header)
{
    struct blender *blender = POOL_NEW(pool, struct blender, 1);

    require_whole_rotations(header);
    *blender = (struct blender){header, POOL_NEW(pool, struct turn, header->entity_count)};
    return blender;
}

static struct turn blend_rotation(const struct mocap_entity *entity, const double *from,
                                  const double *to, double share, double *values)
{
    struct turn turn = {.from = mocap_get_rotation(entity, from),
                        .to = mocap_get_rotation(entity, to)};
    /* Of the ways to write the result, take the one next to the nearer row's. */
    struct mocap_trail trail =
        mocap_trail_of(entity, entity->form == MOCAP_QUAT || share < 0.5 ? from : to);

    turn.between = quat_slerp(turn.from, turn.to, share);
    if (entity->form == MOCAP_ANGLE_AXIS &&
        vec3_length(mocap_get_vector(entity, MOCAP_AX, from)) <= PI + 2e-6 &&
        vec3_length(mocap_get_vector(entity, MOCAP_AX, to)) <= PI + 2e-6)
        trail.started = false;
    mocap_put_rotation(entity, turn.between, &trail, values);
    return turn;
}

static vec3 bone_of(const struct mocap_entity *joint, const struct mocap_entity *parent,
                    const double *values)
{
    return vec3_sub(mocap_get_vector(joint, MOCAP_PX, values),
                    mocap_get_vector(parent, MOCAP_PX, values));
}

/* A straight line would cut the corner, so the bone is carried by its parent's turn. */
static void blend_bone(const struct mocap_entity *joint, const struct mocap_entity *parent,
                       const struct turn *turn, const double *from, const double *to, double share,
                       double *values)
{
    vec3 start = bone_of(joint, parent, from), end = bone_of(joint, parent, to);
    double length = vec3_length(start) + share * (vec3_length(end) - vec3_length(start));
    vec3 bone = vec3_lerp(start, end, share);

    if (parent->form && !quat_is_missing(turn->between))
        bone =
            quat_rotate(turn->between, vec3_lerp(quat_rotate(quat_inverse(turn->from), start),
                                                 quat_rotate(quat_inverse(turn->to), end), share));
    if (vec3_is_missing(bone))
        return;
    double reach = vec3_length(bone);
    bone = reach > 0 ? vec3_scale(bone, length / reach) : start;
    mocap_put_vector(joint, MOCAP_PX, vec3_add(mocap_get_vector(parent, MOCAP_PX, values), bone),
                     values);
}

void blend_rows(struct blender *blender, const double *from, const double *to, double share,
                double *values)
{
    const struct mocap_header *header = blender->header;

    for (int i = 0; i < header->column_count; i++)
        values[i] = from[i] + share * (to[i] - from[i]);
    for (int i = 0; i < header->entity_count; i++) {
        int entity = header->parents_first[i], parent = header->entities[entity].parent;
        const struct mocap_entity *joint = &header->entities[entity];
        if (joint->form)
            blender->turns[entity] = blend_rotation(joint, from, to, share, values);
        if (!header->is_local && parent != MOCAP_NONE && !joint->is_free && joint->has_position &&
            header->entities[parent].has_position)
            blend_bone(joint, &header->entities[parent], &blender->turns[parent], from, to, share,
                       values);
    }
}
