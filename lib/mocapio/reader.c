#include "mocapio/reader.h"

#include "mocapio/fields.h"
#include "mocapio/number.h"
#include "mocapio/unicode.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define CUT_ADVICE "an earlier stage failed or the file is cut; mocap-cat -k keeps the whole frames"

struct mocap_reader *mocap_reader_open(int fd)
{
    struct mocap_reader *reader = calloc(1, sizeof *reader);

    if (reader)
        mocap_input_init(&reader->input, fd);
    return reader;
}

static void forget_clip(struct mocap_reader *reader)
{
    mocap_header_free(reader->header);
    free(reader->values);
    free(reader->ends);
    reader->header = NULL;
    reader->frame = (struct mocap_frame){.time = -INFINITY};
    reader->values = NULL;
    reader->ends = NULL;
}

void mocap_reader_close(struct mocap_reader *reader)
{
    if (!reader)
        return;
    forget_clip(reader);
    mocap_input_free(&reader->input);
    free(reader->tidy_row);
    free(reader);
}

const char *mocap_reader_error(const struct mocap_reader *reader)
{
    return reader->error;
}

unsigned long long mocap_reader_line(const struct mocap_reader *reader)
{
    return reader->input.line_number;
}

static void flush_writer(void *writer)
{
    mocap_writer_flush(writer);
}

void mocap_reader_tie(struct mocap_reader *reader, struct mocap_writer *writer)
{
    reader->input.before_read = writer ? flush_writer : NULL;
    reader->input.context = writer;
}

MOCAP_PRINTF(2, 3) static int fail(struct mocap_reader *reader, const char *format, ...)
{
    char cause[MOCAP_ERROR_SIZE / 3];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    mocap_escape(reader->error, cause, "");
    reader->fault = MOCAP_BAD_STREAM;
    return -1;
}

static int fail_as_cut(struct mocap_reader *reader, const char *where)
{
    if (reader->input.error[0])
        return fail(reader, "%s", reader->input.error);
    fail(reader, "the stream stops %s: " CUT_ADVICE, where);
    reader->fault = MOCAP_CUT_STREAM;
    return -1;
}

static bool is_comment(const char *line)
{
    line += strspn(line, " \t\"");
    return *line == '#';
}

/* Undoes what a spreadsheet does to a # line: cells, quotes and padding to the widest row. */
static char *tidy_comment(const struct mocap_reader *reader, char *line)
{
    line += strspn(line, " \t");
    if (reader->separator == '\t' && *line != '"')
        return line;
    bool names_columns = strncasecmp(line + (*line == '"'), "#time", 5) == 0;
    char *end = line, *last_text = line;
    for (char *rest = line; rest;) {
        char *cell = mocap_next_cell(&rest, reader->separator);
        size_t length = strlen(cell);
        memmove(end, cell, length + 1);
        end += length;
        if (length > 0)
            last_text = end;
        *end++ = (char)(names_columns ? '\t' : reader->separator);
    }
    *last_text = '\0';
    return line;
}

/* A spreadsheet pads the first line with its separator; tr(1) shows it only after #time. */
static void note_separator(struct mocap_reader *reader, const char *comment)
{
    const char *word = comment + strspn(comment, " \t\""), *mark = strpbrk(word, ";,");

    if (strncasecmp(word, "#mocap", 6) == 0)
        reader->separator = (char)(mark ? *mark : '\t');
    else if (strncasecmp(word, "#time", 5) == 0 && mark == word + 5 + (word[5] == '"'))
        reader->separator = *mark;
}

/* The next line with any content. A # line is tidied, and cannot hide a NUL. */
static bool next_line(struct mocap_reader *reader, struct mocap_line *line)
{
    while (mocap_input_line(&reader->input, line)) {
        if (is_digit(*line->text))
            return true;
        if (strlen(line->text) != line->length) {
            snprintf(reader->input.error, sizeof reader->input.error,
                     "there is binary data here, where the stream should be text");
            return false;
        }
        if (is_comment(line->text)) {
            note_separator(reader, line->text);
            line->text = tidy_comment(reader, line->text);
            return true;
        }
        if (line->text[strspn(line->text, ";,\" \t")])
            return true;
    }
    return false;
}

