/*
 * Where in time two takes may fit together. They are compared by what no camera's place changes:
 * the speeds of their points, and the distances between them.
 */
#ifndef FUSION_OFFSET_SEARCH_H
#define FUSION_OFFSET_SEARCH_H

#include "signal/point-table.h"

enum { MOST_CANDIDATES = 10 };

struct offset_candidates {
    double offsets[MOST_CANDIDATES]; /* to add to the second take's times; the best first */
    int count;
    double precision;
};

/* The takes have the same points, and at least one row each. */
struct offset_candidates search_offsets(struct point_table *const takes[2], double least,
                                        double most);

#endif
