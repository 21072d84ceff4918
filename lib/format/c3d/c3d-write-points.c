/* The points of a C3D file that is being written. */
#include "body/stance.h"
#include "format/c3d/c3d-write.h"
#include "format/lab.h"
#include "tool/message.h"

#include <float.h>

#define FULL_SCALE 32000      /* of the words that another program may convert the file to */
#define USUAL_RESIDUAL 0.0001 /* metres a step */
#define PRECISE_REACH 1000    /* metres within which a float keeps 0.05 mm */

static int column_of(const struct mocap_header *header, int entity, const char *field)
{
    return mocap_find_column(header,
                             pool_format(&run_pool, "%s.%s", header->entities[entity].name, field));
}

static bool is_model_output(const struct mocap_header *header, struct c3d_point *point)
{
    for (size_t kind = 0; kind < C3D_OUTPUT_KINDS; kind++) {
        int found = 0;
        while (found < 3 && (point->columns[found] = column_of(
                                 header, point->entity, c3d_output_kinds[kind].fields[found])) >= 0)
            found++;
        if (found == 3) {
            point->kind = &c3d_output_kinds[kind];
            return true;
        }
    }
    return false;
}

static void plan_point(struct c3d_points *points, int number)
{
    const struct mocap_header *header = points->clip->header;
    const struct mocap_entity *entity = &header->entities[number];
    struct c3d_point point = {number, .residual = MOCAP_NONE, .cameras = MOCAP_NONE};
    const int *coordinates = point.columns;

    if (has_place(header, number)) {
        coordinates = entity->column + MOCAP_PX;
        point.residual = column_of(header, number, "residual");
        point.cameras = column_of(header, number, "cameras");
    } else if (!(entity->kinds & MOCAP_SCALAR) || entity->column[MOCAP_S] != MOCAP_NONE ||
               !is_model_output(header, &point)) {
        return;
    }
    int taken[] = {coordinates[0], coordinates[1], coordinates[2], point.residual, point.cameras};
    for (size_t i = 0; i < COUNT_OF(taken); i++)
        if (taken[i] != MOCAP_NONE)
            points->clip->is_written[taken[i]] = true;
    points->has_residuals |= point.residual != MOCAP_NONE;
    points->items[points->count++] = point;
}

struct c3d_points c3d_plan_points(const struct c3d_clip *clip, struct convention stated)
{
    struct convention source = c3d_source_convention(clip->params, clip->header);
    /* Only these two can be told from the file. */
    struct convention usual = {source.unit, source.up == UP_Y ? UP_Y : UP_Z};
    struct c3d_points points = {clip, convention_or(stated, usual), .rows = spool_open(&run_pool)};

    points.markers = plan_markers(&run_pool, clip->header, points.convention);
    points.items = POOL_NEW(&run_pool, struct c3d_point, clip->header->entity_count);
    for (int i = 0; i < clip->header->entity_count; i++)
        plan_point(&points, i);
    points.row = pool_alloc(&run_pool, points.count, C3D_POINT_SIZE);
    points.scale =
        fabs(c3d_number(clip->params, "POINT:SCALE", 0)) * source.unit / points.convention.unit;
    if (!(points.scale > FLT_MIN && points.scale < FLT_MAX))
        points.scale = points.has_residuals ? USUAL_RESIDUAL / points.convention.unit : 0;
    return points;
}

/* 0 if the column is absent or missing. */
static double byte_of(const double *values, int column, double step, double most)
{
    return column == MOCAP_NONE ? 0 : fmin(fmax(round(values[column] / step), 0), most);
}

static double flags_of(const struct c3d_points *points, const struct c3d_point *point,
                       const double *values)
{
    return 256 * byte_of(values, point->cameras, 1, INT8_MAX) +
           byte_of(values, point->residual, points->scale * points->convention.unit, UINT8_MAX);
}

