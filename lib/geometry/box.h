/* The extent of the points that are not missing. Without any, it is missing itself. */
#ifndef GEOMETRY_BOX_H
#define GEOMETRY_BOX_H

#include "geometry/vector.h"

struct box {
    vec3 low, high;
};

#define EMPTY_BOX ((struct box){VEC3_MISSING, VEC3_MISSING})

static inline struct box box_with(struct box box, vec3 point)
{
    return (struct box){
        {fmin(box.low.x, point.x), fmin(box.low.y, point.y), fmin(box.low.z, point.z)},
        {fmax(box.high.x, point.x), fmax(box.high.y, point.y), fmax(box.high.z, point.z)}};
}

static inline struct box box_of(const vec3 *points, int count)
{
    struct box box = EMPTY_BOX;

    for (int i = 0; i < count; i++)
        box = box_with(box, points[i]);
    return box;
}

static inline vec3 box_centre(struct box box)
{
    return vec3_lerp(box.low, box.high, 0.5);
}

static inline vec3 box_size(struct box box)
{
    return vec3_sub(box.high, box.low);
}

static inline double longest_side(struct box box)
{
    vec3 size = box_size(box);
    return fmax(size.x, fmax(size.y, size.z));
}

#endif
