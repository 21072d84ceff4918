/* A clip whose figure is replaced by another, and whose other columns pass through. */
#ifndef RETARGET_FIGURE_OUTPUT_H
#define RETARGET_FIGURE_OUTPUT_H

#include "mocapio/frame.h"
#include "retarget/humanoid.h"

struct figure_output;

/*
 * Starts the clip. The target may be the source itself, which then keeps its free joints. With
 * `rests_in_t_pose`, its axes and offsets are changed so that the T-pose is its zero pose.
 */
struct figure_output *begin_figure_output(const struct humanoid *source,
                                          const struct humanoid *target, bool rests_in_t_pose);

/* From a frame and a position for each of the target's joints. */
void emit_figure(struct figure_output *output, const quat *frames, const vec3 *positions,
                 struct mocap_frame *input);

#endif
