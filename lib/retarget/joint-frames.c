#include "retarget/joint-frames.h"

#include "geometry/rotation-fit.h"

/* Between these bends, the plane of a limb goes from meaning nothing to giving its hinge. */
#define STRAIGHT (8 * DEGREE)
#define BENT (20 * DEGREE)
#define PLAY_WHEN_STRAIGHT (60 * DEGREE)
#define MEASURED_PLAY (5 * DEGREE) /* real knees and elbows are no perfect hinges */
#define TWIST_SPEED (450 * DEGREE) /* a second, at BENT: faster would look like a flip */
#define GREATEST_OVERSTRETCH (35 * DEGREE)
#define BACKWARDS (110 * DEGREE)

/* In leg lengths. */
#define SHORTEST_AIM 1e-3
#define STEADYING_BONE 0.02

quat upright_frame(vec3 up, vec3 left)
{
    mat3 m = mat3_from_two_columns(up, left);

    return quat_from_mat3((mat3){m.y, m.x, vec3_scale(m.z, -1)});
}

static vec3 line_across(const struct humanoid *body, const struct mocap_pose *poses, int left)
{
    return bone_between(body, poses, body->limbs[left + 1].root, body->limbs[left].root);
}

quat inherited_frame(const struct humanoid *body, const struct mocap_pose *poses,
                     const quat *frames, int number)
{
    const struct body_joint *joint = &body->joints[number];

    if (joint->part == PART_TRUNK) {
        vec3 trunk = trunk_of(body, poses);
        quat pelvis =
            quat_from_mat3(mat3_from_two_columns(line_across(body, poses, LEFT_LEG), trunk));
        return quat_nlerp(pelvis, upright_frame(trunk, line_across(body, poses, LEFT_ARM)),
                          joint->share);
    }
    if (joint->part == PART_UPPER)
        return frames[joint->limb <= RIGHT_LEG ? body->hip_base : chest_of(body)];
    return joint->parent == MOCAP_NONE ? QUAT_IDENTITY : frames[joint->parent];
}

/* By the shortest arc. */
static inline quat aim_bone(const struct humanoid *body, const struct mocap_pose *poses,
                            const struct body_joint *joint, quat frame)
{
    vec3 from = quat_rotate(frame, joint->direction);
    vec3 to = bone_between(body, poses, joint->from, joint->to), axis = vec3_cross(from, to);
    double length = vec3_length(to), w = length + vec3_dot(from, to);

    if (length < SHORTEST_AIM * body->leg_length)
        return frame;
    return quat_normalize(quat_mul(
        w < 1e-6 * length ? swing_between(from, to) : (quat){w, axis.x, axis.y, axis.z}, frame));
}

/* The knuckles give the palm its roll. */
static quat roll_hand(const struct humanoid *body, const struct mocap_pose *poses,
                      const struct body_joint *hand, quat frame)
{
    const int *roles = body->figure.joints;
    int side = hand->limb - LEFT_ARM, little = roles[finger_role(side, LITTLE_FINGER, 0)];
    vec3 forward = bone_between(
        body, poses, little == MOCAP_NONE ? roles[finger_role(side, RING_FINGER, 0)] : little,
        roles[finger_role(side, INDEX_FINGER, 0)]);

    forward = quat_rotate(quat_inverse(frame), forward);
    return hypot(forward.y, forward.z) > SHORTEST_AIM * body->leg_length
               ? twisted_frame(frame, (vec3){1, 0, 0}, atan2(-forward.y, forward.z))
               : frame;
}

static quat aim_at_children(const struct humanoid *body, const struct mocap_pose *poses, int number,
                            quat frame)
{
    struct rotation_fit fit = {0};

    for (int i = body->joints[number].first_child; i != MOCAP_NONE;
         i = body->joints[i].next_sibling)
        add_vector_pair(&fit, body->joints[i].bone,
                        quat_rotate(quat_inverse(frame), bone_between(body, poses, number, i)));
    /* Bones that are almost in line would leave the twist to noise. */
    if (fit.spans_plane) {
        vec3 across = vec3_scale(any_perpendicular(fit.from), STEADYING_BONE * body->leg_length);
        add_vector_pair(&fit, across, across);
    }
    return quat_mul(frame, fitted_rotation(&fit));
}

quat aimed_frame(const struct humanoid *body, const struct mocap_pose *poses, int number,
                 quat frame)
{
    const struct body_joint *joint = &body->joints[number];

    if (joint->part == PART_STAGE)
        return frame;
    if (joint->to == MOCAP_NONE)
        return aim_at_children(body, poses, number, frame);
    quat aimed = aim_bone(body, poses, joint, frame);
    if (joint->part == PART_UPPER || joint->part == PART_LOWER)
        return aimed;
    if (quat_is_missing(aimed))
        return frame;
    return joint->part == PART_HAND ? roll_hand(body, poses, joint, aimed) : aimed;
}

