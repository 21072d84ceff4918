/*
 * A figure as a tree of joints, each with its part in the body and its place in a T-pose: upright,
 * facing +Z, with straight limbs, palms down and flat feet.
 *
 * A joint's "frame" is its turn in the world since that pose. Frames mean the same in every rig,
 * whatever its bone axes and zero pose, so retargeting is handing them from one rig to another.
 */
#ifndef RETARGET_HUMANOID_H
#define RETARGET_HUMANOID_H

#include "body/pose-samples.h"

enum part {
    NO_PART,    /* the entity is not of this figure */
    PART_STAGE, /* a dummy root that stays behind, and what else hangs from it */
    PART_TRUNK, /* from the root to the chest */
    PART_UPPER, /* thigh or upper arm, with any twist joints on the way */
    PART_LOWER,
    PART_FOOT,
    PART_HAND,
    PART_FINGER,
    PART_OTHER
};

enum { LEFT_LEG, RIGHT_LEG, LEFT_ARM, RIGHT_ARM, LIMB_COUNT };

struct body_joint {
    enum part part;
    int parent, first_child, next_sibling;
    int limb;       /* for the parts of one */
    int from, to;   /* a bone that lies along `direction` in the T-pose; or `to` is MOCAP_NONE */
    vec3 direction; /* of unit length */
    double share;   /* of the way from pelvis to chest, or from chest to head */
    int between[2]; /* for a joint that the stream lacks: these, or the first one's End Site */

    /* From find_t_pose. */
    bool is_measured; /* the stream has a rotation that leads its bones */
    quat rotation;    /* its own axes in the T-pose */
    vec3 bone, place; /* in the T-pose, from the parent and from the root */
    quat relaxed;     /* its usual frame in its parent's */
};

/* Any joint but the first may be MOCAP_NONE, and then so are those after it. */
struct limb {
    int root, middle, end, tip; /* hip, knee, ankle, toe; or shoulder, elbow, wrist, knuckle */
    vec3 direction, bend;       /* in the T-pose, and where the lower bone then swings to */
};

/* Parents first, both ends included. */
struct chain {
    int count, *joints;
};

struct humanoid {
    const struct mocap_header *header;
    struct figure figure;
    struct body_joint *joints; /* by entity, followed by those that the stream lacks */
    int joint_count;
    struct chain tree; /* all that have a part */
    struct chain spine, neck;
    int root;     /* the first joint that travels with the body */
    int hip_base; /* the last joint that both legs hang from */
    struct limb limbs[LIMB_COUNT];
    double leg_length;
    bool turns_at_bone_end; /* its rotations are those of the bones from the parents */
};

/* NULL, or the name of a role that retargeting cannot do without. */
const char *lacking_role(const struct figure *figure);

/* Whether some sample has both hips and both shoulders. */
bool shows_trunk(const struct figure *figure, const struct pose_samples *samples);

/* It lasts for the clip. No role may be lacking. */
struct humanoid *find_humanoid(const struct figure *figure, const struct pose_samples *samples);

/* The median over the samples, or NaN. */
double typical_distance(const struct humanoid *body, const struct pose_samples *samples, int a,
                        int b);

/* Whether the second is the first or hangs from it. */
bool carries(const struct humanoid *body, int ancestor, int joint);

static inline bool is_end_site(const struct humanoid *body, int joint)
{
    return joint >= body->header->entity_count && body->joints[joint].between[1] == MOCAP_NONE;
}

static inline int chest_of(const struct humanoid *body)
{
    return body->spine.joints[body->spine.count - 1];
}

static inline vec3 position_of(const struct humanoid *body, const struct mocap_pose *poses,
                               int joint)
{
    if (joint < body->header->entity_count)
        return joint == MOCAP_NONE ? VEC3_MISSING : poses[joint].position;
    const int *between = body->joints[joint].between;
    struct mocap_pose first = poses[between[0]];

    if (between[1] != MOCAP_NONE)
        return vec3_lerp(first.position, poses[between[1]].position, 0.5);
    return vec3_add(first.position,
                    quat_rotate(first.rotation, body->header->entities[between[0]].tip));
}

static inline vec3 bone_between(const struct humanoid *body, const struct mocap_pose *poses,
                                int from, int to)
{
    return vec3_sub(position_of(body, poses, to), position_of(body, poses, from));
}

/* Between the hips for LEFT_LEG, and between the shoulders for LEFT_ARM. */
static inline vec3 middle_of(const struct humanoid *body, const struct mocap_pose *poses, int left)
{
    return vec3_lerp(poses[body->limbs[left].root].position,
                     poses[body->limbs[left + 1].root].position, 0.5);
}

static inline vec3 trunk_of(const struct humanoid *body, const struct mocap_pose *poses)
{
    return vec3_sub(middle_of(body, poses, LEFT_ARM), middle_of(body, poses, LEFT_LEG));
}

#endif
