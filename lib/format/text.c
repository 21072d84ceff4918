#include "format/text.h"

#include "mocapio/fields.h"
#include "mocapio/number.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

static void trim_empty_cells(struct mocap_line *line)
{
    for (char *end = line->text + line->length; line->length > 0; *end = '\0') {
        if (line->length > 2 && strcmp(end - 2, "\"\"") == 0 && strchr(" \t;,", end[-3]))
            end -= 2;
        else if (strchr(" \t;,", end[-1]))
            end--;
        else
            break;
        line->length = (size_t)(end - line->text);
    }
}

/* A spreadsheet that took a whole row for one cell has put it in quotes. */
static void unquote_row(struct mocap_line *line)
{
    const char *comma = *line->text == '"' ? strchr(line->text, ',') : NULL;

    if (!comma || !strchr(comma + 1, ','))
        return;
    const char *quote = strchr(line->text + 1, '"');
    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    if (quote && !quote[1]) {
        char *rest = line->text;
        line->length = strlen(mocap_next_cell(&rest, '\t'));
        trim_empty_cells(line);
    }
}

/* A quote counts only where it opens a cell, so that 5" is no start of one. */
static bool ends_in_quotes(const char *line)
{
    bool is_quoted = false;

    for (const char *p = line; (p = strchr(p, '"')); p++)
        if (is_quoted && p[1] == '"')
            p++;
        else
            is_quoted = !is_quoted && (p == line || strchr("\t;,", p[-1]));
    return is_quoted;
}

static void join_quoted_lines(struct text *text)
{
    enum { MOST_LINES = 100 };
    struct mocap_line *line = &text->line, next;
    uint64_t first_line = text->source->input->line_number;

    for (int count = 1; line->has_line_end && ends_in_quotes(line->text); count++) {
        if (count == 1) {
            text->joined = pool_resize(text->pool, text->joined, line->length + 1, 1);
            memcpy(text->joined, line->text, line->length);
        }
        if (count == MOST_LINES || !mocap_input_line(text->source->input, &next))
            die_here("the quote on line %" PRIu64 " is not closed: the file is cut or damaged",
                     first_line);
        size_t length = line->length + 1 + next.length;
        char *room = text->joined =
            pool_resize(text->pool, text->joined, length + 1 + MOCAP_SLACK, 1);
        room[line->length] = '\n';
        memcpy(room + line->length + 1, next.text, next.length + 1);
        *line = (struct mocap_line){room, length, next.has_line_end};
    }
}

char *text_line(struct text *text)
{
    struct mocap_input *input = text->source->input;
    struct mocap_line *line = &text->line;

    reporting.place = &text->source->place;
    if (text->is_pushed_back) {
        text->is_pushed_back = false;
        return line->text;
    }
    uint64_t first_line = input->line_number + 1;
    uint64_t first_byte = mocap_input_offset(input) + input->after_cr;
    while (mocap_input_line(input, line)) {
        size_t size = (size_t)(mocap_input_bytes(input) - line->text), last_length = line->length;
        if (text->joins_quoted_lines)
            join_quoted_lines(text);
        size += line->length - last_length;
        if (memchr(line->text, '\0', line->length))
            die_here("there is binary data here, where text should be");
        trim_empty_cells(line);
        unquote_row(line);
        if (!*skip_padding(line->text))
            continue;
        text->trimmed_cells = size - line->has_line_end - line->length;
        text->skipped_lines = input->line_number - first_line;
        text->skipped_bytes = mocap_input_offset(input) - size - first_byte;
        return line->text;
    }
    source_check(text->source);
    return NULL;
}

uint64_t text_empty_rows(const struct text *text, size_t width)
{
    /* Blank lines are shorter than such rows, unless these are as short as CR LF. */
    bool are_rows = width > 2 && text->skipped_bytes / width >= text->skipped_lines;
    return are_rows ? text->skipped_lines : 0;
}

bool is_comment_line(const char *line)
{
    if (*line != '#')
        return !is_digit(*line) && strncasecmp(line + (*line == '"'), "sep=", 4) == 0;
    size_t length = strspn(line, "#/0ABCDEFGHIJKLMNOPQRSTUVWXYZ");
    bool is_error = length > 3 && (line[length] == '!' || line[length] == '?');
    bool is_overflow = length > 3 && length == strspn(line, "#") && is_row_of_numbers(line);

    return !is_error && !is_overflow && strncmp(line, "#N/A", 4) != 0;
}

char *text_row(struct text *text)
{
    char *line = text_line(text);

    while (line && is_comment_line(line))
        line = text_line(text);
    return line;
}

bool is_row_of_numbers(const char *line)
{
    size_t cells = 0, numbers = 0, counting = 0;

    for (const char *cell = skip_padding(line); *cell; cells++) {
        size_t length = strcspn(cell, TEXT_PADDING);
        double value;
        numbers += mocap_parse_cell(cell, length, &value);
        counting += value == (double)cells && strspn(cell, "0123456789") == length;
        cell = skip_padding(cell + length);
    }
    return 2 * numbers > cells && (counting < cells || cells < 3 || !strpbrk(line, ",;\t"));
}

