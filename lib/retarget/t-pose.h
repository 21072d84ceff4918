/*
 * Finding a figure's T-pose. Bones give their own directions, and bent limbs their hinges. What
 * that leaves open, such as the curve of the spine and the tilt of the head, is as in the rest pose
 * if the samples end with one, and else as in the most upright of them. Nothing depends on the
 * joints' own axes.
 */
#ifndef RETARGET_T_POSE_H
#define RETARGET_T_POSE_H

#include "retarget/humanoid.h"

/* Fills in the rest of each joint, from the samples that gave the humanoid. */
void find_t_pose(struct humanoid *body, const struct pose_samples *samples);

#endif
