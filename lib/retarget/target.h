/* The skeleton of -s: a built-in one, or the figure in a file. */
#ifndef RETARGET_TARGET_H
#define RETARGET_TARGET_H

#include "format/format.h"
#include "retarget/humanoid.h"

struct target {
    struct figure figure;
    struct pose_samples start; /* of its take, as a source's would be taken */
    struct pose_samples whole; /* with its rest pose, if it has one */
    bool turns_at_bone_end;
};

/* It lasts as long as the program. `seconds` is the length of the start. */
struct target read_target(const char *name, const struct read_options *options,
                          const struct role_map *map, double seconds);

/* With its T-pose, for the clip. */
const struct humanoid *target_humanoid(const struct target *target, const struct humanoid *source,
                                       const struct pose_samples *source_samples);

/* Ends the program unless there is a figure with hips and shoulders. `option` names a map. */
struct figure require_figure(const struct pose_samples *samples, const struct role_map *map,
                             char option);

/* Makes the zero pose the samples' rest pose, if it is a pose at all. */
bool add_zero_pose(struct pose_samples *samples, const struct figure *figure);

/* The same for a clip on a built-in skeleton, whose rest pose is known even where no bone shows it.
 */
void add_known_rest_pose(struct pose_samples *samples);

#endif