/* A title may be mostly numbers too, as a date is. A wide row with a word is a damaged one. */
static bool is_title(const char *line)
{
    enum { WIDEST_TITLE = 16 };
    int cells = 0, words = 0;

    for (const char *cell = skip_padding(line); *cell && cells <= WIDEST_TITLE; cells++) {
        words += !starts_with_number(cell) && !is_digit(*cell) && !strchr("+-.#", *cell);
        cell = skip_padding(cell + strcspn(cell, TEXT_PADDING));
    }
    return (words > 0 && cells <= WIDEST_TITLE) || !is_row_of_numbers(line);
}

char *text_first_row(struct text *text)
{
    char *line = text_row(text);

    if (line && is_title(line))
        warn_here("skipped the heading '%.40s'", line);
    while (line && is_title(line))
        line = text_row(text);
    return line;
}

void text_push_back(struct text *text)
{
    text->is_pushed_back = true;
}

/* As in ,5 for a half. After a quote, which may be a closing one, the cell's own must follow. */
static bool starts_fraction(const char *p)
{
    if (*p != ',' || !is_digit(p[1]))
        return false;
    if (p[-1] == '"')
        return p[1 + strspn(p + 1, "0123456789eE+-")] == '"';
    return is_blank(p[-1]) || p[-1] == ';';
}

char *skip_padding(const char *text)
{
    while (is_blank(*text) || *text == ';' || *text == ',' || *text == '"')
        if (starts_fraction(++text))
            break;
    /* As with strchr, the result is as writable as the text is. */
    return strchr(text, *text);
}

char *after_word(const char *text, const char *keyword)
{
    const char *word = skip_padding(text);
    size_t length = strlen(keyword);

    if (strncasecmp(word, keyword, length) != 0 || !strchr(TEXT_PADDING "{}:", word[length]))
        return NULL;
    return skip_padding(word + length);
}

char separator_of(const char *heading)
{
    size_t commas = 0, semicolons = 0;
    bool is_quoted = false;

    for (const char *p = heading; *p; p++) {
        is_quoted ^= *p == '"';
        if (*p == '\t' && !is_quoted)
            return '\t';
        commas += *p == ',' && !is_quoted;
        semicolons += *p == ';' && !is_quoted;
    }
    return semicolons > commas ? ';' : ',';
}

bool starts_with_number(const char *line)
{
    const char *cell = skip_padding(line);
    double value;

    return mocap_parse_cell(cell, strcspn(cell, TEXT_PADDING), &value);
}

bool text_stops_in_number(const struct text *text, const char *from)
{
    enum { LEAST_WITNESSES = 5, NO_POINT = -1 };
    ptrdiff_t least = PTRDIFF_MAX, most = NO_POINT; /* decimals of the numbers before the last */
    bool is_padded = false, has_bare_point = false;
    size_t count = 0;

    if (!text_may_be_cut(text) || text->trimmed_cells > 0)
        return false;
    for (const char *cell = skip_padding(from), *end; *cell; cell = skip_padding(end)) {
        end = cell + strcspn(cell, TEXT_PADDING);
        const char *point = memchr(cell, '.', (size_t)(end - cell));
        ptrdiff_t decimals = point ? end - point - 1 : NO_POINT;
        if (!is_digit(*cell) && !is_digit(cell[*cell == '-']))
            continue;
        if (!*end && decimals == 0)
            return most > 0 && !has_bare_point;
        if (!*end)
            return count >= LEAST_WITNESSES && is_padded && least == most && most > 1 &&
                   decimals < most;
        least = decimals < least ? decimals : least;
        most = decimals > most ? decimals : most;
        is_padded |= end[-1] == '0';
        has_bare_point |= decimals == 0;
        count++;
    }
    return false;
}

bool text_ends_like_the_rest(const struct text *text)
{
    const char *start = text->line.text, *end = start + text->line.length;
    ptrdiff_t decimals = 0;

    for (int i = 0; i < 3; i++) {
        const char *digits = end;
        while (digits > start && is_digit(digits[-1]))
            digits--;
        if (digits == start || digits == end || digits[-1] != '.' ||
            (i > 0 && end - digits != decimals))
            return false;
        decimals = end - digits;
        for (end = digits; end > start && !strchr(TEXT_PADDING, end[-1]);)
            end--;
        while (end > start && strchr(TEXT_PADDING, end[-1]))
            end--;
    }
    return text_may_be_cut(text);
}

#define GROUPING_ADVICE "if a spreadsheet has added thousands separators, use the original file"

static _Noreturn void refuse_cell(const char *cell, size_t length, const char *what)
{
    size_t marks = 0;

    for (size_t i = 0; i < length; i++)
        marks += cell[i] == '.' || cell[i] == ',' || cell[i] == '\'';
    bool is_grouped = marks > 1 && strspn(cell, "+-0123456789.,'") >= length;
    die_here("'%.*s' is not %s%s", (int)(length < 40 ? length : 40), cell, what,
             is_grouped ? "; " GROUPING_ADVICE : "");
}

