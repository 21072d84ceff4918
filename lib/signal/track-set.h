/* The operands as tracks, clip by clip, on the clock of the first. */
#ifndef SIGNAL_TRACK_SET_H
#define SIGNAL_TRACK_SET_H

#include "signal/track.h"

struct track_set {
    int count;
    struct track *tracks;
    bool fills_gaps;     /* where a first track without a rate has a gap, the others' rows serve */
    double origin, time; /* of the first one's grid, and of the current row */
};

struct track_set open_track_set(void);

/* Gives each track its next header, or is false at the end. */
bool find_next_clips(struct track_set *set);

/* As begin_track. */
void begin_tracks(struct track_set *set, double longest_gap);

/* Goes to the first track's next row; where it has none, its clock goes on under the others. */
bool next_shared_time(struct track_set *set);

/* Once all rows have been passed. It makes the track the place of messages. */
bool overlaps_first(const struct track_set *set, const struct track *track);

#endif
