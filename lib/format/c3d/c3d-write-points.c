/* The points of a C3D file that is being written. */
#include "body/stance.h"
#include "format/c3d/c3d-write.h"
#include "format/lab.h"
#include "tool/message.h"
#include "tool/require.h"

#include <float.h>

#define FULL_SCALE 32000      /* of the words that another program may convert the file to */
#define USUAL_RESIDUAL 0.0001 /* metres a step */
#define PRECISE_REACH 1000    /* metres within which a float keeps 0.05 mm */

static int column_of(const struct mocap_header *header, int entity, const char *field)
{
    return mocap_find_column(header,
                             pool_format(&run_pool, "%s.%s", header->entities[entity].name, field));
}

/* One that the source had in its ROTATION group goes back there. */
static bool plan_body(struct c3d_points *points, struct labels bodies, int number)
{
    const struct mocap_header *header = points->clip->header;
    const struct mocap_entity *entity = &header->entities[number];

    if (!entity->form || !has_place(header, number) ||
        find_label(bodies, entity->name) == MOCAP_NONE)
        return false;
    require_whole_rotation(entity);
    for (enum mocap_field field = MOCAP_PX; field <= MOCAP_R33; field++)
        if (entity->column[field] != MOCAP_NONE)
            points->clip->is_written[entity->column[field]] = true;
    points->bodies.entities[points->bodies.count++] = number;
    return true;
}

static void plan_point(struct c3d_points *points, const struct listed_outputs *outputs,
                       struct c3d_point point)
{
    const struct mocap_header *header = points->clip->header;
    const int *coordinates = point.columns;

