/* The CSV of Vicon Nexus and Tracker: sections, each with its own rate. See mocap-tables(5). */
#include "format/tables/nexus-columns.h"
#include "mocapio/unicode.h"
#include "tool/choose.h"
#include "tool/events.h"

#include <string.h>
#include <strings.h>

enum { MOST_SECTIONS = 100, MOST_NOTES = 1000, MOST_SUB_FRAMES = 100000 };

/* How much a section is wanted. The rows of the best so far wait, in case no better one comes. */
enum rank { UNWANTED, CHANNELS, MODEL, BODIES, WANTED };

struct nexus {
    struct export_table table;
    struct nexus_section chosen;
    const char *rate;
    char separator;
    enum rank rank;
    size_t group;
    bool has_begun_rows;

    /* The lines above the next section's components. */
    struct pool above_pool;
    const char *title, *rate_line, *headings, *note;
    int notes;
};

static void empty_above_pool(void *nexus)
{
    pool_empty(&((struct nexus *)nexus)->above_pool);
}

static enum rank rank_of(const struct reader *reader, const char *title)
{
    const char *group = reader->options->group;

    if (group)
        return strcasecmp(mocap_unescape(pool_copy_text(reader->pool, group)), title) == 0
                   ? WANTED
                   : UNWANTED;
    if (strcasecmp(title, "Trajectories") == 0)
        return WANTED;
    if (strcasecmp(title, "Objects") == 0 || strcasecmp(title, "Segments") == 0)
        return BODIES;
    return strcasecmp(title, "Model Outputs") == 0 ? MODEL : CHANNELS;
}

/* A section ends at the next title, which is one cell of text. */
static bool is_title(const struct table_rows *rows, const char *line)
{
    return !is_digit(*line) && !starts_with_number(line) && !strchr(line, rows->separator);
}

static char *next_row(struct table_rows *rows)
{
    char *line = next_table_line(rows);

    if (!line || !is_title(rows, line))
        return line;
    text_push_back(&rows->text);
    return NULL;
}

static void add_event(struct reader *reader, const struct csv_cells *cells)
{
    static const char *const keys[] = {"subject", "context", NULL, NULL, "description"};
    static const size_t order[] = {1, 0, 4};
    struct pool *pool = &((struct nexus *)reader->state)->above_pool;
    const char *attributes = "";
    double time = cell_number(cell_at(cells, 3), "the time of an event");

    for (size_t i = 0; i < COUNT_OF(order); i++) {
        const char *value = mocap_keep_text(reader->header, cell_at(cells, order[i]));
        char *escaped = pool_alloc(pool, strlen(value) + 1, 3);
        mocap_escape(escaped, value, MOCAP_NAME_ESCAPES);
        if (*value)
            attributes = pool_format(pool, "%s %s=%s", attributes, keys[order[i]], escaped);
    }
    if (isnan(time))
        die_here("the event has no time");
    mocap_add_event(reader->header, (struct mocap_event){time, cell_at(cells, 2),
                                                         *attributes ? attributes + 1 : NULL});
    pool_empty(pool);
}

static void read_events(struct reader *reader)
{
    struct nexus *nexus = reader->state;
    struct table_rows *rows = &nexus->table.rows;

    if (nexus->has_begun_rows)
        warn_here("these events come after the rows, and are left out; move them to the top");
    for (const char *line; (line = next_row(rows));)
        if (!nexus->has_begun_rows)
            add_event(reader, split_line(rows, line));
}

static void add_group(struct reader *reader, int channels)
{
    struct nexus *nexus = reader->state;
    const char *rate = cell_at(split_line(&nexus->table.rows, nexus->rate_line), 0);

    if (reader->group_count == MOST_SECTIONS)
        die_here("there are more sections than the limit of %d", MOST_SECTIONS);
    reader_add_group(reader,
                     (struct data_group){nexus->title, *rate ? cell_number(rate, "a rate") : 0,
                                         channels, .is_read = false});
}

