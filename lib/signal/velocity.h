/* Velocities, from the poses of neighbouring rows. One clip at a time. */
#ifndef SIGNAL_VELOCITY_H
#define SIGNAL_VELOCITY_H

#include "geometry/pose.h"
#include "signal/time-step.h"

/* In the frame that the poses are in. */
struct motion {
    vec3 position, linear, angular;
};

struct derivation {
    int count;      /* of poses in a row */
    bool is_causal; /* from the row before alone, so that no row waits for the next */
    void (*read_poses)(const double *values, struct mocap_pose *poses);
    void (*deliver)(struct mocap_frame *frame, const struct motion *motions);
};

/* As begin_steps: step_frame takes the frames. */
void begin_velocities(const struct mocap_header *in, struct derivation wanted);
void end_velocities(void);

#endif
