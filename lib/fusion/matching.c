#include "fusion/matching.h"

#include "body/roles.h"
#include "body/stance.h"
#include "signal/curve.h"
#include "tool/require.h"

struct take {
    const struct mocap_header *header;
    struct figure figure;
    enum role *limb_roles; /* of each entity, or ROLE_COUNT */
    bool *is_free;
};

struct matcher {
    struct take takes[2];
    struct match *by_first;
};

static struct take take_of(const struct mocap_header *header)
{
    struct take take = {header, find_figure(header, NULL),
                        CLIP_NEW(enum role, header->entity_count),
                        CLIP_NEW(bool, header->entity_count)};

    refuse_scores_of(header, MOCAP_POS | MOCAP_ROT);
    if (header->is_local)
        require_world_poses(header);
    for (int i = 0; i < header->entity_count; i++) {
        const struct mocap_entity *entity = &header->entities[i];
        take.limb_roles[i] = ROLE_COUNT;
        take.is_free[i] = (has_place(header, i) || entity->form) && !(entity->kinds & MOCAP_FORCE);
    }
    for (enum role role = ROLE_LEFT_HIP; role < ROLE_COUNT; role++)
        if (take.figure.joints[role] != MOCAP_NONE)
            take.limb_roles[take.figure.joints[role]] = role;
    return take;
}

static void join(struct matcher *matcher, int first, int second, bool is_namesake)
{
    if (first == MOCAP_NONE || second == MOCAP_NONE || !matcher->takes[0].is_free[first] ||
        !matcher->takes[1].is_free[second])
        return;
    matcher->takes[0].is_free[first] = matcher->takes[1].is_free[second] = false;
    matcher->by_first[first] = (struct match){{first, second}, is_namesake};
}

/* A line may name either take's joint first. */
static void join_by_map(struct matcher *matcher, const struct name_map *map)
{
    size_t used = 0;

    for (int side = 2; side-- > 0 && map->index.count > 0;) {
        const struct mocap_header *own = matcher->takes[side].header;
        for (int i = 0; i < own->entity_count; i++) {
            int line = mocap_index_find(&map->index, own->entities[i].name);
            int other = line == MOCAP_NONE
                            ? MOCAP_NONE
                            : mocap_find_entity(matcher->takes[!side].header, map->new_names[line]);
            join(matcher, side ? other : i, side ? i : other, false);
            used += other != MOCAP_NONE;
        }
    }
    if (used == 0 && map->index.count > 0)
        warn_once("no line of the map names a joint of this take and one of the first");
}

/* One rig's LeftLeg is the thigh, and another's the shin. */
static void join_namesakes(struct matcher *matcher, int first, int second)
{
    if (second == MOCAP_NONE)
        return;
    enum role own = matcher->takes[0].limb_roles[first],
              other = matcher->takes[1].limb_roles[second];
    if (own == other || own == ROLE_COUNT || other == ROLE_COUNT)
        join(matcher, first, second, true);
}

static void join_by_names(struct matcher *matcher)
{
    const struct mocap_header *first = matcher->takes[0].header, *second = matcher->takes[1].header;
    struct mocap_index *bare_names = pool_index(&clip_pool);

    for (int i = 0; i < first->entity_count; i++)
        join_namesakes(matcher, i, mocap_find_entity(second, first->entities[i].name));
    for (int i = 0; i < second->entity_count; i++)
        if (matcher->takes[1].is_free[i])
            index_name(bare_names, without_subject(second->entities[i].name), i);
    for (int i = 0; i < first->entity_count; i++)
        join_namesakes(matcher, i,
                       mocap_index_find(bare_names, without_subject(first->entities[i].name)));
}

/* The joints of spines with other counts are at other heights. */
static void join_by_roles(struct matcher *matcher)
{
    const struct figure *first = &matcher->takes[0].figure, *second = &matcher->takes[1].figure;
    bool have_one_trunk =
        first->spine_count == second->spine_count && first->neck_count == second->neck_count;

    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (have_one_trunk || role < ROLE_SPINE || role >= ROLE_HEAD)
            join(matcher, first->joints[role], second->joints[role], false);
}

struct matches match_joints(const struct mocap_header *first, const struct mocap_header *second,
                            const struct name_map *map, const struct choice *choice)
{
    struct matcher matcher = {{take_of(first), take_of(second)},
                              CLIP_NEW(struct match, first->entity_count)};
    struct entity_list chosen = choose_entities(choice, first);
    struct matches matches = {CLIP_NEW(struct match, chosen.count), 0};

    for (int i = 0; i < first->entity_count; i++)
        matcher.by_first[i].entities[0] = MOCAP_NONE;
    join_by_map(&matcher, map);
    join_by_names(&matcher);
    join_by_roles(&matcher);
    for (int i = 0; i < chosen.count; i++)
        if (matcher.by_first[chosen.entities[i]].entities[0] != MOCAP_NONE)
            matches.items[matches.count++] = matcher.by_first[chosen.entities[i]];
    if (matches.count == 0)
        die_in_file(
            "no joint or marker has the name or role of one in the first take; pair them with -m");
    return matches;
}

double confidence_in(const struct mocap_entity *entity, enum mocap_kind kind, const double *values)
{
    int column = confidence_column(entity, kind);

    return column == MOCAP_NONE ? 1 : fmax(fmin(values[column], 1), 0);
}
