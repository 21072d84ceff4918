#include "format/tables/export-table.h"

static const struct {
    size_t cells;
    enum mocap_field first;
    int columns;
} shapes[] = {[PART_SCALAR] = {1, MOCAP_S, 1},      [PART_POSITION] = {3, MOCAP_PX, 3},
              [PART_FORCE] = {3, MOCAP_FX, 3},      [PART_MOMENT] = {3, MOCAP_MX, 3},
              [PART_QUATERNION] = {4, MOCAP_QW, 4}, [PART_ANGLE_AXIS] = {3, MOCAP_QW, 4},
              [PART_EULER] = {3, MOCAP_QW, 4},      [PART_MATRIX] = {9, MOCAP_QW, 4}};

struct export_table *open_export_table(struct reader *reader)
{
    struct export_table *table = reader->state;

    open_rows(&table->rows, reader);
    table->origin = origin_rule_of(reader);
    table->time_cell = table->frame_cell = table->sub_frame_cell = MOCAP_NONE;
    table->sub_frames = 1;
    return table;
}

static struct table_part *new_part(struct export_table *table, struct table_part part)
{
    struct table_rows *rows = &table->rows;

    if (part.cell + shapes[part.kind].cells > rows->width)
        die_here("the table's columns stop inside '%s'",
                 rows->reader->header->entities[part.entity].name);
    for (size_t i = 0; i < shapes[part.kind].cells; i++)
        rows->is_used[part.cell + i] = true;
    rows->may_end_before[part.cell] = table->may_be_ragged;
    for (size_t i = 0; i < COUNT_OF(part.places); i++)
        part.places[i] = (unsigned char)i;
    part.scale = 1;
    table->parts = pool_grow(rows->reader->pool, table->parts, table->part_count, sizeof part);
    table->parts[table->part_count] = part;
    return &table->parts[table->part_count++];
}

struct table_part *add_part(struct export_table *table, int entity, enum part_kind kind,
                            size_t cell)
{
    int column = mocap_add_fields(table->rows.reader->header, entity, shapes[kind].first,
                                  shapes[kind].columns);

    return new_part(table, (struct table_part){kind, entity, column, .cell = cell});
}

void add_scalar(struct export_table *table, int entity, const char *field, size_t cell)
{
    int column = mocap_add_field(table->rows.reader->header, entity, field);

    new_part(table, (struct table_part){PART_SCALAR, entity, column, .cell = cell});
}

void add_scalar_triple(struct export_table *table, int entity, const char *prefix, size_t cell)
{
    for (size_t i = 0; i < 3; i++)
        add_scalar(table, entity, pool_format(table->rows.reader->pool, "%s%c", prefix, "xyz"[i]),
                   cell + i);
}

/* The header needs the rate of all the rows, so they wait. */
static void measure_rate(struct export_table *table)
{
    struct table_rows *rows = &table->rows;

    table->timeline.times = spool_open(rows->reader->pool);
    while (next_table_line(rows)) {
        double time = leading_number(rows, (size_t)table->time_cell);
        keep_line(rows);
        if (!text_may_be_cut(&rows->text) || rows->cells.count > (size_t)table->time_cell + 1)
            spool_append(table->timeline.times, &time, sizeof time);
    }
    settle_rate(rows->reader, &table->timeline);
    replay_lines(rows);
}

void start_table_rows(struct export_table *table)
{
    struct reader *reader = table->rows.reader;
    const int leading[] = {table->time_cell, table->frame_cell, table->sub_frame_cell};

    for (size_t i = 0; i < COUNT_OF(leading); i++)
        if (leading[i] != MOCAP_NONE)
            table->rows.is_used[leading[i]] = true;
    if (table->time_cell != MOCAP_NONE &&
        (table->measures_rate || reader->header->rate.frames == 0))
        measure_rate(table);
    else if (reader->header->rate.frames == 0)
        settle_rate(reader, &table->timeline);
    table->clock.rate = reader->header->rate;
}

