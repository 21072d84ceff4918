#include "format/tables/table-rows.h"

#include "mocapio/fields.h"
#include "mocapio/number.h"

#include <string.h>

/* What comes before a line's text in the spool. */
struct kept_line {
    uint64_t number, length, trimmed_cells, has_line_end;
};

void open_rows(struct table_rows *rows, struct reader *reader)
{
    *rows = (struct table_rows){
        reader, {.source = reader->source, .pool = reader->pool}, .kept = spool_open(reader->pool)};
}

void set_row_width(struct table_rows *rows, size_t width)
{
    struct pool *pool = rows->reader->pool;

    if (width > (size_t)3 * MOCAP_MAX_COLUMNS)
        die_here("there are more columns than the limit of %d", MOCAP_MAX_COLUMNS);
    rows->width = width;
    rows->numbers = POOL_NEW(pool, double, width + MOCAP_SLACK);
    rows->is_used = POOL_NEW(pool, bool, width);
    rows->may_end_before = POOL_NEW(pool, bool, width);
    rows->ends = POOL_NEW(pool, uint32_t, width + MOCAP_SLACK);
}

void keep_line(struct table_rows *rows)
{
    const struct text *text = &rows->text;
    struct kept_line kept = {text->source->input->line_number, text->line.length,
                             text->trimmed_cells, text->line.has_line_end};

    spool_append(rows->kept, &kept, sizeof kept);
    spool_append(rows->kept, text->line.text, text->line.length + 1);
}

void forget_lines(struct table_rows *rows)
{
    spool_clear(rows->kept);
}

void replay_lines(struct table_rows *rows)
{
    if (!rows->is_replaying)
        rows->last_line_number = rows->text.source->input->line_number;
    rows->is_replaying = true;
    rows->replayed = 0;
}

static char *replay_line(struct table_rows *rows)
{
    struct kept_line kept;

    spool_read(rows->kept, rows->replayed, &kept, sizeof kept);
    size_t length = (size_t)kept.length, room = length + 1 + (size_t)2 * MOCAP_SLACK;
    if (room > rows->copy_room) {
        rows->copy = pool_resize(rows->reader->pool, rows->copy, rows->copy_room = 2 * room, 1);
        memset(rows->copy, 0, rows->copy_room);
    }
    rows->text.line = (struct mocap_line){rows->copy + MOCAP_SLACK, length, kept.has_line_end};
    rows->text.trimmed_cells = (size_t)kept.trimmed_cells;
    rows->text.source->input->line_number = kept.number;
    spool_read(rows->kept, rows->replayed + sizeof kept, rows->text.line.text, length + 1);
    rows->replayed += sizeof kept + length + 1;
    return rows->text.line.text;
}

char *next_table_line(struct table_rows *rows)
{
    if (rows->is_replaying && !rows->text.is_pushed_back) {
        if (rows->replayed < spool_size(rows->kept))
            return replay_line(rows);
        rows->is_replaying = false;
        rows->text.source->input->line_number = rows->last_line_number;
    }
    return text_row(&rows->text);
}

char *next_header_line(struct table_rows *rows, const char *what)
{
    char *line = next_table_line(rows);

    if (!line)
        die_here("the file ends before %s: it is cut, or not in the format %s", what,
                 rows->reader->format->name);
    return line;
}

const struct csv_cells *split_line(struct table_rows *rows, const char *line)
{
    split_cells(rows->reader->pool, &rows->cells, line, rows->separator);
    return &rows->cells;
}

struct csv_cells copy_cells(const struct table_rows *rows, const char *line)
{
    struct csv_cells cells = {0};

    split_cells(rows->reader->pool, &cells, line, rows->separator);
    return cells;
}

double leading_number(struct table_rows *rows, size_t index)
{
    char start[128];
    size_t length = strnlen(rows->text.line.text, sizeof start - 1);
    double value;

    memcpy(start, rows->text.line.text, length);
    start[length] = '\0';
    const char *cell = cell_at(split_line(rows, start), index);
    return mocap_parse_cell(cell, strlen(cell), &value) ? value : NAN;
}

static void open_tuples(struct table_rows *rows)
{
    for (char *p = rows->text.line.text; *(p += strcspn(p, ",\"~[]()")); p++)
        *p = (char)(*p == ',' ? rows->separator : ' ');
}

/* Gaps, exponents and padding, which most exports have. 0 for anything else. */
static size_t parse_usual_cells(struct table_rows *rows, const char *p)
{
    for (size_t count = 0; count < rows->width; p++) {
        while (*p == ' ')
            p++;
        rows->numbers[count] = NAN;
        if (*p && *p != rows->separator && !(p = mocap_parse_number(p, &rows->numbers[count])))
            return 0;
        count++;
        if (*p != rows->separator)
            return *p ? 0 : count;
    }
    return 0;
}

static size_t parse_any_cells(struct table_rows *rows, const char *line)
{
    const struct csv_cells *cells = split_line(rows, line);
    struct marks marks = {0};

    for (size_t i = 0; i < cells->count && i < rows->width; i++) {
        const char *cell = cells->items[i];
        if (!rows->is_used[i])
            continue;
        if (!parse_table_cell(cell, &rows->numbers[i])) {
            if (i + 1 == cells->count && text_may_be_cut(&rows->text))
                return i;
            cell_number(cell, pool_format(rows->reader->pool,
                                          "a finite number, which cell %zu must be", i + 1));
        }
        note_mark(&marks, cell, strlen(cell));
    }
    check_marks(&marks);
    return cells->count;
}

static void judge_uneven_row(struct table_rows *rows, size_t count)
{
    bool has_bare_commas =
        count > rows->width && rows->separator == ',' && !strchr(rows->text.line.text, '.');
    bool is_allowed = count < rows->width ? rows->may_end_before[count] : rows->may_run_on;

    if (!is_allowed || has_bare_commas || rows->separator == ' ')
        die_here("the row has %zu cells, but the table has %zu columns%s", count, rows->width,
                 has_bare_commas ? "; decimal commas need quotes, or semicolons between the cells"
                                 : "");
    if (!rows->has_warned)
        warn_here("the row has %zu cells, but the table has %zu columns; the rest are %s", count,
                  rows->width, count < rows->width ? "taken for gaps" : "left out");
    rows->has_warned = true;
}

bool parse_table_row(struct table_rows *rows)
{
    const struct text *text = &rows->text;
    const char *line = text->line.text;

    if (rows->has_tuples)
        open_tuples(rows);
    if (text_stops_in_number(text, line))
        return reader_cut(rows->reader, CUT_NUMBER);
    size_t count =
        mocap_split_plain(line, text->line.length, rows->separator, false, rows->ends, rows->width);
    if (count > 0)
        mocap_parse_plain(line, 0, rows->ends, count, rows->numbers);
    else if ((count = parse_usual_cells(rows, line)) == 0)
        count = parse_any_cells(rows, line);
    bool is_short = count + (rows->separator == ' ' ? 0 : text->trimmed_cells) < rows->width;
    if (is_short && text_may_be_cut(text))
        return reader_cut(rows->reader, "the last row has %zu of its %zu cells", count,
                          rows->width);
    if (is_short || count > rows->width)
        judge_uneven_row(rows, count);
    while (count < rows->width)
        rows->numbers[count++] = NAN;
    return true;
}
