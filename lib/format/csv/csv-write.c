#include "format/csv/csv-write.h"

#include "mocapio/fields.h"
#include "mocapio/number.h"
#include "mocapio/unicode.h"
#include "mocapio/writer.h"
#include "tool/memory.h"
#include "tool/output.h"

#include <string.h>

#define FORMULA_STARTS "=+-@"

void print_csv_text(struct mocap_output *out, const char *text, char separator)
{
    struct pool pool = {0};
    char *escaped = pool_alloc(&pool, strlen(text) + 1, 3);
    bool may_start_cell = true;

    mocap_escape(escaped, text, "%");
    bool is_quoted = strpbrk(escaped, separator == '\t' ? "\"" : "\",;");
    mocap_output_text(out, is_quoted ? "\"" : "");
    for (const char *p = escaped; *p; p++) {
        if (may_start_cell && strchr(FORMULA_STARTS, *p))
            mocap_output_escaped(out, (char[]){*p, '\0'}, FORMULA_STARTS);
        else
            mocap_output_write(out, *p == '"' ? "\"\"" : p, *p == '"' ? 2 : 1);
        /* A spreadsheet may separate the cells at another separator than ours. */
        may_start_cell = strchr(",;", *p) || (may_start_cell && strchr(" \"", *p));
    }
    mocap_output_text(out, is_quoted ? "\"" : "");
    pool_empty(&pool);
}

void put_csv_name(const char *name, char separator)
{
    print_csv_text(output(), name, separator);
}

static void copy_row(struct mocap_output *out, const char *text, size_t length, char separator)
{
    enum { MOST = MOCAP_OUTPUT_ROOM - MOCAP_SLACK };

    for (size_t part; length > 0; length -= part, text += part) {
        part = length < MOST ? length : MOST;
        char *room = mocap_output_reserve(out, part + MOCAP_SLACK);
        mocap_replace_tabs(room, text, part, separator);
        mocap_output_commit(out, room + part);
    }
}

static void print_row(struct mocap_output *out, const struct mocap_header *header,
                      struct mocap_frame *frame, char separator)
{
    const double *values = mocap_values(frame);
    char *room = mocap_output_reserve(out, MOCAP_NUMBER_ROOM);

    mocap_output_commit(out, mocap_print_fixed(room, frame->time, mocap_time_digits(header)));
    for (int i = 0; i < frame->column_count; i++) {
        room = mocap_output_reserve(out, MOCAP_NUMBER_ROOM + 1);
        *room++ = separator;
        mocap_output_commit(out, header->columns[i].kind == MOCAP_SCALAR
                                     ? mocap_print_exact(room, values[i])
                                     : mocap_print_fixed(room, values[i], header->digits));
    }
}

void put_csv_row(const struct mocap_header *header, struct mocap_frame *frame, char separator)
{
    struct mocap_output *out = output();

    if (frame->text)
        copy_row(out, frame->text, frame->ends[frame->column_count], separator);
    else
        print_row(out, header, frame, separator);
    mocap_output_char(out, '\n');
}
