/* How large a figure is, and which way is up for it. */
#ifndef BODY_STATURE_H
#define BODY_STATURE_H

#include "body/pose-samples.h"
#include "tool/world.h"

#define USUAL_HEIGHT 1.72 /* metres */

enum up_axis nearest_axis(vec3 v);

/* The axis along which the zero pose stands, or Y if that does not show. */
enum up_axis rest_up_axis(const struct mocap_header *header);

/* What the start of a clip shows, in the clip's own unit and axes. */
struct stature {
    double height;   /* standing, as its bones imply; NaN without a figure */
    enum up_axis up; /* Y, unless the figure plainly stands along another axis */
};

/* Whether it has enough roles for that. */
bool has_stature(const struct figure *figure);

/* `has_own_axes` if the clip has not been turned, so that its zero pose is a witness. */
struct stature measure_stature(const struct pose_samples *samples, bool has_own_axes);

bool is_human_height(double metres);

/* Of the usual units, in metres, the one that best suits a figure so many units tall; or 0. */
double unit_for_height(double height);

#endif
