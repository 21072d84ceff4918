#include "tool/source.h"

#include "mocapio/now.h"
#include "tool/emit.h"
#include "tool/output.h"
#include "tool/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_SIGNATURE = 32 };

#define PROGRESS_DELAY 1.0
#define PROGRESS_PERIOD 0.25

/* Only the stage that starts a pipeline shows progress, so that stages do not fight for the line.
 */
static void show_progress(const struct source *source)
{
    static double due;
    double now = seconds_now(), done = (double)mocap_input_offset(source->input);

    if (due == 0)
        due = now + PROGRESS_DELAY;
    if (now < due || (!source->is_regular && source->stream->header))
        return;
    due = now + PROGRESS_PERIOD;
    if (done == 0 || !status_is_welcome() || output_is_terminal())
        return;
    if (source->size > 0)
        show_status("%3.0f%% of %s", 100 * done / (double)source->size, source->place.name);
    else
        show_status("%.1f MB of %s", done / 1e6, source->place.name);
}

static void before_read(void *context)
{
    const struct source *source = context;

    if (source->is_regular)
        check_output();
    else
        flush_output();
    show_progress(source);
}

static void skip_title(const char *line)
{
    warn_here("skipped '%.60s' above the #mocap line", line);
}

static void close_source(void *object)
{
    struct source *source = object;

    if (reporting.place == &source->place)
        reporting.place = NULL;
    if (!source->is_standard_input)
        close(source->input->fd);
    mocap_reader_close(source->stream);
}

struct source *source_open(struct pool *pool, const char *path)
{
    struct source *source = POOL_NEW(pool, struct source, 1);
    struct stat status;

    source->is_standard_input = strcmp(path, "-") == 0;
    source->place.name = source->is_standard_input ? "standard input" : path;
    /* Opening a FIFO waits for its writer. */
    if (!source->is_standard_input && stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        flush_output();
    int fd = source->is_standard_input ? STDIN_FILENO : open(path, O_RDONLY | O_NOCTTY);
    if (fd < 0 || fstat(fd, &status) != 0)
        die("%s: %s", source->place.name, strerror(errno));
    if (!(source->stream = mocap_reader_open(fd)))
        die("out of memory");
    source->place.input = source->input = &source->stream->input;
    pool_defer(pool, close_source, source);
    reporting.place = &source->place;
    if (S_ISDIR(status.st_mode))
        die_in_file("this is a directory; name the files in it");

    /* A file that somebody has read a part of is no better than a pipe for seeking. */
    source->is_regular = S_ISREG(status.st_mode) && lseek(fd, 0, SEEK_CUR) == 0;
    source->size = source->is_regular ? (uint64_t)status.st_size : 0;
    source->input->before_read = before_read;
    source->input->context = source;
    source->stream->on_title = skip_title;
    source->stream->on_comment = emit_comment;
    if (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode))
        let_interrupt_pass(true);
    return source;
}

void source_check(const struct source *source)
{
    if (source->input->error[0])
        die_here("%s", source->input->error);
}

size_t source_peek(const struct source *source, size_t count)
{
    count = mocap_input_peek(source->input, count);
    source_check(source);
    return count;
}

struct source *source_open_companion(struct pool *pool, const char *path)
{
    struct source *source = source_open(pool, path);

    source_peek(source, LONGEST_SIGNATURE);
    require_readable(source);
    return source;
}

struct source *source_open_stream(struct pool *pool, const char *path)
{
    struct source *source = source_open(pool, path);

    require_stream(source);
    return source;
}

static bool succeeded(const struct source *source, int status)
{
    const struct mocap_reader *stream = source->stream;

    if (status < 0 && source->salvages && stream->fault == MOCAP_CUT_STREAM)
        warn_here("the stream is cut; the whole frames before this are kept");
    else if (status < 0)
        die_here("%s", stream->error);
    return status > 0;
}

void warn_of_code_page(const struct mocap_header *header)
{
    if (header->guessed_code_page)
        warn_once(
            "some names are not UTF-8, and were read as Windows-1252; "
            "for another code page, convert the file with iconv");
}

const struct mocap_header *source_clip(struct source *source)
{
    const struct mocap_header *header;

    reporting.place = &source->place;
    source->place.take = NULL;
    if (source->stream->fault || !succeeded(source, mocap_read_header(source->stream, &header)))
        return NULL;
    source->place.take = mocap_meta(header, "source");
    warn_of_code_page(header);
    return header;
}

struct mocap_frame *source_frame(struct source *source)
{
    reporting.place = &source->place;
    return succeeded(source, mocap_read_frame(source->stream)) ? &source->stream->frame : NULL;
}