/* A row or header line is no title: it would mean that the start of the stream is lost. */
static bool is_title(const struct mocap_reader *reader, char *line)
{
    double value;
    const char *number_end = mocap_parse_number(line, &value);

    return reader->state == MOCAP_AT_START && reader->input.line_number <= MOCAP_MAX_TITLE_LINES &&
           !(number_end && (!*number_end || strchr("\t ;", *number_end))) &&
           !mocap_is_header_line(line) && !mocap_after_keyword(line, "more") &&
           !mocap_after_keyword(line, "end");
}

static int read_first_line(struct mocap_reader *reader)
{
    struct mocap_line line;

    reader->separator = '\t';
    while (next_line(reader, &line)) {
        const char *version = mocap_after_keyword(line.text, "mocap");
        if (version && strcmp(version, "1") == 0)
            return 1;
        if (!line.has_line_end && strncmp(line.text, "#mocap", strlen(line.text)) == 0)
            return fail_as_cut(reader, "inside a header");
        if (version)
            return fail(reader,
                        "this is stream version '%.20s'; only version 1 can be read, so "
                        "a newer mocap-tools is needed",
                        version);
        if (!is_title(reader, line.text))
            return fail(reader, "a clip must start with '#mocap 1', not '%.40s'", line.text);
        if (reader->on_title)
            reader->on_title(line.text);
    }
    if (reader->input.error[0] || reader->state == MOCAP_AFTER_MORE)
        return fail_as_cut(reader, "after #more");
    if (reader->state == MOCAP_AFTER_END)
        return 0;
    return fail(reader, reader->input.line_number > 0
                            ? "there is no '#mocap 1' line, so this is not a frame stream"
                            : "the input is empty: an earlier stage failed or wrote nothing");
}

static int read_header_lines(struct mocap_reader *reader)
{
    struct mocap_line line;

    for (bool is_last = false; !is_last;) {
        if (!next_line(reader, &line) || !line.has_line_end)
            return fail_as_cut(reader, "inside a header");
        if (*line.text != '#' || mocap_after_keyword(line.text, "mocap") ||
            mocap_after_keyword(line.text, "more") || mocap_after_keyword(line.text, "end"))
            return fail(reader, "the header has no #time line to name the columns");
        is_last = mocap_after_keyword(line.text, "time");
        if (!mocap_parse_header_line(reader->header, line.text))
            return fail(reader, "%s", reader->header->error);
    }
    return 1;
}

int mocap_read_header(struct mocap_reader *reader, const struct mocap_header **header)
{
    while (reader->state == MOCAP_IN_CLIP && mocap_read_frame(reader) > 0)
        continue;
    int status = reader->fault ? -1 : read_first_line(reader);
    if (status <= 0)
        return status;

    forget_clip(reader);
    if (!(reader->header = mocap_header_new()))
        return fail(reader, "out of memory");
    if (read_header_lines(reader) < 0)
        return -1;
    size_t fields = (size_t)reader->header->column_count + 1;
    reader->frame.column_count = reader->header->column_count;
    reader->values = malloc(fields * sizeof *reader->values);
    reader->ends = malloc((fields + MOCAP_SLACK) * sizeof *reader->ends);
    if (!reader->values || !reader->ends)
        return fail(reader, "out of memory");
    reader->state = MOCAP_IN_CLIP;
    *header = reader->header;
    return 1;
}

static char *next_field(const struct mocap_reader *reader, char **rest)
{
    if (!*rest)
        return NULL;
    if (reader->separator != '\t')
        return mocap_next_cell(rest, reader->separator);
    char *word = mocap_next_word(rest);
    return word && *word == '"' ? mocap_next_cell(&word, '\t') : word;
}

static char *append_field(char *out, const char *field, double value)
{
    if (isnan(value))
        return stpcpy(out, "nan");
    for (field += *field == '+'; *field; field++)
        *out++ = (char)(*field == ',' ? '.' : *field);
    return out;
}

