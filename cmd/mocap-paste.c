/* Streams side by side, on the first one's clock. */
#include "mocapio/unicode.h"
#include "signal/track-set.h"
#include "tool/side-by-side.h"
#include "tool/start-time.h"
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
static struct track_set set;
static struct neighbour *clips;

static struct mocap_header *out;
static double *values;
/* The text of the inputs that have a row at this time, so that it is copied and not printed. */
static char *text;
static uint32_t *ends;
static size_t text_size;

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
    struct track *tracks = set.tracks;
    struct mocap_frame frame = {.time = time, .is_retimed = !track_has_row(tracks, time)};
    bool has_new_plan = false;

    ends[0] = 0;
    for (int i = 0, first = 0; i < set.count; first += tracks[i++].header->column_count) {
        int width = tracks[i].header->column_count;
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
}

static void warn_of_starts(void)
{
    struct start_time first = clip_start(set.tracks->header, set.tracks->next);

    for (const struct track *track = set.tracks + 1; track < set.tracks + set.count; track++) {
        double offset = start_offset(first, clip_start(track->header, track->next));
        reporting.place = &track->source->place;
        if (offset_matters(out, offset))
            warn_once(
                "its recorded start is %.3f s %s the first input's, which is ignored; "
                "mocap-register -ct lines them up",
                fabs(offset), offset > 0 ? "after" : "before");
    }
}

static void warn_of_mismatch(const struct track *track)
{
    if (!overlaps_first(&set, track))
        warn_once("its times do not overlap the first input's; shift one with mocap-edit -t or -z");
    if (out->rate.frames > 0 && mocap_rate(track->header) > mocap_rate(out))
        warn_once(
            "its %g Hz are sampled at the first input's %g Hz; name it first to keep its rows",
            mocap_rate(track->header), mocap_rate(out));
}

static void paste_clips(void)
{
    for (int i = 0; i < set.count; i++)
        clips[i].header = set.tracks[i].header;
    out = header_side_by_side(clips, set.count);
    values = CLIP_NEW(double, out->column_count);
    ends = CLIP_NEW(uint32_t, out->column_count + 1);
    emit_header(out);
    begin_tracks(&set, stated_gap);
    warn_of_starts();
    while (next_shared_time(&set))
        emit_row(set.time);
    for (int i = 1; i < set.count; i++)
        warn_of_mismatch(&set.tracks[i]);
}

static void label_inputs(char *labels)
{
    char **paths = input_operands();

    clips = POOL_NEW(&run_pool, struct neighbour, command_line.operand_count);
    for (int i = 0; i < command_line.operand_count; i++) {
        const char *label = labels ? mocap_unescape(mocap_next_cell(&labels, ',')) : "";
        clips[i] = (struct neighbour){.path = paths[i], .label = *label ? label : NULL};
    }
    if (labels)
        die_usage("-l gives more labels than there are inputs");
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
    label_inputs(labels);
    set = open_track_set();
    for (bool is_first = true; find_next_clips(&set); is_first = false) {
        if (set.count == 1 && !is_first)
            warn_once("the clips of one input stay one after another; give each as a file");
        paste_clips();
    }
    return finish_output();
}
