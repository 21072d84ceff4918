/* One channel of a glTF animation: its keys, and what lies between them. */
#ifndef FORMAT_GLTF_CURVE_H
#define FORMAT_GLTF_CURVE_H

#include "format/gltf/gltf-read.h"

struct gltf_curve {
    size_t node, count, cursor;
    enum gltf_path path;
    enum gltf_interpolation interpolation;
    const float *times, *values;
};

/* It lasts for the clip. */
struct gltf_curve gltf_load_curve(struct gltf_document *document,
                                  const struct gltf_animation *animation,
                                  const struct gltf_channel *channel);

/* Three numbers, or four for a rotation, which need not have unit length. */
void gltf_curve_at(struct gltf_curve *curve, double time, double *values);

/* Whether it varies by more than rounding. */
bool gltf_curve_varies(const struct gltf_curve *curve);

#endif