static double time_of_row(struct export_table *table)
{
    const struct table_rows *rows = &table->rows;
    uint64_t row = (uint64_t)rows->reader->frames_read;
    double periods;

    if (table->time_cell != MOCAP_NONE) {
        double time = rows->numbers[table->time_cell];
        if (!table->timeline.times)
            return snap_to_rate(&table->clock, time);
        bool is_measured = row < spool_size(table->timeline.times) / sizeof time;
        return is_measured ? timeline_at(&table->timeline, row) : time;
    }
    if (table->frame_cell != MOCAP_NONE) {
        double sub_frame =
            table->sub_frame_cell == MOCAP_NONE ? 0 : rows->numbers[table->sub_frame_cell];
        if (sub_frame >= table->sub_frames)
            die_here("this is sub frame %g, but the first frame had only %g", sub_frame,
                     table->sub_frames);
        periods = periods_before_frame(&table->clock, rows->numbers[table->frame_cell]) *
                      table->sub_frames +
                  (isnan(sub_frame) ? 0 : sub_frame);
    } else {
        /* To skip a row of empty cells would shift all that follow. */
        table->rows_passed += row > 0 ? (double)text_empty_rows(&rows->text, rows->width) : 0;
        periods = table->rows_passed++;
    }
    return mocap_grid_time(table->clock.rate, periods);
}

static quat rotation_of(const struct table_part *part, const double *in, vec3 vector)
{
    if (part->kind == PART_ANGLE_AXIS)
        return quat_from_angle_axis(vector);
    if (part->kind == PART_EULER)
        return mocap_quat_from_euler(vector, part->euler_order);
    if (part->kind == PART_MATRIX)
        return mocap_nearest_rotation(
            (mat3){{in[0], in[1], in[2]}, {in[3], in[4], in[5]}, {in[6], in[7], in[8]}});
    quat q = {vector.x, vector.y, vector.z, in[part->places[3]]};
    return isnormal(quat_dot(q, q)) ? quat_normalize(q) : QUAT_MISSING;
}

static void store_part(struct export_table *table, const struct table_part *part)
{
    struct reader *reader = table->rows.reader;
    const struct mocap_entity *entity = &reader->header->entities[part->entity];
    const double *in = table->rows.numbers + part->cell;
    double *out = reader->values + part->column;

    if (part->kind == PART_SCALAR) {
        *out = *in;
        return;
    }
    vec3 v = vec3_scale((vec3){in[part->places[0]], in[part->places[1]], in[part->places[2]]},
                        part->scale);
    if (part->kind >= PART_QUATERNION) {
        quat q = rotation_of(part, in, v);
        if (quat_is_missing(q))
            q = QUAT_MISSING;
        out[0] = q.w;
        out[1] = q.x;
        out[2] = q.y;
        out[3] = q.z;
    } else if (entity->kinds & (MOCAP_ROT | MOCAP_FORCE)) {
        mocap_put_vector(entity, shapes[part->kind].first, vec3_is_missing(v) ? VEC3_MISSING : v,
                         reader->values);
    } else {
        put_marker(reader, &table->origin, part->column, v);
    }
}

/* A body that is lost has zeros for its position, and no rotation. */
static void drop_lost_body(const struct mocap_entity *body, double *values)
{
    if (body->has_position && isnan(values[body->column[MOCAP_QW]]) &&
        vec3_length(mocap_get_vector(body, MOCAP_PX, values)) == 0)
        mocap_put_vector(body, MOCAP_PX, VEC3_MISSING, values);
}

bool take_table_row(struct export_table *table)
{
    struct reader *reader = table->rows.reader;

    if (!parse_table_row(&table->rows))
        return false;
    reader->time = time_of_row(table);
    for (size_t i = 0; i < table->part_count; i++)
        store_part(table, &table->parts[i]);
    for (size_t i = 0; i < table->part_count; i++)
        if (table->parts[i].kind >= PART_QUATERNION)
            drop_lost_body(&reader->header->entities[table->parts[i].entity], reader->values);
    return true;
}

bool read_table_frame(struct reader *reader)
{
    struct export_table *table = reader->state;

    return next_table_line(&table->rows) && take_table_row(table);
}
