/* Evenly spaced values from a series of any length, for its median. */
#ifndef SIGNAL_SUBSAMPLE_H
#define SIGNAL_SUBSAMPLE_H

#include "mocapio/base.h"

/* All zeros but for an even capacity is empty. It lasts for the clip. */
struct subsample {
    size_t capacity, count;
    double *values;
    int64_t offered;
    int halvings; /* every other value goes whenever they fill up */
};

/* Counts one more of the series, and says whether to work it out and pass it to subsample_keep. */
bool subsample_wants(struct subsample *sample);
void subsample_keep(struct subsample *sample, double value);

/* NaN if it is empty. Nothing may be kept after this. */
double subsample_median(struct subsample *sample);

/* In ascending order. None may be missing. */
void sort_numbers(double *values, size_t count);

#endif
