#include "signal/time-step.h"

#include "tool/kept-frame.h"
#include "tool/message.h"
#include "tool/options.h"

enum { ROWS_THAT_SHOW_THE_PACE = 4 };

static double stated_gap = NAN;

static struct steps {
    struct mocap_rate rate;
    void (*take)(struct mocap_frame *, struct step);
    double longest; /* NaN while the pace is unknown */
    struct kept_frame first[ROWS_THAT_SHOW_THE_PACE];
    int seen, handed_on; /* of those */
    double origin, time;
    int64_t rows, gaps;
} steps;

void gap_option(void)
{
    stated_gap = number_argument(0, INFINITY);
}

static double longest_step(double period)
{
    return fmax(USUAL_GAP, GAP_IN_PERIODS * period);
}

void begin_steps(const struct mocap_header *in, void (*take)(struct mocap_frame *, struct step))
{
    steps = (struct steps){in->rate, take, .longest = stated_gap};
    if (isnan(stated_gap) && in->rate.frames > 0)
        steps.longest = longest_step(mocap_grid_time(in->rate, 1));
}

static void hand_on(struct mocap_frame *frame)
{
    if (steps.rows == 0)
        steps.origin = frame->time;
    double time = mocap_snap_time(steps.rate, frame->time - steps.origin);
    /* Two rows cannot share a place on the grid. */
    if (time <= steps.time)
        time = frame->time - steps.origin;
    double span = time - steps.time;
    bool is_gap = steps.rows++ == 0 || span > steps.longest + TIME_ROUNDING;

    steps.gaps += is_gap;
    steps.time = time;
    steps.take(frame, (struct step){time, span, is_gap});
}

static double span_before(int row)
{
    return steps.first[row].frame.time - steps.first[row - 1].frame.time;
}

static void settle_pace(double period)
{
    steps.longest = longest_step(period);
    while (steps.handed_on < steps.seen)
        hand_on(&steps.first[steps.handed_on++].frame);
}

/* The median of three steps, or the shorter of two. One alone may as well be a gap. */
static double slow_period(void)
{
    if (steps.seen < 3)
        return 0;
    double shorter = fmin(span_before(1), span_before(2));
    double longer = fmax(span_before(1), span_before(2));
    return steps.seen == 3 ? shorter : fmax(shorter, fmin(longer, span_before(3)));
}

void step_frame(struct mocap_frame *frame)
{
    if (!isnan(steps.longest)) {
        hand_on(frame);
        return;
    }
    keep_frame(&clip_pool, &steps.first[steps.seen++], frame);
    if (steps.seen == 1)
        hand_on(&steps.first[steps.handed_on++].frame);
    else if (longest_step(span_before(steps.seen - 1)) == USUAL_GAP)
        settle_pace(0);
    else if (steps.seen == ROWS_THAT_SHOW_THE_PACE)
        settle_pace(slow_period());
}

void end_steps(void)
{
    if (isnan(steps.longest))
        settle_pace(slow_period());
    if (steps.rows > 1 && steps.gaps == steps.rows && isnan(stated_gap))
        warn_once("all rows are more than %g s apart, so each stands alone; raise that with -g",
                  steps.longest);
}

void require_fillable(struct mocap_rate rate, double span)
{
    if (span > mocap_grid_time(rate, MOST_ROWS_IN_A_STEP))
        die_here(
            "the time jumps by %g s, which is past the limit of %d rows between two input rows",
            span, MOST_ROWS_IN_A_STEP);
}