void c3d_gather_points(struct c3d_points *points, struct mocap_frame *frame)
{
    const double *values = frame ? mocap_values(frame) : NULL;
    const double *marker = points->markers.coordinates;
    uint8_t *out = points->row;

    locate_markers(&points->markers, frame);
    for (const struct c3d_point *point = points->items; point < points->items + points->count;
         point++) {
        double at[3], flags = -1;
        for (int axis = 0; axis < 3; axis++)
            at[axis] = !point->kind ? *marker++ : values ? values[point->columns[axis]] : NAN;
        bool is_missing = !values || isnan(at[0] + at[1] + at[2]);
        for (int axis = 0; axis < 3; axis++) {
            if (fabs(at[axis]) > FLT_MAX)
                die_here("'%s' is past the limit of %g in C3D",
                         points->clip->header->entities[point->entity].name, FLT_MAX);
            if (!point->kind && fabs(at[axis]) > points->largest)
                points->largest = fabs(at[axis]);
            out = set_le_float(out, is_missing ? 0 : (float)at[axis]);
        }
        if (!is_missing)
            flags = flags_of(points, point, values);
        out = set_le_float(out, (float)flags);
    }
    spool_append(points->rows, points->row, points->count * C3D_POINT_SIZE);
}

static void describe_world(const struct c3d_points *points, struct c3d_params *params)
{
    struct convention stated = c3d_convention(params), world = points->convention;
    const char *up = c3d_axis_name(world.up);

    if (world.unit != lab_unit_named(c3d_text(params, "POINT:UNITS")) ||
        c3d_find(params, "POINT:UNITS")->count > 1) {
        c3d_remove(params, "POINT:UNITS");
        c3d_set_text(params, "POINT:UNITS", lab_unit_name(&run_pool, world.unit));
    }
    if (world.up != stated.up || !c3d_find(params, "POINT:Y_SCREEN")) {
        c3d_set_text(params, "POINT:X_SCREEN", up[1] == 'X' ? "+Y" : "+X");
        c3d_set_text(params, "POINT:Y_SCREEN", up);
    }
    if (points->largest * world.unit > PRECISE_REACH)
        warning(
            "positions reach %.0f m, where C3D's floats may be off by more than 0.05 mm; "
            "mocap-transform moves them nearer the origin",
            points->largest * world.unit);
}

static void list_model_outputs(const struct c3d_points *points, const char **labels,
                               struct c3d_params *params)
{
    const char **listed = POOL_NEW(&run_pool, const char *, points->count);

    for (size_t kind = 0; kind < C3D_OUTPUT_KINDS; kind++) {
        size_t count = 0;
        for (size_t i = 0; i < points->count; i++)
            if (points->items[i].kind == &c3d_output_kinds[kind])
                listed[count++] = labels[i];
        if (count > 0 || c3d_find(params, c3d_output_kinds[kind].list))
            c3d_set_texts(params, c3d_output_kinds[kind].list, listed, count);
    }
}

void c3d_describe_points(struct c3d_points *points, struct c3d_params *params)
{
    const struct mocap_header *header = points->clip->header;
    const struct mocap_header *known = c3d_source_entities(params, "POINT");
    const char **labels = POOL_NEW(&run_pool, const char *, points->count);
    int *sources = POOL_NEW(&run_pool, int, points->count);

    for (size_t i = 0; i < points->count; i++) {
        labels[i] = c3d_label_of(known, header, header->entities[points->items[i].entity].name);
        sources[i] = mocap_find_entity(known, labels[i]);
    }
    /* Residuals have been counted in steps of the scale, so then it stays. */
    if (!points->has_residuals && points->largest > points->scale * INT16_MAX)
        points->scale = points->largest / FULL_SCALE;
    if (points->scale < FLT_MIN)
        points->scale = 1;
    c3d_set_number(params, "POINT:USED", PARAM_INT16, (double)points->count);
    c3d_set_number(params, "POINT:SCALE", PARAM_FLOAT, -points->scale);
    c3d_set_texts(params, "POINT:LABELS", labels, points->count);
    c3d_reorder_texts(params, "POINT:DESCRIPTIONS", sources, points->count);
    describe_world(points, params);
    list_model_outputs(points, labels, params);
}
