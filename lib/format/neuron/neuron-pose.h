/* One avatar's columns, and its poses from the values of a frame. */
#ifndef FORMAT_NEURON_POSE_H
#define FORMAT_NEURON_POSE_H

#include "format/neuron/neuron-skeleton.h"
#include "tool/world.h"

/* The unit and up axis of frames with so many values. */
struct convention neuron_convention(int count);

/* Adds the joints and columns for frames of so many values. `subject` may be NULL. */
void add_neuron_avatar(struct mocap_header *header, const struct neuron_skeleton *skeleton,
                       const char *subject, int count);

/* Fills those columns, from the first at `row`, in the frame's own unit and axes. */
void pose_neuron_avatar(const struct neuron_skeleton *skeleton, const double *values, int count,
                        double *row);

static inline vec3 vector_at(const double *values)
{
    return (vec3){values[0], values[1], values[2]};
}

/* Returns the end. */
static inline double *store_vector(double *values, vec3 v)
{
    *values++ = v.x;
    *values++ = v.y;
    *values++ = v.z;
    return values;
}

#endif
