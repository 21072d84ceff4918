/* What is drawn of a clip: points in the world, and sticks between them. */
#ifndef DRAW_STICK_FIGURE_H
#define DRAW_STICK_FIGURE_H

#include "body/stance.h"

enum flank { MIDDLE, LEFT, RIGHT, FLANKS };

/* A bone. From a point to itself it is a dot: a marker, or a joint without bones. */
struct stick {
    int from, to;
    enum flank flank;
};

struct stick_figure {
    struct body body;
    int point_count, stick_count;
    struct figure_point *points;
    struct stick *sticks;
    int *forces, force_count; /* the entities among the points that have a force in the world */
};

/* Of the entities of -j and -x. It lasts for the clip, and may have no points. */
struct stick_figure *find_stick_figure(const struct mocap_header *header,
                                       const struct choice *choice);

/* Gives each point its place in this row, which may be missing. */
void place_points(const struct stick_figure *figure, const double *values, vec3 *places);

/* A bone whose start is missing shrinks to a dot. False if its end is missing. */
bool place_stick(struct stick stick, const vec3 *places, vec3 *from, vec3 *to);

#endif
