/* The row that lies between two others. */
#ifndef TOOL_BLEND_H
#define TOOL_BLEND_H

#include "mocapio/skeleton.h"
#include "tool/memory.h"

struct blender;

struct blender *blender_new(struct pool *pool, const struct mocap_header *header);

/*
 * Rotations go by slerp, rigid bones keep their length, and all else goes in a straight line.
 * What is missing at either end is missing.
 */
void blend_rows(struct blender *blender, const double *from, const double *to, double share,
                double *values);

#endif
