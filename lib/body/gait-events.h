/* Foot Strike and Foot Off, from flags that say when a foot or a plate bears weight. */
#ifndef BODY_GAIT_EVENTS_H
#define BODY_GAIT_EVENTS_H

#include "body/roles.h"

struct support {
    struct mocap_header *header; /* which gets the events */
    const char *name;
    enum body_side side; /* BOTH_SIDES leaves it to the doubts */
    double shortest;     /* a briefer change is flicker */

    double doubts[BOTH_SIDES]; /* against each side, during this stance; the caller adds to them */
    bool is_down, follows_gap;
    double strike;        /* of this stance; NaN if it was not seen */
    double change, since; /* a change that has not lasted yet: its time if seen, and first row */
};

struct support new_support(struct mocap_header *header, const char *name, enum body_side side,
                           double shortest);

/* The flag is 1, 0 or missing. */
void note_support(struct support *support, double time, double flag);
void end_support(struct support *support);

/* Says whether there were any. */
bool remove_gait_events(struct mocap_header *header);

#endif
