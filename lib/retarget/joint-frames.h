/* Each joint's frame in a row: from its rotation where it has one, and else from the positions. */
#ifndef RETARGET_JOINT_FRAMES_H
#define RETARGET_JOINT_FRAMES_H

#include "retarget/humanoid.h"

/* All zeros but for the first two members is the state before the first row. */
struct frame_finder {
    const struct humanoid *body;
    bool keeps_twist; /* measured limbs are left as they are, even if they bend off their hinges */
    double time;
    struct limb_turn {
        bool is_known;
        quat turn; /* of the upper bone, in the frame that carries it from row to row */
    } limbs[LIMB_COUNT];
};

/* Fills in a frame for each joint of the tree. One that the row does not show is missing. */
void find_frames(struct frame_finder *finder, double time, const struct mocap_pose *poses,
                 quat *frames);

/* The steps of that, for find_t_pose. */

static inline quat measured_frame(const struct humanoid *body, const struct mocap_pose *poses,
                                  int joint)
{
    return body->joints[joint].is_measured
               ? quat_mul(poses[joint].rotation, quat_inverse(body->joints[joint].rotation))
               : QUAT_MISSING;
}

/* The frame that has the one as its Y, and the other as near to its X as that allows. */
quat upright_frame(vec3 up, vec3 left);

/* What the joint's frame would be if it did not turn by itself. It needs those above it. */
quat inherited_frame(const struct humanoid *body, const struct mocap_pose *poses,
                     const quat *frames, int number);

/* That frame, turned until the joint's bones point as they do in the row. */
quat aimed_frame(const struct humanoid *body, const struct mocap_pose *poses, int number,
                 quat frame);

/* How far a limb is bent, and how far its upper bone must twist for that to be about the hinge. */
struct limb_bend {
    double angle, twist;
};

struct limb_bend find_bend(const struct humanoid *body, const struct mocap_pose *poses,
                           const struct limb *limb, quat upper);

/* Straightened a little too far, which is no reason to turn the limb over. */
bool is_overstretched(struct limb_bend bend);

static inline quat twisted_frame(quat frame, vec3 axis, double angle)
{
    return quat_mul(frame, quat_from_angle_axis(vec3_scale(axis, angle)));
}

#endif
