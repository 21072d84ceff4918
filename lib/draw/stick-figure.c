#include "draw/stick-figure.h"

#include "body/sides.h"
#include "tool/memory.h"
#include "tool/message.h"
#include "tool/require.h"

#define FARTHEST 1e9

struct figure_point {
    int entity;
    bool is_tip;
};

/* A joint that has only a rotation in the world hangs from its parent by its offset. */
static bool hangs(const struct mocap_header *header, const struct mocap_entity *entity)
{
    return !header->is_local && !entity->has_position && entity->form && entity->is_joint &&
           (entity->parent == MOCAP_NONE ||
            (entity->has_offset && header->entities[entity->parent].form));
}

static bool has_force(const struct mocap_header *header, const struct mocap_entity *entity)
{
    for (int field = MOCAP_FX; field <= MOCAP_FZ; field++)
        if (entity->column[field] == MOCAP_NONE)
            return false;
    return entity->has_position && (!header->is_local || entity->parent == MOCAP_NONE);
}

static bool *find_shown(const struct mocap_header *header, const struct choice *choice)
{
    struct entity_list chosen = choose_entities(choice, header);
    bool *is_shown = CLIP_NEW(bool, header->entity_count);

    for (int n = 0; n < chosen.count; n++) {
        int i = chosen.entities[n];
        is_shown[i] = has_place(header, i) || hangs(header, &header->entities[i]);
    }
    /* A node above the pelvis would tie the figure to the origin with a long bone. */
    const bool *is_holder = find_holders(header);
    for (int i = 0; i < header->entity_count && choice->kept.count == 0; i++)
        is_shown[i] &= !is_holder[i];
    return is_shown;
}

static int add_point(struct stick_figure *figure, int entity, bool is_tip)
{
    figure->points[figure->point_count] = (struct figure_point){entity, is_tip};
    return figure->point_count++;
}

static void add_stick(struct stick_figure *figure, int from, int to, enum flank flank)
{
    figure->sticks[figure->stick_count++] = (struct stick){from, to, flank};
}

struct stick_figure *find_stick_figure(const struct mocap_header *header,
                                       const struct choice *choice)
{
    struct stick_figure *figure = CLIP_NEW(struct stick_figure, 1);
    struct side *sides = unpaired_sides(header);
    const bool *is_shown = find_shown(header, choice);
    /* Each entity's point, or else that of its nearest ancestor that has one. */
    int *anchors = CLIP_NEW(int, header->entity_count);

    if (header->is_local)
        require_world_poses(header);
    pair_sides(header, sides);
    figure->body = find_body(header, &(struct patterns){0});
    figure->points = CLIP_NEW(struct figure_point, 2 * header->entity_count);
    figure->sticks = CLIP_NEW(struct stick, 2 * header->entity_count);
    figure->forces = CLIP_NEW(int, header->entity_count);
    for (int n = 0; n < header->entity_count; n++) {
        int i = header->parents_first[n];
        const struct mocap_entity *entity = &header->entities[i];
        int above = entity->parent == MOCAP_NONE ? MOCAP_NONE : anchors[entity->parent];
        enum flank flank = sides[i].partner == i ? MIDDLE : sides[i].is_left ? LEFT : RIGHT;
        anchors[i] = is_shown[i] ? add_point(figure, i, false) : above;
        if (!is_shown[i])
            continue;
        add_stick(figure, above == MOCAP_NONE ? anchors[i] : above, anchors[i], flank);
        if (entity->has_tip && entity->form)
            add_stick(figure, anchors[i], add_point(figure, i, true), flank);
        if (has_force(header, entity))
            figure->forces[figure->force_count++] = i;
    }
    return figure;
}

static void hang_joints(const struct mocap_header *header, struct mocap_pose *poses)
{
    for (int n = 0; n < header->entity_count; n++) {
        int i = header->parents_first[n];
        const struct mocap_entity *entity = &header->entities[i];
        if (!hangs(header, entity))
            continue;
        struct mocap_pose rest = {entity->offset, QUAT_IDENTITY};
        poses[i].position = entity->parent == MOCAP_NONE
                                ? rest.position
                                : mocap_pose_in_world(poses[entity->parent], rest).position;
    }
}

void place_points(const struct stick_figure *figure, const double *values, vec3 *places)
{
    const struct mocap_header *header = figure->body.header;
    struct mocap_pose *poses = figure->body.poses;

    mocap_get_world_poses(header, values, poses);
    hang_joints(header, poses);
    for (int i = 0; i < figure->point_count; i++) {
        const struct mocap_entity *entity = &header->entities[figure->points[i].entity];
        struct mocap_pose pose = poses[figure->points[i].entity];
        vec3 place = figure->points[i].is_tip
                         ? vec3_add(pose.position, quat_rotate(pose.rotation, entity->tip))
                         : pose.position;
        if (vec3_length(place) > FARTHEST)
            die_in_file("'%s' is farther away than the limit of %g m", entity->name, FARTHEST);
        places[i] = vec3_is_missing(place) ? VEC3_MISSING : place;
    }
}

bool place_stick(struct stick stick, const vec3 *places, vec3 *from, vec3 *to)
{
    *to = places[stick.to];
    *from = vec3_is_missing(places[stick.from]) ? *to : places[stick.from];
    return !vec3_is_missing(*to);
}
