/* CSV and TSV. A clip's rows wait in a spool, because its header needs the rate of all of them. */
#include "format/csv/csv-cells.h"
#include "format/csv/csv-times.h"
#include "format/csv/csv-triples.h"
#include "format/reference.h"
#include "format/text.h"
#include "format/timeline.h"
#include "mocapio/fields.h"
#include "mocapio/unicode.h"

#include <string.h>
#include <strings.h>

enum { MOST_TITLE_LINES = 1000 };

/* What a cell is for, if it is not a column's number. */
enum { SKIPPED = MOCAP_NONE, TIME = -2, CLIP = -3 };

/* What a heading says. Joined tables have several. */
struct layout {
    struct pool pool;
    struct mocap_header *header;
    char separator;
    size_t width;
    int *roles;
    bool has_time, has_clip, is_settled;
    struct foreign_clock clock;
    uint32_t *ends;
    double *numbers, *values, *missing;
};

struct csv {
    struct text text;
    struct csv_cells cells, names;
    const struct reference *reference;
    struct layout layout;
    struct timeline timeline;
    struct spool *times, *rows; /* a row is its line number and its values */
    uint64_t row_count, lines_read;
    double time;
    const char *label; /* in the clip column */
    size_t label_length;
    bool needs_heading;
};

static void empty_pool(void *pool)
{
    pool_empty(pool);
}

static void start_layout(struct reader *reader, size_t width)
{
    struct csv *csv = reader->state;
    struct layout *layout = &csv->layout;

    layout->width = width;
    layout->header = header_from_reference(reader, csv->reference, &layout->pool);
    layout->roles = POOL_NEW(&layout->pool, int, width);
    layout->ends = POOL_NEW(&layout->pool, uint32_t, width + MOCAP_SLACK);
    layout->numbers = POOL_NEW(&layout->pool, double, width);
    layout->values = POOL_NEW(&layout->pool, double, width);
    layout->missing = POOL_NEW(&layout->pool, double, width);
    for (size_t i = 0; i < width; i++) {
        layout->roles[i] = SKIPPED;
        layout->missing[i] = NAN;
    }
}

static int role_of(struct csv *csv, char *name, const char *first_cell)
{
    struct layout *layout = &csv->layout;
    double value;

    if (names_time(name) && !layout->has_time) {
        layout->has_time = true;
        return TIME;
    }
    if (strcasecmp(name, "clip") == 0 && !layout->has_clip) {
        layout->has_clip = true;
        return CLIP;
    }
    if (names_row_number(name) && !layout->has_time && layout->header->column_count == 0)
        return SKIPPED;
    if (!*name || (!strchr(name, '.') && !parse_table_cell(first_cell, &value))) {
        warn_once("the column '%s' is left out, as are all that have no name or hold text", name);
        return SKIPPED;
    }
    return add_reference_column(csv->reference, layout->header, mocap_unescape(name));
}

/* A row may start with a label such as #2, if the heading has a place for one. */
static bool is_comment(struct reader *reader, const char *line)
{
    struct csv *csv = reader->state;
    const struct csv_cells *names = &csv->names, *cells = &csv->cells;
    double value;

    if (*line != '#' || !is_comment_line(line))
        return is_comment_line(line);
    split_cells(reader->pool, &csv->cells, line, csv->layout.separator);
    return names->count < 2 || names_time(names->items[0]) || strchr(names->items[0], '.') ||
           cells->count < 2 || cells->count > names->count ||
           cells->count + csv->text.trimmed_cells < names->count ||
           !parse_table_cell(cells->items[1], &value);
}

static const char *next_line(struct reader *reader)
{
    struct csv *csv = reader->state;
    const char *line = text_line(&csv->text);

    while (line && is_comment(reader, line))
        line = text_line(&csv->text);
    return line;
}

/* The first row below a heading, split and pushed back. A row of units is passed over. */
static const char *peek_row(struct reader *reader)
{
    struct csv *csv = reader->state;
    const char *line = next_line(reader);

    if (line && !strpbrk(line, "0123456789") && !starts_with_number(line) &&
        !text_may_be_cut(&csv->text) && !split_heading(reader->pool, &csv->cells, line)) {
        warn_here("skipped the second heading '%.40s'", line);
        line = next_line(reader);
    }
    split_cells(reader->pool, &csv->cells, line ? line : "", csv->layout.separator);
    if (line)
        text_push_back(&csv->text);
    return line;
}

