#include "format/tables/table-clock.h"

#include "format/lab.h"
#include "format/text.h"

#define MOST_OFF_GRID 0.3 /* periods */

void take_stated_rate(struct reader *reader, const char *cell)
{
    double hertz = cell_number(cell, "a rate");

    if (hertz > 0)
        mocap_set_rate(reader->header, rate_of_hertz(hertz).frames, rate_of_hertz(hertz).seconds);
}

static double nearest_on_grid(struct mocap_rate rate, double time)
{
    return mocap_grid_time(rate, round(time * rate.frames / rate.seconds));
}

/* Times are written in whole milliseconds, or with five decimals or more. */
static double rounding_of(double time)
{
    return fabs(time * 1000 - round(time * 1000)) < 1e-6 ? 0.95e-3 : 1e-5;
}

double snap_to_rate(struct table_clock *clock, double time)
{
    struct mocap_rate rate = clock->rate;

    if (rate.frames == 0)
        return time;
    if (!clock->has_started && fabs(nearest_on_grid(rate, time) - time) > rounding_of(time))
        clock->origin = time;
    clock->has_started = true;
    double snapped = clock->origin + nearest_on_grid(rate, time - clock->origin);
    if (fabs(snapped - time) > fmax(mocap_grid_time(rate, MOST_OFF_GRID), rounding_of(time)) &&
        !clock->has_warned) {
        clock->has_warned = true;
        warn_here("the time %.9g does not fit the stated %g Hz, and becomes %.9g", time,
                  rate.frames / rate.seconds, snapped);
    }
    return snapped;
}

double periods_before_frame(struct table_clock *clock, double frame)
{
    if (frame != floor(frame))
        die_here("the row's frame number is missing, or no whole number");
    if (!clock->has_started)
        clock->origin = frame > 0;
    clock->has_started = true;
    return frame - clock->origin;
}
