/* Rows on a new grid of time. */
#include "body/root-path.h"
#include "signal/interpolate.h"
#include "signal/time-step.h"
#include "tool/frame-queue.h"
#include "tool/kept-frame.h"
#include "tool/tool.h"

static const struct program program = {
    .name = "mocap-resample",
    .options = "g:n:r:z",
    .usage =
        "-r rate [-z] [-g seconds] [file ...]\n"
        "       mocap-resample -n rows [-g seconds] [file ...]\n"
        "Resample a frame stream, starting at each clip's first row.\n"
        "  -r RATE     rows a second: 30, 29.97 or 30000/1001\n"
        "  -z          lay the grid from time 0 instead, as frame numbers need\n"
        "  -n ROWS     this many rows from each clip's first to its last\n" GAP_USAGE};

static struct mocap_rate rate;
static bool counts_from_zero;
static int64_t row_count;

static struct clip {
    const struct mocap_header *in;
    struct interpolator
        *interpolator; /* made when first needed: choosing rows needs no whole rotations */
    struct kept_frame previous;
    double *values, same_time;
    double origin, lead; /* the time of the grid's row 0, and from there to the clip's first row */
    int64_t next_row;
    bool has_rows;
} clip;

/* For -n, the rows wait until the clip's length is known. */
static struct {
    const struct mocap_header *in;
    struct frame_queue *frames;
    double first_time, last_time;
} held;

/* From the clip's first row. */
static double next_time(void)
{
    return mocap_grid_time(rate, (double)clip.next_row) - clip.lead;
}

static double take_row_time(void)
{
    clip.has_rows = true;
    return clip.origin + mocap_grid_time(rate, (double)clip.next_row++);
}

static void emit_rows_before(struct mocap_frame *frame, struct step step)
{
    require_fillable(rate, step.span);
    if (step.is_gap)
        for (int i = 0; i < frame->column_count; i++)
            clip.values[i] = NAN;
    else if (!clip.interpolator)
        clip.interpolator = interpolator_new(&clip_pool, clip.in);
    while (next_time() < step.time - clip.same_time) {
        if (!step.is_gap)
            interpolate_rows(clip.interpolator, mocap_values(&clip.previous.frame),
                             mocap_values(frame), 1 - (step.time - next_time()) / step.span,
                             clip.values);
        emit_values(take_row_time(), clip.values);
    }
}

static void lay_grid(double first_time)
{
    clip.origin = counts_from_zero ? 0 : first_time;
    if (!counts_from_zero)
        return;
    clip.lead = mocap_snap_time(clip.in->rate, first_time);
    double row = floor(clip.lead * rate.frames / rate.seconds);
    if (!(fabs(row) < 1e15))
        die_here("the time %g is past the limit of 1e15 rows from 0; put mocap-edit -z first",
                 first_time);
    for (clip.next_row = (int64_t)row; next_time() < -clip.same_time;)
        clip.next_row++;
}

static void take_step(struct mocap_frame *frame, struct step step)
{
    if (isnan(clip.origin))
        lay_grid(frame->time);
    if (next_time() < step.time - clip.same_time)
        emit_rows_before(frame, step);
    if (next_time() <= step.time + clip.same_time) {
        double time = take_row_time();
        emit_copy(clip.in->rate.frames > 0 && !counts_from_zero ? frame->time : time, frame);
    }
    keep_frame(&clip_pool, &clip.previous, frame);
}

static void begin_clip(const struct mocap_header *in)
{
    struct mocap_header *out = header_with_columns(in);
    /* Times on a grid are known exactly from its first row; others only as they were rounded. */
    bool is_exact = in->rate.frames > 0 && !counts_from_zero && row_count == 0;

    clip = (struct clip){in, .values = CLIP_NEW(double, in->column_count), .origin = NAN};
    clip.same_time = is_exact ? 1e-9 : fmin(TIME_ROUNDING, mocap_grid_time(rate, 0.01));
    if (find_root_path(in).motion && mocap_rate(in) != rate.frames / rate.seconds)
        warn_once(ROOT_MOTION
                  " no longer adds up to the path at another rate; put mocap-resample before "
                  "mocap-align -R");
    begin_steps(in, take_step);
    mocap_set_rate(out, rate.frames, rate.seconds);
    emit_header(out);
}

static void end_clip(void)
{
    end_steps();
    if (!isnan(clip.origin) && !clip.has_rows)
        warn_in_file(
            "the clip lies between two times of the grid, so it has no rows; leave out -z");
}

static void hold_clip(const struct mocap_header *in)
{
    held.in = in;
    held.frames = frame_queue_open(&clip_pool, in->column_count);
    held.first_time = held.last_time = NAN;
}

static void hold_frame(struct mocap_frame *frame)
{
    if (isnan(held.first_time))
        held.first_time = frame->time;
    held.last_time = frame->time;
    enqueue_frame(held.frames, frame);
}

static void resample_held_clip(void)
{
    double length = mocap_snap_time(held.in->rate, held.last_time - held.first_time);

    if (!(length > 0))
        die_here("the clip has fewer than two rows, and so no length for -n to divide");
    double hertz = (double)(row_count - 1) / length;
    rate =
        (struct mocap_rate){fabs(hertz - round(hertz)) < hertz * 1e-14 ? round(hertz) : hertz, 1};
    begin_clip(held.in);
    replay_frames(held.frames, step_frame);
    end_steps();
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 'r')
            rate = rate_argument();
        else if (option == 'n')
            row_count = count_argument(2, INT32_MAX);
        else if (option == 'z')
            counts_from_zero = true;
        else
            gap_option();
    }
    if (row_count > 0 && (rate.frames > 0 || counts_from_zero))
        die_usage("-n gives each clip a grid of its own, so it goes with neither -r nor -z");
    if (row_count > 0)
        return run_filter(&(struct filter){hold_clip, hold_frame, .end_clip = resample_held_clip});
    if (rate.frames == 0)
        die_usage("-r RATE or -n ROWS is required");
    return run_filter(&(struct filter){begin_clip, step_frame, .end_clip = end_clip});
}
