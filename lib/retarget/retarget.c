#include "retarget/retarget.h"

#include "geometry/rotation-fit.h"
#include "retarget/joint-links.h"

#define USUAL_ANKLE_HEIGHT 0.06 /* in leg lengths, above the ball of the foot */

double ankle_height(const struct humanoid *body, int leg)
{
    const struct limb *limb = &body->limbs[leg];
    double usual = USUAL_ANKLE_HEIGHT * body->leg_length;

    if (limb->tip == MOCAP_NONE)
        return usual;
    double height = body->joints[limb->end].place.y - body->joints[limb->tip].place.y;
    return is_end_site(body, limb->tip) ? fmax(height, usual) : height;
}

struct retargeter *begin_retargeting(const struct humanoid *source, const struct humanoid *target,
                                     const struct mocap_pose *stage)
{
    struct retargeter *retargeter = CLIP_NEW(struct retargeter, 1);
    bool is_twin = are_twins(source, target);

    *retargeter =
        (struct retargeter){source,
                            target,
                            target->leg_length / source->leg_length,
                            .frames = CLIP_NEW(quat, target->joint_count),
                            .positions = CLIP_NEW(vec3, target->joint_count),
                            .finder = {source, .keeps_twist = is_twin},
                            .source_frames = CLIP_NEW(quat, source->joint_count),
                            .links = (is_twin ? link_twins : link_by_role)(source, target),
                            .is_twin = is_twin};
    for (int leg = 0; leg < BOTH_SIDES && !is_twin; leg++)
        retargeter->lift +=
            (ankle_height(target, leg) - retargeter->scale * ankle_height(source, leg)) / 2;
    for (int i = 0; i < target->header->entity_count; i++) {
        retargeter->frames[i] = QUAT_IDENTITY;
        retargeter->positions[i] = stage[i].position;
    }
    return retargeter;
}

struct retargeter *begin_reposing(const struct humanoid *body)
{
    struct retargeter *retargeter = CLIP_NEW(struct retargeter, 1);

    *retargeter = (struct retargeter){body, body, .frames = CLIP_NEW(quat, body->joint_count),
                                      .positions = CLIP_NEW(vec3, body->joint_count),
                                      .finder = {body, .keeps_twist = true}};
    return retargeter;
}

static void repose_row(struct retargeter *retargeter, double time, const struct mocap_pose *poses)
{
    const struct humanoid *body = retargeter->source;

    find_frames(&retargeter->finder, time, poses, retargeter->frames);
    for (int i = 0; i < body->tree.count; i++) {
        int joint = body->tree.joints[i];
        retargeter->positions[joint] = position_of(body, poses, joint);
        if (body->joints[joint].is_measured)
            retargeter->frames[joint] = measured_frame(body, poses, joint);
    }
}

static quat share_of_twist(const struct joint_link *link, quat forearm, quat hand)
{
    quat roll = quat_mul(quat_inverse(forearm), hand);

    if (quat_is_missing(roll))
        return forearm;
    vec3 axis = vec3_scale(link->axis, roll.x);
    roll = quat_normalize((quat){roll.w, axis.x, axis.y, axis.z});
    return quat_mul(forearm, quat_nlerp(QUAT_IDENTITY, roll, link->share));
}

static void follow_links(struct retargeter *retargeter)
{
    const quat *models = retargeter->source_frames;
    struct chain tree = retargeter->target->tree;

    for (int i = 0; i < tree.count; i++) {
        const struct joint_link *link = &retargeter->links[tree.joints[i]];
        quat *frame = &retargeter->frames[tree.joints[i]];
        if (link->type == LINK_COPIES)
            *frame = retargeter->is_twin ? quat_mul(models[link->first], link->turn)
                                         : models[link->first];
        else if (link->type == LINK_BLENDS)
            *frame = quat_nlerp(models[link->first], models[link->second], link->share);
        else if (link->type == LINK_TWISTS)
            *frame = share_of_twist(link, models[link->first], models[link->second]);
    }
}

