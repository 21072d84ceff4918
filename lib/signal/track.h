/* A clip that is read as far as another clock asks, and gives its row for that time. */
#ifndef SIGNAL_TRACK_H
#define SIGNAL_TRACK_H

#include "signal/interpolate.h"
#include "tool/kept-frame.h"
#include "tool/source.h"

/* Times that were rounded apart are no further from each other than this. */
#define SAME_INSTANT 1.5e-6

struct track {
    struct source *source;
    const struct mocap_header *header;
    double longest_gap;
    struct mocap_frame *next; /* the first row that has not been passed, or NULL */
    struct kept_frame previous;
    double first_time, previous_time; /* NaN while there is no such row */
    struct interpolator *interpolator;
    double *between;
};

/* Reads the clip's first row. With NaN for the gap, only neighbouring rows are interpolated. */
struct track begin_track(struct source *source, const struct mocap_header *header,
                         double longest_gap);

/* Passes the rows before that time, which must not go back. */
void advance_track(struct track *track, double time);
void pass_row(struct track *track);

/* These are about the time that it has been advanced to. */
bool track_has_row(const struct track *track, double time);
bool track_interpolates(const struct track *track);

/* Between two rows: interpolated if they are near enough, and otherwise missing. */
void track_values(struct track *track, double time, double *values);

/* The row's own values if there is one, and else those. They last until the track moves. */
const double *track_row(struct track *track, double time);

#endif
