/* Take out noise or spikes. */
#include "signal/smoother.h"
#include "signal/time-step.h"
#include "tool/frame-queue.h"
#include "tool/tool.h"

#define LOWEST_CUTOFF 1e-6

static const struct program program = {
    .name = "mocap-smooth",
    .options = "b:c:e:g:j:Ll:M:n:x:",
    .usage =
        "-l hz [-n order] | -M rows | -e hz [-b beta]\n"
        "           [-L] [-g seconds] [-j names] [-x names] [-c kinds] [file ...]\n"
        "Smooth a frame stream.\n"
        "  -l HZ       a Butterworth low-pass without lag, whose gain at HZ is a half\n"
        "  -n ORDER    its order in each direction: 2, 4, 6 or 8 (2)\n"
        "  -M ROWS     a median of an odd number of rows, against spikes\n"
        "  -e HZ       a One Euro filter, for live use, with this cutoff at rest\n"
        "  -b BETA     the rise of its cutoff, in Hz for each m/s or rad/s (5)\n"
        "  -L          loose bones: smooth each position by itself\n" GAP_USAGE
        "  -j NAMES    smooth only these: globs with commas between them\n"
        "  -x NAMES    do not smooth these\n"
        "  -c KINDS    smooth only these of pos,rot,vel,force,scalar\n"};

static struct choice choice = CHOICE_OF_ALL;
static const struct smoother *smoother;
static struct smoothing smoothing = {.order = 2, .beta = 5};
static bool keeps_bones = true;

static struct components *components;
static struct frame_queue *waiting; /* for their times and their other columns */
static double *numbers, *values;

static void emit_smoothed(const double *smoothed)
{
    struct mocap_frame *frame = dequeue_frame(waiting);

    components_to_row(components, smoothed, values);
    emit_mixed(frame->time, values, frame);
}

static void take_step(struct mocap_frame *frame, struct step step)
{
    if (step.is_gap)
        smoother->end_stretch();
    row_to_components(components, mocap_values(frame), numbers);
    enqueue_text(waiting, frame);
    smoother->take_row(step.span, numbers);
}

static struct curves curves_to_smooth(const struct mocap_header *in)
{
    struct curves chosen = choose_curves(&choice, in), kept = {chosen.items, 0};
    bool names_scalars = choice.kinds != MOCAP_ALL_KINDS;

    for (int i = 0; i < chosen.count; i++) {
        enum curve_type type = chosen.items[i].type;
        if (type <= CURVE_SIGNAL || (type == CURVE_OPAQUE && names_scalars))
            kept.items[kept.count++] = chosen.items[i];
    }
    if (kept.count == 0 && chosen.count > 0)
        warn_once(
            "nothing is smoothed: confidences and flags never are, and clocks and unknown fields "
            "only with -c scalar");
    return kept;
}

static void begin_clip(const struct mocap_header *in)
{
    struct mocap_header *out = header_with_columns(in);
    struct curves curves = curves_to_smooth(in);
    int copied = in->column_count;

    if (smoother == &butterworth_smoother && in->rate.frames > 0 &&
        smoothing.cutoff >= mocap_rate(in) / 2)
        die_here("-l %g is not below half of the rate, %g Hz; lower it", smoothing.cutoff,
                 mocap_rate(in));
    for (int i = 0; i < curves.count; i++)
        for (int k = 0; k < curves.items[i].size; k++)
            out->columns[curves.items[i].columns[k]].origin = MOCAP_NONE;
    while (copied > 0 && out->columns[copied - 1].origin == MOCAP_NONE)
        copied--;
    waiting = frame_queue_open(&clip_pool, copied);
    smoothing.components = components = components_new(in, curves, keeps_bones);
    smoothing.deliver = emit_smoothed;
    numbers = CLIP_NEW(double, components->count);
    values = CLIP_NEW(double, in->column_count);
    smoother->begin_clip(&smoothing);
    begin_steps(in, take_step);
    emit_header(out);
}

static void end_clip(void)
{
    end_steps();
    smoother->end_stretch();
}

static void choose_smoother(int option)
{
    const struct smoother *chosen = option == 'l'   ? &butterworth_smoother
                                    : option == 'M' ? &median_smoother
                                                    : &one_euro_smoother;

    if (smoother && smoother != chosen)
        die_usage("give one of -l, -M and -e; for two, pipe one mocap-smooth into another");
    smoother = chosen;
    if (option != 'M')
        smoothing.cutoff = number_argument(LOWEST_CUTOFF, MOCAP_MAX_RATE);
    else if ((smoothing.width = (int)limited_argument(WIDEST_MEDIAN)) % 2 == 0)
        bad_argument("an odd number of rows, so that the median has a middle");
}

int main(int argc, char **argv)
{
    bool has_order = false, has_beta = false;

    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        has_order |= option == 'n';
        has_beta |= option == 'b';
        if (option == 'n')
            smoothing.order = 2 + 2 * word_argument("2|4|6|8");
        else if (option == 'b')
            smoothing.beta = number_argument(0, INFINITY);
        else if (option == 'g')
            gap_option();
        else if (option == 'L')
            keeps_bones = false;
        else if (!choice_option(&choice, option))
            choose_smoother(option);
    }
    if (!smoother)
        die_usage("one of -l HZ, -M ROWS and -e HZ is required");
    if ((has_order && smoother != &butterworth_smoother) ||
        (has_beta && smoother != &one_euro_smoother))
        die_usage("-n goes with -l, and -b with -e");
    return run_filter(&(struct filter){begin_clip, step_frame, .end_clip = end_clip});
}
