#include "body/anatomy.h"
#include "tool/message.h"

#include <string.h>

#define LEVEL 0.55 /* the most that a quadruped's legs lie along its back, as a cosine */

enum { MOST_FIGURES = 64, FEWEST_IN_A_TREE = 12 };

static int mapped_entity(const struct mocap_header *header, const struct role_map *map,
                         enum role role)
{
    const char *name = map ? map->joints[role] : NULL;
    int entity = name ? mocap_find_entity(header, name) : MOCAP_NONE;

    if (!name || strcmp(name, "-") == 0)
        return MOCAP_NONE;
    for (int i = 0; entity == MOCAP_NONE && i < header->entity_count; i++)
        if (strcmp(without_subject(header->entities[i].name), name) == 0)
            entity = i;
    if (entity == MOCAP_NONE)
        die_in_file("there is no joint '%.200s', which %s gives as %s", name, map->path,
                    role_name(role));
    return entity;
}

static void apply_map(struct anatomy *anatomy, const struct role_map *map)
{
    for (enum role role = 0; map && role < ROLE_COUNT; role++) {
        int entity = mapped_entity(anatomy->header, map, role);
        for (int i = 0; entity != MOCAP_NONE && i < anatomy->count; i++)
            if (anatomy->nodes[i].entity == entity)
                anatomy->roles[role] = i;
    }
}

static vec3 direction(const struct anatomy *anatomy, int row, enum role from, enum role to)
{
    if (anatomy->roles[from] == MOCAP_NONE || anatomy->roles[to] == MOCAP_NONE)
        return VEC3_MISSING;
    return vec3_normalize(node_to_node(anatomy, row, anatomy->roles[from], anatomy->roles[to]));
}

/* Animals get a biped's rig too. A person may crawl, but has no tail; a character may have one. */
static bool is_quadruped(const struct anatomy *anatomy)
{
    bool has_tail = false;
    int level_rows = 0;

    for (int i = 0; i < anatomy->count; i++)
        has_tail |= anatomy->nodes[i].name.part == PART_TAIL;
    for (int row = 0; has_tail && row < anatomy->row_count; row++)
        level_rows +=
            fabs(vec3_dot(direction(anatomy, row, ROLE_LEFT_HIP, ROLE_LEFT_SHOULDER),
                          direction(anatomy, row, ROLE_LEFT_HIP, ROLE_LEFT_ANKLE))) < LEVEL;
    return 2 * level_rows > anatomy->row_count;
}

/* The forelegs of an animal are arms by their names, and legs by their shape. */
static bool stands_on_arms(const struct figure *figure)
{
    int hip = figure->joints[ROLE_LEFT_HIP];

    return hip != MOCAP_NONE && hip == figure->joints[ROLE_LEFT_SHOULDER];
}

static int count_limbs(const struct figure *figure)
{
    int count = 0;

    for (int i = 0; i < 2 * BOTH_SIDES; i++) {
        const int *limb =
            figure->joints + sided_role(i / 2 ? ROLE_LEFT_SHOULDER : ROLE_LEFT_HIP, i % 2);
        count += (limb[UPPER_JOINT] >= 0) + (limb[MIDDLE_JOINT] >= 0) + (limb[END_JOINT] >= 0) >= 2;
    }
    return count;
}

static int entity_of(const struct anatomy *anatomy, int node)
{
    return node == MOCAP_NONE ? MOCAP_NONE : anatomy->nodes[node].entity;
}

struct figure find_figure_among(const struct mocap_header *header, struct entity_list entities,
                                const struct role_map *map, struct pose_rows rows)
{
    struct pool pool = {0};
    struct anatomy anatomy =
        measure_anatomy(&pool, header, entities.entities, entities.count, rows);
    struct figure figure;

    find_limbs_by_name(&anatomy);
    find_limbs_by_shape(&anatomy);
    apply_map(&anatomy, map);
    find_trunk(&anatomy);
    find_extremities(&anatomy);
    for (enum role role = 0; role < ROLE_COUNT; role++)
        figure.joints[role] = map && map->joints[role] ? mapped_entity(header, map, role)
                                                       : entity_of(&anatomy, anatomy.roles[role]);
    figure.spine_count = anatomy.spine_count;
    figure.neck_count = anatomy.neck_count;
    figure.chest = entity_of(&anatomy, anatomy.chest);
    figure.is_quadruped = is_quadruped(&anatomy) || stands_on_arms(&figure);
    figure.is_found = count_limbs(&figure) >= 2 && !figure.is_quadruped;
    pool_empty(&pool);
    return figure;
}

