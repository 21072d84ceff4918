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
#include "signal/smoother.h"
#include "tool/message.h"
#include "tool/spool.h"

#include <complex.h>
#include <string.h>

/* A slope, which passes unchanged, and keeps the sums from fading into slow subnormal numbers. */
#define CREEP 1e-100

/* The weight below which the start of a run is forgotten. */
#define FORGOTTEN 1e-20

enum { MOST_PAIRS = HIGHEST_ORDER / 2, COMPONENTS_AT_ONCE = 2 };

struct pair {
    double complex pole, weight;
    double complex decay, gain; /* over the step at hand */
    double *real,
        *imaginary; /* each component's past or future, apart so that the loop vectorises */
    /* For the first sweep: the future at the start of each component's run, and the decay since. */
    struct start {
        double complex future, decay;
    } * starts;
};

struct row {
    double span;   /* from the row before */
    int64_t edges; /* how many runs start or end in that step */
    double components[];
};

static struct {
    const struct smoothing *smoothing;
    int component_count, block_count, pair_count;
    struct pair pairs[MOST_PAIRS];
    double period, duration, periods_in_step;
    int64_t row_count;
    struct row *row, *last_row;
    double *result;
    struct spool *rows, *futures;        /* the result but for the pasts, last row first */
    struct spool *run_ends, *run_starts; /* stacks of the sums there */
    uint64_t stack_top;
} filter;

static void begin_clip(const struct smoothing *smoothing)
{
    filter.smoothing = smoothing;
    filter.component_count = smoothing->components->count;
    filter.block_count = (filter.component_count + COMPONENTS_AT_ONCE - 1) / COMPONENTS_AT_ONCE;
    filter.pair_count = smoothing->order / 2;

    size_t room = (size_t)filter.block_count * COMPONENTS_AT_ONCE;
    for (int i = 0; i < filter.pair_count; i++)
        filter.pairs[i] = (struct pair){.real = CLIP_NEW(double, room),
                                        .imaginary = CLIP_NEW(double, room),
                                        .starts = CLIP_NEW(struct start, room)};
    filter.row = pool_alloc(&clip_pool, 1, sizeof(struct row) + room * sizeof(double));
    filter.last_row = pool_alloc(&clip_pool, 1, sizeof(struct row) + room * sizeof(double));
    filter.result = CLIP_NEW(double, room);
    filter.rows = spool_open(&clip_pool);
    filter.futures = spool_open(&clip_pool);
    filter.run_ends = spool_open(&clip_pool);
    filter.run_starts = spool_open(&clip_pool);
}

static size_t size_of_components(void)
{
    return (size_t)filter.component_count * sizeof(double);
}

static void take_row(double span, const double *numbers)
{
    struct row *row = filter.row;
    int edges = 0;

    for (int component = 0; component < filter.component_count; component++)
        if (isunordered(numbers[component], row->components[component]))
            edges += !isnan(numbers[component]) || !isnan(row->components[component]);
    row->span = span;
    row->edges = edges;
    memcpy(row->components, numbers, size_of_components());
    spool_append(filter.rows, row, sizeof *row + size_of_components());
    filter.duration = filter.row_count++ == 0 ? 0 : filter.duration + span;
}

