/* The TSV of Qualisys Track Manager. See mocap-tables(5). */
#include "format/tables/export-table.h"
#include "tool/choose.h"
#include "tool/events.h"

#include <string.h>
#include <strings.h>

/* The cells of a body. Its three angles are a lab's setting, so the matrix is used. */
enum { RESIDUAL = 6, MATRIX = 7, BODY_SIZE = 16 };

struct qtm {
    struct export_table table;
    struct csv_cells names; /* after their key */
    bool has_bodies, has_keys, has_warned;
    size_t first, stride; /* the cell of the first X, and from one to the next; 0 if not known */
};

static void take_key(struct reader *reader, const char *line)
{
    struct qtm *qtm = reader->state;
    const struct csv_cells *cells = &qtm->table.rows.cells;
    const char *key = cells->items[0], *value = cell_at(cells, 1);

    if (strcasecmp(key, "NO_OF_FRAMES") == 0) {
        reader_declare_frames(reader, cell_number(value, "a number of frames"));
    } else if (strcasecmp(key, "FREQUENCY") == 0 && strcasecmp(value, "EXT") != 0) {
        take_stated_rate(reader, value);
    } else if (strcasecmp(key, "DATA_INCLUDED") == 0) {
        if (strcasecmp(value, "3D") != 0 && strcasecmp(value, "6D") != 0)
            die_here(
                "this is a Qualisys table of %.40s data, but only 3D and 6D can be read; "
                "export the trial as C3D",
                value);
    } else if (strcasecmp(key, "EVENT") == 0) {
        double time = cell_number(cell_at(cells, 3), "the time of an event");
        if (isnan(time))
            die_here("the event has no time");
        mocap_add_event(reader->header, (struct mocap_event){time, value, NULL});
    } else if (strcasecmp(key, "MARKER_NAMES") == 0 || strcasecmp(key, "BODY_NAMES") == 0) {
        if (qtm->names.count > 0)
            die_here("there is a second line of names");
        qtm->has_bodies = has_prefix(key, "BODY");
        qtm->names = copy_cells(&qtm->table.rows, line);
    }
}

static bool starts_triple(const struct csv_cells *cells, size_t cell)
{
    return has_suffix(cell_at(cells, cell), "X") && has_suffix(cell_at(cells, cell + 1), "Y") &&
           has_suffix(cell_at(cells, cell + 2), "Z");
}

/* False if the line is not the names of the columns. */
static bool take_column_names(struct qtm *qtm, const struct csv_cells *cells)
{
    size_t first = 0, second;

    while (first < cells->count && !starts_triple(cells, first))
        first++;
    if (first == cells->count)
        return false;
    for (size_t i = 0; i < first; i++)
        if (strcasecmp(cells->items[i], "Frame") == 0)
            qtm->table.frame_cell = (int)i;
        else if (strcasecmp(cells->items[i], "Time") == 0)
            qtm->table.time_cell = (int)i;
    for (second = first + 3; second < cells->count && !starts_triple(cells, second);)
        second++;
    /* Early files name the columns of one body only. */
    if (!qtm->has_bodies)
        qtm->stride = second - first;
    qtm->first = first;
    return true;
}

/* Frame and Time are optional, as is an empty cell after each body. */
static void count_cells_of_row(struct qtm *qtm, const struct csv_cells *row)
{
    if (qtm->has_bodies) {
        size_t gap = BODY_SIZE, count = qtm->names.count - 1;
        while (gap < row->count && *row->items[gap])
            gap++;
        qtm->stride =
            row->count < count * BODY_SIZE || gap < row->count ? BODY_SIZE + 1 : BODY_SIZE;
        if (qtm->first == 0 && gap % BODY_SIZE == 2)
            qtm->first = 2;
    } else {
        qtm->stride = 3;
        qtm->first = row->count % 3 == 2 ? 2 : 0;
    }
    if (qtm->first == 2 && qtm->table.frame_cell == MOCAP_NONE) {
        qtm->table.frame_cell = 0;
        qtm->table.time_cell = 1;
    }
}

static void read_lines(struct reader *reader)
{
    struct qtm *qtm = reader->state;
    struct table_rows *rows = &qtm->table.rows;
    double value;

    for (const char *line; qtm->stride == 0;) {
        line = next_header_line(rows, qtm->names.count > 0 ? "its first row"
                                                           : "MARKER_NAMES or BODY_NAMES");
        if (!qtm->has_keys) {
            qtm->has_keys = has_part(line, "NO_OF_") || has_part(line, "FILE_VERSION");
            rows->separator = separator_of(line);
        }
        const struct csv_cells *cells = split_line(rows, line);
        if (!qtm->has_keys) {
            if (!qtm->has_warned)
                warn_here("skipped '%.40s' above the header", line);
            qtm->has_warned = true;
        } else if (qtm->names.count > 0 && take_column_names(qtm, cells)) {
            if (text_may_be_cut(&rows->text))
                die_here("the file ends inside its row of names: it is cut");
        } else if (!parse_table_cell(cells->items[0], &value)) {
            take_key(reader, line);
        } else if (qtm->names.count > 0) {
            count_cells_of_row(qtm, cells);
            text_push_back(&rows->text);
        } else {
            die_here(
                "this Qualisys table has no MARKER_NAMES or BODY_NAMES above its rows; "
                "only 3D and 6D data can be read");
        }
    }
}

static bool read_header(struct reader *reader)
{
    struct qtm *qtm = reader->state;
    struct export_table *table = open_export_table(reader);

    read_lines(reader);
    size_t count = qtm->names.count - 1;
    if (count == 0)
        die_here("no marker or body is named");
    set_row_width(&table->rows, qtm->first + (count - 1) * qtm->stride +
                                    (qtm->has_bodies ? BODY_SIZE : qtm->stride));
    table->origin.is_gap = true;
    for (size_t i = 0, cell = qtm->first; i < count; i++, cell += qtm->stride) {
        int entity = mocap_add_entity(reader->header, qtm->names.items[1 + i]);
        add_part(table, entity, PART_POSITION, cell);
        if (qtm->has_bodies) {
            add_part(table, entity, PART_MATRIX, cell + MATRIX);
            add_scalar(table, entity, "residual", cell + RESIDUAL);
        }
    }
    start_table_rows(table);
    sort_events(reader->header);
    return true;
}

static enum likeness judge_line(const struct probed_line *line)
{
    return span_starts_with_word(line->text, "NO_OF_FRAMES") ||
                   span_starts_with_word(line->text, "NO_OF_SAMPLES")
               ? LIKE_BY_KEYWORD
               : UNLIKE;
}

const struct format qtm_format = {.name = "qtm",
                                  .alias = "qualisys",
                                  .judge_line = judge_line,
                                  .convention = {LAB_UNIT, UP_Z},
                                  .state_size = sizeof(struct qtm),
                                  .has_events = true,
                                  .read_header = read_header,
                                  .read_frame = read_table_frame};
