/* What lies between two rows. `share` runs from 0 at the first to 1 at the second. */
#ifndef SIGNAL_INTERPOLATE_H
#define SIGNAL_INTERPOLATE_H

#include "geometry/pose.h"
#include "tool/memory.h"

/* A rotation, and how its row wrote it. */
struct turn {
    quat rotation;
    struct mocap_trail trail;
};

struct turn turn_of(const struct mocap_entity *entity, const double *values);

/* Puts the slerp of ends[0] and ends[1] into `values`, written as they are, and returns it. */
quat put_turn_between(const struct mocap_entity *entity, const struct turn *ends, double share,
                      double *values);

/* Whether an angle-axis vector is longer than π, and so was written to be continuous. */
bool is_unwrapped(vec3 angle_axis);

/* From a joint's parent to the joint. */
struct bone {
    vec3 in_world, in_parent;
};

/* The parent with which the joint's position moves and turns, or NULL. */
const struct mocap_entity *carrier_of(const struct mocap_header *header,
                                      const struct mocap_entity *joint);

/* `turn` is the parent's rotation in that row, and may be missing. */
struct bone bone_of(const struct mocap_entity *joint, const struct mocap_entity *parent, quat turn,
                    const double *values);

/* Hangs the joint from the parent's position in `values`, unless something is missing. */
void put_bone(const struct mocap_entity *joint, const struct mocap_entity *parent, vec3 bone,
              double *values);

/* In the world. A straight line would cut the corner, so the parent's turn carries the bone. */
vec3 bone_between(const struct mocap_entity *joint, const struct bone *ends, quat turn,
                  double share);

struct interpolator;

struct interpolator *interpolator_new(struct pool *pool, const struct mocap_header *header);

/*
 * Rotations go by slerp, rigid bones keep their length, a confidence is the lower one, a flag is
 * the nearer row's, and all else goes in a straight line. What is missing at either end is missing.
 */
void interpolate_rows(struct interpolator *interpolator, const double *from, const double *to,
                      double share, double *values);

#endif