/* Another spine, bent alike, ends a little elsewhere. This puts the shoulders back in line. */
static void lean_trunk(struct retargeter *retargeter, vec3 wanted)
{
    const struct humanoid *target = retargeter->target;
    const struct joint_link *links = retargeter->links;
    quat *frames = retargeter->frames;
    vec3 trunk = VEC3_ZERO;

    for (int i = 0; i < target->joint_count; i++)
        if (links[i].trunk_share != 0)
            trunk = vec3_add(trunk,
                             quat_rotate(frames[target->joints[i].parent],
                                         vec3_scale(target->joints[i].bone, links[i].trunk_share)));
    quat swing = swing_between(trunk, wanted);
    for (int i = 0; i < target->joint_count && !quat_is_missing(swing); i++)
        if (links[i].leans)
            frames[i] = quat_mul(swing, frames[i]);
}

static void carry_riders(struct retargeter *retargeter)
{
    const struct humanoid *target = retargeter->target;

    for (int i = 0; i < target->tree.count; i++) {
        int number = target->tree.joints[i];
        const struct body_joint *joint = &target->joints[number];
        if (retargeter->links[number].type == LINK_RIDES && joint->part != PART_STAGE)
            retargeter->frames[number] =
                quat_mul(retargeter->frames[joint->parent], retargeter->links[number].turn);
    }
}

void place_joints(struct retargeter *retargeter, vec3 hips)
{
    const struct humanoid *target = retargeter->target;
    const struct body_joint *joints = target->joints;
    const quat *frames = retargeter->frames;
    vec3 *positions = retargeter->positions;

    for (int leg = 0; leg < BOTH_SIDES; leg++)
        for (int i = target->limbs[leg].root; i != target->root; i = joints[i].parent)
            hips = vec3_sub(hips,
                            vec3_scale(quat_rotate(frames[joints[i].parent], joints[i].bone), 0.5));
    for (int i = 0; i < target->tree.count; i++) {
        int number = target->tree.joints[i], parent = joints[number].parent;
        if (number == target->root)
            positions[number] = hips;
        else if (joints[number].part != PART_STAGE)
            positions[number] =
                vec3_add(positions[parent], quat_rotate(frames[parent], joints[number].bone));
    }
}

/* If a hip is missing, the pelvis says where it is. */
static vec3 source_hips(const struct retargeter *retargeter, const struct mocap_pose *poses)
{
    const struct humanoid *source = retargeter->source;
    const struct body_joint *joints = source->joints;
    vec3 hips = middle_of(source, poses, LEFT_LEG);

    if (!vec3_is_missing(hips))
        return hips;
    hips = vec3_lerp(joints[source->limbs[LEFT_LEG].root].place,
                     joints[source->limbs[RIGHT_LEG].root].place, 0.5);
    return vec3_add(position_of(source, poses, source->hip_base),
                    quat_rotate(retargeter->source_frames[source->hip_base],
                                vec3_sub(hips, joints[source->hip_base].place)));
}

static void copy_stage(struct retargeter *retargeter, const struct mocap_pose *poses)
{
    for (int i = 0; i < retargeter->target->joint_count; i++)
        if (retargeter->target->joints[i].part == PART_STAGE)
            retargeter->positions[i] =
                vec3_scale(position_of(retargeter->source, poses, retargeter->links[i].first),
                           retargeter->scale);
}

void retarget_row(struct retargeter *retargeter, double time, const struct mocap_pose *poses)
{
    if (retargeter->target == retargeter->source) {
        repose_row(retargeter, time, poses);
        return;
    }
    find_frames(&retargeter->finder, time, poses, retargeter->source_frames);
    follow_links(retargeter);
    if (retargeter->is_twin)
        copy_stage(retargeter, poses);
    else
        lean_trunk(retargeter, trunk_of(retargeter->source, poses));
    carry_riders(retargeter);

    vec3 hips = vec3_scale(source_hips(retargeter, poses), retargeter->scale);
    hips.y += retargeter->lift;
    place_joints(retargeter, hips);
}
