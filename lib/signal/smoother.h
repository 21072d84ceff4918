/*
 * Filters along time. Each takes the rows of a stretch without gaps in time, and hands as many on
 * to `deliver`, at the latest when the stretch ends. In each component NaN stays NaN, and what lies
 * on one side of it has no effect on the other. One is at work at a time, for one clip.
 */
#ifndef SIGNAL_SMOOTHER_H
#define SIGNAL_SMOOTHER_H

#include "signal/components.h"

enum { HIGHEST_ORDER = 8, WIDEST_MEDIAN = 99 };

struct smoothing {
    const struct components *components;
    void (*deliver)(const double *numbers);
    double cutoff; /* Butterworth's, or One Euro's at rest */
    int order;     /* Butterworth's, in each direction; even */
    int width;     /* the median's; odd */
    double beta;   /* One Euro's */
};

struct smoother {
    void (*begin_clip)(const struct smoothing *smoothing);
    void (*take_row)(double span, const double *numbers); /* the first span means nothing */
    void (*end_stretch)(void);
};

extern const struct smoother butterworth_smoother, median_smoother, one_euro_smoother;

#endif