/* Gives other programs' columns our names. */
static void respell_names(struct reader *reader, bool is_own_heading)
{
    struct csv *csv = reader->state;
    struct layout *layout = &csv->layout;
    double unit = 0;

    if (respell_triples(reader, &layout->pool, &csv->names, &unit) || !is_own_heading)
        layout->clock = respell_clock(&layout->pool, &csv->names);
    if (unit > 0)
        reader->convention.unit = unit;
}

static void lay_out_by_names(struct reader *reader, const char *heading)
{
    struct csv *csv = reader->state;
    struct layout *layout = &csv->layout;
    const struct csv_cells *names = &csv->names, *cells = &csv->cells;

    layout->separator = table_separator(heading + strspn(heading, "# "), false);
    if (text_may_be_cut(&csv->text))
        die_here("the file ends inside its row of names: it is cut");
    const char *row = peek_row(reader);
    /* R's write.table has no name over its row names. */
    size_t first = row && *row == '"' && cells->count == names->count + 1;
    start_layout(reader, first + names->count);
    for (size_t i = first; i < layout->width; i++)
        layout->roles[i] =
            role_of(csv, names->items[i - first], i < cells->count ? cells->items[i] : "");
    /* Only times can tell that these are still the reference's own rows. */
    if (!layout->has_time || layout->has_clip)
        layout->header->event_count = 0;
}

static void lay_out_by_place(struct reader *reader, const char *row, bool is_numbered)
{
    struct csv *csv = reader->state;
    struct layout *layout = &csv->layout;

    layout->separator = table_separator(row, true);
    split_cells(reader->pool, &csv->cells, row, layout->separator);
    size_t width = csv->cells.count - is_numbered;
    layout->has_time = reference_fits(csv->reference, width, true);
    if (!layout->has_time && !reference_fits(csv->reference, width, false))
        refuse_width(reader, csv->reference,
                     pool_format(reader->pool, "the table has no names and %zu columns", width));
    if (layout->has_time)
        warn_of_unlisted_time(csv->reference);
    start_layout(reader, csv->cells.count);
    add_reference_columns(csv->reference, layout->header);
    layout->header->event_count = 0;
    size_t first = (size_t)is_numbered + layout->has_time;
    if (layout->has_time)
        layout->roles[first - 1] = TIME;
    for (size_t i = first; i < layout->width; i++)
        layout->roles[i] = (int)(i - first);
    text_push_back(&csv->text);
}

/* With -s a table needs no names. Only one row can be the 0,1,2... that pandas writes for them. */
static bool starts_nameless_table(const struct csv *csv, const char *line, bool follows_numbers)
{
    const struct mocap_header *borrowed = csv->reference->header;

    return borrowed && !is_comment_line(line) &&
           (csv->names.count > 1 || borrowed->column_count == 1) &&
           (is_row_of_numbers(line) || (follows_numbers && starts_with_number(line)));
}

static void read_layout(struct reader *reader)
{
    struct csv *csv = reader->state;
    const char *line, *title = NULL;
    bool is_numbered = false, follows_numbers = false, is_own_heading, has_names;

    pool_empty(&csv->layout.pool);
    csv->layout = (struct layout){0};
    for (int count = 0;; count++) {
        if (!(line = text_line(&csv->text)) || count == MOST_TITLE_LINES)
            die_in_file(
                "there is no row of names such as time,Hips.px,Hips.py within the limit "
                "of %d lines; for a table without one, -s FILE gives the columns",
                MOST_TITLE_LINES);
        is_own_heading = split_heading(reader->pool, &csv->names, line);
        has_names = is_own_heading || (!csv->reference->header && has_triples(&csv->names));
        if (has_names || starts_nameless_table(csv, line, follows_numbers))
            break;
        is_numbered = !*csv->names.items[0];
        follows_numbers = starts_with_number(line);
        if (!title && !is_comment_line(line))
            title = pool_format(&csv->layout.pool, "%.40s", line);
    }
    if (title)
        warn_in_file("skipped '%s' above the table", title);
    if (has_names) {
        respell_names(reader, is_own_heading);
        lay_out_by_names(reader, line);
    } else {
        lay_out_by_place(reader, line, is_numbered);
    }
    warn_of_code_page(csv->layout.header);
    csv->timeline.times = csv->layout.has_time ? csv->times : NULL;
    csv->needs_heading = false;
}

static void store_cell(struct csv *csv, int role, double value)
{
    if (role >= 0)
        csv->layout.values[role] = value;
    else if (role == TIME)
        csv->time = value;
}

