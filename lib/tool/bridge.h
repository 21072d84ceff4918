/* Finding the gaps in curves as the rows come, and filling them in once both ends are known. */
#ifndef TOOL_BRIDGE_H
#define TOOL_BRIDGE_H

#include "tool/curve.h"

struct bridging {
    double longest; /* in seconds, from the last known row to the next, less one step */
    bool is_cubic;
    bool holds_ends; /* a gap at the start or end gets the nearest known value */
};

/* It lasts for the clip. Rows count from 0, and times from anywhere. */
struct bridges *bridges_new(const struct mocap_header *header, struct curves curves,
                            struct bridging bridging);

/* Looks at the next row. Returns how many rows so far need wait no longer. */
int64_t scout_row(struct bridges *bridges, double time, const double *values);

/* There are no more rows, so none need wait. */
void end_scouting(struct bridges *bridges);

/* Fills what can be filled in the next of the rows that need not wait. */
void bridge_row(struct bridges *bridges, double time, double *values);

#endif
