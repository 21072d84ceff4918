/* The CSV of OptiTrack Motive. See mocap-tables(5). */
#include "format/tables/export-table.h"
#include "tool/choose.h"

#include <string.h>
#include <strings.h>

enum { MOST_HEADER_LINES = 100, MOST_LEADING_CELLS = 4 };

struct motive {
    struct export_table table;
    struct csv_cells lines[MOST_HEADER_LINES];
    size_t line_count; /* down to the line with Frame */
    const struct csv_cells *types, *names, *ids, *parents, *quantities, *axes;
    char euler_order[4];
    const char **parent_names; /* by entity */
};

static const char *value_of(const struct motive *motive, const char *key)
{
    for (const struct csv_cells *line = motive->lines; line < motive->types; line++)
        for (size_t i = 0; i < line->count; i++)
            if (strcasecmp(line->items[i], key) == 0)
                return cell_at(line, i + 1);
    return "";
}

/* Early versions have no labels, so their lines are counted upwards from the one with Frame. */
static const struct csv_cells *find_line(const struct motive *motive, const char *label,
                                         const struct csv_cells *otherwise)
{
    for (const struct csv_cells *line = motive->axes; line > motive->lines; line--)
        for (size_t i = 0; i < MOST_LEADING_CELLS && !*cell_at(motive->quantities, i); i++)
            if (strcasecmp(cell_at(line, i), label) == 0)
                return line;
    return otherwise;
}

static void read_lines(struct motive *motive)
{
    struct table_rows *rows = &motive->table.rows;

    do {
        const char *line = next_header_line(rows, "its line with Frame and Time");
        if (motive->line_count == MOST_HEADER_LINES)
            die_here(
                "there is no line with Frame and Time within the limit of %d; Motive's "
                "Format Version must be 1.2 or later",
                MOST_HEADER_LINES);
        rows->separator = separator_of(line);
        motive->lines[motive->line_count] = copy_cells(rows, line);
        motive->axes = &motive->lines[motive->line_count++];
    } while (strcasecmp(motive->axes->items[0], "Frame") != 0 ||
             !has_prefix(cell_at(motive->axes, 1), "Time"));
    if (text_may_be_cut(&rows->text))
        die_here("the file ends inside its header: it is cut");
    if (motive->line_count < 5)
        die_here("Motive's lines of types, names, IDs and quantities are missing above this one");
    motive->quantities = motive->axes - 1;
    motive->types = find_line(motive, "Type", motive->axes - 4);
    motive->names = find_line(motive, "Name", motive->axes - 3);
    motive->ids = find_line(motive, "ID", motive->axes - 2);
    motive->parents = find_line(motive, "Parent", NULL);
}

static void take_settings(struct reader *reader)
{
    struct motive *motive = reader->state;
    const char *rate = value_of(motive, "Export Frame Rate");
    const char *unit = value_of(motive, "Length Units");
    const char *count = value_of(motive, "Total Exported Frames");

    if (strcasecmp(motive->lines[0].items[0], "Format Version") != 0 && *rate)
        warn_in_file("skipped '%.40s' above the header", motive->lines[0].items[0]);
    if (*rate)
        take_stated_rate(reader, rate);
    if (*count)
        reader_declare_frames(reader, cell_number(count, "a number of frames"));
    if (*unit)
        take_lab_unit(reader, unit, "Length Units");
    else if (reader->options->convention.unit == 0)
        warn_in_file("there are no Length Units, so metres are assumed; -u states them");
}

/* The cells from this one on that agree in all these lines. */
static size_t run_length(const struct csv_cells *const *lines, size_t count, size_t cell,
                         size_t end)
{
    for (size_t next = cell + 1; next < end; next++)
        for (size_t i = 0; i < count; i++)
            if (strcmp(cell_at(lines[i], next), cell_at(lines[i], cell)) != 0)
                return next - cell;
    return end - cell;
}

static void place_axes(const struct motive *motive, struct table_part *part, const char *axes)
{
    for (size_t i = 0; axes[i]; i++) {
        size_t place = 0;
        while (axes[place] &&
               strcasecmp(cell_at(motive->axes, part->cell + place), (char[]){axes[i], '\0'}) != 0)
            place++;
        if (!axes[place])
            die_here("the %s of '%.200s' has no %c", cell_at(motive->quantities, part->cell),
                     cell_at(motive->names, part->cell), axes[i]);
        part->places[i] = (unsigned char)place;
    }
}

