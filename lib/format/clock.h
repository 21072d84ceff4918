/* From a file's frame times to the stream's: the true rate of -r, and stamps that do not rise. */
#ifndef FORMAT_CLOCK_H
#define FORMAT_CLOCK_H

#include "mocapio/header.h"

struct clock {
    struct mocap_rate file_rate, true_rate; /* the second has no frames unless they differ */
    bool is_stated;                         /* by -r */
    double origin; /* of irregular rows that -r numbers; NaN if it is to be the first one's time */
    double first, last, period;
    double shift, shift_before; /* what clock resets have added */
    int64_t kept, dropped, resets;
};

/* Gives the header its true rate, if one is stated, and moves its events to match. */
struct clock start_clock(struct mocap_header *header, struct mocap_rate true_rate);

/* The time of frame `index` (from 0) at the true rate. */
double restate_time(struct clock *clock, double time, int64_t index);

/* Makes *time rise, by the rule in mocap-cat(1). False if the frame is to be dropped. */
bool fix_time(struct clock *clock, double *time);

/* Whether so many frames have been dropped that the stamps must have been rounded. */
bool is_too_coarse(const struct clock *clock);

/* Sums up what was fixed. */
void stop_clock(const struct clock *clock);

/* The rate that a period means which was rounded when it was written, such as ".0083333". */
struct mocap_rate rate_of_period(const char *text, double period);

#endif