static void choose_section(struct reader *reader, const char *components, size_t first)
{
    struct nexus *nexus = reader->state;
    struct table_rows *rows = &nexus->table.rows;

    nexus->group = reader->group_count - 1;
    nexus->separator = rows->separator;
    nexus->rate = copy_cells(rows, nexus->rate_line).items[0];
    nexus->chosen =
        (struct nexus_section){reader->groups[nexus->group].name, copy_cells(rows, nexus->headings),
                               copy_cells(rows, components), .first = first};
    forget_lines(rows);
    const char *line = next_table_line(rows);
    if (line && !starts_with_number(line) && !is_title(rows, line))
        nexus->chosen.units = copy_cells(rows, line);
    else if (line)
        text_push_back(&rows->text);
    if (!line || (nexus->chosen.units.count > 0 && text_may_be_cut(&rows->text)))
        die_here("the file ends before the first row of its section: it is cut");
}

/* From its components line. True if it is the wanted one, whose rows are then still to be read. */
static bool read_section(struct reader *reader, const char *components)
{
    struct nexus *nexus = reader->state;
    struct table_rows *rows = &nexus->table.rows;
    const struct csv_cells *cells = split_line(rows, components);
    size_t first = has_prefix(cell_at(cells, 1), "Sub") ? 2 : 1, width = cells->count;
    enum rank rank = width > first ? rank_of(reader, nexus->title) : UNWANTED;
    bool is_better = rank > nexus->rank;

    if (nexus->note && reader->group_count == 0 && first == 2)
        warn_in_file("skipped '%.40s' above the first section", nexus->note);
    if (width > first)
        add_group(reader, (int)(width - first));
    if (is_better) {
        nexus->rank = rank;
        choose_section(reader, components, first);
    }
    if (is_better && rank == WANTED)
        return true;
    while (next_row(rows))
        if (is_better)
            keep_line(rows);
    return false;
}

static void forget_above(struct nexus *nexus)
{
    pool_empty(&nexus->above_pool);
    nexus->title = nexus->rate_line = nexus->headings = "";
    nexus->note = NULL;
    nexus->notes = 0;
}

static bool is_rate_line(const char *line)
{
    return starts_with_number(line) &&
           count_cells((struct span){line, line + strlen(line)}, "\t;,").count <= 2;
}

/* Whatever stands between the rows of one section and the components of the next. */
static void take_line_above(struct reader *reader, const char *line)
{
    struct nexus *nexus = reader->state;
    struct table_rows *rows = &nexus->table.rows;
    const char *copy = pool_copy_text(&nexus->above_pool, line);

    if (++nexus->notes > MOST_NOTES)
        die_here("there is no line with Frame and Sub Frame within the limit of %d", MOST_NOTES);
    if (!*nexus->rate_line && *nexus->title && is_rate_line(line)) {
        nexus->rate_line = copy;
    } else if (!*cell_at(split_line(rows, line), 0)) {
        nexus->headings = copy;
    } else if (*nexus->rate_line) {
        /* A section of another shape, as the older layout has for its plates. */
        warn_here("skipped the section '%.40s', whose layout is not known", nexus->title);
        add_group(reader, 0);
        while (next_row(rows))
            continue;
        forget_above(nexus);
    } else if (reader->group_count > 0 && starts_with_number(line)) {
        die_here("this row has no section, as '%.40s' has ended the one above", nexus->title);
    } else {
        if (!nexus->note && *nexus->title)
            nexus->note = nexus->title;
        nexus->title = pool_copy_text(&nexus->above_pool, rows->cells.items[0]);
    }
}

/* Up to the rows of the wanted section, or else to the end. */
static void read_sections(struct reader *reader)
{
    struct nexus *nexus = reader->state;
    struct table_rows *rows = &nexus->table.rows;

    forget_above(nexus);
    for (const char *line; (line = next_table_line(rows));) {
        rows->separator = separator_of(line);
        const struct csv_cells *cells = split_line(rows, line);
        const char *first = cells->items[0];
        if (strcasecmp(first, "Subject") == 0 && has_prefix(cell_at(cells, 3), "Time"))
            read_events(reader);
        else if (cells->count < 2 ||
                 (strcasecmp(first, "Frame") != 0 && !has_prefix(first, "Field") &&
                  !has_prefix(first, "Sample #"))) {
            take_line_above(reader, line);
            continue;
        } else if (read_section(reader, line))
            return;
        forget_above(nexus);
    }
    if (*nexus->title && reader->group_count > 0)
        warn_here("the file ends with '%.40s', which has no rows", nexus->title);
}

