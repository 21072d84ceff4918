#include "format/timeline.h"

#define ROUNDING 1.01e-6     /* of two times with six decimals */
#define LARGEST_ROUNDING 0.2 /* in periods */

static uint64_t count_of(struct spool *times)
{
    return spool_size(times) / sizeof(double);
}

static double time_of(struct spool *times, uint64_t row)
{
    double time;

    spool_read(times, row * sizeof time, &time, sizeof time);
    return time;
}

static double on_grid(struct mocap_rate rate, double time)
{
    return mocap_grid_time(rate, round(time * rate.frames / rate.seconds));
}

/* The mean step between neighbouring rows, or NaN if most rows have no neighbour. */
static double usual_step(struct spool *times)
{
    uint64_t count = count_of(times), neighbours = 0;
    double least = INFINITY, sum = 0;

    for (uint64_t i = 1; i < count; i++) {
        double step = time_of(times, i) - time_of(times, i - 1);
        least = step > 0 ? fmin(least, step) : least;
    }
    for (uint64_t i = 1; i < count; i++) {
        double step = time_of(times, i) - time_of(times, i - 1);
        if (step > 0 && step < 1.5 * least) {
            sum += step;
            neighbours++;
        }
    }
    return 2 * neighbours >= count - 1 ? sum / (double)neighbours : NAN;
}

static bool fits(struct spool *times, struct mocap_rate rate, double step, double tolerance)
{
    double origin = time_of(times, 0), hertz = rate.frames / rate.seconds;

    if (!(fabs(hertz * step - 1) < 0.25 && hertz <= MOCAP_MAX_RATE && hertz * MOCAP_MAX_RATE >= 1))
        return false;
    for (uint64_t i = 1; i < count_of(times); i++) {
        double time = time_of(times, i) - origin;
        if (!(fabs(time - on_grid(rate, time)) <= tolerance))
            return false;
    }
    return true;
}

/* The likely rate if it fits, or else the simplest that does. */
static bool find_rate(struct spool *times, double step, double tolerance, struct mocap_rate *rate)
{
    double span = time_of(times, count_of(times) - 1) - time_of(times, 0);
    double hertz = round(span / step) / span;
    const struct mocap_rate candidates[] = {*rate,
                                            {round(1 / step), 1},
                                            {round(hertz * 1.001) * 1000, 1001},
                                            {round(hertz * 100) / 100, 1},
                                            {round(hertz * 3), 3},
                                            {1, round(1 / hertz)},
                                            {hertz, 1}};
    /* Any two rows have some rate. */
    size_t count = COUNT_OF(candidates) - (count_of(times) < 4 || tolerance > step / 100);

    for (size_t i = 0; i < count; i++)
        if (fits(times, candidates[i], step, tolerance)) {
            *rate = candidates[i];
            return true;
        }
    return false;
}

void settle_rate(struct reader *reader, struct timeline *timeline)
{
    struct mocap_rate *rate = &reader->header->rate;
    struct spool *times = timeline->times;

    timeline->snaps = false;
    if (!times && reader->options->rate.frames > 0)
        *rate = reader->options->rate;
    if (!times && rate->frames == 0)
        die_in_file("there is no time column%s; state the rate with -r",
                    reader->options->skeleton ? ", and the file of -s has no rate" : "");
    if (!times && reader->options->rate.frames == 0 && reader->has_foreign_reference)
        warn_once(
            "there is no time column, so the %g Hz of the file of -s are assumed; -r states the "
            "rate",
            mocap_rate(reader->header));
    timeline->grid = *rate;
    if (!times || count_of(times) < 2)
        return;

    timeline->origin = time_of(times, 0);
    double largest = fmax(fabs(timeline->origin), fabs(time_of(times, count_of(times) - 1)));
    double step = usual_step(times), error = largest * fmax(timeline->precision, 4e-16);
    if (find_rate(times, step, fmin(ROUNDING + error, step * LARGEST_ROUNDING), rate)) {
        timeline->snaps = timeline->precision > 0;
    } else if (rate->frames > 0 && find_rate(times, step, step * LARGEST_ROUNDING, rate)) {
        timeline->snaps = true;
        warn_once("the times have been rounded, and are put back on a grid of %g Hz",
                  mocap_rate(reader->header));
    } else {
        *rate = (struct mocap_rate){0, 1};
    }
    timeline->grid = *rate;
}

double timeline_at(const struct timeline *timeline, uint64_t row)
{
    struct mocap_rate rate = timeline->grid;

    if (!timeline->times)
        return mocap_grid_time(rate, (double)row);
    double time = time_of(timeline->times, row);
    return timeline->snaps ? timeline->origin + on_grid(rate, time - timeline->origin) : time;
}
