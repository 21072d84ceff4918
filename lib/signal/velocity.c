#include "signal/velocity.h"

#include "tool/kept-frame.h"

static struct clip {
    struct derivation wanted;
    struct mocap_pose *poses, *last_poses;
    struct motion *motions, *last_motions; /* over the step that led to the row */
    double last_span;
    struct kept_frame last;
    bool has_last;
} clip;

static struct motion motion_over(const struct mocap_pose *from, const struct mocap_pose *to,
                                 double frequency)
{
    struct motion motion = {
        to->position, vec3_scale(vec3_sub(to->position, from->position), frequency), VEC3_MISSING};

    if (!isnan(to->rotation.w))
        motion.angular = vec3_scale(
            quat_to_angle_axis(quat_mul(to->rotation, quat_inverse(from->rotation))), frequency);
    return motion;
}

static inline vec3 mean_of(vec3 before, vec3 after, double share)
{
    return vec3_is_missing(before)  ? after
           : vec3_is_missing(after) ? before
                                    : vec3_lerp(before, after, share);
}

/* The shorter step counts for more, which makes the mean exact for a constant acceleration. */
static void deliver_last(double next_span)
{
    double share = clip.last_span / (clip.last_span + next_span);

    for (int i = 0; i < clip.wanted.count; i++) {
        struct motion *motion = &clip.last_motions[i];
        motion->linear = mean_of(motion->linear, clip.motions[i].linear, share);
        motion->angular = mean_of(motion->angular, clip.motions[i].angular, share);
    }
    clip.wanted.deliver(&clip.last.frame, clip.last_motions);
}

static void take_step(struct mocap_frame *frame, struct step step)
{
    struct mocap_pose *poses = clip.poses;
    struct motion *motions = clip.motions;
    double frequency = step.is_gap ? NAN : 1 / step.span;

    clip.wanted.read_poses(mocap_values(frame), poses);
    for (int i = 0; i < clip.wanted.count; i++)
        motions[i] = motion_over(&clip.last_poses[i], &poses[i], frequency);
    clip.poses = clip.last_poses;
    clip.last_poses = poses;
    if (clip.wanted.is_causal) {
        clip.wanted.deliver(frame, motions);
        return;
    }
    if (clip.has_last)
        deliver_last(step.span);
    keep_frame(&clip_pool, &clip.last, frame);
    clip.has_last = true;
    clip.last_span = step.span;
    clip.motions = clip.last_motions;
    clip.last_motions = motions;
}

void begin_velocities(const struct mocap_header *in, struct derivation wanted)
{
    clip = (struct clip){wanted, .poses = CLIP_NEW(struct mocap_pose, wanted.count),
                         .last_poses = CLIP_NEW(struct mocap_pose, wanted.count),
                         .motions = CLIP_NEW(struct motion, wanted.count),
                         .last_motions = CLIP_NEW(struct motion, wanted.count)};
    begin_steps(in, take_step);
}

void end_velocities(void)
{
    end_steps();
    if (clip.has_last)
        clip.wanted.deliver(&clip.last.frame, clip.last_motions);
}