double span_number(const char *cell, size_t length, const char *what)
{
    double value;

    if (!mocap_parse_cell(cell, length, &value))
        refuse_cell(cell, length, what);
    return value;
}

double cell_number(const char *cell, const char *what)
{
    return span_number(cell, strlen(cell), what);
}

static bool may_be_grouped(const char *cell, size_t length)
{
    size_t sign = *cell == '-', whole = strspn(cell + sign, "0123456789");
    return whole >= 1 && whole <= 3 && cell[sign] != '0' && length == sign + whole + 4 &&
           strspn(cell + length - 3, "0123456789") >= 3;
}

void note_mark(struct marks *marks, const char *cell, size_t length)
{
    bool has_comma = memchr(cell, ',', length);

    if (marks->is_decimal[has_comma] || (!has_comma && !memchr(cell, '.', length)))
        return;
    if (!may_be_grouped(cell, length))
        marks->is_decimal[has_comma] = true;
    else if (!marks->doubtful[has_comma])
        marks->doubtful[has_comma] = cell;
}

void check_marks(const struct marks *marks)
{
    for (int mark = 0; mark < 2; mark++) {
        const char *cell = marks->doubtful[mark];
        if (cell && !marks->is_decimal[mark] &&
            (marks->is_decimal[!mark] || marks->doubtful[!mark]))
            die_here(
                "the row has both points and commas in its numbers, so '%.*s' is "
                "ambiguous; " GROUPING_ADVICE,
                (int)strcspn(cell, ".,") + 4, cell);
    }
}

/* Commas separate the numbers, unless something else does: then they are decimal commas. */
static bool is_comma_separated(const char *line)
{
    for (const char *p = line; *(p += strcspn(p, " \t;"));) {
        const char *gap = p;
        p += strspn(p, " \t");
        if (*p == ';' || (gap > line && gap[-1] != ',' && (*p != ',' || is_digit(p[1]))))
            return false;
    }
    return true;
}

/* The length of the number that starts the cell: all of it, or up to a minus. 0 if there is none.
 */
static size_t scan_number(const char *cell, size_t length, double *value)
{
    if (mocap_parse_cell(cell, length, value))
        return length;
    for (size_t i = 1; i < length; i++)
        if (cell[i] == '-' && is_digit(cell[i - 1]))
            return mocap_parse_cell(cell, i, value) ? i : 0;
    return 0;
}

static size_t untidy_numbers(const struct text *text, const char *p, double *values, size_t most)
{
    bool is_inside_line = p > text->line.text && p < text->line.text + text->line.length;
    bool is_quoted = is_inside_line && p[-1] == '"', cell_is_empty = true;
    bool commas_separate =
        is_comma_separated(p) && (is_quoted || !is_inside_line || !starts_fraction(p));
    struct marks marks = {0};
    size_t count = 0, empty_cells = 0, rest_of_cell = 0;

    while (*p) {
        bool parts =
            *p == ';' || (*p == ',' && (is_blank(p[1]) || (commas_separate && !is_quoted)));
        if (parts || is_blank(*p) || *p == '"') {
            is_quoted ^= *p++ == '"';
            empty_cells += parts && cell_is_empty;
            cell_is_empty |= parts;
            continue;
        }
        size_t length = rest_of_cell;
        if (length == 0)
            length = strcspn(p, commas_separate && !is_quoted ? TEXT_PADDING : " \t;\"");
        if (length > 1 && p[length - 1] == ',')
            length--;
        double value;
        size_t used = scan_number(p, length, &value);
        if (used == 0 && text_may_be_cut(text) && !p[length])
            break;
        if (used == 0)
            refuse_cell(p, length, "a finite number");
        note_mark(&marks, p, used);
        for (empty_cells++; empty_cells > 0; empty_cells--, count++)
            if (count < most)
                values[count] = empty_cells > 1 ? NAN : value;
        cell_is_empty = false;
        rest_of_cell = length - used;
        p += used;
    }
    check_marks(&marks);
    return count;
}

size_t text_numbers(struct text *text, const char *from, double *values, size_t most)
{
    while (is_blank(*from))
        from++;
    size_t length = strlen(from);
    const char *gap = from;
    while (is_digit(*gap) || *gap == '.' || *gap == '-')
        gap++;

    if (most + MOCAP_SLACK > text->ends_capacity) {
        text->ends_capacity = most + MOCAP_SLACK;
        text->ends = pool_resize(text->pool, text->ends, text->ends_capacity, sizeof *text->ends);
    }
    size_t count = is_blank(*gap) || *gap == ','
                       ? mocap_split_plain(from, length, *gap, *gap != ',', text->ends, most)
                       : 0;
    if (count == 0)
        return untidy_numbers(text, from, values, most);
    mocap_parse_plain(from, 0, text->ends, count, values);
    return count;
}