static bool parse_plain_row(struct csv *csv, const char *line)
{
    const struct layout *layout = &csv->layout;

    if (mocap_split_plain(line, csv->text.line.length, layout->separator, false, layout->ends,
                          layout->width) != layout->width)
        return false;
    mocap_parse_plain(line, 0, layout->ends, layout->width, layout->numbers);
    for (size_t i = 0; i < layout->width; i++) {
        store_cell(csv, layout->roles[i], layout->numbers[i]);
        if (layout->roles[i] == CLIP) {
            csv->label = i > 0 ? line + layout->ends[i - 1] + 1 : line;
            csv->label_length = (size_t)(line + layout->ends[i] - csv->label);
        }
    }
    return true;
}

/* False at a cut. */
static bool parse_row(struct reader *reader, const char *line)
{
    struct csv *csv = reader->state;
    const struct layout *layout = &csv->layout;
    const struct csv_cells *cells = &csv->cells;
    struct marks marks = {0};

    split_cells(reader->pool, &csv->cells, line, layout->separator);
    bool is_short = cells->count + csv->text.trimmed_cells < layout->width;
    if (is_short && text_may_be_cut(&csv->text))
        return reader_cut(reader, "the last row has %zu of its %zu cells", cells->count,
                          layout->width);
    if (is_short || cells->count > layout->width)
        die_here("the row has %zu cells, but the table has %zu columns%s", cells->count,
                 layout->width,
                 !is_short && layout->separator == ',' && !strchr(line, '.')
                     ? "; decimal commas need quotes, or semicolons between the cells"
                     : "");
    for (size_t i = 0; i < layout->width; i++) {
        const char *cell = i < cells->count ? cells->items[i] : "";
        int role = layout->roles[i];
        double value = NAN;
        if (role == CLIP) {
            csv->label = cell;
            csv->label_length = strlen(cell);
        } else if (role != SKIPPED && !parse_table_cell(cell, &value)) {
            if (i + 1 == cells->count && text_may_be_cut(&csv->text))
                return reader_cut(reader, CUT_NUMBER);
            cell_number(
                cell, pool_format(reader->pool, "a finite number, which %s must be",
                                  role == TIME ? "the time" : layout->header->columns[role].name));
        }
        if (role != CLIP && role != SKIPPED)
            note_mark(&marks, cell, strlen(cell));
        store_cell(csv, role, value);
    }
    check_marks(&marks);
    return true;
}

static void spool_row(struct csv *csv, const double *values)
{
    spool_append(csv->times, &csv->time, sizeof csv->time);
    spool_append(csv->rows, &csv->text.source->input->line_number, sizeof(uint64_t));
    spool_append(csv->rows, values, (size_t)csv->layout.header->column_count * sizeof *values);
    csv->row_count++;
}

/* A scalar is written with fewer decimals than its neighbours if it needs no more. */
static bool stops_in_number(const struct csv *csv, const char *line)
{
    int last = csv->layout.roles[csv->layout.width - 1];

    return last >= 0 && csv->layout.header->columns[last].kind != MOCAP_SCALAR &&
           text_stops_in_number(&csv->text, line);
}

/* Parses the next row. False at the end of the table. */
static bool next_row(struct reader *reader)
{
    struct csv *csv = reader->state;

    for (const char *line; (line = text_line(&csv->text));) {
        if (stops_in_number(csv, line))
            return reader_cut(reader, CUT_NUMBER);
        if (line != csv->text.joined && parse_plain_row(csv, line))
            return true;
        if (!is_digit(*line) && split_heading(reader->pool, &csv->cells, line)) {
            csv->needs_heading = true;
            text_push_back(&csv->text);
            return false;
        }
        if (!is_comment(reader, line))
            return parse_row(reader, line);
    }
    return false;
}

/* Returns the clip's label, if there is a clip column. */
static const char *spool_clip(struct reader *reader)
{
    struct csv *csv = reader->state;
    struct layout *layout = &csv->layout;
    const char *label = NULL;

    spool_clear(csv->times);
    spool_clear(csv->rows);
    for (csv->row_count = 0; next_row(reader); spool_row(csv, layout->values)) {
        if (layout->has_clip && !label)
            label = pool_format(&reader->clip_pool, "%.*s", (int)csv->label_length, csv->label);
        if (label &&
            (strncmp(label, csv->label, csv->label_length) != 0 || label[csv->label_length])) {
            text_push_back(&csv->text);
            break;
        }
        if (layout->has_time && isnan(csv->time) && reader->options->rate.frames == 0)
            die_here("the row has no time; fill it in, or replace all times with -r");
        if (!layout->is_settled)
            settle_space(reader, csv->reference, layout->header, layout->values);
        layout->is_settled = true;
        /* Without times, to skip a row of empty cells would shift all that follow. */
        if (!layout->has_time && csv->row_count > 0)
            for (uint64_t i = text_empty_rows(&csv->text, layout->width); i > 0; i--)
                spool_row(csv, layout->missing);
    }
    return label;
}

