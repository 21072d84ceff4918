/* A file for each clip, or for each piece between events. */
#include "mocapio/unicode.h"
#include "mocapio/writer.h"
#include "signal/time-step.h"
#include "tool/destination.h"
#include "tool/events.h"
#include "tool/source.h"
#include "tool/stem.h"
#include "tool/tool.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

static const struct program program = {
    .name = "mocap-split",
    .options = "d:e:R",
    .usage =
        "[-R] [-d folder] [-e label] [file ...]\n"
        "Write each clip to a file of its own, NUMBER-TAKE.mcs, and list the files.\n"
        "  -d FOLDER   put them there, making it if need be (the current one)\n"
        "  -e LABEL    also cut at the events that match this glob; may be repeated\n"
        "  -R          replace files that are there with other content\n"};

static const char *folder = "";
static const char **globs;
static size_t glob_count;
static bool replaces;

static struct mocap_writer *writer;
static struct destination *piece; /* NULL between pieces */
static const char *piece_path;
static struct pool piece_pool;
static int64_t piece_count;

static struct mocap_header *out; /* with its events in order */
static const char *take;
static int next_event;   /* the first that no piece has had */
static double piece_end; /* the time of the next cut */

static bool is_cut(const struct mocap_event *event)
{
    for (size_t i = 0; i < glob_count; i++)
        if (event_matches(event, globs[i]))
            return true;
    return false;
}

static void check(int status)
{
    destination_check(piece);
    if (status < 0)
        die_here("%s", mocap_writer_error(writer));
}

/* The piece takes the events up to the first cut after its first row, and the last cut's label. */
static void begin_piece(double time)
{
    struct mocap_header header = *out;
    const char *label = NULL;
    int first = next_event;

    piece_end = INFINITY;
    for (int i = first; i < out->event_count && isinf(piece_end); i++) {
        if (is_cut(&out->events[i]) && out->events[i].time - SAME_TIME > time)
            piece_end = out->events[i].time - SAME_TIME;
        else if (is_cut(&out->events[i]))
            label = out->events[i].label;
    }
    while (next_event < out->event_count && out->events[next_event].time < piece_end)
        next_event++;
    header.event_count = next_event - first;
    header.events = header.event_count > 0 ? out->events + first : NULL;

    piece_path = pool_format(&piece_pool, "%s%06" PRId64 "-%s%s%s.mcs", folder, ++piece_count, take,
                             label ? "-" : "", label ? tame_name(&piece_pool, label) : "");
    piece = destination_create(piece_path, replaces);
    writer->output = &piece->output;
    check(mocap_write_header(writer, &header));
}

static void end_piece(void)
{
    check(mocap_write_end(writer));
    destination_commit(piece);
    piece = NULL;
    put_harmless(piece_path);
    put_text("\n");
    flush_output();
    pool_empty(&piece_pool);
}

static void copy_comment(const char *line)
{
    if (piece) {
        mocap_output_escaped(&piece->output, line, "");
        mocap_output_char(&piece->output, '\n');
    } else {
        mocap_add_note(out, (struct mocap_note){MOCAP_UNKNOWN_LINE, NULL, line});
    }
}

static void require_cuts(void)
{
    for (int i = 0; i < out->event_count; i++)
        if (is_cut(&out->events[i]))
            return;
    if (out->event_count > 0)
        die_here("-e '%s' matches no event; the first is '%s', and the last '%s'", globs[0],
                 out->events[0].label, out->events[out->event_count - 1].label);
    warn_once("the clip has no events to cut at, so it is written whole");
}

static void split_clip(struct source *source, const struct mocap_header *in)
{
    const char *path = mocap_meta(in, "source");

    if (!path || !*path)
        path = source->is_standard_input ? "clip" : source->place.name;
    take = tame_name(&clip_pool, stem_of(&clip_pool, path));
    out = header_with_columns(in);
    next_event = 0;
    if (glob_count > 0) {
        sort_events(out);
        require_cuts();
    }
    for (struct mocap_frame *frame; (frame = source_frame(source));) {
        if (piece && frame->time >= piece_end)
            end_piece();
        if (!piece)
            begin_piece(frame->time);
        check(mocap_write_frame(writer, frame->time, NULL, frame));
    }
    if (!piece)
        begin_piece(INFINITY);
    if (next_event < out->event_count)
        warn_once("%d events are left out, because no row follows the cut that they start with",
                  out->event_count - next_event);
    end_piece();
    pool_empty(&clip_pool);
}

static void make_folder(const char *path)
{
    char *made = pool_format(&run_pool, "%s%s", path, path[strlen(path) - 1] == '/' ? "" : "/");
    struct stat status;

    for (char *slash = made; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        if (stat(made, &status) != 0 && mkdir(made, 0777) != 0 && errno != EEXIST)
            die("%s: cannot make the folder: %s", made, strerror(errno));
    }
    folder = made;
}

static bool names_folder(const char *path)
{
    struct stat status;
    return path[strlen(path) - 1] == '/' || (stat(path, &status) == 0 && S_ISDIR(status.st_mode));
}

static void read_options(void)
{
    for (int option; (option = next_option());) {
        if (option == 'R') {
            replaces = true;
        } else if (option == 'd') {
            folder = text_argument();
        } else {
            globs = pool_grow(&run_pool, globs, glob_count, sizeof *globs);
            globs[glob_count++] = mocap_unescape(pool_copy_text(&run_pool, text_argument()));
        }
    }
    if (!*folder && command_line.output_path && names_folder(command_line.output_path)) {
        folder = command_line.output_path;
        command_line.output_path = NULL;
    }
}

int main(int argc, char **argv)
{
    static struct pool file_pool;

    start_program(&program, argc, argv);
    read_options();

    char **operands = input_operands();
    if (*folder)
        make_folder(folder);
    if (!(writer = mocap_writer_open(-1)))
        die("out of memory");
    output();
    for (char **path = operands; *path; path++) {
        struct source *source = source_open_stream(&file_pool, *path);
        source->stream->on_comment = copy_comment;
        for (const struct mocap_header *header; (header = source_clip(source));)
            split_clip(source, header);
        pool_empty(&file_pool);
    }
    mocap_writer_close(writer);
    return commit_output();
}
