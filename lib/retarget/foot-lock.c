#include "retarget/foot-lock.h"

#include "geometry/two-bone-ik.h"

/* What eases in between two values. Lengths are in leg lengths, and times in seconds. */
struct ramp {
    double from, to;
};

static const struct ramp sliding_speed = {0.1, 0.4}, swinging_speed = {0.6, 1.2};
static const struct ramp slide = {0.02, 0.04}; /* a foot that creeps so far is meant to move */
static const struct ramp raised_foot = {0.15, 0.35};

#define RETURN_TIME 0.06
#define RISE_TIME 0.15
#define FARTHEST_GOAL 0.3
#define DEEPEST_CROUCH 0.1
#define REACH 0.998 /* a knee snaps as it straightens altogether */

static double ease(struct ramp ramp, double value)
{
    double share = fmax(0, fmin(1, (value - ramp.from) / (ramp.to - ramp.from)));

    return share * share * (3 - 2 * share);
}

static struct foot foot_of(vec3 ankle, vec3 toe)
{
    return (struct foot){ankle, vec3_is_missing(toe) ? ankle : toe};
}

static struct foot source_foot(const struct retargeter *retargeter, const struct mocap_pose *poses,
                               int leg)
{
    const struct limb *limb = &retargeter->source->limbs[leg];

    return foot_of(
        vec3_scale(position_of(retargeter->source, poses, limb->end), retargeter->scale),
        vec3_scale(position_of(retargeter->source, poses, limb->tip), retargeter->scale));
}

static vec3 target_position(const struct retargeter *retargeter, int joint)
{
    return joint == MOCAP_NONE ? VEC3_MISSING : retargeter->positions[joint];
}

/* What brings the heel or the toe, whichever is lower, to the height of the source's. */
static double lift_to_floor(const struct retargeter *retargeter, int leg, struct foot model,
                            struct foot foot)
{
    double heel = model.ankle.y - retargeter->scale * ankle_height(retargeter->source, leg);
    double lift = fmin(heel, model.toe.y) -
                  fmin(foot.ankle.y - ankle_height(retargeter->target, leg), foot.toe.y);

    if (retargeter->source->limbs[leg].tip == MOCAP_NONE ||
        is_end_site(retargeter->source, retargeter->source->limbs[leg].tip))
        return lift;
    return fmax(lift, fmin(model.ankle.y, model.toe.y) - fmin(foot.ankle.y, foot.toe.y));
}

/* Moves the goal over the floor. Returns how much the foot is in its swing, from 0 to 1. */
static double step_goal(struct locked_foot *locked, struct foot model, struct foot foot,
                        double seconds, double leg_length, double airborne)
{
    vec3 sole = vec3_sub(foot.toe, foot.ankle);
    vec3 ankle_step = vec3_sub(model.ankle, locked->model.ankle);
    vec3 toe_step = vec3_sub(model.toe, locked->model.toe);
    double ankle = vec3_dot(ankle_step, ankle_step), toe = vec3_dot(toe_step, toe_step);
    double speed = sqrt(fmin(ankle, toe)) / seconds / leg_length;
    /* It turns about whichever end is the stiller. */
    double on_toe = vec3_length(sole) > 0 && ankle != toe ? ankle / (ankle + toe) : 0;
    vec3 step = vec3_lerp(ankle_step, toe_step, on_toe);
    double slides =
        fmax(ease(sliding_speed, speed), ease(slide, vec3_length(locked->withheld) / leg_length));
    double swings = fmax(ease(swinging_speed, speed), airborne);
    double kept = exp(-swings * seconds / RETURN_TIME);

    step.y = 0;
    slides = fmax(slides, airborne);
    locked->withheld = vec3_scale(vec3_add(locked->withheld, vec3_scale(step, 1 - slides)), kept);
    step = vec3_sub(vec3_scale(step, slides), vec3_scale(vec3_sub(sole, locked->sole), on_toe));

    vec3 away = vec3_sub(vec3_add(locked->goal, step), foot.ankle);
    away.y = 0;
    locked->goal = vec3_add(
        foot.ankle, vec3_scale(away, fmin(kept, FARTHEST_GOAL * leg_length / vec3_length(away))));
    return swings;
}

struct leg_bones {
    vec3 hip, upper, lower;
    double reach;
};

