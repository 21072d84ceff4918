#include "tool/world.h"

#include "mocapio/number.h"
#include "tool/options.h"
#include "tool/require.h"
#include "tool/rest-pose.h"

#include <strings.h>

#define ROOT_HALF 0.70710678118654752440

static const enum mocap_field vectors[] = {MOCAP_PX, MOCAP_VX, MOCAP_WX, MOCAP_FX, MOCAP_MX};

double unit_named(const char *name)
{
    static const struct {
        const char *name;
        double metres;
    } units[] = {{"m", 1},
                 {"dm", 0.1},
                 {"cm", 0.01},
                 {"mm", 0.001},
                 {"in", 0.0254},
                 {"ft", 0.3048},
                 {"meters", 1},
                 {"metres", 1},
                 {"inch", 0.0254},
                 {"inches", 0.0254},
                 {"centimeters", 0.01},
                 {"centimetres", 0.01},
                 {"millimeters", 0.001},
                 {"millimetres", 0.001}};

    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (strcasecmp(name, units[i].name) == 0)
            return units[i].metres;
    return 0;
}

static double unit_argument(void)
{
    double unit = unit_named(text_argument());
    const char *end = unit > 0 ? "" : mocap_parse_number(text_argument(), &unit);

    if (!end || *end || unit < 1e-9 || unit > 1e9)
        bad_argument("m, cm, mm, in, or the metres in one unit");
    return unit;
}

bool convention_option(struct convention *convention, int option)
{
    static const enum up_axis axes[] = {UP_X,       UP_Y, UP_Z, UP_MINUS_X, UP_MINUS_Y,
                                        UP_MINUS_Z, UP_X, UP_Y, UP_Z};

    if (option == 'u')
        convention->unit = unit_argument();
    else if (option == 'a')
        convention->up = axes[word_argument("x|y|z|-x|-y|-z|+x|+y|+z")];
    return option == 'u' || option == 'a';
}

struct convention convention_or(struct convention stated, struct convention usual)
{
    return (struct convention){stated.unit > 0 ? stated.unit : usual.unit,
                               stated.up ? stated.up : usual.up};
}

static double snap(double value)
{
    return fabs(value - round(value)) < 1e-15 ? round(value) : value;
}

static vec3 snap_vector(vec3 v)
{
    return (vec3){snap(v.x), snap(v.y), snap(v.z)};
}

struct world_change world_change_of(double scale, quat turn, vec3 shift)
{
    mat3 m = quat_to_mat3(turn);

    return (struct world_change){scale,
                                 turn.x != 0 || turn.y != 0 || turn.z != 0,
                                 turn,
                                 {snap_vector(m.x), snap_vector(m.y), snap_vector(m.z)},
                                 shift};
}

static quat turn_upright(enum up_axis up)
{
    switch (up) {
    case UP_X:
        return (quat){ROOT_HALF, 0, 0, ROOT_HALF};
    case UP_MINUS_X:
        return (quat){ROOT_HALF, 0, 0, -ROOT_HALF};
    case UP_MINUS_Y:
        return (quat){0, 0, 0, 1};
    case UP_Z:
        return (quat){ROOT_HALF, -ROOT_HALF, 0, 0};
    case UP_MINUS_Z:
        return (quat){ROOT_HALF, ROOT_HALF, 0, 0};
    default:
        return QUAT_IDENTITY;
    }
}

struct world_change change_from_file(struct convention convention)
{
    return world_change_of(convention.unit > 0 ? convention.unit : 1, turn_upright(convention.up),
                           VEC3_ZERO);
}

struct world_change change_to_file(struct convention convention)
{
    return inverse_change(change_from_file(convention));
}

struct world_change change_after(struct world_change first, struct world_change second)
{
    struct mocap_pose both = change_pose(&second, (struct mocap_pose){first.shift, first.turn});
    return world_change_of(first.scale * second.scale, both.rotation, both.position);
}

struct world_change inverse_change(struct world_change change)
{
    vec3 turned_back = mat3_apply(mat3_transpose(change.matrix), change.shift);
    return world_change_of(1 / change.scale, quat_inverse(change.turn),
                           vec3_scale(turned_back, -1 / change.scale));
}

