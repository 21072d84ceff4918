/*
 * The count, range, sum and sum of squares of doubles. The sums are long integers that round
 * nothing, so no order or grouping of the additions can change a bit of any result.
 */
#ifndef SIGNAL_MOMENTS_H
#define SIGNAL_MOMENTS_H

#include "mocapio/base.h"

/* All zeros is empty. Only the limbs that values have reached take memory, in run_pool. */
struct moments {
    int64_t count;
    double least, most;
    int first_limb, limb_count; /* of the sum; for the squares both are twice that */
    int64_t *limbs;             /* the sum's, and then the squares' */
};

/* Adds values[i] to moments[places[i]], unless it is missing. */
void add_to_moments(struct moments *moments, const int *places, const double *values, int count);

/* The mean is correctly rounded. The deviation divides by the count. NaN without values. */
double mean_of(const struct moments *moments);
double deviation_of(const struct moments *moments);

/* Writes both sums to the program's output, each after a tab, as hexadecimal floats. */
void put_sums(const struct moments *moments);

/* Moments as they were written. */
struct written_moments {
    int64_t count;
    double least, most;
    const char *sum, *squares;
};

/* False if no values could have given them. */
bool merge_moments(struct moments *moments, const struct written_moments *part);

#endif
