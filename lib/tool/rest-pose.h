/*
 * The attribute rest=w,x,y,z of a #joint line: the joint's rotation in the world while the figure
 * rests, for rigs whose joints have axes of their own.
 */
#ifndef TOOL_REST_POSE_H
#define TOOL_REST_POSE_H

#include "geometry/pose.h"

/* The identity if it has none, or for MOCAP_NONE. */
quat rest_rotation(const struct mocap_header *header, int entity);
void set_rest_rotation(struct mocap_header *header, int entity, quat rotation);
bool has_rest_rotations(const struct mocap_header *header);

/* Gives the joints the axes in which the rest pose has no rotation, and returns the old ones. */
const quat *make_rest_the_zero_pose(struct mocap_header *header);

/* The same for a row. */
void change_joint_axes(const struct mocap_header *header, const quat *rests, double *values);

#endif
