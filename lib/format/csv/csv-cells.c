#include "format/csv/csv-cells.h"

#include "format/text.h"
#include "mocapio/number.h"

#include <string.h>
#include <strings.h>

#define MINUS_SIGN "\xe2\x88\x92"

/* Room for the time, the clip and row numbers too. */
enum { MOST_CELLS = MOCAP_MAX_COLUMNS + 16 };

void split_cells(struct pool *pool, struct csv_cells *cells, const char *line, char separator)
{
    size_t size = strlen(line) + 1;

    if (size > cells->text_room)
        cells->text = pool_resize(pool, cells->text, cells->text_room = size + size / 2, 1);
    cells->count = 0;
    for (char *rest = memcpy(cells->text, line, size); rest;) {
        if (cells->count == MOST_CELLS)
            die_here("there are more columns than the limit of %d", MOCAP_MAX_COLUMNS);
        if (cells->count == cells->item_room) {
            cells->item_room = 2 * cells->item_room + 16;
            cells->items = pool_resize(pool, cells->items, cells->item_room, sizeof *cells->items);
        }
        while (separator == ' ' && *rest == ' ')
            rest++;
        cells->items[cells->count++] = mocap_next_cell(&rest, separator);
    }
}

char table_separator(const char *line, bool is_numbers)
{
    char separator = separator_of(line);

    if (separator != ',')
        return separator;
    if (is_numbers && strchr(line, ';'))
        return ';';
    return strchr(line, ',') || !strchr(line, ' ') ? ',' : ' ';
}

static bool is_among(const char *text, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (strcasecmp(text, words[i]) == 0)
            return true;
    return false;
}

bool names_time(const char *name)
{
    /* Those with dots are as R respells the others. */
    static const char *const names[] = {"time",    "time (s)", "time [s]",
                                        "time(s)", "time..s.", "time.s."};
    return is_among(name, names, COUNT_OF(names));
}

bool names_row_number(const char *name)
{
    const char *rest = name + (strncmp(name, "Unnamed", 7) == 0 ? 7 : *name == 'X');

    return strcmp(name, "index") == 0 ||
           (!is_digit(*name) && strspn(rest, ".: 0123456789") == strlen(rest));
}

bool parse_table_cell(const char *cell, double *value)
{
    static const char *const missing[] = {"", "N/A", "<NA>", "null", "None"};

    if (mocap_parse_cell(cell, strlen(cell), value) || is_among(cell, missing, COUNT_OF(missing)))
        return true;
    /* Some locales have a minus sign of their own. */
    if (strncmp(cell, MINUS_SIGN, 3) == 0 && is_digit(cell[3])) {
        bool is_number = mocap_parse_cell(cell + 3, strlen(cell + 3), value);
        *value = -*value;
        return is_number;
    }
    *value = strcasecmp(cell, "true") == 0;
    return *value == 1 || strcasecmp(cell, "false") == 0;
}

bool split_heading(struct pool *pool, struct csv_cells *cells, const char *line)
{
    size_t times = 0, dotted = 0, known = 0, numbers = 0;
    double value;

    /* numpy.savetxt writes its header as a comment. */
    if (*line == '#' && (line[1] == ' ' || strncasecmp(line + 1, "time", 4) == 0))
        line += 1 + (line[1] == ' ');
    char separator = table_separator(line, false);
    split_cells(pool, cells, line, separator);
    for (size_t i = 0; i < cells->count; i++) {
        const char *name = cells->items[i], *dot = strrchr(name, '.');
        times += names_time(name);
        numbers += mocap_parse_cell(name, strlen(name), &value);
        if (dot && dot > name && dot[1] > '9') {
            dotted++;
            known += is_among(dot + 1, mocap_field_names, MOCAP_OTHER_FIELD);
        }
    }
    /* A title is words too, and may mention the time or a file. */
    if (2 * numbers >= cells->count || (separator == ' ' && 2 * (dotted + times) <= cells->count))
        return false;
    return times > 0 || known > 0 || (dotted > 1 && dotted == cells->count);
}
