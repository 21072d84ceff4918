/* OpenSim's motion and storage files. See mocap-mot(5). */
#include "format/csv/csv-triples.h"
#include "format/tables/export-table.h"
#include "mocapio/unicode.h"
#include "tool/choose.h"

#include <string.h>
#include <strings.h>

enum { MOST_HEADER_LINES = 10000 };

struct mot {
    struct export_table table;
    size_t tuple_size; /* numbers in a cell */
    bool has_unit;
    char **names; /* by cell, with tuples spread out */

    /* Early files give both feet the same names, so each name has a queue of its cells. */
    struct mocap_index *index;
    int *heads, *next;
};

static void take_data_type(struct mot *mot, const char *type)
{
    if (strcasecmp(type, "Quaternion") == 0)
        mot->tuple_size = 4;
    else if (strcasecmp(type, "Vec3") == 0)
        mot->tuple_size = 3;
    else if (strcasecmp(type, "double") != 0)
        die_here("the DataType is '%.40s', but only double, Vec3 and Quaternion can be read", type);
}

static void take_key(struct reader *reader, char *line)
{
    struct mot *mot = reader->state;
    char *key = skip_padding(line), *end = key + strcspn(key, "=" TEXT_PADDING);
    char *value = end + strspn(end, "=" TEXT_PADDING);
    bool has_equals = memchr(end, '=', (size_t)(value - end));

    *end = value[strcspn(value, " \t;\"")] = '\0';
    if (strcasecmp(key, has_equals ? "nRows" : "datarows") == 0 && is_digit(*value)) {
        reader_declare_frames(reader, cell_number(value, "a number of rows"));
    } else if (!has_equals) {
        return;
    } else if (strcasecmp(key, "DataRate") == 0) {
        take_stated_rate(reader, value);
    } else if (strcasecmp(key, "DataType") == 0) {
        take_data_type(mot, value);
    } else if (strcasecmp(key, "inDegrees") == 0) {
        mocap_set_meta(reader->header, "inDegrees", has_prefix(value, "y") ? "yes" : "no");
    } else if (strcasecmp(key, "Units") == 0 && unit_named(value) > 0) {
        reader->convention.unit = unit_named(value);
        mot->has_unit = true;
    }
}

static void read_names(struct reader *reader)
{
    struct mot *mot = reader->state;
    struct table_rows *rows = &mot->table.rows;
    const char *line = next_header_line(rows, "its column names");

    if (text_may_be_cut(&rows->text))
        die_here("the file ends inside its row of names: it is cut");
    line += strspn(line, " \t");
    rows->separator = table_separator(line, false);
    struct csv_cells names = copy_cells(rows, line);
    if (!names_time(names.items[0]))
        die_here("the first column is '%.40s', where OpenSim has time", names.items[0]);
    set_row_width(rows, 1 + (names.count - 1) * mot->tuple_size);
    rows->has_tuples = mot->tuple_size > 1;
    mot->names = POOL_NEW(reader->pool, char *, rows->width);
    for (size_t i = 1; i < names.count; i++)
        mocap_unescape(names.items[i]);
    for (size_t cell = 1; cell < rows->width; cell++)
        mot->names[cell] = names.items[1 + (cell - 1) / mot->tuple_size];

    /* Scripts need not separate the rows as they do the names. */
    if ((line = next_table_line(rows))) {
        if (!strchr(line, rows->separator))
            rows->separator = (char)(strchr(line, '\t') ? '\t' : ' ');
        text_push_back(&rows->text);
    }
}

static void index_names(struct pool *pool, struct mot *mot)
{
    size_t width = mot->table.rows.width;

    mot->index = pool_index(pool);
    mot->heads = POOL_NEW(pool, int, width);
    mot->next = POOL_NEW(pool, int, width);
    for (size_t i = width; i > 1;) {
        int cell = (int)(i -= mot->tuple_size);
        int queue = index_name(mot->index, mot->names[cell], cell);
        mot->next[cell] = mot->heads[queue];
        mot->heads[queue] = cell;
    }
}

/* Whether the names from this cell on differ only in ending with x, y and z, or 1, 2 and 3. */
static bool is_vector(const struct mot *mot, size_t cell)
{
    const char *name = mot->names[cell];
    size_t last = strlen(name) - 1;

    if (mot->tuple_size > 1 || cell + 3 > mot->table.rows.width || !*name)
        return mot->tuple_size == 3;
    for (size_t i = 0; i < 3; i++) {
        const char *other = mot->names[cell + i];
        if (mot->table.rows.is_used[cell + i] || strlen(other) != last + 1 ||
            strncmp(other, name, last) != 0 || (size_t)(other[last] - name[last]) != i)
            return false;
    }
    return true;
}

/* Adds the next vector of that name, if there is one. */
static bool take_vector(struct mot *mot, int entity, enum part_kind kind, const char *name)
{
    int queue = mocap_index_find(mot->index, name);
    int cell = queue == MOCAP_NONE ? 0 : mot->heads[queue];

    if (cell == 0 || !is_vector(mot, (size_t)cell) || mot->table.rows.is_used[cell])
        return false;
    mot->heads[queue] = mot->next[cell];
    add_part(&mot->table, entity, kind, (size_t)cell);
    return true;
}

