#include "mocapio/writer.h"

#include "mocapio/fields.h"
#include "mocapio/number.h"
#include "mocapio/unicode.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    FIELD_ROOM = MOCAP_NUMBER_ROOM + 1,
    FIELDS_AT_ONCE = MOCAP_OUTPUT_ROOM / FIELD_ROOM / 4 * 4,
    LEAST_OFFSET_DIGITS = 9, /* the error of offsets adds up along a limb */
};

struct mocap_writer *mocap_writer_open(int fd)
{
    struct mocap_writer *writer = malloc(sizeof *writer);

    if (writer) {
        /* The buffer's pages stay untouched until they are needed. */
        memset(writer, 0, offsetof(struct mocap_writer, own_output));
        writer->output = &writer->own_output;
        mocap_output_init(writer->output, fd);
    }
    return writer;
}

void mocap_writer_close(struct mocap_writer *writer)
{
    if (writer)
        free(writer->runs);
    free(writer);
}

const char *mocap_writer_error(const struct mocap_writer *writer)
{
    return writer->output->error ? strerror(writer->output->error) : writer->error;
}

static int status_of(const struct mocap_writer *writer)
{
    return writer->output->error || writer->error[0] ? -1 : 0;
}

static int fail(struct mocap_writer *writer, const char *cause)
{
    snprintf(writer->error, sizeof writer->error, "%s", cause);
    return -1;
}

int mocap_writer_flush(struct mocap_writer *writer)
{
    mocap_output_flush(writer->output);
    return status_of(writer);
}

int mocap_time_digits(const struct mocap_header *header)
{
    int least = mocap_rate(header) > 10000 ? 9 : MOCAP_DEFAULT_DIGITS;
    return header->digits > least ? header->digits : least;
}

static void put_number(struct mocap_output *out, const char *before, double value, int decimals)
{
    mocap_output_text(out, before);
    char *text = mocap_output_reserve(out, MOCAP_NUMBER_ROOM);
    mocap_output_commit(out, mocap_print_trimmed(text, value, decimals));
}

static void put_vector(struct mocap_output *out, const char *before, vec3 v, int digits)
{
    int decimals = digits > LEAST_OFFSET_DIGITS ? digits : LEAST_OFFSET_DIGITS;

    put_number(out, before, v.x, decimals);
    put_number(out, ",", v.y, decimals);
    put_number(out, ",", v.z, decimals);
}

static void put_escaped(struct mocap_output *out, const char *before, const char *text,
                        const char *escapes)
{
    if (!text || !*text)
        return;
    mocap_output_text(out, before);
    mocap_output_escaped(out, text, escapes);
}

static void put_joint(struct mocap_output *out, const struct mocap_header *header,
                      const struct mocap_entity *joint)
{
    put_escaped(out, "#joint ", joint->name, MOCAP_NAME_ESCAPES);
    if (joint->parent != MOCAP_NONE)
        put_escaped(out, " parent=", header->entities[joint->parent].name, MOCAP_NAME_ESCAPES);
    if (joint->has_offset && isfinite(joint->offset.x + joint->offset.y + joint->offset.z))
        put_vector(out, " offset=", joint->offset, header->digits);
    put_escaped(out, " order=", joint->order, "");
    if (joint->has_tip && isfinite(joint->tip.x + joint->tip.y + joint->tip.z))
        put_vector(out, " tip=", joint->tip, header->digits);
    if (joint->is_free)
        mocap_output_text(out, " free");
    put_escaped(out, " ", joint->attributes, "");
    mocap_output_char(out, '\n');
}

static void put_notes(struct mocap_output *out, const struct mocap_header *header,
                      enum mocap_note_type type)
{
    for (int i = 0; i < header->note_count; i++) {
        const struct mocap_note *note = &header->notes[i];
        if (note->type != type)
            continue;
        put_escaped(out, type == MOCAP_META ? "#meta " : "#param ", note->key, MOCAP_NAME_ESCAPES);
        put_escaped(out, note->key ? " " : "", note->text,
                    type == MOCAP_META ? MOCAP_TEXT_ESCAPES : "");
        mocap_output_char(out, '\n');
    }
}

