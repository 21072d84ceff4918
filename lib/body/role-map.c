/* The roles' names, and the file that gives them to joints. */
#include "body/roles.h"
#include "tool/name-map.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { NAME_SIZE = 32 };

const char *role_name(enum role role)
{
    static const char *const limbs[] = {"hip",      "knee",     "ankle", "toe",
                                        "clavicle", "shoulder", "elbow", "wrist"};
    static const char *const fingers[] = {"thumb", "index", "middle", "ring", "little"};
    static char names[ROLE_COUNT][NAME_SIZE] = {[ROLE_PELVIS] = "pelvis", [ROLE_HEAD] = "head"};
    const char *side = role < ROLE_RIGHT_HIP ? "left" : "right";
    int place = (int)role - (role < ROLE_RIGHT_HIP ? ROLE_LEFT_HIP : ROLE_RIGHT_HIP);
    int digit = place - (int)COUNT_OF(limbs);
    char *name = names[role];

    if (*name)
        return name;
    if (role < ROLE_NECK)
        snprintf(name, NAME_SIZE, "spine%d", (int)role - ROLE_SPINE + 1);
    else if (role < ROLE_HEAD)
        snprintf(name, NAME_SIZE, "neck%d", (int)role - ROLE_NECK + 1);
    else if (digit < 0)
        snprintf(name, NAME_SIZE, "%s_%s", side, limbs[place]);
    else
        snprintf(name, NAME_SIZE, "%s_%s%d", side, fingers[digit / FINGER_JOINTS],
                 digit % FINGER_JOINTS + 1);
    return name;
}

static enum role role_named(const char *name)
{
    for (enum role role = 0; role < ROLE_COUNT; role++)
        if (strcasecmp(name + (*name == '@'), role_name(role)) == 0)
            return role;
    die_here("'%.200s' is not a role; a line has a role such as left_knee, and then its joint",
             name);
}

void read_role_map(struct role_map *map, const char *path)
{
    struct pool pool = {0};
    struct source *source = source_open_companion(&pool, path);

    map->path = path;
    for (const char *cells[MAP_CELLS]; read_map_line(source, cells);) {
        if (!*cells[1] || *cells[2])
            die_here("the line does not have a role and a joint; separate them with a tab");
        enum role role = role_named(cells[0]);
        if (map->joints[role] && strcmp(map->joints[role], cells[1]) != 0)
            die_here("%s is on an earlier line too, with another joint; keep one", role_name(role));
        map->joints[role] = cells[1];
    }
    pool_empty(&pool);
}