static bool shifts(const struct world_change *change)
{
    return change->shift.x != 0 || change->shift.y != 0 || change->shift.z != 0;
}

unsigned kinds_changed(const struct world_change *change)
{
    if (change->turns)
        return TURNED_KINDS;
    return change->scale != 1 ? MOCAP_POS | MOCAP_VEL : shifts(change) ? MOCAP_POS : 0;
}

static bool is_in_world(const struct mocap_header *header, const struct mocap_entity *entity)
{
    return !header->is_local || entity->parent == MOCAP_NONE;
}

void recompute_in_world(struct mocap_header *header, unsigned kinds)
{
    for (int i = 0; i < header->column_count; i++) {
        struct mocap_column *column = &header->columns[i];
        if ((column->kind & kinds) &&
            (column->kind == MOCAP_FORCE || is_in_world(header, &header->entities[column->entity])))
            column->origin = MOCAP_NONE;
    }
}

void require_turnable(const struct mocap_header *header)
{
    require_whole_rotations(header);
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        require_whole_vectors(header, vectors[i]);
}

void change_header(const struct world_change *change, struct mocap_header *header)
{
    if (change->turns)
        require_turnable(header);
    bool turns_rest = change->turns && has_rest_rotations(header);
    for (int i = 0; i < header->entity_count; i++) {
        struct mocap_entity *entity = &header->entities[i];
        if (turns_rest && entity->is_joint)
            set_rest_rotation(header, i, quat_mul(change->turn, rest_rotation(header, i)));
        entity->offset = vec3_scale(entity->offset, change->scale);
        entity->tip = vec3_scale(entity->tip, change->scale);
        if (entity->parent != MOCAP_NONE)
            continue;
        entity->offset = mat3_apply(change->matrix, entity->offset);
        /* Such a root stands at its offset, and so does an unloaded force plate. */
        bool rests = header->is_local && !entity->has_position;
        if (entity->is_joint && (rests || entity->kinds & MOCAP_FORCE) && shifts(change)) {
            entity->offset = vec3_add(entity->offset, change->shift);
            entity->has_offset = true;
        }
    }
}

static void scale_lengths(double scale, const struct mocap_header *header, double *values)
{
    for (int i = 0; i < header->column_count; i++) {
        enum mocap_field field = header->columns[i].field;
        if (field <= MOCAP_PZ || (field >= MOCAP_VX && field <= MOCAP_VZ))
            values[i] *= scale;
    }
}

static void turn_entity(const struct world_change *change, const struct mocap_entity *entity,
                        bool has_world_pose, struct mocap_trail *trail, double *values)
{
    for (size_t i = 0; i < COUNT_OF(vectors); i++) {
        enum mocap_field first = vectors[i];
        /* Only the pose is ever relative to the parent, and with it its velocities. */
        if (entity->column[first] != MOCAP_NONE && (has_world_pose || first >= MOCAP_FX))
            mocap_put_vector(entity, first,
                             mat3_apply(change->matrix, mocap_get_vector(entity, first, values)),
                             values);
    }
    if (entity->form && has_world_pose)
        mocap_put_rotation(entity, quat_mul(change->turn, mocap_get_rotation(entity, values)),
                           trail, values);
}

void change_values(const struct world_change *change, const struct mocap_header *header,
                   struct mocap_trail *trails, double *values)
{
    const double shift[] = {change->shift.x, change->shift.y, change->shift.z};
    bool is_shifted = shifts(change);

    if (change->scale != 1)
        scale_lengths(change->scale, header, values);
    for (int i = 0; (change->turns || is_shifted) && i < header->entity_count; i++) {
        const struct mocap_entity *entity = &header->entities[i];
        bool has_world_pose = is_in_world(header, entity);
        if (change->turns)
            turn_entity(change, entity, has_world_pose, trails ? &trails[i] : NULL, values);
        for (int axis = 0; is_shifted && has_world_pose && axis < 3; axis++)
            if (entity->column[MOCAP_PX + axis] != MOCAP_NONE)
                values[entity->column[MOCAP_PX + axis]] += shift[axis];
    }
}
