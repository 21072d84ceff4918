/*
 * Filtering forwards and then backwards equals, by partial fractions,
 *
 *     y[n] = x[n] + the sum over the pole pairs of Re(weight (past[n] + future[n]))
 *     past[n]   = pole past[n-1]   - (x[n] - x[n-1])
 *     future[n] = pole future[n+1] + (x[n+1] - x[n])
 *
 * Only differences enter, so a constant passes exactly however large it is. To continue a run of
 * known values beyond its ends by point reflection is to ask for past = -future at both. A first
 * sweep solves that exactly, so no run needs padding or is too short, and a straight line is kept.
 */
#include "tool/message.h"
#include "tool/smoother.h"
#include "tool/spool.h"

#include <complex.h>
#include <string.h>

/* A slope, which passes unchanged, and keeps the sums from fading into slow subnormal numbers. */
#define CREEP 1e-100

enum { MOST_PAIRS = HIGHEST_ORDER / 2 };

struct pair {
    double complex pole, weight;
    double complex decay, gain; /* over the step at hand */
};

/* A lane's sums, for one pair. The last two serve the first sweep. */
struct sums {
    double complex running, from_start, decay_from_start;
};

/* A row is its lanes, and then the span from the row before. */
static struct {
    const struct smoothing *smoothing;
    int lane_count, pair_count;
    struct pair pairs[MOST_PAIRS];
    struct sums *sums;
    double period, duration, periods_in_step;
    int64_t row_count;
    double *row, *last_row, *result;
    struct spool *rows, *futures;        /* the futures' share of the result, last row first */
    struct spool *run_ends, *run_starts; /* stacks of the sums there */
    uint64_t stack_top;
} filter;

static void begin_clip(const struct smoothing *smoothing)
{
    int count = smoothing->lanes->count;

    filter.smoothing = smoothing;
    filter.lane_count = count;
    filter.pair_count = smoothing->order / 2;
    filter.sums = CLIP_NEW(struct sums, count * filter.pair_count);
    filter.row = CLIP_NEW(double, count + 1);
    filter.last_row = CLIP_NEW(double, count + 1);
    filter.result = CLIP_NEW(double, count);
    filter.rows = spool_open(&clip_pool);
    filter.futures = spool_open(&clip_pool);
    filter.run_ends = spool_open(&clip_pool);
    filter.run_starts = spool_open(&clip_pool);
}

static size_t size_of_lanes(void)
{
    return (size_t)filter.lane_count * sizeof(double);
}

static void take_row(double span, const double *numbers)
{
    spool_append(filter.rows, numbers, size_of_lanes());
    spool_append(filter.rows, &span, sizeof span);
    filter.duration = filter.row_count++ == 0 ? 0 : filter.duration + span;
}

/* The bilinear transform of the analogue filter's poles, with the cutoff kept in its place. */
static void design(void)
{
    int order = filter.smoothing->order;
    double radius = tan(PI * filter.smoothing->cutoff * filter.period);

    for (int i = 0; i < filter.pair_count; i++) {
        double complex s = radius * cexp((double complex)I * PI * (0.5 + (i + 0.5) / order));
        filter.pairs[i] = (struct pair){(1 + s) / (1 - s), .weight = 1 / (order * (1 - s))};
    }
    filter.periods_in_step = 0;
}

/* A step of any length acts as so many periods along a straight line. */
static void set_step(double span)
{
    double periods = span / filter.period;

    if (fabs(periods - filter.periods_in_step) < 1e-9 * periods)
        return;
    filter.periods_in_step = periods;
    for (int i = 0; i < filter.pair_count; i++) {
        struct pair *pair = &filter.pairs[i];
        pair->decay = cexp(periods * clog(pair->pole));
        pair->gain = (1 - pair->decay) / ((1 - pair->pole) * periods);
    }
}

/* All is missing before the first row and after the last. */
static void move_to_row(int64_t row)
{
    double *free_row = filter.last_row;
    size_t size = size_of_lanes() + sizeof(double);

    filter.last_row = filter.row;
    filter.row = free_row;
    if (row >= 0 && row < filter.row_count)
        spool_read(filter.rows, (uint64_t)row * size, filter.row, size);
    else
        for (int i = 0; i <= filter.lane_count; i++)
            filter.row[i] = NAN;
}

static void push(struct spool *stack, double complex sum)
{
    spool_append(stack, &sum, sizeof sum);
}

static double complex pop(struct spool *stack)
{
    double complex sum;

    filter.stack_top -= sizeof sum;
    spool_read(stack, filter.stack_top, &sum, sizeof sum);
    return sum;
}

static double real_product(double complex a, double complex b)
{
    return creal(a) * creal(b) - cimag(a) * cimag(b);
}

static double complex future_at_end(const struct sums *sums)
{
    double complex decay = sums->decay_from_start;
    return decay == 1 ? 0 : (sums->running + decay * sums->from_start) / (1 - decay * decay);
}

