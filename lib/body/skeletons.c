#include "body/skeletons.h"

#include <string.h>

#define CENTIMETRE 0.01

static const struct skeleton skeletons[] = {
    {"humanik", humanik_joints, HUMANIK_JOINTS, false}, {"smpl", smpl_joints, SMPL_JOINTS, false},
    {"neuron", neuron_joints, NEURON_BONES, false},     {"azure", rec_joints, REC_JOINTS, false},
    {"skel", skel_joints, SKEL_JOINTS, true},           {"nite", nite_joints, NITE_JOINTS, false}};

const struct skeleton *find_skeleton(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(skeletons); i++)
        if (strcmp(name, skeletons[i].name) == 0)
            return &skeletons[i];
    return NULL;
}

const struct skeleton *skeleton_number(size_t number)
{
    return number < COUNT_OF(skeletons) ? &skeletons[number] : NULL;
}

static vec3 named_axis(const char *name)
{
    return vec3_scale((vec3){name[1] == 'x', name[1] == 'y', name[1] == 'z'},
                      name[0] == '-' ? -1 : 1);
}

static mat3 axes_of(const struct skeleton_joint *joint)
{
    const char *axes = joint->axes ? joint->axes : "+x+y";

    return mat3_from_two_columns(named_axis(axes), named_axis(axes + 2));
}

static vec3 in_frame_of(const struct skeleton_joint *joint, vec3 centimetres)
{
    return vec3_scale(mat3_apply(mat3_transpose(axes_of(joint)), centimetres), CENTIMETRE);
}

struct mocap_header *skeleton_header(struct pool *pool, const struct skeleton *skeleton)
{
    struct mocap_header *header = pool_header(pool);
    const struct skeleton_joint *joints = skeleton->joints, *end = joints + skeleton->count;

    for (const struct skeleton_joint *joint = joints; joint < end; joint++)
        if (joint->name)
            mocap_add_joint(header, joint->name, MOCAP_NONE);
    for (const struct skeleton_joint *joint = joints; joint < end; joint++) {
        if (!joint->name)
            continue;
        struct mocap_entity *entity = &header->entities[mocap_find_entity(header, joint->name)];
        entity->has_offset = true;
        entity->offset = vec3_scale(joint->offset, CENTIMETRE);
        entity->has_tip = joint->has_tip;
        entity->tip = in_frame_of(joint, joint->tip);
        if (joint->parent != MOCAP_NONE) {
            entity->parent = mocap_find_entity(header, joints[joint->parent].name);
            entity->offset = in_frame_of(&joints[joint->parent], joint->offset);
        }
    }
    mocap_header_finish(header);
    return header;
}

void pose_skeleton(const struct skeleton *skeleton, struct mocap_pose *poses)
{
    for (int i = 0; i < skeleton->count; i++) {
        vec3 position = VEC3_ZERO;
        if (!skeleton->joints[i].name)
            continue;
        for (int above = i; above != MOCAP_NONE; above = skeleton->joints[above].parent)
            position = vec3_add(position, skeleton->joints[above].offset);
        *poses++ = (struct mocap_pose){vec3_scale(position, CENTIMETRE),
                                       quat_from_mat3(axes_of(&skeleton->joints[i]))};
    }
}
