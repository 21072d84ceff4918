#include "format/identify.h"

#include "format/format.h"
#include "mocapio/number.h"

#include <string.h>
#include <strings.h>

enum { MOST_BYTES = 64 << 10, REMEMBERED_LINES = 32 };

static bool is_among(char c, const char *set)
{
    return c && strchr(set, c);
}

bool span_starts_with(struct span line, const char *text)
{
    size_t length = strlen(text);
    return span_length(line) >= length && strncasecmp(line.start, text, length) == 0;
}

bool span_starts_with_word(struct span line, const char *word)
{
    const char *after = line.start + strlen(word);
    return span_starts_with(line, word) && (after == line.end || is_among(*after, " \t;,\""));
}

bool span_contains(struct span line, const char *text)
{
    for (; line.start < line.end; line.start++)
        if (span_starts_with(line, text))
            return true;
    return false;
}

bool starts_json_object(struct span head)
{
    while (head.start < head.end && is_among(*head.start, " \t\r\n\xef\xbb\xbf"))
        head.start++;
    return head.start < head.end && *head.start == '{';
}

static void count_cell(struct cell_counts *cells, struct span cell)
{
    const char *field = cell.end;
    double value;

    if (mocap_parse_cell(cell.start, (size_t)(cell.end - cell.start), &value)) {
        if (cells->count++ == 0)
            cells->first = value;
        cells->numbers++;
        return;
    }
    cells->count++;
    while (field > cell.start && field[-1] != '.')
        field--;
    cells->dotted_names += field > cell.start;
    for (enum mocap_field known = 0; field > cell.start && known < MOCAP_OTHER_FIELD; known++)
        cells->column_names +=
            known != MOCAP_C &&
            span_starts_with_word((struct span){field, cell.end}, mocap_field_names[known]);
}

struct cell_counts count_cells(struct span line, const char *separators)
{
    struct cell_counts cells = {0};
    bool is_quoted = false;

    for (const char *start = line.start, *p = start; p <= line.end; p++) {
        if (p < line.end && *p != '"' && (is_among(*p, separators) ? is_quoted && *p == ',' : true))
            continue;
        if (p > start)
            count_cell(&cells, (struct span){start, p});
        /* The line's own opening quote has been trimmed. */
        is_quoted = p < line.end && *p == '"' ? p == start : is_quoted;
        start = p + 1;
    }
    return cells;
}

bool has_suffix(const char *name, const char *suffix)
{
    return strlen(name) >= strlen(suffix) &&
           strcasecmp(name + strlen(name) - strlen(suffix), suffix) == 0;
}

static struct probed_line probe_line(struct span text, const struct probed_line *previous)
{
    struct probed_line line = {text, count_cells(text, " \t;"), count_cells(text, " \t;,"), 0,
                               previous};

    if (line.spaced.count == line.spaced.numbers)
        line.numbers = line.spaced.count;
    /* Four cells with commas are as likely a table, unless a spreadsheet has padded them. */
    if (line.numbers == 0 && line.listed.count > 0 && line.listed.count == line.listed.numbers &&
        (line.listed.count > 4 || text.end[-1] == ','))
        line.numbers = line.listed.count;
    return line;
}

struct match {
    const struct format *format;
    enum likeness likeness;
};

static struct match match_signature(struct span head)
{
    for (const struct format *const *format = formats; *format; format++)
        if ((*format)->has_signature && (*format)->has_signature(head))
            return (struct match){*format, LIKE_BY_KEYWORD};
    return (struct match){NULL, UNLIKE};
}

static struct match match_line(const struct probed_line *line, enum likeness least)
{
    struct match best = {NULL, UNLIKE};

    for (const struct format *const *format = formats; *format; format++) {
        enum likeness likeness = (*format)->judge_line ? (*format)->judge_line(line) : UNLIKE;
        if (likeness >= least && likeness > best.likeness)
            best = (struct match){*format, likeness};
    }
    return best;
}

static struct match match_text(struct span head, bool is_all)
{
    struct probed_line lines[REMEMBERED_LINES];
    const struct probed_line *previous = NULL;
    struct match match = {NULL, UNLIKE};
    size_t count = 0;

    for (struct span text = {head.start, head.start}; !match.format && text.end < head.end;) {
        text.start = text.end;
        while (text.start < head.end && is_among(*text.start, " \t\r\n\"\xef\xbb\xbf"))
            text.start++;
        for (text.end = text.start; text.end < head.end && !is_among(*text.end, "\r\n");)
            text.end++;
        if (span_starts_with(text, "<!DOCTYPE html") || span_starts_with(text, "<html"))
            die_in_file("this is a web page, not the data; download the raw file");
        if (text.end == head.end && !is_all)
            break;
        struct probed_line *line = &lines[count % REMEMBERED_LINES];
        *line = probe_line(text, previous);
        lines[(count + 1) % REMEMBERED_LINES].previous = NULL;
        if (line->listed.count == 0)
            continue;
        bool is_comment = *text.start == '#';
        match = match_line(line, is_comment ? LIKE_BY_KEYWORD : LIKE_BY_HEADING);
        if (!is_comment) {
            previous = line;
            count++;
        }
    }
    return match;
}

static struct span peek(const struct source *source, size_t count)
{
    count = source_peek(source, count);
    const char *bytes = mocap_input_bytes(source->input);
    return (struct span){bytes, bytes + (count < MOST_BYTES ? count : MOST_BYTES)};
}

static const struct format *format_by_suffix(const char *name)
{
    const char *dot = strrchr(name, '.');
    const struct format *format = dot ? format_named(dot + 1) : NULL;

    return format && format->suffix_rule != SUFFIX_SAYS_NOTHING ? format : NULL;
}

const struct format *identify(struct source *source)
{
    struct match match = {NULL, UNLIKE};
    struct span head = peek(source, 8);

    if (span_starts_with(head, "#mocap "))
        return &stream_format;
    for (bool is_all = false; !match.format && !is_all;) {
        require_readable(source);
        if ((match = match_signature(head)).format)
            break;
        mocap_input_detect_utf16(source->input);
        head = peek(source, 1);
        is_all = source->input->at_end || span_length(head) == MOST_BYTES;
        if (source->input->encoding != MOCAP_BYTES && (match = match_signature(head)).format)
            break;
        match = match_text(head, is_all);
        if (!match.format && !is_all)
            head = peek(source, span_length(head) + 1);
    }
    if (!match.format && has_suffix(source->place.name, ".rec.bin"))
        die_in_file("the layout of .rec.bin is not published; use the .rec file beside it");
    const struct format *named =
        span_length(head) > 0 ? format_by_suffix(source->place.name) : NULL;
    if (match.likeness == LIKE_BY_HEADING && named && named->suffix_rule == SUFFIX_BEATS_HEADING)
        return named;
    return match.format ? match.format : named;
}