    if (has_place(header, point.entity)) {
        coordinates = header->entities[point.entity].column + MOCAP_PX;
        point.residual = column_of(header, point.entity, "residual");
        point.cameras = column_of(header, point.entity, "cameras");
    } else if (!(point.kind = find_output_columns(outputs, header, point.entity, point.columns))) {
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
    const struct params *params = clip->carried->params;
    struct convention source = source_convention(params, clip->header);
    struct c3d_points points = {clip, convention_or(stated, source), .rows = spool_open(&run_pool),
                                .body_rows = spool_open(&run_pool)};
    struct listed_outputs outputs = find_listed_outputs(params);
    struct labels bodies = labels_of_list(params, "ROTATION:LABELS", 0);
    int count = clip->header->entity_count;

    points.markers = plan_markers(&run_pool, clip->header, points.convention);
    points.items = POOL_NEW(&run_pool, struct c3d_point, count);
    points.bodies.entities = POOL_NEW(&run_pool, int, count);
    points.poses = POOL_NEW(&run_pool, struct mocap_pose, count);
    for (int i = 0, marker = 0; i < count; marker += has_place(clip->header, i++))
        if (!plan_body(&points, bodies, i))
            plan_point(&points, &outputs,
                       (struct c3d_point){i, .marker = marker, .residual = MOCAP_NONE,
                                          .cameras = MOCAP_NONE});
    points.row = pool_alloc(&run_pool, points.count, C3D_POINT_SIZE);
    points.scale =
        fabs(params_number(params, "POINT:SCALE", 0)) * source.unit / points.convention.unit;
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

static void gather_bodies(struct c3d_points *points, const double *values)
{
    if (values && points->bodies.count > 0)
        mocap_get_world_poses(points->clip->header, values, points->poses);
    for (int i = 0; i < points->bodies.count; i++) {
        struct mocap_pose pose =
            change_pose(&points->markers.change, points->poses[points->bodies.entities[i]]);
        bool is_seen =
            values && vec3_length(pose.position) < FLT_MAX && !quat_is_missing(pose.rotation);
        mat3 m = quat_to_mat3(pose.rotation);
        const vec3 columns[] = {m.x, m.y, m.z, pose.position};
        uint8_t bytes[C3D_POSE_SIZE], *out = bytes;
        for (size_t k = 0; k < COUNT_OF(columns); k++) {
            const double numbers[] = {columns[k].x, columns[k].y, columns[k].z, k == 3};
            for (size_t n = 0; n < COUNT_OF(numbers); n++)
                out = set_le_float(out, is_seen ? (float)numbers[n] : NAN);
        }
        set_le_float(out, is_seen ? 1 : -1);
        spool_append(points->body_rows, bytes, sizeof bytes);
    }
}

void c3d_gather_points(struct c3d_points *points, struct mocap_frame *frame)
{
    const double *values = frame ? mocap_values(frame) : NULL;
    uint8_t *out = points->row;

    locate_markers(&points->markers, frame);
    gather_bodies(points, values);
    for (const struct c3d_point *point = points->items; point < points->items + points->count;
         point++) {
        const double *marker = points->markers.coordinates + (ptrdiff_t)3 * point->marker;
        double at[3], flags = -1;
        for (int axis = 0; axis < 3; axis++)
            at[axis] = !point->kind ? marker[axis] : values ? values[point->columns[axis]] : NAN;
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

static void describe_world(const struct c3d_points *points, struct params *params)
{
    struct convention stated = stated_convention(params), world = points->convention;
    const char *up = axis_name(world.up);

    if (world.unit != lab_unit_named(params_text(params, "POINT:UNITS")) ||
        params_find(params, "POINT:UNITS")->count > 1) {
        params_remove(params, "POINT:UNITS");
        params_set_text(params, "POINT:UNITS", lab_unit_name(&run_pool, world.unit));
    }
    if (world.up != stated.up || !params_find(params, "POINT:Y_SCREEN")) {
        params_set_text(params, "POINT:X_SCREEN", up[1] == 'X' ? "+Y" : "+X");
        params_set_text(params, "POINT:Y_SCREEN", up);
    }
    if (points->largest * world.unit > PRECISE_REACH)
        warning(
            "positions reach %.0f m, where C3D's floats may be off by more than 0.05 mm; "
            "mocap-transform moves them nearer the origin",
            points->largest * world.unit);
}

static void describe_bodies(const struct c3d_points *points, struct params *params)
{
    const struct mocap_header *header = points->clip->header;
    struct labels known = labels_of_list(params, "ROTATION:LABELS", 0);
    size_t count = (size_t)points->bodies.count;
    const char **labels = POOL_NEW(&run_pool, const char *, count);
    int *sources = POOL_NEW(&run_pool, int, count);

    if (count == 0) {
        /* Any program may have a group of that name. */
        if (params_find(params, "ROTATION:DATA_START"))
            params_remove_group(params, "ROTATION:");
        return;
    }
    for (size_t i = 0; i < count; i++) {
        labels[i] = label_for(known, header, header->entities[points->bodies.entities[i]].name);
        sources[i] = find_label(known, labels[i]);
    }
    params_set_number(params, "ROTATION:USED", PARAM_INT16, (double)count);
    params_set_number(params, "ROTATION:RATIO", PARAM_INT16, 1);
    params_set_number(params, "ROTATION:RATE", PARAM_FLOAT, mocap_rate(header));
    params_set_texts(params, "ROTATION:LABELS", labels, count);
    reorder_texts(params, "ROTATION:DESCRIPTIONS", sources, count);
}

void c3d_describe_points(struct c3d_points *points, struct params *params)
{
    const struct mocap_header *header = points->clip->header;
    struct labels known = labels_of_list(params, "POINT:LABELS", 0);
    const char **labels = POOL_NEW(&run_pool, const char *, points->count);
    const struct output_kind **kinds =
        POOL_NEW(&run_pool, const struct output_kind *, points->count);

    for (size_t i = 0; i < points->count; i++) {
        labels[i] = label_for(known, header, header->entities[points->items[i].entity].name);
        kinds[i] = points->items[i].kind;
    }
    if (mocap_meta(header, UNREAD_KEY) && !points->has_residuals && points->count > 0)
        warning(
            "the source's residuals and camera masks are left out; mocap-cat -O residuals keeps "
            "them");
    /* Residuals have been counted in steps of the scale, so then it stays. */
    if (!points->has_residuals && points->largest > points->scale * INT16_MAX)
        points->scale = points->largest / FULL_SCALE;
    if (points->scale < FLT_MIN)
        points->scale = 1;
    params_set_number(params, "POINT:USED", PARAM_INT16, (double)points->count);
    params_set_number(params, "POINT:SCALE", PARAM_FLOAT, -points->scale);
    relist_points(params, labels, kinds, points->count);
    describe_world(points, params);
    describe_bodies(points, params);
}
