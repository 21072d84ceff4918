#include "tool/start-time.h"

#include "mocapio/number.h"
#include "tool/choose.h"
#include "tool/iso-time.h"
#include "tool/message.h"
#include "tool/param/param-clock.h"

#include <string.h>

/* 2001 as Unix time. No computer has been up for so long. */
#define EARLIEST_DATE 1e9

/* Assumed for a take without a rate, as those with a recorded clock are mostly a Kinect's. */
#define USUAL_RATE 30.0

static double calendar_start(const struct mocap_header *header)
{
    const char *text = mocap_meta(header, "start");
    int64_t microseconds;

    return text && parse_iso_time(text, &microseconds) ? (double)microseconds / 1e6 : NAN;
}

static double system_start(const struct mocap_header *header, struct mocap_frame *row)
{
    for (int i = 0; row && i < header->column_count; i++)
        if (strcmp(without_subject(header->columns[i].name), SYSTEM_TIME) == 0)
            return mocap_values(row)[i] / 1e3 - row->time;
    return NAN;
}

struct start_time clip_start(const struct mocap_header *header, struct mocap_frame *first_row)
{
    struct start_time start = {calendar_start(header), system_start(header, first_row)};

    if (isnan(start.calendar) && start.system >= EARLIEST_DATE)
        start.calendar = start.system;
    return start;
}

double start_offset(struct start_time reference, struct start_time take)
{
    double offset = take.calendar - reference.calendar;

    return round((isnan(offset) ? take.system - reference.system : offset) * 1e6) / 1e6;
}

double required_start_offset(struct start_time reference, struct start_time take)
{
    double offset = start_offset(reference, take);

    if (isnan(offset))
        die_in_file(
            "the takes share no recorded clock: each needs a #meta start such as "
            "2020-03-12T17:18:51Z, or system_time.s in its first row");
    return offset;
}

bool offset_matters(const struct mocap_header *reference, double offset)
{
    return fabs(offset) > 0.5 / (reference->rate.frames > 0 ? mocap_rate(reference) : USUAL_RATE);
}

double device_stamp(const struct mocap_header *header)
{
    const char *text = mocap_meta(header, DEVICE_STAMP);
    double stamp;

    return text && mocap_parse_cell(text, strlen(text), &stamp) ? stamp : NAN;
}

void set_device_stamp(struct mocap_header *header, double stamp)
{
    char text[MOCAP_NUMBER_ROOM + 1];

    *mocap_print_trimmed(text, stamp, 3) = '\0';
    mocap_set_meta(header, DEVICE_STAMP, text);
}

bool has_recorded_start(const struct mocap_header *header)
{
    return !isnan(calendar_start(header)) || !isnan(device_stamp(header));
}

void shift_clip(struct mocap_header *header, double seconds)
{
    double microseconds = round(calendar_start(header) * 1e6) - round(seconds * 1e6);

    for (int i = 0; i < header->event_count; i++)
        header->events[i].time += seconds;
    move_params_clock(header, (struct param_clock){seconds, 1});
    if (seconds != 0 && isfinite(device_stamp(header) - seconds * 1e3))
        set_device_stamp(header, device_stamp(header) - seconds * 1e3);
    if (seconds == 0 || isnan(microseconds))
        return;
    const char *text = iso_time_text(&clip_pool, microseconds);
    mocap_set_meta(header, "start", text ? text : "unknown");
}
