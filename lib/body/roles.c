#include "body/anatomy.h"

static int chain(struct anatomy *anatomy, int above, int last, enum role first, int most)
{
    int count = is_above(anatomy, above, last)
                    ? anatomy->nodes[last].depth - anatomy->nodes[above].depth
                    : 0;

    for (int i = count - 1; i >= 0; i--, last = anatomy->nodes[last].parent)
        if (i < most)
            anatomy->roles[(int)first + i] = last;
    return count < most ? count : most;
}

struct figure find_posed_figure(const struct mocap_header *header, const struct role_map *map,
                                struct pose_rows rows)
{
    struct pool pool = {0};
    struct anatomy anatomy =
        measure_anatomy(&pool, header, header->parents_first, header->entity_count, rows);
    struct search anywhere = {BOTH_SIDES, MOCAP_NONE, MOCAP_NONE};
    struct figure figure = {0};
    int *roles = anatomy.roles, found = 0;

    find_limbs_by_name(&anatomy);
    int chest = fork_of(&anatomy, roles[ROLE_LEFT_SHOULDER], roles[ROLE_RIGHT_SHOULDER]);
    roles[ROLE_PELVIS] =
        fork_of(&anatomy, chest, fork_of(&anatomy, roles[ROLE_LEFT_HIP], roles[ROLE_RIGHT_HIP]));
    if (roles[ROLE_PELVIS] == MOCAP_NONE)
        roles[ROLE_PELVIS] = find_named(&anatomy, anywhere, PARTS(PART_PELVIS));
    roles[ROLE_HEAD] = find_named(&anatomy, anywhere, PARTS(PART_HEAD));
    figure.spine_count = chain(&anatomy, roles[ROLE_PELVIS], chest, ROLE_SPINE, MOST_SPINE_JOINTS);
    if (roles[ROLE_HEAD] != MOCAP_NONE)
        figure.neck_count = chain(&anatomy, chest, anatomy.nodes[roles[ROLE_HEAD]].parent,
                                  ROLE_NECK, MOST_NECK_JOINTS);
    for (int side = 0; side < BOTH_SIDES; side++) {
        roles[sided_role(ROLE_LEFT_TOE, side)] = find_named(
            &anatomy, (struct search){side, roles[sided_role(ROLE_LEFT_ANKLE, side)], MOCAP_NONE},
            PARTS(PART_TOE, PART_FOOT));
        roles[sided_role(ROLE_LEFT_CLAVICLE, side)] = find_named(
            &anatomy, (struct search){side, chest, roles[sided_role(ROLE_LEFT_SHOULDER, side)]},
            PARTS(PART_CLAVICLE, PART_SHOULDER));
    }
    for (int role = 0; role < ROLE_COUNT; role++) {
        figure.joints[role] =
            roles[role] == MOCAP_NONE ? MOCAP_NONE : anatomy.nodes[roles[role]].entity;
        if (map && map->joints[role])
            figure.joints[role] = mocap_find_entity(header, map->joints[role]);
        found += figure.joints[role] != MOCAP_NONE;
    }
    figure.chest = chest == MOCAP_NONE ? MOCAP_NONE : anatomy.nodes[chest].entity;
    figure.is_found = found > 3;
    pool_empty(&pool);
    return figure;
}

struct figure find_figure(const struct mocap_header *header, const struct role_map *map)
{
    return find_posed_figure(header, map, (struct pose_rows){0});
}
