#include "retarget/postures.h"

/* A bone's "slant" is 1 less the cosine of its angle to where it should point. */
#define UNSEEN_SLANT 0.02
#define UPRIGHT_SLANT 0.1 /* of the legs together: each such step divides a weight by e */
#define T_POSE_SLANT 0.03
#define T_POSE_WEIGHT 1e4 /* many takes start with one row of it */
#define REST_WEIGHT 1e12
#define REST_SLANT 0.15
#define SHIN_SLANT 0.06

/* In leg lengths. */
#define PLANTED_SPEED 0.15
#define PLANTED_HEIGHT 0.03

static double slant(vec3 bone, vec3 direction)
{
    double cosine = vec3_dot(vec3_normalize(bone), vec3_normalize(direction));

    return isnan(cosine) ? UNSEEN_SLANT : 1 - cosine;
}

static vec3 upper_of(const struct humanoid *body, const struct mocap_pose *poses, int limb)
{
    return bone_between(body, poses, body->limbs[limb].root, body->limbs[limb].middle);
}

static vec3 lower_of(const struct humanoid *body, const struct mocap_pose *poses, int limb)
{
    return bone_between(body, poses, body->limbs[limb].middle, body->limbs[limb].end);
}

/* From the other side's hip or shoulder to this one. */
static vec3 outwards(const struct humanoid *body, const struct mocap_pose *poses, int limb)
{
    return bone_between(body, poses, body->limbs[limb ^ 1].root, body->limbs[limb].root);
}

static double limb_slant(const struct humanoid *body, const struct mocap_pose *poses, int limb)
{
    vec3 direction =
        limb <= RIGHT_LEG ? vec3_scale(trunk_of(body, poses), -1) : outwards(body, poses, limb);

    return slant(upper_of(body, poses, limb), direction) +
           slant(lower_of(body, poses, limb), direction);
}

double *weigh_uprightness(const struct humanoid *body, const struct pose_samples *samples)
{
    double *weights = CLIP_NEW(double, samples->count), sum = 0;

    for (int i = 0; i < samples->count; i++) {
        const struct mocap_pose *poses = sample_poses(samples, i);
        double legs = limb_slant(body, poses, LEFT_LEG) + limb_slant(body, poses, RIGHT_LEG);
        double arms = limb_slant(body, poses, LEFT_ARM) + limb_slant(body, poses, RIGHT_ARM);
        weights[i] =
            i == sampled_rows(samples).count
                ? REST_WEIGHT
                : exp(-legs / UPRIGHT_SLANT) + T_POSE_WEIGHT * exp(-(legs + arms) / T_POSE_SLANT);
        sum += weights[i];
    }
    for (int i = 0; i < samples->count; i++)
        weights[i] /= sum;
    return weights;
}

double foot_flatness(const struct humanoid *body, const struct pose_samples *samples, int sample,
                     int leg)
{
    if (sample + 1 >= sampled_rows(samples).count)
        return 0;
    const struct mocap_pose *poses = sample_poses(samples, sample);
    const struct mocap_pose *next = sample_poses(samples, sample + 1);
    const struct limb *limb = &body->limbs[leg];
    double step = fmax(vec3_length(vec3_sub(position_of(body, next, limb->end),
                                            position_of(body, poses, limb->end))),
                       vec3_length(vec3_sub(position_of(body, next, limb->tip),
                                            position_of(body, poses, limb->tip))));
    double haste = step / (samples->times[sample + 1] - samples->times[sample]) /
                   (PLANTED_SPEED * body->leg_length);
    double lift = fmax(0, bone_between(body, poses, body->limbs[leg ^ 1].end, limb->end).y);
    double flatness = exp(-lift / (PLANTED_HEIGHT * body->leg_length) -
                          slant(lower_of(body, poses, leg), (vec3){0, -1, 0}) / SHIN_SLANT) /
                      pow(1 + haste * haste, 2);

    return isnan(flatness) ? 0 : flatness;
}

static vec3 mirrored(vec3 v, vec3 normal)
{
    return vec3_sub(v, vec3_scale(normal, 2 * vec3_dot(v, normal)));
}

bool is_rest_pose(const struct humanoid *body, const struct mocap_pose *poses)
{
    vec3 up = vec3_normalize(trunk_of(body, poses));
    vec3 left = vec3_normalize(outwards(body, poses, LEFT_LEG)), forward = vec3_cross(left, up);
    vec3 neck = bone_between(body, poses, chest_of(body), body->neck.joints[body->neck.count - 1]);

    if (!(fabs(vec3_dot(up, left)) < REST_SLANT) || slant(neck, up) > 2 * REST_SLANT ||
        slant(outwards(body, poses, LEFT_ARM), left) > REST_SLANT)
        return false;
    for (int side = 0; side < BOTH_SIDES; side++) {
        const struct limb *leg = &body->limbs[side];
        vec3 arm = vec3_normalize(upper_of(body, poses, LEFT_ARM + side));
        if (limb_slant(body, poses, side) > 2 * REST_SLANT ||
            slant(bone_between(body, poses, leg->end, leg->tip), forward) > 0.5 ||
            slant(mirrored(arm, left), upper_of(body, poses, RIGHT_ARM - side)) > REST_SLANT ||
            slant(arm, outwards(body, poses, LEFT_ARM + side)) > 1 + REST_SLANT ||
            slant(arm, up) < 0.5)
            return false;
    }
    return true;
}

/* Angles within the body, which retargeting keeps. */
static vec3 mean_slants(const struct humanoid *body, const struct pose_samples *samples, int limb)
{
    int count = sampled_rows(samples).count;
    vec3 sum = VEC3_ZERO;

    for (int i = 0; i < count; i++) {
        const struct mocap_pose *poses = sample_poses(samples, i);
        vec3 upper = upper_of(body, poses, limb), lower = lower_of(body, poses, limb);
        vec3 trunk = trunk_of(body, poses);
        sum = vec3_add(sum, (vec3){slant(upper, lower), slant(upper, trunk), slant(lower, trunk)});
    }
    return vec3_scale(sum, 1.0 / count);
}

bool is_same_motion(const struct humanoid *body, const struct pose_samples *samples,
                    const struct humanoid *other, const struct pose_samples *other_samples)
{
    for (int i = 0; i < LIMB_COUNT; i++) {
        /* Locking the feet changes the legs. */
        double tolerance = i <= RIGHT_LEG ? 0.1 : 0.01;
        if (!(vec3_length(vec3_sub(mean_slants(body, samples, i),
                                   mean_slants(other, other_samples, i))) < tolerance))
            return false;
    }
    return true;
}
