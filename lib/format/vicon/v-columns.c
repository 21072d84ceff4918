#include "format/vicon/v-columns.h"

#include "geometry/half-angles.h"
#include "mocapio/number.h"

#include <string.h>

/* Where a position or a rotation comes from. */
enum origin { NOWHERE, GLOBAL, LOCAL, AXES, AT_REST, ON_SEGMENT };

struct body {
    const struct v_owner *owner;
    const struct v_segment *segment; /* or NULL */
    enum origin position, rotation;
    enum v_role position_role;
    int carrier; /* the segment that a local marker is on */
};

/* A channel that becomes a column by itself. */
struct copy {
    int channel, column;
    double offset, scale;
    double divisor; /* or 0 */
    bool is_float;
};

struct flag {
    int channel;
    const struct v_owner *owner;
};

/* A global rotation. */
struct turn {
    const int *channels;
    int column;
};

struct v_columns {
    struct pool *pool;
    struct mocap_header *header;
    struct v_channels channels;
    struct body *bodies; /* by entity */
    bool has_local_bodies, has_local_markers, adds_positions;
    struct copy *copies;
    struct flag *flags;
    struct turn *turns;
    size_t copy_count, flag_count, turn_count;
    double *angles, *sines, *cosines; /* by turn */
};

static bool has_local_channels(const struct v_owner *owner)
{
    return v_has_any(owner, V_LOCAL_ROTATION, V_FORCE);
}

static void find_global_origins(struct body *body)
{
    if (v_has_vector(body->owner, V_ROTATION))
        body->rotation = GLOBAL;
    body->position_role = v_has_vector(body->owner, V_TRANSLATION) ? V_TRANSLATION : V_POINT;
    if (v_has_vector(body->owner, body->position_role) && (body->rotation || !body->owner->output))
        body->position = GLOBAL;
}

static enum origin local_rotation_origin(const struct body *body)
{
    const int *channel = body->owner->by_role;

    if (v_has_vector(body->owner, V_LOCAL_ROTATION))
        return LOCAL;
    if (body->segment->axis_count == 1 && channel[V_HINGE_ANGLE] != MOCAP_NONE)
        return AXES;
    if (body->segment->axis_count == 2 && channel[V_PRIMARY_ANGLE] != MOCAP_NONE &&
        channel[V_SECONDARY_ANGLE] != MOCAP_NONE)
        return AXES;
    return body->segment->is_rigid && !v_has_any(body->owner, 0, V_FORCE) ? AT_REST : NOWHERE;
}

static void find_local_origins(struct v_columns *columns, int entity)
{
    struct mocap_entity *joint = &columns->header->entities[entity];
    const struct body *parent =
        joint->parent == MOCAP_NONE ? NULL : &columns->bodies[joint->parent];
    struct body *body = &columns->bodies[entity];

    if (!body->segment || (parent && !parent->rotation))
        return;
    if (!body->rotation)
        body->rotation = local_rotation_origin(body);
    if (body->position || (parent && !parent->position))
        return;
    if (v_has_vector(body->owner, V_LOCAL_TRANSLATION)) {
        body->position = LOCAL;
        joint->is_free |= parent != NULL;
    } else if (joint->has_offset && (body->rotation || has_local_channels(body->owner)) &&
               !v_has_any(body->owner, V_LOCAL_TRANSLATION, V_PRIMARY_ANGLE)) {
        body->position = AT_REST;
    }
}

static void find_carrier(struct v_columns *columns, int entity)
{
    const char *name = columns->header->entities[entity].name;
    struct body *body = &columns->bodies[entity];
    const char *segment = body->owner->segment;
    int subject = v_subject_length(name);

    body->carrier = mocap_find_entity(columns->header, segment);
    if (body->carrier == MOCAP_NONE)
        body->carrier = mocap_find_entity(
            columns->header, pool_format(columns->pool, "%.*s:%s", subject, name, segment));
    if (body->carrier != MOCAP_NONE && columns->bodies[body->carrier].rotation &&
        columns->bodies[body->carrier].position &&
        columns->bodies[body->carrier].position != ON_SEGMENT) {
        body->position = ON_SEGMENT;
        columns->has_local_markers = true;
    } else if (*segment && strlen(segment) == (size_t)subject &&
               strncmp(segment, name, (size_t)subject) == 0) {
        body->position = GLOBAL;
        body->position_role = V_LOCAL_POINT;
    } else if (*segment) {
        warn_once(
            "local markers such as '%s' keep their channels as they are, since the poses of their "
            "segments are not known",
            name);
    }
}

