/* The mean and the deviation by which each column becomes a standard score. */
#ifndef SIGNAL_SCORES_H
#define SIGNAL_SCORES_H

#include "signal/statistics.h"

struct scale {
    double mean, deviation;
};

enum pooling { POOL_NOTHING, POOL_EACH_ENTITY, POOL_ALL_ENTITIES };

struct scaling {
    enum pooling pooling; /* columns of one quantity share the mean of their deviations */
    double floor;         /* of a deviation */
};

struct scales {
    struct scale *of_columns; /* those of the statistics */
    const char *fingerprint;
};

/* They last as long as the pool. */
struct scales find_scales(struct pool *pool, const struct statistics *statistics,
                          struct scaling scaling);

#endif