static void add_quantity(struct motive *motive, int entity, size_t cell, size_t count)
{
    struct export_table *table = &motive->table;
    const char *quantity = cell_at(motive->quantities, cell);
    bool is_rotation = strcasecmp(quantity, "Rotation") == 0;

    if (strcasecmp(quantity, "Position") == 0 && count == 3) {
        place_axes(motive, add_part(table, entity, PART_POSITION, cell), "XYZ");
    } else if (is_rotation && count == 4) {
        place_axes(motive, add_part(table, entity, PART_QUATERNION, cell), "WXYZ");
    } else if (is_rotation && count == 3) {
        if (!*motive->euler_order &&
            !mocap_parse_order(value_of(motive, "Rotation Type"), motive->euler_order))
            die_here("there are three angles, but the Rotation Type '%.40s' is no Euler order",
                     value_of(motive, "Rotation Type"));
        struct table_part *part = add_part(table, entity, PART_EULER, cell);
        part->scale = DEGREE;
        part->euler_order = motive->euler_order;
        place_axes(motive, part, "XYZ");
    } else if (count == 1 && (has_part(quantity, "Error") || has_part(quantity, "Quality"))) {
        add_scalar(table, entity, has_part(quantity, "Error") ? "error" : "quality", cell);
    } else if (is_rotation || strcasecmp(quantity, "Position") == 0) {
        die_here("the %s of '%.200s' has %zu columns", quantity, cell_at(motive->names, cell),
                 count);
    } else {
        warn_once("the columns of '%.40s' are not known, and are left out", quantity);
    }
}

static void add_entity(struct reader *reader, size_t cell, size_t end)
{
    struct motive *motive = reader->state;
    int entity = mocap_add_entity(reader->header, cell_at(motive->names, cell));

    if (strcasecmp(cell_at(motive->types, cell), "Bone") == 0)
        motive->parent_names[entity] = motive->parents ? cell_at(motive->parents, cell) : "";
    for (size_t count; cell < end; cell += count) {
        count = run_length(&motive->quantities, 1, cell, end);
        add_quantity(motive, entity, cell, count);
    }
}

/* A solved marker has the name of the measured one, which is added first so that it keeps it. */
static void add_entities(struct reader *reader, bool solved_markers)
{
    struct motive *motive = reader->state;
    const struct csv_cells *lines[] = {motive->types, motive->names, motive->ids};
    size_t width = motive->table.rows.width;

    for (size_t cell = 2, count; cell < width; cell += count) {
        count = run_length(lines, COUNT_OF(lines), cell, width);
        if (*cell_at(motive->quantities, cell) &&
            has_suffix(cell_at(motive->types, cell), " Marker") == solved_markers)
            add_entity(reader, cell, cell + count);
    }
}

static int find_parent(const struct reader *reader, const char *bone, const char *name)
{
    const char *subject =
        pool_format(reader->pool, "%.*s%.2000s", (int)(without_subject(bone) - bone), bone, name);
    int parent = mocap_find_entity(reader->header, name);

    return parent != MOCAP_NONE ? parent : mocap_find_entity(reader->header, subject);
}

static void join_bones(struct reader *reader)
{
    struct motive *motive = reader->state;
    struct mocap_header *header = reader->header;
    bool is_local = strcasecmp(value_of(motive, "Coordinate Space"), "Local") == 0;

    for (int i = 0; i < header->entity_count; i++) {
        const char *name = motive->parent_names[i];
        if (!name)
            continue;
        if (is_local && !motive->parents)
            die_in_file(
                "the Coordinate Space is Local, but the bones' parents are not named; "
                "export the take in Global space");
        int parent = *name ? find_parent(reader, header->entities[i].name, name) : MOCAP_NONE;
        bool has_parent = parent != MOCAP_NONE && parent != i && motive->parent_names[parent];
        if (is_local && !has_parent && *name && strcasecmp(name, "Root") != 0)
            die_in_file("the Coordinate Space is Local, but the parent '%.200s' is missing", name);
        header->entities[i].is_joint = motive->parents;
        header->entities[i].parent = has_parent ? parent : MOCAP_NONE;
        header->is_local = is_local;
    }
    if (is_local && !header->is_local)
        warn_in_file("the Coordinate Space is Local; without bones that is taken to be the world");
}

static bool read_header(struct reader *reader)
{
    struct motive *motive = reader->state;
    struct export_table *table = open_export_table(reader);

    read_lines(motive);
    take_settings(reader);
    /* The last quantity may have an empty cell for its axis. */
    size_t width = motive->quantities->count > motive->axes->count ? motive->quantities->count
                                                                   : motive->axes->count;
    set_row_width(&table->rows, width);
    motive->parent_names = POOL_NEW(reader->pool, const char *, width);
    table->may_be_ragged = table->rows.may_run_on = true;
    table->time_cell = 1;
    add_entities(reader, false);
    add_entities(reader, true);
    if (reader->header->column_count == 0)
        die_here("no column is a Position or a Rotation");
    join_bones(reader);
    start_table_rows(table);
    return true;
}

static enum likeness judge_line(const struct probed_line *line)
{
    struct span text = line->text;

    if (span_starts_with_word(text, "Format Version") &&
        (span_contains(text, "Take Name") || span_contains(text, "Frame Rate")))
        return LIKE_BY_KEYWORD;
    return line->previous && span_starts_with_word(text, "Frame") && span_contains(text, "Time") &&
                   span_contains(line->previous->text, ",Position,Position,Position")
               ? LIKE_BY_KEYWORD
               : UNLIKE;
}

const struct format motive_format = {.name = "motive",
                                     .judge_line = judge_line,
                                     .convention = {1, UP_Y},
                                     .state_size = sizeof(struct motive),
                                     .settings = "zero-gaps",
                                     .read_header = read_header,
                                     .read_frame = read_table_frame};
