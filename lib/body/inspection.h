/* The checks of mocap-check(1). Each looks at every row of a clip, and then gives its verdict. */
#ifndef BODY_INSPECTION_H
#define BODY_INSPECTION_H

#include "geometry/pose.h"
#include "tool/choose.h"

struct tolerances {
    double gap, freeze;           /* seconds */
    double speed, spin;           /* metres and radians a second */
    double stretch;               /* a share of a bone's length */
    double least_size, most_size; /* metres; NaN goes by the sort of figure */
};

struct inspection {
    const struct mocap_header *header;
    struct tolerances tolerances;
    struct entity_list chosen;
    bool *is_chosen; /* by entity */

    int64_t row; /* from 1 */
    double time;
    double step; /* from the row before, or NaN */
    const double *values;
    struct mocap_pose *poses, *previous_poses; /* in the world */
};

struct check {
    const char *name;
    void (*begin)(const struct inspection *clip);
    void (*look)(const struct inspection *clip);
    const char *(*verdict)(const struct inspection *clip); /* the reason, or NULL for no fault */
};

/* Of the motion. */
extern const struct check gap_check, absence_check, jump_check, flip_check, freeze_check;

/* Of the figure. */
extern const struct check stretch_check, size_check, up_check;

static inline const char *name_of(const struct inspection *clip, int entity)
{
    return clip->header->entities[entity].name;
}

#endif
