/* Finding the gaps in curves as the rows come, and filling them in once both ends are known. */
#ifndef SIGNAL_GAP_FILL_H
#define SIGNAL_GAP_FILL_H

#include "signal/curve.h"

struct fill_options {
    double longest; /* in seconds, from the last known row to the next, less one step */
    bool is_cubic;
    bool holds_ends; /* a gap at the start or end gets the nearest known value */
};

/* It lasts for the clip. Rows count from 0, and times from anywhere. */
struct gap_filler *gap_filler_new(const struct mocap_header *header, struct curves curves,
                                  struct fill_options fill_options);

/* Looks at the next row. Returns how many rows so far need wait no longer. */
int64_t scan_for_gaps(struct gap_filler *filler, double time, const double *values);

/* There are no more rows, so none need wait. */
void end_gap_scan(struct gap_filler *filler);

/* Fills what can be filled in the next of the rows that need not wait. */
void fill_row(struct gap_filler *filler, double time, double *values);

#endif
