#include "body/root-path.h"

#include "tool/emit.h"
#include "tool/message.h"

#include <string.h>

enum { Y_AXIS = 1 };

static const struct mocap_entity *entity_or_null(const struct mocap_header *header,
                                                 const char *name)
{
    for (int i = 0; i < header->entity_count; i++)
        if (strcmp(without_subject(header->entities[i].name), name) == 0)
            return &header->entities[i];
    return NULL;
}

struct root_path find_root_path(const struct mocap_header *header)
{
    return (struct root_path){.pose = entity_or_null(header, ROOT_PATH),
                              .motion = entity_or_null(header, ROOT_MOTION),
                              .last.time = NAN};
}

bool has_root_path(const struct mocap_header *header)
{
    return entity_or_null(header, ROOT_PATH) || entity_or_null(header, ROOT_MOTION);
}

void refuse_root_path(const struct mocap_header *header)
{
    if (has_root_path(header))
        die_here("the poses are relative to " ROOT_PATH " already; undo that with mocap-align -i");
}

/* The form that the stream's other rotations have, unless that needs an order. */
static enum mocap_form usual_form(const struct mocap_header *header)
{
    for (int i = 0; i < header->entity_count; i++)
        if (header->entities[i].form && header->entities[i].form != MOCAP_EULER)
            return header->entities[i].form;
    return MOCAP_QUAT;
}

struct root_path add_root_path(struct mocap_header *header)
{
    int pose = mocap_add_entity(header, ROOT_PATH), motion = mocap_add_entity(header, ROOT_MOTION);

    mocap_add_position(header, pose);
    mocap_add_rotation(header, pose, usual_form(header));
    mocap_add_fields(header, motion, MOCAP_VX, 3);
    mocap_add_fields(header, motion, MOCAP_WX, 3);
    return find_root_path(header);
}

static bool is_on_path(const struct root_path *path, const struct mocap_entity *entity)
{
    return entity == path->pose || entity == path->motion;
}

struct mocap_header *header_without_path(const struct mocap_header *in, struct root_path *path)
{
    struct mocap_header *out = header_without_columns(in);

    for (int i = 0; i < in->entity_count; i++)
        out->entities[i].is_joint &= !is_on_path(path, &in->entities[i]);
    for (int i = 0; i < in->column_count; i++)
        if (!is_on_path(path, &in->entities[in->columns[i].entity]))
            mocap_copy_column(out, in->columns[i].entity, in, i);
    const struct mocap_entity *owner = path->pose ? path->pose : path->motion;
    for (int i = 0; owner && *subject_of(owner->name) && i < in->entity_count; i++)
        if (!has_prefix(in->entities[i].name, subject_of(owner->name)))
            die_here("'%s' is not the path of '%s'; choose one subject with mocap-select -j",
                     owner->name, in->entities[i].name);
    if (path->pose && !(path->pose->has_position && path->pose->form))
        path->pose = NULL;
    if (!path->pose && !(path->motion && mocap_vector_size(path->motion, MOCAP_VX) == 3 &&
                         mocap_vector_size(path->motion, MOCAP_WX) == 3))
        die_here("-i needs the columns of " ROOT_PATH " or of " ROOT_MOTION
                 ", which mocap-align -R adds");
    return out;
}

struct world_change change_to_stance(struct stance stance)
{
    return world_change_of(1, quat_about_axis(Y_AXIS, stance.heading), stance.place);
}

void put_root_pose(struct root_path *path, struct mocap_pose pose, double *values)
{
    mocap_put_vector(path->pose, MOCAP_PX, pose.position, values);
    mocap_put_rotation(path->pose, pose.rotation, &path->trail, values);
}

void put_root_motion(const struct root_path *path, struct waypoint from, struct waypoint to,
                     double *values)
{
    bool is_known = !stance_is_missing(from.stance) && !stance_is_missing(to.stance);
    double per_second = is_known ? 1 / (to.time - from.time) : NAN;
    vec3 step = quat_rotate(quat_about_axis(Y_AXIS, -to.stance.heading),
                            vec3_sub(to.stance.place, from.stance.place));
    vec3 turn = {0, remainder(to.stance.heading - from.stance.heading, 2 * PI), 0};

    mocap_put_vector(path->motion, MOCAP_VX, vec3_scale(step, per_second), values);
    mocap_put_vector(path->motion, MOCAP_WX, vec3_scale(turn, per_second), values);
}

struct world_change follow_root_path(struct root_path *path, double time, const double *values)
{
    if (path->pose)
        return world_change_of(1, mocap_get_rotation(path->pose, values),
                               mocap_get_vector(path->pose, MOCAP_PX, values));

    struct stance now = path->last.stance;
    double span = isnan(path->last.time) ? 0 : time - path->last.time;
    vec3 step = vec3_scale(mocap_get_vector(path->motion, MOCAP_VX, values), span);
    now.heading += mocap_get_vector(path->motion, MOCAP_WX, values).y * span;
    now.place = vec3_add(now.place, quat_rotate(quat_about_axis(Y_AXIS, now.heading), step));
    if (!stance_is_missing(now))
        path->last = (struct waypoint){time, now};
    return change_to_stance(path->last.stance);
}