static void keep_events_of_rows(struct mocap_header *header, const struct csv *csv)
{
    double first = timeline_at(&csv->timeline, 0);
    double last = timeline_at(&csv->timeline, csv->row_count - 1);
    double period = header->rate.frames > 0 ? mocap_grid_time(header->rate, 1) : 1e-6;

    mocap_keep_events(header, first > 0 ? first : -INFINITY, last + period);
}

static bool read_header(struct reader *reader)
{
    struct csv *csv = reader->state;

    if (reader->clips_read == 0) {
        csv->text = (struct text){
            .source = reader->source, .pool = reader->pool, .joins_quoted_lines = true};
        csv->reference = open_reference(reader);
        csv->times = spool_open(reader->pool);
        csv->rows = spool_open(reader->pool);
        csv->needs_heading = true;
        pool_defer(reader->pool, empty_pool, &csv->layout.pool);
    } else if (csv->text.is_pushed_back) {
        reader->source->input->line_number = csv->lines_read;
    } else {
        return false;
    }
    if (csv->needs_heading)
        read_layout(reader);
    const char *label = spool_clip(reader);
    csv->lines_read = reader->source->input->line_number;
    reader->header = pool_header_copy(&reader->clip_pool, csv->layout.header);
    if (label)
        mocap_set_meta(reader->header, "clip", label);
    settle_foreign_rate(reader, csv->layout.clock, &csv->timeline);
    if (reader->header->event_count > 0 && csv->row_count > 0)
        keep_events_of_rows(reader->header, csv);
    return true;
}

static bool read_frame(struct reader *reader)
{
    struct csv *csv = reader->state;
    uint64_t row = (uint64_t)reader->frames_read,
             *line_number = &reader->source->input->line_number;
    size_t size = (size_t)reader->header->column_count * sizeof(double);

    if (row == csv->row_count)
        return false;
    /* So that a message about the row names its own line. */
    spool_read(csv->rows, row * (sizeof *line_number + size), line_number, sizeof *line_number);
    spool_read(csv->rows, row * (sizeof *line_number + size) + sizeof *line_number, reader->values,
               size);
    reader->time = timeline_at(&csv->timeline, row);
    normalize_quaternions(reader->header, reader->values);
    return true;
}

static enum likeness judge_line(const struct probed_line *line)
{
    enum { REC_FIELDS = 257 };
    struct cell_counts listed = line->listed;
    bool has_time = span_contains(line->text, "time");

    /* As numpy.savetxt writes a header. */
    if (span_starts_with(line->text, "# time,") || span_starts_with(line->text, "# clip,"))
        return LIKE_BY_KEYWORD;
    if (listed.column_names > 0 && listed.dotted_names * 2 >= listed.count - listed.numbers - 2 &&
        (listed.column_names > 1 || has_time))
        return LIKE_BY_HEADING;
    /* Names may have blanks, and columns that a user has added need no dot. */
    struct cell_counts cells = count_cells(line->text, "\t;,");
    if (cells.count > 1 && cells.column_names + has_time > 1)
        return LIKE_BY_HEADING;
    if (cells.count > 2 && 2 * cells.numbers < cells.count && span_has_triples(line->text))
        return LIKE_BY_HEADING;
    return listed.dotted_names > 0 && listed.count != REC_FIELDS &&
                   span_starts_with_word(line->text, "time")
               ? LIKE_BY_HEADING
               : UNLIKE;
}

const struct format csv_format = {.name = "csv",
                                  .alias = "tsv",
                                  .judge_line = judge_line,
                                  .suffix_rule = SUFFIX_IS_LAST_RESORT,
                                  .convention = {1, UP_Y},
                                  .state_size = sizeof(struct csv),
                                  .options = "s",
                                  .settings = REFERENCE_SETTINGS "|points",
                                  .has_events = true,
                                  .has_many_clips = true,
                                  .read_header = read_header,
                                  .read_frame = read_frame};