/* Checks and converts a row with nan, exponents or other separators, and rewrites it with tabs. */
static int read_untidy_row(struct mocap_reader *reader, struct mocap_line line, double *time)
{
    struct mocap_frame *frame = &reader->frame;
    size_t size = line.length + (size_t)frame->column_count + 2 + MOCAP_SLACK;
    int count = 0;

    if (memchr(line.text, '\0', line.length))
        return fail(reader, "there is binary data here, where the stream should be text");
    if (size > reader->tidy_size) {
        free(reader->tidy_row);
        reader->tidy_size = (reader->tidy_row = calloc(2, size)) ? 2 * size : 0;
    }
    char *out = reader->tidy_row;
    if (!out)
        return fail(reader, "out of memory");
    for (char *field; (field = next_field(reader, &line.text));) {
        if (count > frame->column_count) {
            count += *field != '\0';
            continue;
        }
        double *value = count == 0 ? time : &reader->values[count - 1];
        if (!mocap_parse_cell(field, strlen(field), value))
            return fail(reader, "'%.40s' in the column %.60s is not a finite number or nan", field,
                        count == 0 ? "time" : reader->header->columns[count - 1].name);
        out = append_field(out, field, *value);
        reader->ends[count++] = (uint32_t)(out - reader->tidy_row);
        *out++ = '\t';
    }
    if (count != frame->column_count + 1)
        return fail(reader, "the row has %d fields, but the #time line names %d", count,
                    frame->column_count + 1);
    *frame = mocap_frame_of_values(frame->time, frame->column_count, reader->values);
    frame->text = reader->tidy_row;
    frame->ends = reader->ends;
    return 1;
}

static int read_row(struct mocap_reader *reader, struct mocap_line line)
{
    struct mocap_frame *frame = &reader->frame;
    size_t fields = (size_t)frame->column_count + 1;
    double time = NAN;

    if (!line.has_line_end)
        return fail_as_cut(reader, "inside a row");
    if (mocap_split_plain(line.text, line.length, '\t', false, reader->ends, fields) == fields) {
        mocap_parse_number(line.text, &time);
        *frame = mocap_frame_of_text(frame->time, frame->column_count, line.text, reader->ends,
                                     reader->values);
    } else if (read_untidy_row(reader, line, &time) < 0) {
        return -1;
    }
    if (isnan(time))
        return fail(reader, "the row has no time");
    if (time <= frame->time)
        return fail(reader, "the time %.15g does not come after %.15g; time must rise strictly",
                    time, frame->time);
    frame->time = time;
    return 1;
}

int mocap_read_frame(struct mocap_reader *reader)
{
    struct mocap_line line;

    if (reader->fault || reader->state != MOCAP_IN_CLIP)
        return reader->fault ? -1 : 0;
    while (next_line(reader, &line)) {
        if (*line.text != '#')
            return read_row(reader, line);
        const char *end = mocap_after_keyword(line.text, "end");
        const char *more = mocap_after_keyword(line.text, "more");
        if ((end && !*end) || (more && !*more)) {
            reader->state = end ? MOCAP_AFTER_END : MOCAP_AFTER_MORE;
            return 0;
        }
        if (mocap_after_keyword(line.text, "mocap"))
            return fail(reader, "a clip starts here, but the one before has no #end: it is cut");
        if (mocap_is_header_line(line.text))
            return fail(reader, "'%.40s' is among the rows; move it above #time", line.text);
        if (reader->on_comment && line.has_line_end)
            reader->on_comment(line.text);
    }
    return fail_as_cut(reader, "without #end");
}

double *mocap_values(struct mocap_frame *frame)
{
    if (frame->empty_room) {
        mocap_parse_plain(frame->text, frame->ends[0] + 1, frame->ends + 1,
                          (size_t)frame->column_count, (void *)frame->empty_room);
        frame->filled_room = frame->empty_room;
        frame->empty_room = NULL;
    }
    return (void *)frame->filled_room;
}

int mocap_read_row(struct mocap_reader *reader, double *time, double **values)
{
    int status = mocap_read_frame(reader);

    if (status > 0) {
        *time = reader->frame.time;
        *values = mocap_values(&reader->frame);
    }
    return status;
}
