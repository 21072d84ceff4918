#include "signal/track-set.h"

#include "signal/time-step.h"
#include "tool/options.h"
#include "tool/output.h"

#include <string.h>

struct track_set open_track_set(void)
{
    char **paths = input_operands();
    int count = command_line.operand_count, standard_inputs = 0;
    struct track_set set = {count, .tracks = POOL_NEW(&run_pool, struct track, count)};

    for (int i = 0; i < count; i++)
        standard_inputs += strcmp(paths[i], "-") == 0;
    if (standard_inputs > 1)
        die_usage("standard input can be only one of the inputs");
    output();
    for (int i = 0; i < count; i++)
        set.tracks[i].source = source_open_stream(&run_pool, paths[i]);
    return set;
}

bool find_next_clips(struct track_set *set)
{
    const struct track *first = set->tracks;

    pool_empty(&clip_pool);
    for (struct track *track = set->tracks; track < first + set->count; track++) {
        track->header = source_clip(track->source);
        if (!track->header != !first->header)
            die("%s has more clips than %s, but each clip goes with the one in the same place",
                (track->header ? track : first)->source->place.name,
                (track->header ? first : track)->source->place.name);
    }
    return first->header;
}

void begin_tracks(struct track_set *set, double longest_gap)
{
    double start = INFINITY;

    for (struct track *track = set->tracks; track < set->tracks + set->count; track++) {
        *track = begin_track(track->source, track->header, longest_gap);
        start = fmin(start, track->first_time);
    }
    set->origin = set->tracks->next ? set->tracks->first_time : start;
    set->time = -INFINITY;
}

static double grid_time_from(const struct track_set *set, double time)
{
    const struct mocap_header *first = set->tracks->header;

    return set->origin + mocap_grid_time(first->rate, ceil((time - SAME_INSTANT - set->origin) *
                                                           mocap_rate(first)));
}

static double next_on_grid(const struct track_set *set)
{
    const struct mocap_header *first = set->tracks->header;
    double half = mocap_grid_time(first->rate, 0.5), due = grid_time_from(set, set->time + half);
    double time = set->tracks->next ? set->tracks->next->time : INFINITY;

    for (int i = 1; i < set->count && time > due + half; i++) {
        struct track *track = &set->tracks[i];
        advance_track(track, due);
        if (!track->next)
            continue;
        if ((track->next->time - due) * mocap_rate(first) > MOST_ROWS_IN_A_STEP &&
            track_interpolates(track))
            die("%s: the time between two rows is past the limit of %d rows of the first input",
                track->source->place.name, MOST_ROWS_IN_A_STEP);
        double own = track_interpolates(track) ? due : grid_time_from(set, track->next->time);
        if (own < time - half)
            time = own;
    }
    return time;
}

/* The next row of the first track that has begun and not ended, or of one that begins sooner. */
static double next_without_grid(const struct track_set *set)
{
    double time = INFINITY;

    for (const struct track *track = set->tracks; track < set->tracks + set->count; track++) {
        if (track->next && track->next->time < time - SAME_INSTANT)
            time = track->next->time;
        if (set->fills_gaps ? track_interpolates(track)
                            : track->next && !isnan(track->previous_time))
            break;
    }
    return time;
}

bool next_shared_time(struct track_set *set)
{
    for (int i = 0; i < set->count; i++)
        if (track_has_row(&set->tracks[i], set->time))
            pass_row(&set->tracks[i]);
    set->time = set->tracks->header->rate.frames > 0 ? next_on_grid(set) : next_without_grid(set);
    for (int i = 0; i < set->count && isfinite(set->time); i++)
        advance_track(&set->tracks[i], set->time);
    return isfinite(set->time);
}

bool overlaps_first(const struct track_set *set, const struct track *track)
{
    reporting.place = &track->source->place;
    return !(track->first_time > set->tracks->previous_time ||
             track->previous_time < set->tracks->first_time);
}
