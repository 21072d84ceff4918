/* The One Euro filter of Casiez, Roussel and Vogel: a low-pass whose cutoff rises with speed. */
#include "signal/smoother.h"
#include "tool/memory.h"

#include <string.h>

#define SPEED_CUTOFF 1.0

static struct {
    const struct smoothing *smoothing;
    double *smoothed, *rates;
    bool *is_running; /* for each group */
} filter;

static void begin_clip(const struct smoothing *smoothing)
{
    filter.smoothing = smoothing;
    filter.smoothed = CLIP_NEW(double, smoothing->components->count);
    filter.rates = CLIP_NEW(double, smoothing->components->count);
    filter.is_running = CLIP_NEW(bool, smoothing->components->group_count);
}

/* How far a step moves towards the new value. */
static double share_of(double cutoff, double span)
{
    double angle = 2 * PI * cutoff * span;
    return angle / (angle + 1);
}

/* One speed for all of a vector's components, so that the axes do not matter. */
static void follow(const struct component_group *group, double span, const double *target)
{
    double *smoothed = filter.smoothed + group->first, *rates = filter.rates + group->first;
    double rate_share = share_of(SPEED_CUTOFF, span), frequency = 1 / span, square = 0;
    double aligned[4];

    if (group->type == GROUP_ROTATION) {
        quat_to_components(quat_near(quat_in_components(target), quat_in_components(smoothed)),
                           aligned);
        target = aligned;
    }
    for (int i = 0; i < group->size; i++) {
        rates[i] += rate_share * ((target[i] - smoothed[i]) * frequency - rates[i]);
        square += rates[i] * rates[i];
    }
    /* A quaternion moves at half the angular speed. */
    double speed = (group->type == GROUP_ROTATION ? 2 : 1) * sqrt(square);
    double share = share_of(filter.smoothing->cutoff + filter.smoothing->beta * speed, span);
    for (int i = 0; i < group->size; i++)
        smoothed[i] += share * (target[i] - smoothed[i]);
}

static void take_row(double span, const double *numbers)
{
    const struct components *components = filter.smoothing->components;

    for (int i = 0; i < components->group_count; i++) {
        const struct component_group *group = &components->groups[i];
        const double *target = numbers + group->first;
        size_t size = (size_t)group->size * sizeof *target;
        bool is_known = true;
        for (int k = 0; k < group->size; k++)
            is_known &= !isnan(target[k]);
        if (is_known && filter.is_running[i]) {
            follow(group, span, target);
        } else {
            memcpy(filter.smoothed + group->first, target, size);
            memset(filter.rates + group->first, 0, size);
        }
        filter.is_running[i] = is_known;
    }
    filter.smoothing->deliver(filter.smoothed);
}

static void end_stretch(void)
{
    memset(filter.is_running, 0, (size_t)filter.smoothing->components->group_count * sizeof(bool));
}

const struct smoother one_euro_smoother = {begin_clip, take_row, end_stretch};
