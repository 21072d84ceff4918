/* A centred median, whose window shrinks on both sides near an end so that it never lags. */
#include "tool/memory.h"
#include "tool/smoother.h"

#include <string.h>

static struct {
    const struct smoothing *smoothing;
    double *ring, *result;
    int64_t rows_taken, rows_delivered;
} filter;

static void begin_clip(const struct smoothing *smoothing)
{
    filter.smoothing = smoothing;
    filter.ring = CLIP_NEW(double, smoothing->width * smoothing->lanes->count);
    filter.result = CLIP_NEW(double, smoothing->lanes->count);
}

static double *row_at(int64_t row)
{
    return filter.ring + row % filter.smoothing->width * filter.smoothing->lanes->count;
}

/* How many rows on each side of *middle have this lane, up to `most`. */
static int reach_of(const double *const *middle, int lane, int most)
{
    int reach = 0;

    if (isnan((*middle)[lane]))
        return 0;
    while (reach < most && !isnan(middle[-reach - 1][lane] + middle[reach + 1][lane]))
        reach++;
    return reach;
}

/* Sorts the lower half without branches, which noise would make unpredictable. */
static double median_of(const double *const *middle, int lane, int reach)
{
    double lowest[WIDEST_MEDIAN / 2 + 1];

    lowest[0] = middle[-reach][lane];
    for (int i = 1; i <= 2 * reach; i++) {
        double value = middle[i - reach][lane];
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
static quat medoid_of(const double *const *middle, int lane, int reach)
{
    const double *const *rows = middle - reach;
    double distances[WIDEST_MEDIAN];
    int best = reach;

    for (int i = 0; i <= 2 * reach; i++) {
        quat own = quat_in_lanes(rows[i] + lane);
        distances[i] = 0;
        for (int k = 0; k < i; k++) {
            double chord = sqrt(fabs(1 - fabs(quat_dot(own, quat_in_lanes(rows[k] + lane)))));
            distances[i] += chord;
            distances[k] += chord;
        }
    }
    for (int i = 0; i <= 2 * reach; i++)
        if (distances[i] < distances[best])
            best = i;
    return quat_in_lanes(rows[best] + lane);
}

static void deliver_next(void)
{
    const struct lanes *lanes = filter.smoothing->lanes;
    const double *window[WIDEST_MEDIAN];
    int64_t row = filter.rows_delivered++, after = filter.rows_taken - 1 - row;
    int most = (int)(row < after ? row : after);
    const double **middle = window + most;

    *middle = row_at(row);
    for (int i = 1; i <= most; i++) {
        middle[-i] = row_at(row - i);
        middle[i] = row_at(row + i);
    }
    for (int i = 0; i < lanes->strand_count; i++) {
        int first = lanes->strands[i].first, end = first + lanes->strands[i].size;
        if (lanes->strands[i].type == STRAND_ROTATION)
            quat_to_lanes(medoid_of(middle, first, reach_of(middle, first, most)),
                          filter.result + first);
        else
            for (int lane = first; lane < end; lane++)
                filter.result[lane] = median_of(middle, lane, reach_of(middle, lane, most));
    }
    filter.smoothing->deliver(filter.result);
}

static void take_row(double span, const double *numbers)
{
    (void)span;
    memcpy(row_at(filter.rows_taken++), numbers,
           (size_t)filter.smoothing->lanes->count * sizeof *numbers);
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
