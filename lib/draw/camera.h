/* Looking at points. The projection is parallel, so that one scale holds at any depth. */
#ifndef DRAW_CAMERA_H
#define DRAW_CAMERA_H

#include "geometry/rotation.h"

/* Where the eye is: so far round from the front towards the figure's left, and so far up. */
struct view {
    double turn, tilt;
};

#define VIEW_USAGE                                                                                 \
    "  -V VIEW     front, back, left, right or top, or degrees round and up, as in -40,15\n"

/* The current option's argument. */
struct view view_argument(void);

struct camera {
    mat3 axes;   /* from the world's to right, down and towards the eye */
    vec3 target; /* which appears at `centre` */
    vec3 centre;
    double scale; /* of the picture's units in a metre */
};

/*
 * It looks at the origin, at a scale of 1. The front is the world axis nearest to the heading,
 * which sways with each step; +Z if that is NaN.
 */
struct camera camera_for(struct view view, double heading);

static inline vec3 project(const struct camera *camera, vec3 point)
{
    vec3 seen = mat3_apply(camera->axes, vec3_sub(point, camera->target));
    return vec3_add(camera->centre, vec3_scale(seen, camera->scale));
}

/* The floor's height under a figure: 0, unless its lowest point is far from that for its size. */
double floor_under(double lowest, double size);

/* The least of 1, 2 and 5 times a power of ten that is at least this positive number. */
double round_step(double least);

#endif
