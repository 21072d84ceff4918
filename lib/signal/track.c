#include "signal/track.h"

#include "signal/time-step.h"

struct track begin_track(struct source *source, const struct mocap_header *header,
                         double longest_gap)
{
    struct mocap_frame *first = source_frame(source);

    if (isnan(longest_gap))
        longest_gap =
            header->rate.frames > 0 ? mocap_grid_time(header->rate, GAP_IN_PERIODS) : USUAL_GAP;
    return (struct track){source,
                          header,
                          longest_gap,
                          first,
                          .first_time = first ? first->time : NAN,
                          .previous_time = NAN};
}

void pass_row(struct track *track)
{
    keep_frame(&clip_pool, &track->previous, track->next);
    track->previous_time = track->next->time;
    track->next = source_frame(track->source);
}

void advance_track(struct track *track, double time)
{
    while (track->next && track->next->time < time - SAME_INSTANT)
        pass_row(track);
}

bool track_has_row(const struct track *track, double time)
{
    return track->next && track->next->time <= time + SAME_INSTANT;
}

bool track_interpolates(const struct track *track)
{
    return track->next &&
           track->next->time - track->previous_time <= track->longest_gap + SAME_INSTANT;
}

void track_values(struct track *track, double time, double *values)
{
    if (!track_interpolates(track)) {
        for (int i = 0; i < track->header->column_count; i++)
            values[i] = NAN;
        return;
    }
    /* A part of a rotation does no harm until it has to be blended. */
    if (!track->interpolator) {
        reporting.place = &track->source->place;
        track->interpolator = interpolator_new(&clip_pool, track->header);
    }
    /* The rounding of the times would otherwise show in the values. */
    double from = mocap_snap_time(track->header->rate, track->previous_time - track->first_time);
    double to = mocap_snap_time(track->header->rate, track->next->time - track->first_time);
    interpolate_rows(track->interpolator, mocap_values(&track->previous.frame),
                     mocap_values(track->next), (time - track->first_time - from) / (to - from),
                     values);
}

const double *track_row(struct track *track, double time)
{
    if (track_has_row(track, time))
        return mocap_values(track->next);
    if (!track->between)
        track->between = CLIP_NEW(double, track->header->column_count);
    track_values(track, time, track->between);
    return track->between;
}