/* The bilinear transform of the analogue filter's poles, with the cutoff kept in its place. */
static void design(void)
{
    int order = filter.smoothing->order;
    double radius = tan(PI * filter.smoothing->cutoff * filter.period);

    for (int i = 0; i < filter.pair_count; i++) {
        double complex s = radius * cexp((double complex)I * PI * (0.5 + (i + 0.5) / order));
        filter.pairs[i].pole = (1 + s) / (1 - s);
        filter.pairs[i].weight = 1 / (order * (1 - s));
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
    struct row *free_row = filter.last_row;
    size_t size = sizeof *free_row + size_of_components();

    filter.last_row = filter.row;
    filter.row = free_row;
    if (row >= 0 && row < filter.row_count)
        spool_read(filter.rows, (uint64_t)row * size, filter.row, size);
    else
        for (int component = 0; component < filter.component_count; component++)
            filter.row->components[component] = NAN;
}

/* Readies the step that leads to this row, and says whether any run starts or ends in it. */
static bool prepare_step(int64_t number, const struct row *row)
{
    if (number == 0 || number == filter.row_count)
        return true;
    set_step(row->span);
    return row->edges > 0;
}

static bool run_starts(int component)
{
    return isnan(filter.last_row->components[component]) &&
           !isnan(filter.row->components[component]);
}

static bool run_has_ended(int component)
{
    return isnan(filter.row->components[component]) &&
           !isnan(filter.last_row->components[component]);
}

static double complex sum_of(const struct pair *pair, int component)
{
    return pair->real[component] + (double complex)I * pair->imaginary[component];
}

static void set_sum(const struct pair *pair, int component, double complex sum)
{
    pair->real[component] = creal(sum);
    pair->imaginary[component] = cimag(sum);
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

static void step_sums(double *restrict real, double *restrict imaginary, const struct pair *pair,
                      const double *restrict from, const double *restrict to, double creep)
{
    int count = filter.block_count * COMPONENTS_AT_ONCE;
    double complex decay = pair->decay, gain = pair->gain;

    for (int component = 0; component < count; component++) {
        double change = from[component] - to[component] + creep, x = real[component],
               y = imaginary[component];
        real[component] = creal(decay) * x - cimag(decay) * y + creal(gain) * change;
        imaginary[component] = creal(decay) * y + cimag(decay) * x + cimag(gain) * change;
    }
}

static void add_share(double *restrict result, const double *restrict real,
                      const double *restrict imaginary, double complex weight)
{
    int count = filter.block_count * COMPONENTS_AT_ONCE;

    for (int component = 0; component < count; component++)
        result[component] += creal(weight) * real[component] - cimag(weight) * imaginary[component];
}

/* Moves all sums on by a row, in either direction. Outside their runs they become NaN. */
static void advance(double creep)
{
    for (struct pair *pair = filter.pairs; pair < filter.pairs + filter.pair_count; pair++)
        step_sums(pair->real, pair->imaginary, pair, filter.last_row->components,
                  filter.row->components, creep);
}

static void add_shares(void)
{
    for (int i = 0; i < filter.pair_count; i++)
        add_share(filter.result, filter.pairs[i].real, filter.pairs[i].imaginary,
                  filter.pairs[i].weight);
}

/* The first sweep takes the past at a run's start and the future at its end for 0. */
static void solve_ended_runs(void)
{
    for (int component = 0; component < filter.component_count; component++)
        for (int i = 0; i < filter.pair_count && run_has_ended(component); i++) {
            struct start start = filter.pairs[i].starts[component];
            double complex past = sum_of(&filter.pairs[i], component);
            push(filter.run_ends, start.decay == 1 ? 0
                                                   : (start.decay * start.future - past) /
                                                         (1 - start.decay * start.decay));
        }
}

/* Returns whether any start still counts. */
static bool follow_starts(const struct pair *pair)
{
    bool counts = false;

    for (int component = 0; component < filter.component_count; component++) {
        struct start *start = &pair->starts[component];
        double change =
            filter.row->components[component] - filter.last_row->components[component] + CREEP;
        if (run_starts(component)) {
            set_sum(pair, component, 0);
            *start = (struct start){0, 1};
            counts = true;
        } else if (!isnan(change) &&
                   fabs(creal(start->decay)) + fabs(cimag(start->decay)) > FORGOTTEN) {
            start->future += start->decay * pair->gain * change;
            start->decay *= pair->decay;
            counts = true;
        }
    }
    return counts;
}

static void sweep_for_ends(void)
{
    bool has_starts[MOST_PAIRS] = {false};

    move_to_row(-1);
    for (int64_t row = 0; row <= filter.row_count; row++) {
        move_to_row(row);
        bool has_edges = prepare_step(row, filter.row);
        if (has_edges)
            solve_ended_runs();
        advance(-CREEP);
        for (int i = 0; i < filter.pair_count; i++)
            if (has_edges || has_starts[i])
                has_starts[i] = follow_starts(&filter.pairs[i]);
    }
}

/* Rows, components and pairs all go backwards, so that the stacks are popped in the right order. */
static void sweep_for_futures(void)
{
    filter.stack_top = spool_size(filter.run_ends);
    for (int64_t row = filter.row_count - 1; row >= -1; row--) {
        move_to_row(row);
        int top_component =
            prepare_step(row + 1, filter.last_row) ? filter.component_count - 1 : -1;
        for (int component = top_component; component >= 0; component--)
            for (int i = filter.pair_count - 1; i >= 0 && run_has_ended(component); i--)
                push(filter.run_starts, -sum_of(&filter.pairs[i], component));
        advance(CREEP);
        for (int component = top_component; component >= 0; component--)
            for (int i = filter.pair_count - 1; i >= 0 && run_starts(component); i--)
                set_sum(&filter.pairs[i], component, pop(filter.run_ends));
        memcpy(filter.result, filter.row->components, size_of_components());
        add_shares();
        if (row >= 0)
            spool_append(filter.futures, filter.result, size_of_components());
    }
}

static void sweep_for_results(void)
{
    filter.stack_top = spool_size(filter.run_starts);
    for (int64_t row = 0; row < filter.row_count; row++) {
        move_to_row(row);
        bool has_edges = prepare_step(row, filter.row);
        advance(-CREEP);
        for (int component = 0; has_edges && component < filter.component_count; component++)
            for (int i = 0; i < filter.pair_count && run_starts(component); i++)
                set_sum(&filter.pairs[i], component, pop(filter.run_starts));
        spool_read(filter.futures, (uint64_t)(filter.row_count - 1 - row) * size_of_components(),
                   filter.result, size_of_components());
        add_shares();
        filter.smoothing->deliver(filter.result);
    }
}

static void pass_unchanged(void)
{
    for (int64_t row = 0; row < filter.row_count; row++) {
        move_to_row(row);
        filter.smoothing->deliver(filter.row->components);
    }
}

static void end_stretch(void)
{
    struct mocap_rate rate = filter.smoothing->components->header->rate;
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
