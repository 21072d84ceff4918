/* The usual figures of how good a motion is, gathered row by row. */
#ifndef FUSION_QUALITY_H
#define FUSION_QUALITY_H

#include "geometry/vector.h"

/* All zeros is empty. */
struct mean {
    double sum, count;
};

/* A missing value does not count. */
static inline void add_to_mean(struct mean *mean, double value)
{
    mean->sum += isnan(value) ? 0 : value;
    mean->count += isnan(value) ? 0 : 1;
}

static inline double mean_value(struct mean mean)
{
    return mean.count > 0 ? mean.sum / mean.count : NAN;
}

enum { VELOCITY = 1, ACCELERATION, JERK, DERIVATIVES };

/* A point's latest row, and the derivatives that end in it. Any may be missing. */
struct derivatives {
    vec3 of_order[DERIVATIVES];
    double times[DERIVATIVES]; /* the latest first */
};

/* Also after a gap. */
void restart_derivatives(struct derivatives *point);

/* Divided differences: at a steady rate, the plain ones times its powers. */
void advance_derivatives(struct derivatives *point, double time, vec3 position);

enum { SKATING_SPAN = 5 };

/* The latest steps of both toes, the newest first. All zeros is the start of a clip. */
struct skating {
    struct toe_step {
        double speed;
        bool is_known, is_low;
    } steps[SKATING_SPAN][2];
};

/* After the toes have advanced. It adds 1 or 0 for the step that is then in the middle. */
void note_toes(struct skating *skating, const struct derivatives toes[2], struct mean *ratio);
void end_skating(struct skating *skating, struct mean *ratio);

#endif
