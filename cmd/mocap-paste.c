/* Streams side by side, on the first one's clock. */
#include "mocapio/unicode.h"
#include "signal/time-step.h"
#include "signal/track.h"
#include "tool/side-by-side.h"
#include "tool/tool.h"

#include <string.h>

static const struct program program = {
    .name = "mocap-paste",
    .options = "g:l:",
    .usage =
        "[-g seconds] [-l labels] file ...\n"
        "Put frame streams side by side, matched by time on the first one's clock.\n"
        "  -g SECONDS  the longest gap to interpolate (1.5 periods, or 0.25 without a rate)\n"
        "  -l LABELS   a subject for each input's names, with commas between them\n"};

static double stated_gap = NAN;
static int count;
static struct neighbour *clips;
static struct source **sources;
static struct track *tracks;

static struct mocap_header *out;
static double origin;
static double *values;
/* The text of the inputs that have a row at this time, so that it is copied and not printed. */
static char *text;
static uint32_t *ends;
static size_t text_size;

static double grid_time_from(double time)
{
    return origin +
           mocap_grid_time(out->rate, ceil((time - SAME_INSTANT - origin) * mocap_rate(out)));
}

/* The first input's next row; but where it has none, its grid goes on under the others. */
static double next_on_grid(double last)
{
    double half = mocap_grid_time(out->rate, 0.5), due = grid_time_from(last + half);
    double time = tracks[0].next ? tracks[0].next->time : INFINITY;

    for (int i = 1; i < count && time > due + half; i++) {
        advance_track(&tracks[i], due);
        if (!tracks[i].next)
            continue;
        if ((tracks[i].next->time - due) * mocap_rate(out) > MOST_ROWS_IN_A_STEP &&
            track_interpolates(&tracks[i]))
            die("%s: the time between two rows is past the limit of %d rows of the first input",
                sources[i]->place.name, MOST_ROWS_IN_A_STEP);
        double own = track_interpolates(&tracks[i]) ? due : grid_time_from(tracks[i].next->time);
        if (own < time - half)
            time = own;
    }
    return time;
}

/* The next row of the first input that has begun and not ended, or of one that begins sooner. */
static double next_without_grid(void)
{
    double time = INFINITY;

    for (int i = 0; i < count; i++) {
        if (tracks[i].next && tracks[i].next->time < time - SAME_INSTANT)
            time = tracks[i].next->time;
        if (tracks[i].next && !isnan(tracks[i].previous_time))
            break;
    }
    return time;
}

static void append_text(const struct mocap_frame *row, uint32_t from, int first)
{
    uint32_t start = ends[first], length = row->ends[row->column_count] - from;

    if (start + length > text_size)
        text = pool_resize(&run_pool, text, text_size = 2 * ((size_t)start + length), 1);
    if (length > 0)
        memcpy(text + start, row->text + from, length);
    for (int i = 0; i <= row->column_count; i++)
        ends[first + i] = start + row->ends[i] - from;
}

static void emit_row(double time)
{
    struct mocap_frame frame = {.time = time, .is_retimed = !track_has_row(tracks, time)};
    bool has_new_plan = false;

    ends[0] = 0;
    for (int i = 0, first = 0; i < count; first += tracks[i++].header->column_count) {
        int width = tracks[i].header->column_count;
        advance_track(&tracks[i], time);
        bool is_copied = track_has_row(&tracks[i], time);
        if (is_copied) {
            append_text(tracks[i].next, i == 0 ? 0 : tracks[i].next->ends[0], first);
        } else {
            track_values(&tracks[i], time, values + first);
            ends[first + width] = ends[first];
        }
        if (width == 0 || is_copied == (out->columns[first].origin != MOCAP_NONE))
            continue;
        for (int k = first; k < first + width; k++)
            out->columns[k].origin = is_copied ? k : MOCAP_NONE;
        has_new_plan = true;
    }
    if (has_new_plan)
        continue_clip(out);
    frame.text = text;
    frame.ends = ends;
    emit_mixed(time, values, &frame);
    for (int i = 0; i < count; i++)
        if (track_has_row(&tracks[i], time))
            pass_row(&tracks[i]);
}

static void warn_of_mismatch(const struct track *track)
{
    reporting.place = &track->source->place;
    if (track->first_time > tracks[0].previous_time || track->previous_time < tracks[0].first_time)
        warn_once("its times do not overlap the first input's; shift one with mocap-edit -t or -z");
    if (out->rate.frames > 0 && mocap_rate(track->header) > mocap_rate(out))
        warn_once(
            "its %g Hz are sampled at the first input's %g Hz; name it first to keep its rows",
            mocap_rate(track->header), mocap_rate(out));
}

static void paste_clips(void)
{
    double start = INFINITY, time = -INFINITY;

    out = header_side_by_side(clips, count);
    values = CLIP_NEW(double, out->column_count);
    ends = CLIP_NEW(uint32_t, out->column_count + 1);
    emit_header(out);
    for (int i = 0; i < count; i++) {
        tracks[i] = begin_track(sources[i], clips[i].header, stated_gap);
        start = fmin(start, tracks[i].first_time);
    }
    origin = tracks[0].next ? tracks[0].first_time : start;
    while (isfinite(time = out->rate.frames > 0 ? next_on_grid(time) : next_without_grid()))
        emit_row(time);
    for (int i = 1; i < count; i++)
        warn_of_mismatch(&tracks[i]);
    pool_empty(&clip_pool);
}

static bool find_next_clips(void)
{
    for (int i = 0; i < count; i++) {
        clips[i].header = source_clip(sources[i]);
        if (!clips[i].header != !clips[0].header)
            die("%s has more clips than %s, but each clip is pasted to the one in the same place",
                sources[clips[i].header ? i : 0]->place.name,
                sources[clips[i].header ? 0 : i]->place.name);
    }
    return clips[0].header;
}

static void open_inputs(char *labels)
{
    char **paths = input_operands();
    bool reads_standard_input = false;

    count = command_line.operand_count;
    clips = POOL_NEW(&run_pool, struct neighbour, count);
    sources = POOL_NEW(&run_pool, struct source *, count);
    tracks = POOL_NEW(&run_pool, struct track, count);
    for (int i = 0; i < count; i++) {
        const char *label = labels ? mocap_unescape(mocap_next_cell(&labels, ',')) : "";
        clips[i] = (struct neighbour){.path = paths[i], .label = *label ? label : NULL};
        if (reads_standard_input && strcmp(paths[i], "-") == 0)
            die_usage("standard input can be only one of the inputs");
        reads_standard_input |= strcmp(paths[i], "-") == 0;
    }
    if (labels)
        die_usage("-l gives more labels than there are inputs");
    output();
    for (int i = 0; i < count; i++)
        sources[i] = source_open_stream(&run_pool, paths[i]);
}

int main(int argc, char **argv)
{
    char *labels = NULL;

    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 'g')
            stated_gap = number_argument(0, INFINITY);
        else
            labels = pool_copy_text(&run_pool, text_argument());
    }
    open_inputs(labels);
    for (bool is_first = true; find_next_clips(); is_first = false) {
        if (count == 1 && !is_first)
            warn_once("the clips of one input stay one after another; give each as a file");
        paste_clips();
    }
    return finish_output();
}