static _Noreturn void refuse_choice(const struct reader *reader)
{
    const char *names = "";

    for (size_t i = 0; i < reader->group_count; i++)
        if (reader->groups[i].channel_count > 0)
            names = pool_format(reader->pool, "%s, '%.40s'", names, reader->groups[i].name);
    if (!*names)
        die_in_file(
            "there is no section with Frame, Sub Frame and columns: the file is cut, or "
            "not from Vicon Nexus or Tracker");
    die_in_file("there is no section '%s' that can be read; -g takes%s", reader->options->group,
                names + 1);
}

/* The rows of the first frame are read ahead, as they tell how many a frame has. */
static void count_sub_frames(struct nexus *nexus)
{
    struct table_rows *rows = &nexus->table.rows;
    bool is_kept = rows->is_replaying;
    double first_frame = NAN;

    for (int count = 0; count < MOST_SUB_FRAMES && next_table_line(rows); count++) {
        double frame = leading_number(rows, 0);
        if (!is_kept)
            keep_line(rows);
        first_frame = count == 0 ? frame : first_frame;
        if (frame != first_frame)
            break;
        nexus->table.sub_frames = fmax(nexus->table.sub_frames, leading_number(rows, 1) + 1);
    }
    replay_lines(rows);
}

static bool read_header(struct reader *reader)
{
    struct nexus *nexus = reader->state;
    struct export_table *table = open_export_table(reader);

    pool_defer(reader->pool, empty_above_pool, nexus);
    read_sections(reader);
    if (nexus->rank == UNWANTED)
        refuse_choice(reader);
    reader->groups[nexus->group].is_read = true;
    if (*nexus->rate)
        take_stated_rate(reader, nexus->rate);
    table->rows.separator = nexus->separator;
    table->may_be_ragged = true;
    table->frame_cell = 0;
    add_nexus_columns(table, &nexus->chosen);
    if (nexus->rank != WANTED)
        replay_lines(&table->rows);
    if (nexus->chosen.first == 2) {
        table->sub_frame_cell = 1;
        count_sub_frames(nexus);
    }
    start_table_rows(table);
    sort_events(reader->header);
    return nexus->has_begun_rows = true;
}

static bool read_frame(struct reader *reader)
{
    struct nexus *nexus = reader->state;

    if (next_row(&nexus->table.rows))
        return take_table_row(&nexus->table);
    nexus->rank = WANTED;
    read_sections(reader);
    return false;
}

static bool is_lone_number(const struct probed_line *line)
{
    return line && line->listed.numbers > 0 && line->listed.count <= 2;
}

static enum likeness judge_line(const struct probed_line *line)
{
    static const char *const titles[] = {"Trajectories", "Devices", "Model Outputs", "Objects",
                                         "Segments",     "Joints",  "Events"};
    const struct probed_line *above = line->previous;

    if (!above)
        return UNLIKE;
    if (span_starts_with(line->text, "Frames,Frames,"))
        die_in_file(
            "this is a graph export of Vicon Tracker, which cannot be read; export the "
            "trial as CSV, with its title and rate");
    for (size_t i = 0; is_lone_number(line) && i < COUNT_OF(titles); i++)
        if (span_starts_with_word(above->text, titles[i]) &&
            count_cells(above->text, "\t;,").count == 1)
            return LIKE_BY_KEYWORD;
    bool has_headings = strchr(",;", *above->text.start) || is_lone_number(above->previous);
    return has_headings && span_starts_with_word(line->text, "Frame") &&
                   span_contains(line->text, "Sub Frame")
               ? LIKE_BY_KEYWORD
               : UNLIKE;
}

const struct format nexus_format = {.name = "nexus",
                                    .alias = "tracker",
                                    .judge_line = judge_line,
                                    .convention = {LAB_UNIT, UP_Z},
                                    .state_size = sizeof(struct nexus),
                                    .options = "g",
                                    .settings = "zero-gaps",
                                    .has_events = true,
                                    .read_header = read_header,
                                    .read_frame = read_frame};