static void find_origins(struct v_columns *columns, struct v_skeleton skeleton)
{
    const struct mocap_header *header = columns->header;

    for (size_t i = 0; i < skeleton.count; i++)
        columns->bodies[skeleton.segments[i].entity].segment = &skeleton.segments[i];
    for (int i = 0; i < header->entity_count; i++) {
        struct body *body = &columns->bodies[i];
        body->owner = v_owner_of(&columns->channels, i);
        find_global_origins(body);
        columns->has_local_bodies |=
            has_local_channels(body->owner) && !(body->rotation && body->position);
    }
    for (int i = 0; columns->has_local_bodies && i < header->entity_count; i++)
        find_local_origins(columns, header->parents_first[i]);
    for (int i = 0; i < header->entity_count; i++)
        if (!columns->bodies[i].position && v_has_vector(columns->bodies[i].owner, V_LOCAL_POINT))
            find_carrier(columns, i);
    for (int i = 0; i < header->entity_count; i++) {
        const struct body *body = &columns->bodies[i];
        if (has_local_channels(body->owner) && !body->rotation && body->position != LOCAL) {
            warn_in_file(
                "local bodies such as '%s' keep their channels as they are, since their "
                "parents or axes are not known; -s FILE.vsk places them in the world",
                header->entities[i].name);
            break;
        }
    }
}

static void use(struct v_columns *columns, const struct v_owner *owner, enum v_role first,
                int count)
{
    for (int i = 0; i < count; i++)
        columns->channels.items[owner->by_role[(int)first + i]].is_used = true;
}

static void add_copy(struct v_columns *columns, struct copy copy)
{
    columns->copies = pool_grow(columns->pool, columns->copies, columns->copy_count, sizeof copy);
    columns->copies[columns->copy_count++] = copy;
    columns->channels.items[copy.channel].is_used = true;
}

static void add_vector(struct v_columns *columns, int entity, enum v_role role,
                       enum mocap_field field, double scale)
{
    const struct v_owner *owner = columns->bodies[entity].owner;

    if (!v_has_vector(owner, role))
        return;
    int column = mocap_add_fields(columns->header, entity, field, 3);
    for (int i = 0; i < 3; i++)
        add_copy(columns, (struct copy){owner->by_role[(int)role + i], column + i, .scale = scale});
}

static void add_pose(struct v_columns *columns, int entity)
{
    const struct body *body = &columns->bodies[entity];

    if (body->position == GLOBAL)
        add_vector(columns, entity, body->position_role, MOCAP_PX, 1);
    else if (body->position)
        mocap_add_position(columns->header, entity);
    if (body->position == LOCAL || body->position == ON_SEGMENT)
        use(columns, body->owner, body->position == LOCAL ? V_LOCAL_TRANSLATION : V_LOCAL_POINT, 3);
    if (!body->rotation)
        return;
    struct turn turn = {body->owner->by_role + V_ROTATION,
                        mocap_add_rotation(columns->header, entity, MOCAP_QUAT)};
    if (body->rotation == GLOBAL) {
        columns->turns = pool_grow(columns->pool, columns->turns, columns->turn_count, sizeof turn);
        columns->turns[columns->turn_count++] = turn;
        use(columns, body->owner, V_ROTATION, 3);
    } else if (body->rotation == LOCAL) {
        use(columns, body->owner, V_LOCAL_ROTATION, 3);
    } else if (body->rotation == AXES) {
        int count = body->segment->axis_count;
        use(columns, body->owner, count == 1 ? V_HINGE_ANGLE : V_PRIMARY_ANGLE, count);
    }
}

static void add_model_output(struct v_columns *columns, int entity)
{
    const struct body *body = &columns->bodies[entity];

    if (!body->owner->output || body->position || !v_has_vector(body->owner, V_TRANSLATION))
        return;
    for (int i = 0; i < 3; i++) {
        int channel = body->owner->by_role[V_TRANSLATION + i];
        add_copy(
            columns,
            (struct copy){channel,
                          mocap_add_field(columns->header, entity, body->owner->output->fields[i]),
                          .scale = 1, .is_float = columns->channels.items[channel].is_float});
    }
}

