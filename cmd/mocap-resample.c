/* Rows on a new grid of time. */
#include "tool/blend.h"
#include "tool/kept-frame.h"
#include "tool/tool.h"

#define USUAL_GAP 0.25
#define GAP_IN_PERIODS 1.5 /* so that a slow source is not all gaps */

enum { MOST_ROWS_IN_A_GAP = 1000000 };

static const struct program program = {
    .name = "mocap-resample",
    .options = "g:r:",
    .usage =
        "-r rate [-g seconds] [file ...]\n"
        "Resample a frame stream, starting at each clip's first row.\n"
        "  -r RATE     rows a second: 30, 29.97 or 30000/1001\n"
        "  -g SECONDS  the longest gap to bridge (0.25, or 1.5 periods of a slow source)\n"};

static struct mocap_rate rate;
static double stated_gap = NAN;

/* Times count from the clip's first row. */
static struct {
    const struct mocap_header *in;
    struct blender *blender;
    struct kept_frame previous;
    double *values, *missing;
    double origin, previous_time, longest_gap, same_time;
    int64_t rows_read, rows_written, gaps;
} clip;

static void begin_clip(const struct mocap_header *in)
{
    struct mocap_header *out = header_with_columns(in);
    bool is_regular = in->rate.frames > 0;
    double period = is_regular ? mocap_grid_time(in->rate, 1) : 0;

    clip.in = in;
    clip.blender = blender_new(&clip_pool, in);
    clip.previous = (struct kept_frame){0};
    clip.values = CLIP_NEW(double, in->column_count);
    clip.missing = CLIP_NEW(double, in->column_count);
    for (int i = 0; i < in->column_count; i++)
        clip.missing[i] = NAN;
    clip.longest_gap = isnan(stated_gap) ? fmax(USUAL_GAP, GAP_IN_PERIODS * period) : stated_gap;
    /* Times on a grid are known exactly; others only as they were rounded. */
    clip.same_time = is_regular ? 1e-9 : fmin(1e-6, mocap_grid_time(rate, 0.01));
    clip.rows_read = clip.rows_written = clip.gaps = 0;
    out->rate = rate;
    emit_header(out);
}

static void take_frame(struct mocap_frame *frame)
{
    if (clip.rows_read++ == 0) {
        clip.origin = frame->time;
        clip.previous_time = 0;
    }
    double time = mocap_snap_time(clip.in->rate, frame->time - clip.origin), due;
    double span = time - clip.previous_time;
    bool is_gap = span > clip.longest_gap + 1e-6;

    if (span > mocap_grid_time(rate, MOST_ROWS_IN_A_GAP))
        die_here(
            "the time jumps by %g s, which is past the limit of %d rows between two input rows",
            span, MOST_ROWS_IN_A_GAP);
    clip.gaps += is_gap;
    for (; (due = mocap_grid_time(rate, (double)clip.rows_written)) <= time + clip.same_time;
         clip.rows_written++) {
        if (due >= time - clip.same_time) {
            emit_copy(clip.in->rate.frames > 0 ? frame->time : clip.origin + due, frame);
        } else if (is_gap) {
            emit_values(clip.origin + due, clip.missing);
        } else {
            blend_rows(clip.blender, mocap_values(&clip.previous.frame), mocap_values(frame),
                       (due - clip.previous_time) / span, clip.values);
            emit_values(clip.origin + due, clip.values);
        }
    }
    keep_frame(&clip_pool, &clip.previous, frame);
    clip.previous_time = time;
}

static void end_clip(void)
{
    if (clip.gaps > 1 && clip.gaps == clip.rows_read - 1 && isnan(stated_gap))
        warn_once(
            "all rows are more than %g s apart, so nothing between them is bridged; "
            "raise that with -g",
            clip.longest_gap);
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 'r')
            rate = rate_argument();
        else
            stated_gap = number_argument(0, INFINITY);
    }
    if (rate.frames == 0)
        die_usage("-r RATE is required");
    return run_filter(&(struct filter){begin_clip, take_frame, .end_clip = end_clip});
}
