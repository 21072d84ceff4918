/* Which joints or markers of two takes are the same point of the body. */
#ifndef FUSION_MATCHING_H
#define FUSION_MATCHING_H

#include "tool/choose.h"
#include "tool/name-map.h"

#define MATCH_USAGE "  -m FILE     joints that go together: a name from each take on each line\n"

struct match {
    int entities[2];
    bool is_namesake; /* so that their rotations may be taken to have the same axes */
};

struct matches {
    struct match *items;
    int count;
};

/*
 * By the map, by name, and then by role, for those of the first take that are chosen. They last
 * for the clip. If there are none, the program ends in the current input's name.
 */
struct matches match_joints(const struct mocap_header *first, const struct mocap_header *second,
                            const struct name_map *map, const struct choice *choice);

/* The confidence in an entity's position or rotation; 1 if it has none. */
double confidence_in(const struct mocap_entity *entity, enum mocap_kind kind, const double *values);

#endif
