#include "tool/emit.h"

#include "mocapio/writer.h"
#include "tool/memory.h"
#include "tool/message.h"
#include "tool/options.h"
#include "tool/output.h"
#include "tool/spool.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static struct mocap_writer *writer;
static struct mocap_header *held;

struct mocap_header *header_with_columns(const struct mocap_header *in)
{
    return pool_header_copy(&clip_pool, in);
}

struct mocap_header *header_without_columns(const struct mocap_header *in)
{
    struct mocap_header *out = pool_header(&clip_pool);

    mocap_copy_preamble(out, in);
    mocap_copy_entities(out, in);
    return out;
}

bool remove_meta(struct mocap_header *header, const char *key)
{
    int count = header->note_count;

    header->note_count = 0;
    for (int i = 0; i < count; i++)
        if (header->notes[i].type != MOCAP_META || strcmp(header->notes[i].key, key) != 0)
            header->notes[header->note_count++] = header->notes[i];
    return header->note_count < count;
}

void recompute_kinds(struct mocap_header *header, unsigned kinds)
{
    for (int i = 0; i < header->column_count; i++)
        if (header->columns[i].kind & kinds)
            header->columns[i].origin = MOCAP_NONE;
}

static void check(int status)
{
    if (status == 0)
        return;
    check_output();
    if (writer->own_output.error)
        die_of_temporary_file(writer->own_output.error);
    die_here("%s", mocap_writer_error(writer));
}

/* After a failure the rows so far still go out, without #end, for mocap-cat -k to salvage. */
static void flush_at_exit(void)
{
    if (writer && !held)
        mocap_writer_flush(writer);
}

static void warn_of_foreign_suffix(const char *path)
{
    const char *dot = path ? strrchr(path, '.') : NULL;

    for (const struct foreign_suffix *known = foreign_suffixes; dot && known->suffix; known++)
        if (strcasecmp(dot + 1, known->suffix) == 0)
            warning("%s will hold a frame stream, whatever its name says; pipe that to %s", path,
                    known->writer);
}

static void start_clip(struct mocap_header *header)
{
    release_header();
    if (!writer) {
        struct mocap_output *out = output();
        warn_of_foreign_suffix(command_line.output_path);
        if (!(writer = mocap_writer_open(-1)))
            die("out of memory");
        writer->output = out;
        atexit(flush_at_exit);
    }
    mocap_header_finish(header);
    check(mocap_plan_rows(writer, header));
}

void emit_header(struct mocap_header *header)
{
    start_clip(header);
    check(mocap_print_header(writer, header));
}

void hold_header(struct mocap_header *header)
{
    start_clip(header);
    held = header;
    writer->output = &writer->own_output;
    mocap_output_init(writer->output, open_temporary_file());
}

void release_header(void)
{
    if (!held)
        return;
    int rows = writer->own_output.fd;
    check(mocap_writer_flush(writer));
    writer->output = output();
    check(mocap_print_header(writer, held));
    held = NULL;
    ssize_t count;
    for (off_t at = 0; (count = pread(rows, writer->own_output.buffer, MOCAP_OUTPUT_ROOM, at)) > 0;
         at += count)
        put_bytes(writer->own_output.buffer, (size_t)count);
    if (count < 0)
        die_of_temporary_file(errno);
    close(rows);
}

void continue_clip(const struct mocap_header *header)
{
    check(mocap_plan_rows(writer, header));
}

void emit_mixed(double time, const double *values, struct mocap_frame *input)
{
    check(mocap_write_frame(writer, time, values, input));
}

void emit_copy(double time, struct mocap_frame *input)
{
    emit_mixed(time, NULL, input);
}

void emit_values(double time, const double *values)
{
    emit_mixed(time, values, NULL);
}

void emit_comment(const char *line)
{
    if (!writer)
        return;
    mocap_output_escaped(writer->output, line, "");
    mocap_output_char(writer->output, '\n');
}

int finish_output(void)
{
    release_header();
    if (writer)
        check(mocap_write_end(writer));
    mocap_writer_close(writer);
    writer = NULL;
    return commit_output();
}
