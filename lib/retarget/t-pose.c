#include "retarget/t-pose.h"

#include "geometry/rotation-fit.h"
#include "retarget/joint-frames.h"
#include "retarget/postures.h"

#define TELLING_BEND (15 * DEGREE) /* straight limbs are built with up to 10 */
#define CLEAR_BEND (45 * DEGREE)
#define GUESS_WEIGHT 1e-4   /* of the upright poses, beside a bent limb or a planted foot */
#define STRAYING_BONE 0.004 /* the spread of a direction that strays by 5° */
#define STALE_OFFSET 0.2    /* of a free joint, as a share of its true distance */

struct study {
    struct humanoid *body;
    const struct pose_samples *samples;
    const double *uprightness;
    quat *frames; /* by sample and then joint, as far as they are known */
};

/* A frame that a joint may be taken to have in a sample, and how far to believe it. */
struct guess {
    quat frame;
    double weight;
};

enum { GUESSES = 2 };

static quat *frames_in(const struct study *study, int sample)
{
    return study->frames + (ptrdiff_t)sample * study->body->joint_count;
}

/* Of the direction from a joint to its child, in the axes of either: 0 if it is steady. */
static double spread_of(const struct study *study, int child, int axes)
{
    int parent = study->body->joints[child].parent, count = 0;
    vec3 sum = VEC3_ZERO;

    for (int i = 0; i < study->samples->count; i++) {
        const struct mocap_pose *poses = sample_poses(study->samples, i);
        vec3 direction =
            quat_rotate(quat_inverse(poses[axes].rotation),
                        vec3_normalize(bone_between(study->body, poses, parent, child)));
        if (!vec3_is_missing(direction)) {
            sum = vec3_add(sum, direction);
            count++;
        }
    }
    return count > 0 ? 1 - vec3_length(sum) / count : 0;
}

/* Kinects before the Azure keep a bone's rotation at its far end, and guess its twist. */
static bool rotations_lead_bones(const struct study *study)
{
    struct humanoid *body = study->body;
    double near = 0, far = 0;

    for (int i = 0; i < 2 * LIMB_COUNT; i++) {
        int child = i % 2 ? body->limbs[i / 2].end : body->limbs[i / 2].middle;
        if (child == MOCAP_NONE || child >= body->header->entity_count)
            continue;
        near += spread_of(study, child, body->joints[child].parent) / (2 * LIMB_COUNT);
        far += spread_of(study, child, child) / (2 * LIMB_COUNT);
    }
    body->turns_at_bone_end = near > 1e-7 && far < 0.01 * near;
    return near < STRAYING_BONE && !body->turns_at_bone_end;
}

static struct guess guess_by_hinge(const struct study *study, int sample, int number, quat frame)
{
    const struct limb *limb = &study->body->limbs[study->body->joints[number].limb];
    struct limb_bend bend =
        find_bend(study->body, sample_poses(study->samples, sample), limb, frame);
    double clarity =
        (fmin(bend.angle, PI - bend.angle) - TELLING_BEND) / (CLEAR_BEND - TELLING_BEND);

    return (struct guess){twisted_frame(frame, limb->direction, bend.twist),
                          clarity > 0 && !is_overstretched(bend) ? fmin(1, clarity * clarity) : 0};
}

/* With its sole across `up`, and its toes or else its knee to the front. */
static quat flat_foot(const struct study *study, int sample, int number, vec3 up)
{
    const struct humanoid *body = study->body;
    vec3 forward = bone_between(body, sample_poses(study->samples, sample), number,
                                body->limbs[body->joints[number].limb].tip);

    if (!(vec3_length(vec3_cross(vec3_normalize(up), vec3_normalize(forward))) > 0.3))
        forward =
            quat_rotate(frames_in(study, sample)[body->joints[number].parent], (vec3){0, 0, 1});
    return upright_frame(up, vec3_cross(up, forward));
}

/* Where the sole faces if it is square to the leg, as a leg that is spread takes its foot along. */
static vec3 up_the_leg(const struct study *study, int sample, int number)
{
    const struct limb *leg = &study->body->limbs[study->body->joints[number].limb];
    const struct mocap_pose *poses = sample_poses(study->samples, sample);
    vec3 up = bone_between(study->body, poses, leg->end, leg->root);
    vec3 forward = quat_rotate(frames_in(study, sample)[study->body->hip_base], (vec3){0, 0, 1});

    return sample < sampled_rows(study->samples).count
               ? up
               : vec3_sub(up, vec3_scale(forward, vec3_dot(up, forward)));
}

static void guess_frames(const struct study *study, int sample, int number,
                         struct guess guesses[GUESSES])
{
    const struct humanoid *body = study->body;
    const struct body_joint *joint = &body->joints[number];
    const struct mocap_pose *poses = sample_poses(study->samples, sample);
    quat frame = inherited_frame(body, poses, frames_in(study, sample), number);

    if (joint->to != MOCAP_NONE)
        frame = aimed_frame(body, poses, number, frame);
    guesses[0] = (struct guess){frame, GUESS_WEIGHT * study->uprightness[sample]};
    guesses[1] = (struct guess){frame, 0};
    if (joint->part == PART_UPPER) {
        guesses[1] = guess_by_hinge(study, sample, number, frame);
    } else if (joint->part == PART_FOOT) {
        guesses[0].frame = flat_foot(study, sample, number, up_the_leg(study, sample, number));
        guesses[1] = (struct guess){flat_foot(study, sample, number, (vec3){0, 1, 0}),
                                    foot_flatness(body, study->samples, sample, joint->limb)};
    } else if (joint->part == PART_STAGE) {
        guesses[0].weight = sample == 0;
    }
}

