/*
 * A mirrored rotation is a reflection until one more reflection, in the joint's own axes, makes it
 * a rotation again. Which one that is depends on the rig: it must carry a joint's bones onto its
 * partner's. This finds it from the offsets, or from poses.
 */
#ifndef BODY_MIRROR_AXES_H
#define BODY_MIRROR_AXES_H

#include "body/sides.h"
#include "geometry/pose.h"

/* The axes that change sign. The world's reflection is REFLECT_X. */
enum reflection { REFLECT_UNKNOWN, REFLECT_X, REFLECT_Y, REFLECT_Z, REFLECT_XYZ };

static inline vec3 reflect_vector(enum reflection reflection, vec3 v)
{
    static const vec3 signs[] = {{1, 1, 1}, {-1, 1, 1}, {1, -1, 1}, {1, 1, -1}, {-1, -1, -1}};
    return (vec3){signs[reflection].x * v.x, signs[reflection].y * v.y, signs[reflection].z * v.z};
}

/* outer·R·inner. Each reflection is minus a half turn, so only signs and places change. */
static inline quat reflect_rotation(enum reflection outer, quat q, enum reflection inner)
{
    static const quat half_turns[] = {
        {1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {1, 0, 0, 0}};
    return quat_mul(quat_mul(half_turns[outer], q), half_turns[inner]);
}

struct rig_study;

/*
 * `reflections` has one for each entity, and those that are unknown get filled in: at once, with
 * NULL returned, if the header tells; otherwise by finish_study. It lasts for the clip.
 */
struct rig_study *begin_study(const struct mocap_header *header, const struct side *sides,
                              enum reflection *reflections);

/* Returns whether any row so far has shown the figure. */
bool study_row(struct rig_study *study, const double *values);
void finish_study(struct rig_study *study);

#endif