static struct leg_bones bones_of(const struct retargeter *retargeter, const struct limb *leg)
{
    const vec3 *positions = retargeter->positions;
    struct leg_bones bones = {positions[leg->root],
                              vec3_sub(positions[leg->middle], positions[leg->root]),
                              .lower = vec3_sub(positions[leg->end], positions[leg->middle])};

    bones.reach = fmax(vec3_length(vec3_add(bones.upper, bones.lower)),
                       REACH * (vec3_length(bones.upper) + vec3_length(bones.lower)));
    return bones;
}

/* Updates the foot's goal, and returns how far the hips must sink for it. */
static double aim_foot(struct foot_lock *lock, const struct retargeter *retargeter, double seconds,
                       const struct foot models[BOTH_SIDES], int leg)
{
    const struct limb *limb = &retargeter->target->limbs[leg];
    struct locked_foot *locked = &lock->feet[leg];
    struct foot model = models[leg], foot = foot_of(target_position(retargeter, limb->end),
                                                    target_position(retargeter, limb->tip));
    double leg_length = retargeter->target->leg_length;
    double airborne = ease(raised_foot, fmax(0, model.ankle.y - models[!leg].ankle.y) / leg_length);
    double swings = airborne;
    bool was_known = locked->is_known;

    if (!(locked->is_known = !vec3_is_missing(vec3_add(model.ankle, foot.ankle))))
        return 0;
    if (was_known)
        swings = step_goal(locked, model, foot, seconds, leg_length, airborne);
    else
        *locked = (struct locked_foot){true, .goal = foot.ankle};
    locked->model = model;
    locked->sole = vec3_sub(foot.toe, foot.ankle);
    locked->goal.y = foot.ankle.y + (1 - airborne) * lift_to_floor(retargeter, leg, model, foot);

    struct leg_bones bones = bones_of(retargeter, limb);
    vec3 way = vec3_sub(locked->goal, bones.hip);
    double height = sqrt(fmax(0, bones.reach * bones.reach - way.x * way.x - way.z * way.z));
    /* Sinking hardly helps a leg that lies flat. */
    return (1 - swings) * (-way.y - height) * ease(raised_foot, -way.y / leg_length / 2);
}

static void turn_joints(struct retargeter *retargeter, int joint, int last, quat turn)
{
    const struct body_joint *joints = retargeter->target->joints;

    if (joint == last)
        return;
    retargeter->frames[joint] = quat_mul(turn, retargeter->frames[joint]);
    for (int i = joints[joint].first_child; i != MOCAP_NONE; i = joints[i].next_sibling)
        turn_joints(retargeter, i, last, turn);
}

static void reach_for(struct retargeter *retargeter, const struct limb *leg, vec3 goal)
{
    struct leg_bones bones = bones_of(retargeter, leg);
    vec3 hinge = quat_rotate(retargeter->frames[leg->root], vec3_cross(leg->direction, leg->bend));
    vec3 way = vec3_sub(goal, bones.hip);
    struct two_bone_turns turns = solve_two_bones(
        bones.upper, bones.lower, hinge, vec3_scale(way, fmin(1, bones.reach / vec3_length(way))));

    turn_joints(retargeter, leg->root, leg->middle, turns.upper);
    turn_joints(retargeter, leg->middle, leg->end, turns.lower);
}

void lock_feet(struct foot_lock *lock, struct retargeter *retargeter, double time,
               const struct mocap_pose *poses)
{
    const struct limb *legs = retargeter->target->limbs;
    const struct foot models[] = {source_foot(retargeter, poses, LEFT_LEG),
                                  source_foot(retargeter, poses, RIGHT_LEG)};
    double seconds = fabs(time - lock->time);
    vec3 hips = vec3_lerp(retargeter->positions[legs[LEFT_LEG].root],
                          retargeter->positions[legs[RIGHT_LEG].root], 0.5);

    lock->time = time;
    lock->crouch *= exp(-seconds / RISE_TIME);
    for (int leg = 0; leg < BOTH_SIDES; leg++)
        lock->crouch = fmax(lock->crouch, aim_foot(lock, retargeter, seconds, models, leg));
    lock->crouch = fmin(lock->crouch, DEEPEST_CROUCH * retargeter->target->leg_length);
    for (int leg = 0; leg < BOTH_SIDES; leg++)
        if (lock->feet[leg].is_known)
            reach_for(retargeter, &legs[leg],
                      vec3_add(lock->feet[leg].goal, (vec3){0, lock->crouch, 0}));
    hips.y -= lock->crouch;
    place_joints(retargeter, hips);
}