int mocap_print_header(struct mocap_writer *writer, const struct mocap_header *header)
{
    struct mocap_output *out = writer->output;

    mocap_output_text(out, writer->has_clip ? "#more\n#mocap 1\n" : "#mocap 1\n");
    writer->has_clip = true;
    if (header->rate.frames > 0) {
        char *text = stpcpy(mocap_output_reserve(out, (size_t)3 * MOCAP_NUMBER_ROOM), "#rate ");
        mocap_output_commit(out, stpcpy(mocap_print_rate(text, header->rate), "\n"));
    }
    if (header->is_local)
        mocap_output_text(out, "#space local\n");
    if (header->digits != MOCAP_DEFAULT_DIGITS) {
        put_number(out, "#digits ", header->digits, 0);
        mocap_output_char(out, '\n');
    }
    put_notes(out, header, MOCAP_META);
    for (int i = 0; i < header->entity_count; i++)
        if (header->entities[i].is_joint)
            put_joint(out, header, &header->entities[i]);
    for (int i = 0; i < header->event_count; i++) {
        put_number(out, "#event ", header->events[i].time, mocap_time_digits(header));
        put_escaped(out, " ", header->events[i].label, MOCAP_NAME_ESCAPES);
        put_escaped(out, " ", header->events[i].attributes, "");
        mocap_output_char(out, '\n');
    }
    put_notes(out, header, MOCAP_PARAM);
    put_notes(out, header, MOCAP_UNKNOWN_LINE);
    mocap_output_text(out, "#time");
    for (int i = 0; i < header->column_count; i++)
        put_escaped(out, "\t", header->columns[i].name, MOCAP_NAME_ESCAPES);
    mocap_output_char(out, '\n');
    return status_of(writer);
}

int mocap_plan_rows(struct mocap_writer *writer, const struct mocap_header *header)
{
    struct mocap_run *run = NULL;

    free(writer->runs);
    writer->run_count = 0;
    if (!(writer->runs = malloc(((size_t)header->column_count + 1) * sizeof *run)))
        return fail(writer, strerror(ENOMEM));
    for (int i = 0; i < header->column_count; i++) {
        int origin = header->columns[i].origin;
        bool is_exact = header->columns[i].kind == MOCAP_SCALAR;
        if (!run || is_exact != run->is_exact ||
            origin != (run->origin == MOCAP_NONE ? MOCAP_NONE : run->origin + run->count)) {
            run = &writer->runs[writer->run_count++];
            *run = (struct mocap_run){i, 0, origin, is_exact};
        }
        run->count++;
    }
    writer->digits = header->digits;
    writer->time_digits = mocap_time_digits(header);
    writer->last_time = -INFINITY;
    return status_of(writer);
}

int mocap_write_header(struct mocap_writer *writer, const struct mocap_header *header)
{
    return mocap_plan_rows(writer, header) < 0 ? -1 : mocap_print_header(writer, header);
}

static void put_values(struct mocap_writer *writer, const double *values, size_t count,
                       bool is_exact)
{
    for (size_t part; count > 0; count -= part, values += part) {
        part = count < FIELDS_AT_ONCE ? count : FIELDS_AT_ONCE;
        char *out = mocap_output_reserve(writer->output, part * FIELD_ROOM);
        out = is_exact ? mocap_print_exact_fields(out, values, part)
                       : mocap_print_fields(out, values, part, writer->digits);
        mocap_output_commit(writer->output, out);
    }
}

/* Checks the time as the next stage will read it, after rounding. */
static bool put_time(struct mocap_writer *writer, double time, const struct mocap_frame *input)
{
    bool is_copied = input && input->text && !input->is_retimed && input->time == time;
    char *text = mocap_output_reserve(writer->output, FIELD_ROOM), *end = text;

    if (!is_copied) {
        end = mocap_print_fixed(text, time, writer->time_digits);
        *end = '\0';
        mocap_parse_number(text, &time);
    }
    if (!isfinite(time) || time <= writer->last_time) {
        snprintf(writer->error, sizeof writer->error,
                 "the time %.15g does not come after %.15g; time must rise strictly", time,
                 writer->last_time);
        return false;
    }
    writer->last_time = time;
    mocap_output_commit(writer->output, end);
    if (is_copied)
        mocap_output_write(writer->output, input->text, input->ends[0]);
    return true;
}

int mocap_write_frame(struct mocap_writer *writer, double time, const double *values,
                      struct mocap_frame *input)
{
    if (!writer->runs)
        return fail(writer, "a row needs a header before it");
    if (!put_time(writer, time, input))
        return -1;
    for (int i = 0; i < writer->run_count; i++) {
        const struct mocap_run *run = &writer->runs[i];
        if (!input || run->origin == MOCAP_NONE) {
            put_values(writer, values + run->first, (size_t)run->count, run->is_exact);
        } else if (!input->text) {
            put_values(writer, mocap_values(input) + run->origin, (size_t)run->count,
                       run->is_exact);
        } else {
            const uint32_t *ends = input->ends + run->origin;
            mocap_output_write(writer->output, input->text + ends[0], ends[run->count] - ends[0]);
        }
    }
    mocap_output_char(writer->output, '\n');
    return status_of(writer);
}

int mocap_write_row(struct mocap_writer *writer, double time, const double *values)
{
    return mocap_write_frame(writer, time, values, NULL);
}

int mocap_write_end(struct mocap_writer *writer)
{
    if (status_of(writer) < 0)
        return -1;
    if (!writer->has_clip)
        return fail(writer, "there is no clip to write");
    mocap_output_text(writer->output, "#end\n");
    writer->has_clip = false;
    free(writer->runs);
    writer->runs = NULL;
    return mocap_writer_flush(writer);
}
