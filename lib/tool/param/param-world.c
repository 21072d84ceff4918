#include "tool/param/param-world.h"

#include "geometry/box.h"
#include "mocapio/number.h"
#include "tool/choose.h"
#include "tool/message.h"
#include "tool/param/param-lists.h"
#include "tool/param/param-plates.h"

#include <string.h>
#include <strings.h>

/* A field of four bytes leaves "mete" of "meters". */
static double unit_cut_short(const char *name)
{
    static const char *const names[] = {"meters",      "metres",      "millimeters", "millimetres",
                                        "centimeters", "centimetres", "inches"};

    for (size_t i = 0; strlen(name) >= 3 && strcasecmp(name, "mil") != 0 && i < COUNT_OF(names);
         i++)
        if (has_prefix(names[i], name))
            return unit_named(names[i]);
    return 0;
}

double lab_unit_named(const char *name)
{
    double unit = unit_named(name);

    if (unit > 0 || (mocap_parse_cell(name, strlen(name), &unit) && unit >= 1e-9 && unit <= 1e9))
        return unit;
    return unit_cut_short(name);
}

const char *axis_name(enum up_axis axis)
{
    static const char *const names[] = {
        [UP_UNSTATED] = "",  [UP_X] = "+X",       [UP_Y] = "+Y",      [UP_Z] = "+Z",
        [UP_MINUS_X] = "-X", [UP_MINUS_Y] = "-Y", [UP_MINUS_Z] = "-Z"};
    return names[axis];
}

enum up_axis axis_named(const char *name)
{
    for (enum up_axis axis = UP_X; axis <= UP_MINUS_Z; axis++)
        if (strcasecmp(name, axis_name(axis) + (axis <= UP_Z && *name != '+')) == 0)
            return axis;
    return UP_UNSTATED;
}

struct convention stated_convention(const struct params *params)
{
    return convention_or((struct convention){lab_unit_named(params_text(params, "POINT:UNITS")),
                                             axis_named(params_text(params, "POINT:Y_SCREEN"))},
                         (struct convention){LAB_UNIT, UP_Z});
}

struct convention source_convention(const struct params *params, const struct mocap_header *header)
{
    const char *record = mocap_meta(header, CONVENTION_KEY);

    for (enum up_axis up = UP_X; record && strlen(record) > 3 && up <= UP_MINUS_Z; up++)
        if (has_prefix(record, axis_name(up)) && lab_unit_named(record + 3) > 0)
            return (struct convention){lab_unit_named(record + 3), up};
    return stated_convention(params);
}

void record_convention(const struct params *params, struct mocap_header *header,
                       struct convention applied)
{
    struct convention known = source_convention(params, header);

    if (applied.unit != known.unit || applied.up != known.up)
        mocap_set_meta(header, CONVENTION_KEY,
                       pool_format(params->pool, "%s %.15g", axis_name(applied.up), applied.unit));
}

static double params_scale(const struct mocap_header *header)
{
    const char *text = mocap_meta(header, SCALE_KEY);
    double scale;

    return text && mocap_parse_number(text, &scale) && scale > 0 ? scale : 1;
}

struct convention params_convention(const struct params *params, const struct mocap_header *header)
{
    struct convention source = source_convention(params, header);

    return (struct convention){source.unit * params_scale(header), source.up};
}

bool has_geometry(const struct params *params)
{
    return plate_count(params) > 0 || params_find(params, "Marker:Recs:Position") ||
           params_find(params, "Segment:Recs:Position") || params_find(params, "SEG:DATA_LIMITS") ||
           params_find(params, "SEG:MARKER_DIAMETER");
}

static size_t vector_count(const struct param *param)
{
    return param && param->numbers ? param->count / 3 : 0;
}

static vec3 moved_point(const struct world_change *change, vec3 point)
{
    return change_pose(change, (struct mocap_pose){point, QUAT_IDENTITY}).position;
}

static void scale_numbers(struct param *param, double scale)
{
    for (size_t i = 0; param && param->numbers && scale != 1 && i < param->count; i++) {
        param->numbers[i] *= scale;
        param->type = PARAM_FLOAT;
    }
}

