#include "signal/subsample.h"

#include "tool/memory.h"

#include <stdlib.h>

bool subsample_wants(struct subsample *sample)
{
    return sample->offered++ % (INT64_C(1) << sample->halvings) == 0;
}

void subsample_keep(struct subsample *sample, double value)
{
    if (!sample->values)
        sample->values = CLIP_NEW(double, sample->capacity);
    if (sample->count == sample->capacity) {
        sample->count /= 2;
        sample->halvings++;
        for (size_t i = 0; i < sample->count; i++)
            sample->values[i] = sample->values[2 * i];
    }
    sample->values[sample->count++] = value;
}

static int compare_numbers(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

void sort_numbers(double *values, size_t count)
{
    qsort(values, count, sizeof *values, compare_numbers);
}

double subsample_median(struct subsample *sample)
{
    if (sample->count == 0)
        return NAN;
    sort_numbers(sample->values, sample->count);
    return sample->values[sample->count / 2];
}
