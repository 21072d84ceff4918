/* Each run of so many rows becomes a clip. */
#include "signal/time-step.h"
#include "tool/events.h"
#include "tool/spool.h"
#include "tool/tool.h"

#include <inttypes.h>

enum { LONGEST_WINDOW = 100000, MOST_NAMED = 20 };

static const struct program program = {
    .name = "mocap-window",
    .options = "dn:s:",
    .usage =
        "-n rows [-d] [-s step] [file ...]\n"
        "Cut each clip of a frame stream into windows, each a clip of its own.\n"
        "  -n ROWS     the length of a window\n"
        "  -s STEP     rows from the start of one window to the next (ROWS)\n"
        "  -d          drop windows that have a missing value\n"};

static int64_t length, step, windows, idle_clips;
static bool drops_missing;
static const char *idle_takes = ""; /* the first few, for the warning */

/* Rows fill each spool in turn, so a window is the end of one and the start of the other. */
static struct spool *laps[2];
static struct row {
    double time;
    uint64_t offset;
} * ring;

static struct clip {
    struct mocap_header *out;
    const struct mocap_event *events; /* by time */
    int event_count, events_passed;
    int64_t rows, whole_rows; /* since the last absent row, and the last missing value */
    double period, last_time;
    bool is_due, has_window;
} clip;

static void begin_clip(const struct mocap_header *in)
{
    struct mocap_header *sorted = header_without_columns(in);

    sort_events(sorted);
    clip = (struct clip){header_with_columns(in), sorted->events, sorted->event_count,
                         .period = in->rate.frames > 0 ? mocap_grid_time(in->rate, 1) : 0};
}

static void choose_events(double start, double end)
{
    while (clip.events_passed < clip.event_count && clip.events[clip.events_passed].time < start)
        clip.events_passed++;
    clip.out->event_count = 0;
    for (int i = clip.events_passed; i < clip.event_count && clip.events[i].time < end; i++)
        clip.out->events[clip.out->event_count++] = clip.events[i];
}

static void emit_due_window(double end_time)
{
    if (!clip.is_due)
        return;
    int64_t first = clip.rows - length, lap = first / length;
    const struct row *start = &ring[first % length];

    choose_events(start->time - SAME_TIME, end_time - SAME_TIME);
    emit_header(clip.out);
    put_spool_from(laps[lap % 2], start->offset);
    if (first % length > 0)
        put_spool(laps[(lap + 1) % 2]);
    clip.is_due = false;
    clip.has_window = true;
    windows++;
}

static bool has_missing_value(struct mocap_frame *frame)
{
    const double *values = mocap_values(frame);

    for (int i = 0; i < frame->column_count; i++)
        if (isnan(values[i]))
            return true;
    return false;
}

static void keep_row(const struct mocap_frame *frame)
{
    struct spool *lap = laps[clip.rows / length % 2];

    if (clip.rows % length == 0)
        spool_clear(lap);
    ring[clip.rows++ % length] = (struct row){frame->time, spool_size(lap)};
    spool_append(lap, frame->text, frame->ends[frame->column_count]);
    spool_append(lap, "\n", 1);
    clip.last_time = frame->time;
}

static void take_frame(struct mocap_frame *frame)
{
    bool skips_rows = clip.rows > 0 && clip.period > 0 &&
                      frame->time - clip.last_time > GAP_IN_PERIODS * clip.period;

    emit_due_window(skips_rows ? clip.last_time + clip.period : frame->time);
    if (skips_rows) {
        warn_once(
            "rows are absent after %g s, and no window spans absent rows; "
            "mocap-fill or mocap-resample puts them in",
            clip.last_time);
        clip.rows = clip.whole_rows = 0;
    }
    keep_row(frame);
    clip.whole_rows = drops_missing && has_missing_value(frame) ? 0 : clip.whole_rows + 1;
    clip.is_due = clip.whole_rows >= length && (clip.rows - length) % step == 0;
    /* Only the next row tells which events are the window's; without any, nothing need wait. */
    if (clip.event_count == 0)
        emit_due_window(frame->time);
}

static void end_clip(void)
{
    emit_due_window(clip.last_time + fmax(clip.period, TIME_ROUNDING));
    const char *take = mocap_meta(clip.out, "source");
    if (!clip.has_window && idle_clips++ < MOST_NAMED && take)
        idle_takes =
            pool_format(&run_pool, "%s%s%.200s", idle_takes, *idle_takes ? ", " : ", from ", take);
}

static void end_input(void)
{
    const char *whole = drops_missing ? " without a missing value" : "";

    if (windows == 0)
        die("no clip has a window of %" PRId64 " rows%s, so there is nothing to write; lower -n",
            length, whole);
    if (idle_clips > 0)
        warning("left out %" PRId64 " clip%s with no window of %" PRId64 " rows%s%s%s", idle_clips,
                idle_clips == 1 ? "" : "s", length, whole, idle_takes,
                *idle_takes && idle_clips > MOST_NAMED ? "..." : "");
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 'n')
            length = limited_argument(LONGEST_WINDOW);
        else if (option == 's')
            step = count_argument(1, INT32_MAX);
        else
            drops_missing = true;
    }
    if (length == 0)
        die_usage("-n ROWS is required");
    if (step == 0)
        step = length;
    ring = POOL_NEW(&run_pool, struct row, length);
    for (size_t i = 0; i < COUNT_OF(laps); i++)
        laps[i] = spool_open(&run_pool);
    return run_filter(&(struct filter){begin_clip, take_frame, end_clip, .end_input = end_input});
}
