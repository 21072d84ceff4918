#include "format/clock.h"

#include "tool/message.h"
#include "tool/param/param-clock.h"
#include "tool/start-time.h"

#include <inttypes.h>

#define LEAST_RESET 1.0   /* seconds back that mean a new clock, not a late frame */
#define LEAST_STEP 0.9e-6 /* the stream's resolution, less the error of a subtraction */

/* No tracker is so slow, but a recorder may repeat a faster one's frames. */
#define COARSE_STEP 0.09

struct clock start_clock(struct mocap_header *header, struct mocap_rate true_rate)
{
    struct clock clock = {header->rate, .period = 1 / 30.0};
    double file_hertz = mocap_rate(header);

    if (file_hertz > 0)
        clock.period = 1 / file_hertz;
    if (true_rate.frames == 0)
        return clock;
    header->rate = true_rate;
    clock.is_stated = true;
    clock.period = mocap_grid_time(true_rate, 1);
    clock.origin = has_recorded_start(header) ? NAN : 0;
    if (mocap_rate(header) == file_hertz)
        return clock;
    clock.true_rate = true_rate;
    if (file_hertz > 0)
        move_params_clock(header, (struct param_clock){0, file_hertz / mocap_rate(header)});
    for (int i = 0; i < header->entity_count; i++)
        if (header->entities[i].kinds & MOCAP_VEL)
            warn_once("-r changes the times, but not the velocities; use mocap-derive after it");
    if (file_hertz == 0 && header->event_count > 0)
        warn_in_file("-r replaces irregular times, but the events keep theirs");
    for (int i = 0; file_hertz > 0 && i < header->event_count; i++)
        header->events[i].time *= file_hertz / mocap_rate(header);
    return clock;
}

double restate_time(struct clock *clock, double time, int64_t index)
{
    if (clock->true_rate.frames == 0)
        return time;
    if (isnan(clock->origin))
        clock->origin = isfinite(time) ? time : 0;
    if (clock->file_rate.frames == 0)
        return clock->origin + mocap_grid_time(clock->true_rate, (double)index);
    time = mocap_snap_time(clock->file_rate, time);
    return mocap_grid_time(clock->true_rate,
                           time * clock->file_rate.frames / clock->file_rate.seconds);
}

bool fix_time(struct clock *clock, double *time)
{
    double stamp = *time, step = stamp + clock->shift - clock->last;

    if (!(fabs(stamp) < 1e12))
        die_here("the frame's time is not a number within the limit of 1e12 seconds");
    if (clock->kept == 0) {
        clock->first = stamp;
    } else if (step < -LEAST_RESET) {
        if (clock->resets++ == 0)
            warn_here("the time stamp goes back by %.6g s; time runs on from the frame before",
                      -step);
        clock->shift_before = clock->shift;
        clock->shift += clock->period - step;
    } else if (fabs(step) < LEAST_STEP && clock->is_stated) {
        clock->shift += clock->period;
        clock->shift_before += clock->period;
    } else if (step < LEAST_STEP) {
        if (clock->dropped++ == 0)
            warn_here("the time stamp %s; the frame is dropped",
                      step > -LEAST_STEP ? "is repeated" : "goes back");
        return false;
    } else if (step > LEAST_RESET && stamp + clock->shift_before >= clock->last + LEAST_STEP) {
        /* The old clock is back, so it was one bad stamp. */
        clock->shift = clock->shift_before;
    } else if (clock->file_rate.frames == 0) {
        clock->period = step;
    }
    *time = clock->last = stamp + clock->shift;
    clock->kept++;
    return true;
}

bool is_too_coarse(const struct clock *clock)
{
    return clock->file_rate.frames == 0 && clock->dropped > clock->kept &&
           clock->last - clock->first >= COARSE_STEP * (double)(clock->kept - 1);
}

void stop_clock(const struct clock *clock)
{
    if (clock->dropped > 1)
        warn_in_file("%" PRId64 " frames in all were dropped for repeated or backward stamps",
                     clock->dropped);
    if (clock->resets > 1)
        warn_in_file("the clock was set back %" PRId64 " times in all", clock->resets);
}

static int significant_digits(const char *text, bool with_trailing_zeros)
{
    int digits = 0, up_to_last_nonzero = 0;

    for (; *text && *text != 'e' && *text != 'E'; text++) {
        digits += is_digit(*text) && (digits > 0 || *text != '0');
        if (is_digit(*text) && *text != '0')
            up_to_last_nonzero = digits;
    }
    return with_trailing_zeros ? digits : up_to_last_nonzero;
}

/* Rounded, or from three digits on also cut off, and perhaps held in a float before that. */
static bool agrees(struct mocap_rate rate, double period, int digits)
{
    double last_digit = pow(10, floor(log10(period)) + 1 - digits);
    double excess = rate.seconds / rate.frames - period, float_error = period * 6e-8;

    return excess >= -last_digit / 2 - float_error &&
           excess <= (digits >= 3 ? last_digit : last_digit / 2) + float_error;
}

static bool find_usual_rate(double period, int digits, struct mocap_rate *rate)
{
    static const struct mocap_rate usual[] = {
        {30, 1},       {60, 1},       {120, 1},      {24, 1},        {25, 1},       {50, 1},
        {100, 1},      {240, 1},      {90, 1},       {15, 1},        {12, 1},       {48, 1},
        {125, 1},      {150, 1},      {180, 1},      {200, 1},       {250, 1},      {300, 1},
        {360, 1},      {480, 1},      {72, 1},       {75, 1},        {96, 1},       {144, 1},
        {960, 1},      {30000, 1001}, {60000, 1001}, {120000, 1001}, {24000, 1001}, {48000, 1001},
        {240000, 1001}};

    for (size_t i = 0; i < COUNT_OF(usual); i++) {
        *rate = usual[i];
        if (agrees(*rate, period, digits))
            return true;
    }
    *rate = (struct mocap_rate){round(1 / period), 1};
    return digits >= 4 && rate->frames > 0 && agrees(*rate, period, digits);
}

struct mocap_rate rate_of_period(const char *text, double period)
{
    int written = significant_digits(text, true), unpadded = significant_digits(text, false);
    double inverse = 1 / period;
    struct mocap_rate rate;

    if (fabs(inverse - round(inverse)) < inverse * 1e-12)
        return (struct mocap_rate){round(inverse), 1};
    if ((written >= 2 && find_usual_rate(period, written, &rate)) ||
        (unpadded >= 3 && find_usual_rate(period, unpadded, &rate)))
        return rate;
    /* Two divisions leave 29.97 a little off. */
    double tidy = round(inverse * 1e9) / 1e9;
    return (struct mocap_rate){fabs(inverse - tidy) < inverse * 1e-14 ? tidy : inverse, 1};
}