/* N_vx goes with N_px, and with a torque that has another word in place of "force". */
static void add_named_force(struct reader *reader, size_t cell)
{
    static const char *const words[] = {"torque", "moment", "force"};
    static const char *const endings[] = {"_x", "_mx", "_torque_x"};
    struct mot *mot = reader->state;
    struct pool *pool = reader->pool;
    const char *name =
        pool_format(pool, "%.*s", (int)strlen(mot->names[cell]) - 3, mot->names[cell]);
    const char *word = strstr(name, "force");
    int entity = mocap_add_entity(reader->header, name);

    take_vector(mot, entity, PART_POSITION, pool_format(pool, "%s_px", name));
    add_part(&mot->table, entity, PART_FORCE, cell);
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        const char *stem = !word ? name
                                 : pool_format(pool, "%.*s%s%s", (int)(word - name), name, words[i],
                                               word + strlen("force"));
        for (size_t k = strcmp(stem, name) == 0; k < COUNT_OF(endings); k++)
            if (take_vector(mot, entity, PART_MOMENT, pool_format(pool, "%s%s", stem, endings[k])))
                return;
    }
}

/* f1, p1 and m1, or f1_1 and so on, as OpenSim converts the plates of a C3D file. */
static void add_numbered_force(struct reader *reader, size_t cell)
{
    struct mot *mot = reader->state;
    const char *rest = mot->names[cell] + 1;
    const char *point = pool_format(reader->pool, "p%s", rest);
    int digits = (int)strspn(rest, "0123456789");

    if (digits == 0 || strcmp(rest + digits, mot->tuple_size == 3 ? "" : "_1") != 0 ||
        mocap_index_find(mot->index, point) == MOCAP_NONE)
        return;
    int entity =
        mocap_add_entity(reader->header, pool_format(reader->pool, "Plate%.*s", digits, rest));
    take_vector(mot, entity, PART_POSITION, point);
    add_part(&mot->table, entity, PART_FORCE, cell);
    take_vector(mot, entity, PART_MOMENT, pool_format(reader->pool, "m%s", rest));
}

static void add_other(struct reader *reader, size_t cell)
{
    struct mot *mot = reader->state;
    struct export_table *table = &mot->table;
    char *name = mot->names[cell], *dot = strrchr(name, '.');

    if (mot->tuple_size == 4) {
        add_part(table, mocap_add_entity(reader->header, name), PART_QUATERNION, cell);
    } else if (mot->tuple_size == 3 && points_choice(reader) == POINTS_DECLINED) {
        add_scalar_triple(table, mocap_add_entity(reader->header, name), "", cell);
    } else if (mot->tuple_size == 3) {
        if (points_choice(reader) == POINTS_UNSTATED && !mot->has_unit)
            warn_once(
                "vectors such as '%.200s' are taken for positions in metres; say so with "
                "-O points, or keep them as scalars with -O points=no",
                name);
        add_part(table, mocap_add_entity(reader->header, name), PART_POSITION, cell);
    } else if (strstr(name, "torque") && has_suffix(name, "_x") && is_vector(mot, cell)) {
        name = pool_format(reader->pool, "%.*s", (int)strlen(name) - 2, name);
        add_part(table, mocap_add_entity(reader->header, name), PART_MOMENT, cell);
    } else if (dot && dot > name && dot[1] > '9' &&
               mocap_find_column(reader->header, name) == MOCAP_NONE) {
        const char *entity = pool_format(reader->pool, "%.*s", (int)(dot - name), name);
        add_scalar(table, mocap_entity_named(reader->header, entity), dot + 1, cell);
    } else {
        add_part(table, mocap_add_entity(reader->header, name), PART_SCALAR, cell);
    }
}

static bool read_header(struct reader *reader)
{
    struct mot *mot = reader->state;
    struct export_table *table = open_export_table(reader);
    const struct table_rows *rows = &table->rows;
    int count = 0;

    mot->tuple_size = 1;
    for (char *line;
         !after_word(line = next_header_line(&table->rows, "endheader"), "endheader");) {
        if (++count > MOST_HEADER_LINES)
            die_here("there is no endheader within the limit of %d lines", MOST_HEADER_LINES);
        take_key(reader, line);
    }
    read_names(reader);
    index_names(reader->pool, mot);
    for (size_t cell = 1; cell < rows->width; cell += mot->tuple_size) {
        if (rows->is_used[cell] || !is_vector(mot, cell))
            continue;
        if (has_suffix(mot->names[cell], "_vx"))
            add_named_force(reader, cell);
        else if (*mot->names[cell] == 'f')
            add_numbered_force(reader, cell);
    }
    for (size_t cell = 1; cell < rows->width; cell += mot->tuple_size)
        if (!rows->is_used[cell])
            add_other(reader, cell);
    table->time_cell = 0;
    table->measures_rate = true;
    start_table_rows(table);
    return true;
}

static enum likeness judge_line(const struct probed_line *line)
{
    return span_starts_with_word(line->text, "endheader") ? LIKE_BY_KEYWORD : UNLIKE;
}

const struct format mot_format = {.name = "mot",
                                  .alias = "sto",
                                  .judge_line = judge_line,
                                  .suffix_rule = SUFFIX_IS_LAST_RESORT,
                                  .convention = {1, UP_Y},
                                  .state_size = sizeof(struct mot),
                                  .settings = "points",
                                  .read_header = read_header,
                                  .read_frame = read_table_frame};
