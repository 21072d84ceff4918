/* HumanML3D's 263 features of the 22 SMPL joints. */
#ifndef FORMAT_HUMANML3D_H
#define FORMAT_HUMANML3D_H

#include "body/skeletons.h"
#include "format/npy/npy-write.h"

enum { HUMANML3D_RATE = 20 };

/* The first column of each block. Velocities are per row, and look forward. */
enum {
    FEATURE_HALF_TURN,
    FEATURE_ROOT_STEP,
    FEATURE_ROOT_HEIGHT = FEATURE_ROOT_STEP + 2,
    FEATURE_POSITIONS,
    FEATURE_ROTATIONS = FEATURE_POSITIONS + 3 * (SMPL_JOINTS - 1),
    FEATURE_STEPS = FEATURE_ROTATIONS + 6 * (SMPL_JOINTS - 1),
    FEATURE_CONTACTS = FEATURE_STEPS + 3 * SMPL_JOINTS,
    HUMANML3D_WIDTH = FEATURE_CONTACTS + 4
};

/* The floor and the smoothed heading need the whole clip, so its rows wait here. */
struct humanml3d_clip *begin_humanml3d_clip(struct pool *pool);

/* World positions, none of which is missing. */
void add_humanml3d_row(struct humanml3d_clip *clip, const vec3 joints[SMPL_JOINTS]);

/* Writes one row fewer than were added, which are at least two. */
void put_humanml3d_clip(struct humanml3d_clip *clip, const struct npy_writer *writer);

#endif