/* As a whole number over a power of ten, so that 3 counts of 0.1 are 0.3 to the last digit. */
static void set_decimal_scale(struct copy *copy, double scale)
{
    copy->scale = scale;
    for (size_t i = 0; i < COUNT_OF(mocap_powers_of_ten) && copy->divisor == 0; i++) {
        double power = mocap_powers_of_ten[i], whole = round(scale * power);
        if (whole / power == scale) {
            copy->scale = whole;
            copy->divisor = power;
        }
    }
}

/* Returns false for a binary sample that nothing says how to scale. */
static bool add_channel(struct v_columns *columns, const struct v_owner *owner, int number)
{
    const struct v_channel *channel = &columns->channels.items[number];
    struct copy copy = {number, .scale = 1, .is_float = channel->is_float};
    bool is_sample = channel->role == V_BINARY && owner->by_role[V_SCALED] == MOCAP_NONE;

    if (channel->role == V_OCCLUDED && v_has_any(owner, 0, V_FORCE)) {
        columns->flags =
            pool_grow(columns->pool, columns->flags, columns->flag_count, sizeof *columns->flags);
        columns->flags[columns->flag_count++] = (struct flag){number, owner};
        return true;
    }
    if (channel->is_used)
        return true;
    copy.column =
        mocap_add_field(columns->header, channel->entity, is_sample ? "s" : channel->field);
    if (is_sample && !isnan(channel->sample.scale)) {
        copy.offset = channel->sample.offset;
        set_decimal_scale(&copy, channel->sample.scale);
    }
    add_copy(columns, copy);
    return !is_sample || !isnan(channel->sample.scale);
}

struct v_columns *v_plan_columns(struct reader *reader, struct v_channels channels,
                                 struct v_skeleton skeleton)
{
    struct v_columns *columns = POOL_NEW(reader->pool, struct v_columns, 1);
    const char *unscaled = NULL;

    *columns = (struct v_columns){reader->pool, reader->header, channels,
                                  POOL_NEW(reader->pool, struct body, reader->header->entity_count),
                                  .adds_positions = reader->options->adds_positions};
    find_origins(columns, skeleton);
    for (int entity = 0; entity < reader->header->entity_count; entity++) {
        const struct v_owner *owner = columns->bodies[entity].owner;
        add_pose(columns, entity);
        add_model_output(columns, entity);
        add_vector(columns, entity, V_FORCE, MOCAP_FX, 1);
        add_vector(columns, entity, V_MOMENT, MOCAP_MX, reader_convention(reader).unit);
        for (int at = owner->first; at != MOCAP_NONE; at = channels.items[at].next)
            if (!add_channel(columns, owner, at) && !unscaled)
                unscaled = reader->header->entities[entity].name;
    }
    if (unscaled)
        warn_in_file("binary samples such as '%s' have no Analogue:Recs:Scale, and stay unscaled",
                     unscaled);
    columns->angles = POOL_NEW(reader->pool, double, columns->turn_count + MOCAP_LANES);
    columns->sines = POOL_NEW(reader->pool, double, columns->turn_count + MOCAP_LANES);
    columns->cosines = POOL_NEW(reader->pool, double, columns->turn_count + MOCAP_LANES);
    return columns;
}

static vec3 vector_at(const double *channels, const int *numbers)
{
    return (vec3){channels[numbers[0]], channels[numbers[1]], channels[numbers[2]]};
}

static void hide_occluded(const struct v_columns *columns, double *channels)
{
    for (size_t i = 0; i < columns->flag_count; i++) {
        const struct flag *flag = &columns->flags[i];
        /* A flag that is omitted hides nothing. */
        for (int role = 0; fabs(channels[flag->channel]) > 0 && role < V_FORCE; role++)
            if (flag->owner->by_role[role] != MOCAP_NONE)
                channels[flag->owner->by_role[role]] = NAN;
    }
}

