/* Evenly spaced values from a series of any length, for its median. */
#ifndef TOOL_SAMPLE_H
#define TOOL_SAMPLE_H

#include "mocapio/base.h"

/* All zeros but for an even capacity is empty. It lasts for the clip. */
struct sample {
    size_t capacity, count;
    double *values;
    int64_t offered;
    int halvings; /* every other value goes whenever they fill up */
};

/* Counts one more of the series, and says whether to work it out and pass it to sample_keep. */
bool sample_wants(struct sample *sample);
void sample_keep(struct sample *sample, double value);

/* NaN if it is empty. Nothing may be kept after this. */
double sample_median(struct sample *sample);

#endif