/* All zeros is the sum of none, and its direction is the mean. */
static void add_rotation(quat *sum, quat rotation, double weight)
{
    if (!quat_is_missing(rotation))
        *sum = quat_add(*sum, quat_scale(quat_near(rotation, *sum), weight));
}

static quat mean_rotation(quat sum)
{
    return quat_dot(sum, sum) > 0 ? quat_normalize(sum) : QUAT_IDENTITY;
}

static void add_bones(const struct study *study, int sample, int number, struct guess guess)
{
    struct body_joint *joints = study->body->joints;

    for (int i = joints[number].first_child; i != MOCAP_NONE; i = joints[i].next_sibling) {
        vec3 bone = bone_between(study->body, sample_poses(study->samples, sample), number, i);
        bone = quat_rotate(quat_inverse(guess.frame), bone);
        if (!vec3_is_missing(bone))
            joints[i].bone = vec3_add(joints[i].bone, vec3_scale(bone, guess.weight));
    }
}

/* From the sum of add_bones, unless the header knows better. */
static vec3 settled_bone(const struct study *study, int number)
{
    const struct humanoid *body = study->body;
    const struct body_joint *joint = &body->joints[number], *parent = &body->joints[joint->parent];
    double length = typical_distance(body, study->samples, joint->parent, number);

    if (number < body->header->entity_count) {
        const struct mocap_entity *entity = &body->header->entities[number];
        double stated = vec3_length(entity->offset);
        if (entity->has_offset && entity->parent == joint->parent &&
            (!entity->is_free || number == body->root ||
             !(fabs(stated - length) > STALE_OFFSET * length))) {
            if (parent->is_measured)
                return quat_rotate(parent->rotation, entity->offset);
            length = stated;
        }
    }
    return vec3_length(joint->bone) > 0 ? vec3_scale(vec3_normalize(joint->bone), length)
                                        : VEC3_ZERO;
}

static void study_joint(const struct study *study, int number, bool has_rotation)
{
    struct humanoid *body = study->body;
    struct body_joint *joint = &body->joints[number];
    int count = study->samples->count;
    struct guess guesses[MOST_SAMPLES + 1][GUESSES];
    quat sum = {0}, relaxed = {0};

    for (int i = 0; i < count; i++) {
        guess_frames(study, i, number, guesses[i]);
        for (const struct guess *guess = guesses[i]; has_rotation && guess < guesses[i] + GUESSES;
             guess++)
            add_rotation(&sum,
                         quat_mul(quat_inverse(guess->frame),
                                  sample_poses(study->samples, i)[number].rotation),
                         guess->weight);
    }
    joint->is_measured = quat_dot(sum, sum) > 0;
    joint->rotation = mean_rotation(sum);
    for (int i = 0; i < count; i++) {
        quat *frame = &frames_in(study, i)[number];
        *frame = measured_frame(body, sample_poses(study->samples, i), number);
        if (joint->is_measured)
            add_bones(study, i, number, (struct guess){*frame, 1});
        for (int k = 0; !joint->is_measured && k < GUESSES; k++)
            add_bones(study, i, number, guesses[i][k]);
    }
    for (int i = joint->first_child; i != MOCAP_NONE; i = body->joints[i].next_sibling)
        body->joints[i].bone = settled_bone(study, i);
    for (int i = 0; i < count; i++) {
        quat *frames = frames_in(study, i);
        if (quat_is_missing(frames[number]))
            frames[number] = aimed_frame(
                body, sample_poses(study->samples, i), number,
                guesses[i][joint->part == PART_UPPER && guesses[i][1].weight > 0].frame);
        if (joint->part == PART_FINGER)
            add_rotation(&relaxed, quat_mul(quat_inverse(frames[joint->parent]), frames[number]),
                         study->uprightness[i]);
    }
    joint->relaxed = mean_rotation(relaxed);
}

/* Rigid bones can differ a little from the samples' mean, but must point exactly. */
static void straighten(struct humanoid *body, int from, int to, vec3 direction)
{
    struct body_joint *joints = body->joints;
    vec3 whole = VEC3_ZERO;

    for (int i = to; to != MOCAP_NONE && i != from; i = joints[i].parent)
        whole = vec3_add(whole, joints[i].bone);
    if (vec3_length(whole) == 0)
        return;
    quat swing = swing_between(whole, direction);
    for (int i = to; i != from;) {
        i = joints[i].parent;
        if (joints[i].is_measured)
            joints[i].rotation = quat_mul(swing, joints[i].rotation);
        for (int k = joints[i].first_child; k != MOCAP_NONE; k = joints[k].next_sibling)
            joints[k].bone = quat_rotate(swing, joints[k].bone);
    }
}

void find_t_pose(struct humanoid *body, const struct pose_samples *samples)
{
    struct study study = {body, samples, weigh_uprightness(body, samples),
                          CLIP_NEW(quat, samples->count * body->joint_count)};
    bool trusts_rotations = rotations_lead_bones(&study);

    for (int i = 0; i < body->tree.count; i++) {
        int joint = body->tree.joints[i];
        study_joint(&study, joint, trusts_rotations && joint < body->header->entity_count);
    }
    for (const struct limb *limb = body->limbs; limb < body->limbs + LIMB_COUNT; limb++) {
        straighten(body, limb->root, limb->middle, limb->direction);
        straighten(body, limb->middle, limb->end, limb->direction);
    }
    for (int i = 1; i < body->tree.count; i++) {
        struct body_joint *joint = &body->joints[body->tree.joints[i]];
        joint->place = vec3_add(body->joints[joint->parent].place, joint->bone);
    }
}