struct groups {
    struct entity_list lists[MOST_FIGURES];
    int count;
};

/* A large tree is a group by itself, and all else goes by its subject. */
static struct groups group_entities(struct pool *pool, const struct mocap_header *header)
{
    int *tops = POOL_NEW(pool, int, header->entity_count),
        *sizes = POOL_NEW(pool, int, header->entity_count);
    int *numbers = POOL_NEW(pool, int, header->entity_count);
    struct mocap_index *keys = pool_index(pool);
    struct groups groups = {0};

    for (int n = 0; n < header->entity_count; n++) {
        int i = header->parents_first[n], parent = header->entities[i].parent;
        sizes[tops[i] = parent == MOCAP_NONE ? i : tops[parent]]++;
    }
    for (int n = 0; n < header->entity_count; n++) {
        int i = header->parents_first[n];
        const char *name = header->entities[i].name;
        if (tops[i] == i)
            numbers[i] = index_name(
                keys,
                sizes[i] >= FEWEST_IN_A_TREE
                    ? pool_format(pool, "%d", i)
                    : pool_format(pool, ":%.*s", (int)(without_subject(name) - name), name),
                groups.count);
        if (numbers[tops[i]] >= MOST_FIGURES)
            continue;
        groups.count += numbers[tops[i]] == groups.count;
        struct entity_list *list = &groups.lists[numbers[tops[i]]];
        list->entities = pool_grow(pool, list->entities, (size_t)list->count, sizeof(int));
        list->entities[list->count++] = i;
    }
    return groups;
}

static bool has_entity(struct entity_list list, int entity)
{
    for (int i = 0; i < list.count; i++)
        if (list.entities[i] == entity)
            return true;
    return false;
}

/* A figure whose pelvis has been dropped is in several trees, so with none whole, all are tried. */
static int find_some(const struct mocap_header *header, const struct role_map *map,
                     struct pose_rows rows, struct figure *figures, int most)
{
    struct pool pool = {0};
    struct groups groups = group_entities(&pool, header);
    int count = 0, best = 0, wanted = MOCAP_NONE;

    for (enum role role = 0; map && role < ROLE_COUNT && wanted == MOCAP_NONE; role++)
        wanted = mapped_entity(header, map, role);
    for (int i = 0; i < groups.count && groups.count > 1 && count < most; i++) {
        if (wanted != MOCAP_NONE && !has_entity(groups.lists[i], wanted))
            continue;
        figures[count] = find_figure_among(header, groups.lists[i], map, rows);
        if (figures[count].is_found && count_limbs(&figures[count]) > best)
            best = count_limbs(&figures[count]);
        count += figures[count].is_found;
    }
    pool_empty(&pool);
    if (best == 2 * BOTH_SIDES || count > 1)
        return count;
    struct figure whole = find_figure_among(
        header, (struct entity_list){header->parents_first, header->entity_count}, map, rows);
    if (count == 0 || count_limbs(&whole) > best)
        *figures = whole;
    return 1;
}

struct figures find_figures(const struct mocap_header *header, struct pose_rows rows)
{
    struct figure *items = CLIP_NEW(struct figure, MOST_FIGURES);
    return (struct figures){items, find_some(header, NULL, rows, items, MOST_FIGURES)};
}

struct figure find_posed_figure(const struct mocap_header *header, const struct role_map *map,
                                struct pose_rows rows)
{
    struct figure figure;

    find_some(header, map, rows, &figure, 1);
    return figure;
}

struct figure find_figure(const struct mocap_header *header, const struct role_map *map)
{
    return find_posed_figure(header, map, (struct pose_rows){0});
}

int first_role(const struct figure *figure, const enum role *roles)
{
    for (; *roles < ROLE_COUNT; roles++)
        if (figure->joints[*roles] != MOCAP_NONE)
            return figure->joints[*roles];
    return MOCAP_NONE;
}

struct entity_list entities_with_roles(const struct mocap_header *header, const char *glob)
{
    struct figures figures = find_figures(header, (struct pose_rows){0});
    struct entity_list list = {CLIP_NEW(int, figures.count *ROLE_COUNT), 0};

    for (const struct figure *figure = figures.items; figure < figures.items + figures.count;
         figure++)
        for (enum role role = 0; role < ROLE_COUNT; role++)
            if (figure->joints[role] != MOCAP_NONE && is_named(glob, role_name(role)))
                list.entities[list.count++] = figure->joints[role];
    return list;
}