/* The lower bone along the upper one, towards where it should bend, and to the side of that. */
static vec3 lower_bone(const struct humanoid *body, const struct mocap_pose *poses,
                       const struct limb *limb, quat upper)
{
    vec3 bone =
        quat_rotate(quat_inverse(upper), bone_between(body, poses, limb->middle, limb->end));

    return (vec3){vec3_dot(bone, limb->direction), vec3_dot(bone, limb->bend),
                  vec3_dot(bone, vec3_cross(limb->direction, limb->bend))};
}

static struct limb_bend bend_of(vec3 lower)
{
    return (struct limb_bend){atan2(sqrt(lower.y * lower.y + lower.z * lower.z), lower.x),
                              atan2(lower.z, lower.y)};
}

struct limb_bend find_bend(const struct humanoid *body, const struct mocap_pose *poses,
                           const struct limb *limb, quat upper)
{
    return bend_of(lower_bone(body, poses, limb, upper));
}

bool is_overstretched(struct limb_bend bend)
{
    return bend.angle < GREATEST_OVERSTRETCH && fabs(bend.twist) > BACKWARDS;
}

/* The least twist that brings the bend within the hinge's play, as far as the time allows. */
static double twist_to_hinge(vec3 lower, double play, double seconds)
{
    if (!(fabs(lower.z) > play * lower.y))
        return 0;
    struct limb_bend bend = bend_of(lower);
    double firmness = (fmin(bend.angle, PI - bend.angle) - STRAIGHT) / (BENT - STRAIGHT);

    if (firmness <= 0 || is_overstretched(bend))
        return 0;
    double excess = fabs(bend.twist) - play - PLAY_WHEN_STRAIGHT * fmax(0, 1 - firmness);
    return copysign(fmin(fmax(excess, 0), TWIST_SPEED * firmness * seconds), bend.twist);
}

/*
 * The upper bone goes with its own rotation, or without one with the trunk, and keeps whatever
 * twist it was last given. So a limb that straightens keeps its hinge.
 */
static quat upper_frame(struct frame_finder *finder, double seconds, const struct mocap_pose *poses,
                        const quat *frames, int number)
{
    const struct humanoid *body = finder->body;
    const struct limb *limb = &body->limbs[number];
    struct limb_turn *state = &finder->limbs[number];
    int last = body->joints[limb->middle].parent; /* the hinge turns with a twist joint */
    bool is_measured = body->joints[last].is_measured;
    quat carrier = measured_frame(body, poses, last);

    if (quat_is_missing(carrier)) {
        carrier = inherited_frame(body, poses, frames, last);
        if (is_measured)
            carrier = aim_bone(body, poses, &body->joints[last], carrier);
    }
    quat frame = aim_bone(body, poses, &body->joints[last],
                          state->is_known ? quat_mul(carrier, state->turn) : carrier);
    double twist =
        twist_to_hinge(lower_bone(body, poses, limb, frame), is_measured ? MEASURED_PLAY : 0,
                       state->is_known ? seconds : INFINITY);
    if (twist != 0)
        frame = twisted_frame(frame, limb->direction, twist);
    if (!quat_is_missing(frame))
        *state = (struct limb_turn){true, quat_mul(quat_inverse(carrier), frame)};
    return frame;
}

/* If a position is missing, the rotation is all that there is to go by. */
static quat aim_measured(const struct humanoid *body, const struct mocap_pose *poses,
                         const struct body_joint *joint, quat frame)
{
    quat aimed = aim_bone(body, poses, joint, frame);

    return quat_is_missing(aimed) ? frame : aimed;
}

static quat frame_of(struct frame_finder *finder, double seconds, const struct mocap_pose *poses,
                     const quat *frames, int number)
{
    const struct humanoid *body = finder->body;
    const struct body_joint *joint = &body->joints[number];
    bool is_limb = joint->part == PART_UPPER || joint->part == PART_LOWER;
    quat frame = measured_frame(body, poses, number);
    bool is_given = !quat_is_missing(frame);

    if (is_given && finder->keeps_twist)
        return is_limb && body->joints[joint->to].parent == joint->from
                   ? aim_measured(body, poses, joint, frame)
                   : frame;
    if (is_limb && number != joint->from)
        return frames[joint->from];
    if (joint->part == PART_UPPER) {
        quat upper = upper_frame(finder, seconds, poses, frames, joint->limb);
        return quat_is_missing(upper) ? frame : upper;
    }
    if (!is_given)
        return aimed_frame(body, poses, number, inherited_frame(body, poses, frames, number));
    if (joint->part == PART_LOWER && body->joints[joint->parent].is_measured &&
        finder->limbs[joint->limb].is_known)
        frame = quat_mul(frame, finder->limbs[joint->limb].turn);
    return is_limb || (joint->part == PART_HAND && joint->to != MOCAP_NONE)
               ? aim_measured(body, poses, joint, frame)
               : frame;
}

void find_frames(struct frame_finder *finder, double time, const struct mocap_pose *poses,
                 quat *frames)
{
    struct chain tree = finder->body->tree;

    for (int i = 0; i < tree.count; i++)
        frames[tree.joints[i]] =
            frame_of(finder, time - finder->time, poses, frames, tree.joints[i]);
    finder->time = time;
}
