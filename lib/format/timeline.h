/* The times of a table's or an array's rows, and the rate that they show. */
#ifndef FORMAT_TIMELINE_H
#define FORMAT_TIMELINE_H

#include "format/format.h"
#include "tool/spool.h"

struct timeline {
    struct spool *times; /* a double for each row of the clip, or NULL if the file has no times */
    double precision;    /* their relative error, if they were held in floats */
    struct mocap_rate grid;
    double origin;
    bool snaps; /* they were rounded, and go back on their grid */
};

/* Sets the rate of reader->header, which until then is the reference's or none. */
void settle_rate(struct reader *reader, struct timeline *timeline);

/* The time of a row, counted from 0. */
double timeline_at(const struct timeline *timeline, uint64_t row);

#endif
