/* Fill short gaps. */
#include "signal/gap-fill.h"
#include "signal/rigid-fill.h"
#include "signal/time-step.h"
#include "tool/frame-queue.h"
#include "tool/tool.h"

#include <string.h>

static const struct program program = {
    .name = "mocap-fill",
    .options = "Cc:eg:j:k:l:Rx:",
    .usage =
        "[-CeR] [-g seconds] [-k names] [-l level] [-j names] [-x names] [-c kinds]\n"
        "                  [file ...]\n"
        "Fill the short gaps of a frame stream: missing values and absent rows.\n"
        "  -g SECONDS  the longest gap to fill (0.25; for -R, any)\n"
        "  -R          first fill markers from three or more that move rigidly with them\n"
        "  -k NAMES    the same, and these markers are such a cluster; may be repeated\n"
        "  -C          a cubic instead of a straight line\n"
        "  -e          hold the nearest known value over such gaps at a clip's ends\n"
        "  -l LEVEL    a pose whose confidence is below LEVEL is missing\n"
        "  -j NAMES    fill only these: globs with commas between them\n"
        "  -x NAMES    do not fill these\n"
        "  -c KINDS    fill only these of pos,rot,conf,vel,force,scalar\n"};

static struct choice choice = CHOICE_OF_ALL;
static struct fill_options fill_options = {.longest = USUAL_GAP};
static struct rigid_options rigid_options = {.longest = INFINITY};
static bool uses_clusters;
static double least_confidence;

static struct clip {
    struct mocap_header *out;
    struct curves curves;
    struct gap_filler *filler;
    struct frame_queue *waiting;
    struct rigid_filler *rigid;
    struct frame_queue *held;    /* with -R, all rows until the clusters are known */
    struct frame_queue *carried; /* and then the values that it gave the waiting ones */
    struct mocap_frame absent;
    double *values, origin, last_time;
    int64_t rows_taken, rows_written;
} clip;

static void begin_clip(const struct mocap_header *in)
{
    clip = (struct clip){
        .out = header_with_columns(in),
        .curves = choose_curves(&choice, in),
        .waiting = frame_queue_open(&clip_pool, in->column_count),
        .absent = mocap_frame_of_values(0, in->column_count, CLIP_NEW(double, in->column_count)),
        .values = CLIP_NEW(double, in->column_count),
        .origin = NAN};
    clip.filler = gap_filler_new(in, clip.curves, fill_options);
    if (uses_clusters) {
        clip.rigid = rigid_filler_new(in, clip.curves, rigid_options);
        clip.held = frame_queue_open(&clip_pool, in->column_count);
        clip.carried = frame_queue_open(&clip_pool, in->column_count);
    }
    for (int i = 0; i < in->column_count; i++)
        mocap_values(&clip.absent)[i] = NAN;
    emit_header(clip.out);
}

static bool is_doubted(const struct curve *curve, const double *values)
{
    int confidence = confidence_column(curve->entity, curve->kind);

    return (curve->kind & (MOCAP_POS | MOCAP_ROT | MOCAP_VEL)) && confidence != MOCAP_NONE &&
           values[confidence] < least_confidence;
}

/* A copy of the frame's values, less those of low confidence. */
static double *trusted_values(struct mocap_frame *frame)
{
    memcpy(clip.values, mocap_values(frame), (size_t)frame->column_count * sizeof *clip.values);
    for (int i = 0; least_confidence > 0 && i < clip.curves.count; i++) {
        const struct curve *curve = &clip.curves.items[i];
        if (is_doubted(curve, clip.values))
            for (int k = 0; k < curve->size; k++)
                clip.values[curve->columns[k]] = NAN;
    }
    return clip.values;
}

static double exact_time(const struct mocap_frame *frame)
{
    return mocap_snap_time(clip.out->rate, frame->time - clip.origin);
}

/* Whatever was not filled keeps its text. */
static void emit_filled(struct mocap_frame *frame)
{
    double *values = clip.rigid ? mocap_values(dequeue_frame(clip.carried)) : trusted_values(frame);
    const double *given = mocap_values(frame);
    bool has_new_origins = false;

    fill_row(clip.filler, exact_time(frame), values);
    for (int i = 0; i < frame->column_count; i++) {
        int origin = values[i] == given[i] ? i : MOCAP_NONE;
        has_new_origins |= clip.out->columns[i].origin != origin;
        clip.out->columns[i].origin = origin;
    }
    if (has_new_origins)
        continue_clip(clip.out);
    emit_mixed(frame->time, values, frame);
    clip.rows_written++;
}

static void scan_row(struct mocap_frame *frame, const double *values)
{
    int64_t ready = scan_for_gaps(clip.filler, exact_time(frame), values);

    while (clip.rows_written < ready && clip.rows_written < clip.rows_taken)
        emit_filled(dequeue_frame(clip.waiting));
    if (clip.rows_taken++ < ready)
        emit_filled(frame);
    else
        enqueue_frame(clip.waiting, frame);
}

static void take_row(struct mocap_frame *frame)
{
    if (clip.rigid) {
        note_markers(clip.rigid, exact_time(frame), trusted_values(frame));
        enqueue_frame(clip.held, frame);
    } else {
        scan_row(frame, trusted_values(frame));
    }
}

static void take_held_row(struct mocap_frame *frame)
{
    double *values = trusted_values(frame);
    struct mocap_frame carried = mocap_frame_of_values(frame->time, frame->column_count, values);

    carry_markers(clip.rigid, values);
    enqueue_frame(clip.carried, &carried);
    scan_row(frame, values);
}

static void take_absent_rows(double from, double to)
{
    struct mocap_rate rate = clip.out->rate;
    double first = round(from * mocap_rate(clip.out)) + 1;
    double count = round(to * mocap_rate(clip.out)) - first;

    if (count < 1 || mocap_grid_time(rate, count) > fill_options.longest + TIME_ROUNDING)
        return;
    require_fillable(rate, to - from);
    for (int i = 0; i < count; i++) {
        clip.absent.time = clip.origin + mocap_grid_time(rate, first + i);
        take_row(&clip.absent);
    }
}

static void take_frame(struct mocap_frame *frame)
{
    if (isnan(clip.origin))
        clip.origin = frame->time;
    if (clip.out->rate.frames > 0)
        take_absent_rows(clip.last_time, exact_time(frame));
    take_row(frame);
    clip.last_time = exact_time(frame);
}

static void end_clip(void)
{
    if (clip.rigid)
        replay_frames(clip.held, take_held_row);
    end_gap_scan(clip.filler);
    for (struct mocap_frame *frame; (frame = dequeue_frame(clip.waiting));)
        emit_filled(frame);
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        uses_clusters |= option == 'R' || option == 'k';
        if (option == 'g')
            fill_options.longest = rigid_options.longest = number_argument(0, INFINITY);
        else if (option == 'k')
            name_cluster(&rigid_options, text_argument());
        else if (option == 'l')
            least_confidence = number_argument(0, 1);
        else if (option == 'C')
            fill_options.is_cubic = true;
        else if (option == 'e')
            fill_options.holds_ends = true;
        else
            choice_option(&choice, option);
    }
    return run_filter(&(struct filter){begin_clip, take_frame, .end_clip = end_clip});
}
