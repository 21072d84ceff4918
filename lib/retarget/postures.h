/* What a pose says about how the figure stands, from its positions alone. */
#ifndef RETARGET_POSTURES_H
#define RETARGET_POSTURES_H

#include "retarget/humanoid.h"

/* A weight for each sample, which is greater the more it is like standing at ease. They add to 1.
 */
double *weigh_uprightness(const struct humanoid *body, const struct pose_samples *samples);

/* From 0 to 1: whether that leg's foot is planted under an upright shin, and so flat. */
double foot_flatness(const struct humanoid *body, const struct pose_samples *samples, int sample,
                     int leg);

/* Whether a rig could have been built in this pose. Many zero poses are no pose at all. */
bool is_rest_pose(const struct humanoid *body, const struct mocap_pose *poses);

/* Whether the limbs move alike, as when one take was made from the other. */
bool is_same_motion(const struct humanoid *body, const struct pose_samples *samples,
                    const struct humanoid *other, const struct pose_samples *other_samples);

#endif
