/* Rows on a new grid of time. */
#include "body/root-path.h"
#include "signal/interpolate.h"
#include "signal/time-step.h"
#include "tool/kept-frame.h"
#include "tool/tool.h"

static const struct program program = {
    .name = "mocap-resample",
    .options = "g:r:",
    .usage =
        "-r rate [-g seconds] [file ...]\n"
        "Resample a frame stream, starting at each clip's first row.\n"
        "  -r RATE     rows a second: 30, 29.97 or 30000/1001\n" GAP_USAGE};

static struct mocap_rate rate;

static struct clip {
    const struct mocap_header *in;
    struct interpolator
        *interpolator; /* made when first needed: choosing rows needs no whole rotations */
    struct kept_frame previous;
    double *values, origin, same_time;
    int64_t rows_written;
} clip;

/* From the clip's first row. */
static double next_time(void)
{
    return mocap_grid_time(rate, (double)clip.rows_written);
}

static void emit_rows_before(struct mocap_frame *frame, struct step step)
{
    require_fillable(rate, step.span);
    if (step.is_gap)
        for (int i = 0; i < frame->column_count; i++)
            clip.values[i] = NAN;
    else if (!clip.interpolator)
        clip.interpolator = interpolator_new(&clip_pool, clip.in);
    for (; next_time() < step.time - clip.same_time; clip.rows_written++) {
        if (!step.is_gap)
            interpolate_rows(clip.interpolator, mocap_values(&clip.previous.frame),
                             mocap_values(frame), 1 - (step.time - next_time()) / step.span,
                             clip.values);
        emit_values(clip.origin + next_time(), clip.values);
    }
}

static void take_step(struct mocap_frame *frame, struct step step)
{
    if (clip.rows_written == 0)
        clip.origin = frame->time;
    if (next_time() < step.time - clip.same_time)
        emit_rows_before(frame, step);
    if (next_time() <= step.time + clip.same_time) {
        emit_copy(clip.in->rate.frames > 0 ? frame->time : clip.origin + next_time(), frame);
        clip.rows_written++;
    }
    keep_frame(&clip_pool, &clip.previous, frame);
}

static void begin_clip(const struct mocap_header *in)
{
    struct mocap_header *out = header_with_columns(in);

    clip = (struct clip){in, .values = CLIP_NEW(double, in->column_count)};
    /* Times on a grid are known exactly; others only as they were rounded. */
    clip.same_time = in->rate.frames > 0 ? 1e-9 : fmin(TIME_ROUNDING, mocap_grid_time(rate, 0.01));
    if (find_root_path(in).motion && mocap_rate(in) != rate.frames / rate.seconds)
        warn_once(ROOT_MOTION
                  " no longer adds up to the path at another rate; put mocap-resample before "
                  "mocap-align -R");
    begin_steps(in, take_step);
    out->rate = rate;
    emit_header(out);
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 'r')
            rate = rate_argument();
        else
            gap_option();
    }
    if (rate.frames == 0)
        die_usage("-r RATE is required");
    return run_filter(&(struct filter){begin_clip, step_frame, .end_clip = end_steps});
}
