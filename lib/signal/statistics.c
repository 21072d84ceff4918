#include "signal/statistics.h"

#include "mocapio/number.h"
#include "mocapio/unicode.h"
#include "tool/output.h"

#include <inttypes.h>
#include <string.h>

#define FIRST_LINE "#statistics 1"

enum cell { NAME, COUNT, MEAN, DEVIATION, LEAST, MOST, SUM, SQUARES, CELL_COUNT };

static bool is_euler(const struct mocap_column *column)
{
    return column->field >= MOCAP_EX && column->field <= MOCAP_EZ;
}

static const char *order_of(const struct mocap_header *header, int column)
{
    return header->entities[header->columns[column].entity].order;
}

static const char *space_of(const struct mocap_header *header)
{
    return header->is_local ? "local" : "world";
}

void require_same_meaning(const struct statistics *statistics, const struct mocap_header *in,
                          int column, int place)
{
    const struct mocap_header *known = statistics->header;

    if (in->is_local != known->is_local)
        die_here("this is in %s space, but the statistics are of %s space; use mocap-space -t %s",
                 space_of(in), space_of(known), space_of(known));
    if (is_euler(&known->columns[place]) &&
        strcmp(order_of(in, column), order_of(known, place)) != 0)
        die_here("%s is in the Euler order '%s' here, but '%s' in the statistics; use mocap-rot",
                 known->columns[place].name, order_of(in, column), order_of(known, place));
}

static int place_column(struct statistics *statistics, const struct mocap_header *in, int column)
{
    struct mocap_header *known = statistics->header;
    int place = mocap_find_column(known, in->columns[column].name);

    if (place == MOCAP_NONE) {
        place = mocap_add_column(known, in->columns[column].name);
        statistics->moments =
            pool_grow(&run_pool, statistics->moments, (size_t)place, sizeof *statistics->moments);
        struct mocap_entity *owner = &known->entities[known->columns[place].entity];
        if (is_euler(&in->columns[column]) && !*owner->order)
            memcpy(owner->order, order_of(in, column), sizeof owner->order);
    }
    require_same_meaning(statistics, in, column, place);
    return place;
}

static void begin_statistics(struct statistics *statistics, const struct mocap_header *in)
{
    if (!statistics->header)
        statistics->header = pool_header(&run_pool);
    if (statistics->header->column_count == 0)
        statistics->header->is_local = in->is_local && in->column_count > 0;
}

const int *place_columns(struct statistics *statistics, const struct mocap_header *in)
{
    int *places = CLIP_NEW(int, in->column_count);

    begin_statistics(statistics, in);
    for (int i = 0; i < in->column_count; i++)
        places[i] = place_column(statistics, in, i);
    return places;
}

bool has_statistics(struct source *source)
{
    static const char mark[] = "\xef\xbb\xbf", start[] = "#stat";

    mocap_input_detect_utf16(source->input);
    size_t count = mocap_input_peek(source->input, strlen(mark) + strlen(start));
    const char *bytes = mocap_input_bytes(source->input);

    source_check(source);
    if (count < strlen(mark) + strlen(start))
        return false;
    bytes += memcmp(bytes, mark, strlen(mark)) == 0 ? strlen(mark) : 0;
    return memcmp(bytes, start, strlen(start)) == 0;
}

static double number_in(const char *cell)
{
    double value;

    if (!mocap_parse_cell(cell, strlen(cell), &value))
        die_here("'%.40s' is not a number; make the table again with mocap-stat", cell);
    return value;
}

static void merge_row(struct statistics *statistics, struct mocap_header *table, char *text)
{
    char *cells[CELL_COUNT];

    for (size_t i = 0; i < COUNT_OF(cells); i++)
        cells[i] = mocap_next_word(&text);
    if (!cells[SQUARES] || *text)
        die_here("the row does not have the %d fields that mocap-stat writes", CELL_COUNT);
    int column = mocap_add_column(table, mocap_unescape(cells[NAME]));
    begin_statistics(statistics, table);
    int place = place_column(statistics, table, column);
    double count = number_in(cells[COUNT]);
    bool is_count = count >= 0 && count <= 0x1p53 && count == floor(count);
    struct written_moments part = {is_count ? (int64_t)count : 0, number_in(cells[LEAST]),
                                   number_in(cells[MOST]), cells[SUM], cells[SQUARES]};

    if (!is_count || !merge_moments(&statistics->moments[place], &part))
        die_here(
            "the count, range and sums of %s are damaged; make the table again with mocap-stat",
            table->columns[column].name);
}

static void merge_table(struct statistics *statistics, struct source *source)
{
    struct mocap_header *table = pool_header(&clip_pool);

    begin_statistics(statistics, table);
    for (struct mocap_line line; mocap_input_line(source->input, &line);) {
        if (mocap_after_keyword(line.text, "end"))
            return;
        if (!line.has_line_end || mocap_after_keyword(line.text, "statistics"))
            break;
        if (*line.text != '#')
            merge_row(statistics, table, line.text);
        else if (mocap_is_header_line(line.text))
            mocap_parse_header_line(table, line.text);
    }
    source_check(source);
    die_here("the statistics stop without #end: the file is cut");
}

void merge_statistics(struct statistics *statistics, struct source *source)
{
    for (struct mocap_line line; mocap_input_line(source->input, &line);) {
        if (strcmp(line.text, FIRST_LINE) != 0)
            die_here("a table of statistics must start with '" FIRST_LINE "', not '%.40s'",
                     line.text);
        merge_table(statistics, source);
        pool_empty(&clip_pool);
    }
    source_check(source);
}

/* The first letter is escaped too if it would start a comment or a spreadsheet's formula. */
static void put_name(const char *name)
{
    if (strchr("#\"+-@", *name))
        put_format("%%%02X", (unsigned)*name++);
    mocap_output_escaped(output(), name, MOCAP_NAME_ESCAPES);
}

static void put_row(const char *name, const struct moments *moments)
{
    const double numbers[] = {mean_of(moments), deviation_of(moments), moments->least,
                              moments->most};

    put_name(name);
    put_format("\t%" PRId64, moments->count);
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        put_text("\t");
        char *text = mocap_output_reserve(output(), MOCAP_NUMBER_ROOM);
        mocap_output_commit(output(),
                            mocap_print_exact(text, moments->count > 0 ? numbers[i] : NAN));
    }
    put_sums(moments);
    put_text("\n");
}

void put_statistics(const struct statistics *statistics)
{
    const struct mocap_header *header = statistics->header;

    put_text(header->is_local ? FIRST_LINE "\n#space local\n" : FIRST_LINE "\n");
    for (int i = 0; i < header->entity_count; i++) {
        if (!*header->entities[i].order)
            continue;
        put_text("#joint ");
        put_name(header->entities[i].name);
        put_format(" order=%s\n", header->entities[i].order);
    }
    put_text("#column\tcount\tmean\tdeviation\tmin\tmax\tsum\tsquares\n");
    for (int i = 0; i < header->column_count; i++)
        put_row(header->columns[i].name, &statistics->moments[i]);
    put_text("#end\n");
}
