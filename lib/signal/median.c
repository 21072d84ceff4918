/* A centred median, whose window shrinks on both sides near an end so that it never lags. */
#include "signal/smoother.h"
#include "tool/memory.h"

#include <string.h>

/* The rows from `first` up to `end`, which only ever move on. */
struct window {
    int64_t first, end;
    double *items; /* a number's values in order, or by row a rotation's distances to the others */
};

static struct {
    const struct smoothing *smoothing;
    int ring_size; /* one more than the width, for the row that leaves */
    double *ring, *result;
    struct window *windows; /* by component */
    int64_t rows_taken, rows_delivered;
} filter;

static void begin_clip(const struct smoothing *smoothing)
{
    int count = smoothing->components->count;

    filter.smoothing = smoothing;
    filter.ring_size = smoothing->width + 1;
    filter.ring = CLIP_NEW(double, filter.ring_size *count);
    filter.result = CLIP_NEW(double, count);
    filter.windows = CLIP_NEW(struct window, count);
    double *items = CLIP_NEW(double, filter.ring_size *count);
    for (int i = 0; i < count; i++, items += filter.ring_size)
        filter.windows[i].items = items;
}

static int slot_of(int64_t row)
{
    return (int)(row % filter.ring_size);
}

static double *row_in(int slot)
{
    return filter.ring + (ptrdiff_t)slot * filter.smoothing->components->count;
}

static double *row_at(int64_t row)
{
    return row_in(slot_of(row));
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

static void sort_in(struct window *window, int component, int64_t row, bool enters)
{
    double value = row_at(row)[component], *items = window->items;
    size_t count = (size_t)(window->end - window->first), place = 0;

    /* Counting has no branches, which noise would make unpredictable. */
    for (size_t i = 0; i < count; i++)
        place += items[i] < value;
    memmove(items + place + enters, items + place + !enters,
            (count - place - !enters) * sizeof *items);
    if (enters)
        items[place] = value;
}

/* Distances are whole numbers, so that taking one away leaves no rounding behind. */
static void sum_distances(struct window *window, int component, int64_t row, bool enters)
{
    quat own = quat_in_components(row_at(row) + component);
    int slot = slot_of(window->first);
    double sum = 0;

    for (int64_t other = window->first; other < window->end; other++) {
        double cosine = fabs(quat_dot(own, quat_in_components(row_in(slot) + component)));
        double chord = (double)(int64_t)(sqrt(fabs(1 - cosine)) * 0x1p40);
        window->items[slot] += enters ? chord : -chord;
        sum += chord;
        slot = slot + 1 == filter.ring_size ? 0 : slot + 1;
    }
    window->items[slot_of(row)] = sum;
}

static struct window *slide(int component, int64_t row, int reach,
                            void (*update)(struct window *, int, int64_t, bool))
{
    struct window *window = &filter.windows[component];

    if (reach == 0 || window->end <= row - reach || window->end == window->first)
        window->first = window->end = row - reach;
    for (; window->first < row - reach; window->first++)
        update(window, component, window->first, false);
    for (; reach > 0 && window->end <= row + reach; window->end++)
        update(window, component, window->end, true);
    return window;
}

static double median_of(int64_t row, int component, int reach)
{
    const struct window *window = slide(component, row, reach, sort_in);
    return reach > 0 ? window->items[reach] : row_at(row)[component];
}

/* The rotation that is nearest to all the others. Unlike a median of components, it ignores signs.
 */
static quat medoid_of(int64_t row, int component, int reach)
{
    const struct window *window = slide(component, row, reach, sum_distances);
    int best = slot_of(row), slot = slot_of(window->first);

    for (int64_t other = window->first; other < window->end; other++) {
        best = window->items[slot] < window->items[best] ? slot : best;
        slot = slot + 1 == filter.ring_size ? 0 : slot + 1;
    }
    return quat_in_components(row_in(best) + component);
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
            quat_to_components(medoid_of(row, first, reach_of(middle, first, most)),
                               filter.result + first);
        else
            for (int component = first; component < end; component++)
                filter.result[component] =
                    median_of(row, component, reach_of(middle, component, most));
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