/* What hangs from a segment is in that segment's axes, which never change. */
static void move_model(struct params *params, const char *structure,
                       const struct world_change *change)
{
    struct labels segments = labels_of_list(params, "Segment:Recs:Name", 0);
    struct param *parents =
        params_find(params, pool_format(params->pool, "%s:ParentID", structure));
    struct param *places = params_find(params, pool_format(params->pool, "%s:Position", structure));
    struct param *turns =
        params_find(params, pool_format(params->pool, "%s:Orientation", structure));

    for (size_t i = 0; i < vector_count(places); i++) {
        vec3 place = param_vector(places, i, NAN);
        bool is_local = mocap_find_entity(segments.names, param_text(parents, i)) != MOCAP_NONE;
        param_set_vector(places, i,
                         is_local ? vec3_scale(place, change->scale) : moved_point(change, place));
        if (!is_local && change->turns && i < vector_count(turns))
            param_set_vector(turns, i,
                             quat_to_angle_axis(quat_mul(
                                 change->turn, quat_from_angle_axis(param_vector(turns, i, 0)))));
    }
}

static void move_volume(struct param *limits, const struct world_change *change)
{
    vec3 ends[] = {param_vector(limits, 0, NAN), param_vector(limits, 1, NAN)};
    struct box box = EMPTY_BOX;

    if (vector_count(limits) != 2)
        return;
    for (int i = 0; i < 8; i++)
        box = box_with(
            box, moved_point(change, (vec3){ends[i & 1].x, ends[i >> 1 & 1].y, ends[i >> 2].z}));
    param_set_vector(limits, 0, box.low);
    param_set_vector(limits, 1, box.high);
}

void move_geometry(struct params *params, const struct world_change *change)
{
    struct param *corners = params_find(params, "FORCE_PLATFORM:CORNERS");

    if (!kinds_changed(change))
        return;
    for (size_t i = 0; i < vector_count(corners); i++)
        param_set_vector(corners, i, moved_point(change, param_vector(corners, i, NAN)));
    scale_numbers(params_find(params, "FORCE_PLATFORM:ORIGIN"), change->scale);
    scale_numbers(params_find(params, "SEG:MARKER_DIAMETER"), change->scale);
    move_volume(params_find(params, "SEG:DATA_LIMITS"), change);
    move_model(params, "Marker:Recs", change);
    move_model(params, "Segment:Recs", change);
}

/* A scale goes into the unit, since the plates' moments are in another stream and must follow. */
void change_params(struct mocap_header *header, const struct world_change *change)
{
    struct params *params = standard_params_of(header);

    if (change->scale != 1 && params_count(params, "ANALYSIS:USED", 0) > 0) {
        warn_once("the ANALYSIS parameters are left out, as their values cannot be scaled");
        params_remove_group(params, "ANALYSIS:");
    }
    if (has_geometry(params)) {
        struct world_change in = change_from_file(params_convention(params, header));
        if (change->scale != 1)
            mocap_set_meta(header, SCALE_KEY,
                           pool_format(&clip_pool, "%.15g", params_scale(header) * change->scale));
        struct world_change all = change_after(change_after(in, *change),
                                               change_to_file(params_convention(params, header)));
        all.scale = 1;
        if (change->turns || vec3_length(change->shift) > 0)
            move_geometry(params, &all);
    }
    params_store(params, header);
}

/* The corners stay, and tell a writer that these are the plates which its analog operand has. */
void drop_plates(struct mocap_header *header, const char *change)
{
    struct params *params = standard_params_of(header);

    if (plate_count(params) == 0)
        return;
    warn_once(
        "the force plates do not follow %s, so FORCE_PLATFORM:USED becomes 0; "
        "mocap-cat -g plates reads forces that do",
        change);
    params_find(params, "FORCE_PLATFORM:USED")->numbers[0] = 0;
    params_store(params, header);
}

void drop_rest_pose(struct mocap_header *header, const char *change)
{
    static const char *const names[] = {"Marker:Recs:Position", "Segment:Recs:Orientation"};
    struct params *params = standard_params_of(header);

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const struct param *param = params_find(params, names[i]);
        size_t zeros = 0;
        while (param_number(param, zeros, 1) == 0)
            zeros++;
        if (!param || zeros == param->count)
            continue;
        warning("the parameter '%s' does not follow %s, and is left out", names[i], change);
        params_remove(params, names[i]);
    }
    params_store(params, header);
}
