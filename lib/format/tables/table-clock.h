/* From rounded times, or from frame numbers, to times on the grid of a stated rate. */
#ifndef FORMAT_TABLE_CLOCK_H
#define FORMAT_TABLE_CLOCK_H

#include "format/format.h"

/* All zeros but for the rate is the state before the first row. */
struct table_clock {
    struct mocap_rate rate; /* the file's, which -r does not replace */
    double origin;
    bool has_started, has_warned;
};

/* Gives the header the rate in a cell, if that is above 0. */
void take_stated_rate(struct reader *reader, const char *cell);

/* Without a rate the time stays as it is. */
double snap_to_rate(struct table_clock *clock, double time);

/* Frame 1 is at 0, or frame 0 if the numbers start there. */
double periods_before_frame(struct table_clock *clock, double frame);

#endif