static void fill_global_rotations(struct v_columns *columns, const double *channels, double *values)
{
    for (size_t i = 0; i < columns->turn_count; i++)
        columns->angles[i] = vec3_length(vector_at(channels, columns->turns[i].channels));
    mocap_half_angles(columns->angles, columns->turn_count, 2 * PI, columns->sines,
                      columns->cosines);
    for (size_t i = 0; i < columns->turn_count; i++) {
        vec3 v = vector_at(channels, columns->turns[i].channels);
        double angle = columns->angles[i], factor = angle == 0 ? 0 : columns->sines[i] / angle;
        double *q = values + columns->turns[i].column;
        q[0] = columns->cosines[i];
        q[1] = v.x * factor;
        q[2] = v.y * factor;
        q[3] = v.z * factor;
    }
}

static quat about(vec3 axis, double angle)
{
    return quat_from_angle_axis(vec3_scale(vec3_normalize(axis), angle));
}

/* The joint's own motion, away from its rest orientation. */
static quat joint_motion(const struct body *body, const double *channels)
{
    const int *channel = body->owner->by_role;
    const vec3 *axes = body->segment->axes;

    if (body->rotation == LOCAL)
        return quat_from_angle_axis(vector_at(channels, channel + V_LOCAL_ROTATION));
    if (body->rotation != AXES)
        return QUAT_IDENTITY;
    if (body->segment->axis_count == 1)
        return about(axes[0], channels[channel[V_HINGE_ANGLE]]);
    return quat_mul(about(axes[0], channels[channel[V_PRIMARY_ANGLE]]),
                    about(axes[1], channels[channel[V_SECONDARY_ANGLE]]));
}

static void place_local_body(const struct v_columns *columns, int entity, const double *channels,
                             double *values)
{
    const struct mocap_entity *joint = &columns->header->entities[entity];
    const struct body *body = &columns->bodies[entity];
    struct mocap_pose parent = {VEC3_ZERO, QUAT_IDENTITY};
    vec3 rest = joint->has_offset ? body->segment->position : VEC3_ZERO;
    struct mocap_pose local = {rest,
                               quat_mul(body->segment->orientation, joint_motion(body, channels))};

    if (joint->parent != MOCAP_NONE) {
        const struct mocap_entity *above = &columns->header->entities[joint->parent];
        parent.rotation = mocap_get_rotation(above, values);
        if (above->has_position)
            parent.position = mocap_get_vector(above, MOCAP_PX, values);
    }
    if (body->position == LOCAL)
        local.position = vec3_add(columns->adds_positions ? rest : VEC3_ZERO,
                                  vector_at(channels, body->owner->by_role + V_LOCAL_TRANSLATION));
    struct mocap_pose world = mocap_pose_in_world(parent, local);
    if (body->position > GLOBAL)
        mocap_put_vector(joint, MOCAP_PX, world.position, values);
    if (body->rotation > GLOBAL)
        mocap_put_rotation(joint, world.rotation, NULL, values);
}

static void place_local_marker(const struct v_columns *columns, int entity, const double *channels,
                               double *values)
{
    const struct body *body = &columns->bodies[entity];
    const struct mocap_entity *segment = &columns->header->entities[body->carrier];
    vec3 local = vector_at(channels, body->owner->by_role + V_LOCAL_POINT);

    mocap_put_vector(&columns->header->entities[entity], MOCAP_PX,
                     vec3_add(mocap_get_vector(segment, MOCAP_PX, values),
                              quat_rotate(mocap_get_rotation(segment, values), local)),
                     values);
}

void v_fill_columns(struct v_columns *columns, double *channels, double *values)
{
    hide_occluded(columns, channels);
    for (size_t i = 0; i < columns->copy_count; i++) {
        const struct copy *copy = &columns->copies[i];
        double value = channels[copy->channel];
        value = copy->is_float ? decimal_of_float((float)value) : value;
        value = (value - copy->offset) * copy->scale;
        values[copy->column] = copy->divisor > 0 ? value / copy->divisor : value;
    }
    fill_global_rotations(columns, channels, values);
    for (int i = 0; columns->has_local_bodies && i < columns->header->entity_count; i++) {
        int entity = columns->header->parents_first[i];
        const struct body *body = &columns->bodies[entity];
        if (body->segment && (body->position > GLOBAL || body->rotation > GLOBAL))
            place_local_body(columns, entity, channels, values);
    }
    for (int i = 0; columns->has_local_markers && i < columns->header->entity_count; i++)
        if (columns->bodies[i].position == ON_SEGMENT)
            place_local_marker(columns, i, channels, values);
}
