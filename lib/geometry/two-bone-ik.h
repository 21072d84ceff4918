/* Inverse kinematics of a limb: bending its hinge and swinging it to reach a point. */
#ifndef GEOMETRY_TWO_BONE_IK_H
#define GEOMETRY_TWO_BONE_IK_H

#include "geometry/quaternion.h"

/* What to turn each bone by, in the world. */
struct two_bone_turns {
    quat upper, lower;
};

/*
 * The goal is from the upper bone's start. The hinge is a unit vector square to that bone, about
 * which the lower one turns as it bends. A goal out of reach is pointed at.
 */
struct two_bone_turns solve_two_bones(vec3 upper, vec3 lower, vec3 hinge, vec3 goal);

#endif
