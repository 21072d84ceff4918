/* A centred median, whose window shrinks on both sides near an end so that it never lags. */
#include "signal/smoother.h"
#include "tool/memory.h"

#include <string.h>

static struct {
    const struct smoothing *smoothing;
    double *ring, *result;
    int64_t rows_taken, rows_delivered;
} filter;

static void begin_clip(const struct smoothing *smoothing)
{
    filter.smoothing = smoothing;
    filter.ring = CLIP_NEW(double, smoothing->width * smoothing->components->count);
    filter.result = CLIP_NEW(double, smoothing->components->count);
}

static double *row_at(int64_t row)
{
    return filter.ring + row % filter.smoothing->width * filter.smoothing->components->count;
}

/* How many rows on each side of *middle have this component, up to `most`. */
static int reach_of(const double *const *middle, int component, int most)
{
    int reach = 0;

    if (isnan((*middle)[component]))
        return 0;
    while (reach < most && !isnan(middle[-reach - 1][component] + middle[reach + 1][component]))
        reach++;
    return reach;
}

/* Sorts the lower half without branches, which noise would make unpredictable. */
static double median_of(const double *const *middle, int component, int reach)
{
    double lowest[WIDEST_MEDIAN / 2 + 1];

    lowest[0] = middle[-reach][component];
    for (int i = 1; i <= 2 * reach; i++) {
        double value = middle[i - reach][component];
        for (int k = 0; k < i && k <= reach; k++) {
            double held = lowest[k];
            lowest[k] = held < value ? held : value;
            value = held > value ? held : value;
        }
        if (i <= reach)
            lowest[i] = value;
    }
    return lowest[reach];
}

/* The rotation that is nearest to all the others. Unlike a median of components, it ignores signs.
 */
static quat medoid_of(const double *const *middle, int component, int reach)
{
    const double *const *rows = middle - reach;
    double distances[WIDEST_MEDIAN];
    int best = reach;

    for (int i = 0; i <= 2 * reach; i++) {
        quat own = quat_in_components(rows[i] + component);
        distances[i] = 0;
        for (int k = 0; k < i; k++) {
            double chord =
                sqrt(fabs(1 - fabs(quat_dot(own, quat_in_components(rows[k] + component)))));
            distances[i] += chord;
            distances[k] += chord;
        }
    }
    for (int i = 0; i <= 2 * reach; i++)
        if (distances[i] < distances[best])
            best = i;
    return quat_in_components(rows[best] + component);
}

static void deliver_next(void)
{
    const struct components *components = filter.smoothing->components;
    const double *window[WIDEST_MEDIAN];
    int64_t row = filter.rows_delivered++, after = filter.rows_taken - 1 - row;
    int most = (int)(row < after ? row : after);
    const double **middle = window + most;

    *middle = row_at(row);
    for (int i = 1; i <= most; i++) {
        middle[-i] = row_at(row - i);
        middle[i] = row_at(row + i);
    }
    for (int i = 0; i < components->group_count; i++) {
        int first = components->groups[i].first, end = first + components->groups[i].size;
        if (components->groups[i].type == GROUP_ROTATION)
            quat_to_components(medoid_of(middle, first, reach_of(middle, first, most)),
                               filter.result + first);
        else
            for (int component = first; component < end; component++)
                filter.result[component] =
                    median_of(middle, component, reach_of(middle, component, most));
    }
    filter.smoothing->deliver(filter.result);
}

static void take_row(double span, const double *numbers)
{
    (void)span;
    memcpy(row_at(filter.rows_taken++), numbers,
           (size_t)filter.smoothing->components->count * sizeof *numbers);
    if (filter.rows_taken - filter.rows_delivered > filter.smoothing->width / 2)
        deliver_next();
}

static void end_stretch(void)
{
    while (filter.rows_delivered < filter.rows_taken)
        deliver_next();
    filter.rows_taken = filter.rows_delivered = 0;
}

const struct smoother median_smoother = {begin_clip, take_row, end_stretch};
