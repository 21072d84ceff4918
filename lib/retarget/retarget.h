/* Posing one figure as another is posed. */
#ifndef RETARGET_RETARGET_H
#define RETARGET_RETARGET_H

#include "retarget/joint-frames.h"

struct retargeter {
    const struct humanoid *source, *target;
    double scale; /* of the legs, and so of the way travelled */
    double lift;  /* which keeps the soles on the floor */

    /* By the target's joint, as of the last row. */
    quat *frames;
    vec3 *positions;

    struct frame_finder finder;
    quat *source_frames;
    struct joint_link *links;
    bool is_twin; /* the two are one skeleton, but for size, names and axes */
};

/* It lasts for the clip. Dummy roots of the target stay where they are in `stage`. */
struct retargeter *begin_retargeting(const struct humanoid *source, const struct humanoid *target,
                                     const struct mocap_pose *stage);

/* For a figure that is its own target: its joints stay where they are, and only get their frames.
 */
struct retargeter *begin_reposing(const struct humanoid *body);

void retarget_row(struct retargeter *retargeter, double time, const struct mocap_pose *poses);

/* Finds the positions from the frames, with that point between the hips. */
void place_joints(struct retargeter *retargeter, vec3 hips);

/* How far the ankle is above the lowest point of a flat foot. */
double ankle_height(const struct humanoid *body, int leg);

#endif
