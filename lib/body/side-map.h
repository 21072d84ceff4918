/* A file that states which names are each other's mirror image, and perhaps in which axes. */
#ifndef BODY_SIDE_MAP_H
#define BODY_SIDE_MAP_H

#include "body/mirror-axes.h"

/* All zeros is an empty map. */
struct side_map {
    struct side_pair *pairs;
    int count;
    struct mocap_index index; /* twice a pair's number, plus the name's place in it */
};

/* Before the first clip. */
void read_side_map(struct side_map *map, const char *path);

/* Notices that are, after the program's name, the lines of a map. */
void show_side_map(const struct mocap_header *header, const struct side *sides,
                   const enum reflection *reflections);

/* Fills in what the map states. Its names match with or without the subject. */
void apply_side_map(const struct side_map *map, const struct mocap_header *header,
                    struct side *sides, enum reflection *reflections);

#endif
