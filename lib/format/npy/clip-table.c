#include "format/npy/clip-table.h"

#include "format/csv/csv-write.h"
#include "format/identify.h"
#include "mocapio/number.h"
#include "mocapio/writer.h"
#include "tool/destination.h"
#include "tool/spool.h"

#include <inttypes.h>
#include <string.h>

enum { SOURCE, START, LENGTH, MIRRORED, FIXED_COLUMNS, MOST_COLUMNS = 1000 };

/* Any clip may bring a new key, so the lines wait until the heading is known. */
struct clip_table {
    struct destination *destination;
    char separator;
    struct spool *lines; /* each is a struct line_size, and cells that end with NUL */
    struct mocap_index *places;
    const char *names[MOST_COLUMNS];
    int column_count;
};

struct line_size {
    size_t cells, bytes;
};

static int column_named(struct clip_table *table, const char *name)
{
    int column = mocap_index_find(table->places, name);

    if (column != MOCAP_NONE)
        return column;
    if (table->column_count == MOST_COLUMNS)
        die_here("the metadata takes the table of -I past its limit of %d columns", MOST_COLUMNS);
    column = table->column_count++;
    table->names[column] = pool_copy_text(&run_pool, name);
    return index_name(table->places, table->names[column], column);
}

struct clip_table *open_clip_table(const char *path)
{
    static const char *const fixed[FIXED_COLUMNS] = {"source", "start", "length", "mirrored"};
    struct clip_table *table = POOL_NEW(&run_pool, struct clip_table, 1);

    table->destination = destination_open(path);
    table->separator = has_suffix(path, ".csv") ? ',' : '\t';
    table->lines = spool_open(&run_pool);
    table->places = pool_index(&run_pool);
    for (int i = 0; i < FIXED_COLUMNS; i++)
        column_named(table, fixed[i]);
    return table;
}

static void place_note(struct clip_table *table, const struct mocap_note *note, const char **cells)
{
    int column = column_named(table, note->key);

    if (column == START || column == LENGTH)
        column = column_named(table, pool_format(&clip_pool, "meta_%s", note->key));
    cells[column] =
        cells[column] ? pool_format(&clip_pool, "%s %s", cells[column], note->text) : note->text;
}

void add_to_clip_table(struct clip_table *table, const struct mocap_header *header, double start,
                       uint64_t length)
{
    const char *cells[MOST_COLUMNS] = {0};
    char time[MOCAP_NUMBER_ROOM + 1];
    struct line_size size = {0};

    for (int i = 0; i < header->note_count; i++)
        if (header->notes[i].type == MOCAP_META)
            place_note(table, &header->notes[i], cells);
    *mocap_print_fixed(time, start, mocap_time_digits(header)) = '\0';
    cells[START] = time;
    cells[LENGTH] = pool_format(&clip_pool, "%" PRIu64, length);
    cells[MIRRORED] = cells[MIRRORED] ? cells[MIRRORED] : "0";
    for (; size.cells < (size_t)table->column_count; size.cells++) {
        cells[size.cells] = cells[size.cells] ? cells[size.cells] : "";
        size.bytes += strlen(cells[size.cells]) + 1;
    }
    spool_append(table->lines, &size, sizeof size);
    for (size_t i = 0; i < size.cells; i++)
        spool_append(table->lines, cells[i], strlen(cells[i]) + 1);
}

static void print_cell(const struct clip_table *table, int column, const char *text)
{
    struct mocap_output *out = &table->destination->output;
    double number;
    const char *end = mocap_parse_number(text, &number);

    /* A negative number is no formula. */
    if (end && !*end)
        mocap_output_text(out, text);
    else
        print_csv_text(out, text, table->separator);
    mocap_output_char(out, (char)(column + 1 < table->column_count ? table->separator : '\n'));
}

void commit_clip_table(struct clip_table *table)
{
    struct line_size size;
    char *line = NULL;

    for (int i = 0; i < table->column_count; i++)
        print_cell(table, i, table->names[i]);
    for (uint64_t at = 0; at < spool_size(table->lines); at += sizeof size + size.bytes) {
        spool_read(table->lines, at, &size, sizeof size);
        line = pool_resize(&run_pool, line, size.bytes, 1);
        spool_read(table->lines, at + sizeof size, line, size.bytes);
        const char *cell = line;
        for (int i = 0; i < table->column_count; i++) {
            print_cell(table, i, cell);
            /* Keys that came later are empty: the last cell's NUL. */
            cell += strlen(cell) + ((size_t)i + 1 < size.cells);
        }
    }
    destination_commit(table->destination);
}