static void measure_runs(struct pair pair, struct sums *sums)
{
    for (int lane = 0; lane < filter.lane_count; lane++, sums++) {
        double change = filter.row[lane] - filter.last_row[lane] + CREEP;
        if (!isunordered(filter.row[lane], filter.last_row[lane])) {
            double complex input = pair.gain * change, decay = sums->decay_from_start;
            sums->running = pair.decay * sums->running + input;
            if (fabs(creal(decay)) + fabs(cimag(decay)) > 1e-20) {
                sums->from_start += decay * input;
                sums->decay_from_start = decay * pair.decay;
            }
        } else if (!isnan(filter.row[lane])) {
            *sums = (struct sums){0, 0, 1};
        } else if (!isnan(filter.last_row[lane])) {
            push(filter.run_ends, future_at_end(sums));
        }
    }
}

/*
 * Moves a lane's running sum on by a row, in either direction, and returns its share of the result.
 * A run starts from the stack `starts`, and leaves what the other direction starts from in `ends`.
 */
static inline double advance(struct pair pair, struct sums *sums, int lane, double creep,
                             struct spool *starts, struct spool *ends)
{
    double change = filter.last_row[lane] - filter.row[lane] + creep;

    if (!isunordered(filter.row[lane], filter.last_row[lane]))
        sums->running = pair.decay * sums->running + pair.gain * change;
    else if (!isnan(filter.row[lane]))
        sums->running = pop(starts);
    else if (ends && !isnan(filter.last_row[lane]))
        push(ends, -sums->running);
    return real_product(pair.weight, sums->running);
}

static struct sums *sums_of(int pair)
{
    return filter.sums + (ptrdiff_t)pair * filter.lane_count;
}

static void sweep_for_ends(void)
{
    move_to_row(-1);
    for (int64_t row = 0; row <= filter.row_count; row++) {
        move_to_row(row);
        if (row > 0 && row < filter.row_count)
            set_step(filter.row[filter.lane_count]);
        for (int i = 0; i < filter.pair_count; i++)
            measure_runs(filter.pairs[i], sums_of(i));
    }
}

/* Rows, pairs and lanes all go backwards, so that the stacks are popped in the right order. */
static void sweep_for_futures(void)
{
    filter.stack_top = spool_size(filter.run_ends);
    for (int64_t row = filter.row_count - 1; row >= -1; row--) {
        move_to_row(row);
        if (row >= 0 && row < filter.row_count - 1)
            set_step(filter.last_row[filter.lane_count]);
        memset(filter.result, 0, size_of_lanes());
        for (int i = filter.pair_count - 1; i >= 0; i--) {
            struct pair pair = filter.pairs[i];
            struct sums *sums = sums_of(i);
            for (int lane = filter.lane_count - 1; lane >= 0; lane--)
                filter.result[lane] +=
                    advance(pair, &sums[lane], lane, CREEP, filter.run_ends, filter.run_starts);
        }
        if (row >= 0)
            spool_append(filter.futures, filter.result, size_of_lanes());
    }
}

static void sweep_for_results(void)
{
    filter.stack_top = spool_size(filter.run_starts);
    for (int64_t row = 0; row < filter.row_count; row++) {
        move_to_row(row);
        if (row > 0)
            set_step(filter.row[filter.lane_count]);
        spool_read(filter.futures, (uint64_t)(filter.row_count - 1 - row) * size_of_lanes(),
                   filter.result, size_of_lanes());
        for (int i = 0; i < filter.pair_count; i++) {
            struct pair pair = filter.pairs[i];
            struct sums *sums = sums_of(i);
            for (int lane = 0; lane < filter.lane_count; lane++)
                filter.result[lane] +=
                    advance(pair, &sums[lane], lane, -CREEP, filter.run_starts, NULL);
        }
        for (int lane = 0; lane < filter.lane_count; lane++)
            filter.result[lane] += filter.row[lane];
        filter.smoothing->deliver(filter.result);
    }
}

static void pass_unchanged(void)
{
    for (int64_t row = 0; row < filter.row_count; row++) {
        move_to_row(row);
        filter.smoothing->deliver(filter.row);
    }
}

static void end_stretch(void)
{
    struct mocap_rate rate = filter.smoothing->lanes->header->rate;
    double cutoff = filter.smoothing->cutoff;

    filter.period = rate.frames > 0 ? mocap_grid_time(rate, 1)
                                    : filter.duration / fmax(1, (double)filter.row_count - 1);
    if (filter.row_count <= 2) {
        pass_unchanged();
    } else if (cutoff * filter.period >= 0.5) {
        warn_once("rows that come at %.3g Hz hold nothing above %g Hz, and are left as they are",
                  1 / filter.period, cutoff);
        pass_unchanged();
    } else {
        design();
        sweep_for_ends();
        sweep_for_futures();
        sweep_for_results();
    }
    filter.row_count = 0;
    spool_clear(filter.rows);
    spool_clear(filter.futures);
    spool_clear(filter.run_ends);
    spool_clear(filter.run_starts);
}

const struct smoother butterworth_smoother = {begin_clip, take_row, end_stretch};
