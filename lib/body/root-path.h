/* The columns that keep a root's way over the floor, when poses are relative to it. */
#ifndef BODY_ROOT_PATH_H
#define BODY_ROOT_PATH_H

#include "body/stance.h"
#include "tool/world.h"

#define ROOT_PATH "RootPath"     /* the stance, as a pose in the world */
#define ROOT_MOTION "RootMotion" /* its velocities since the row before, in its own frame */

struct waypoint {
    double time;
    struct stance stance;
};

struct root_path {
    const struct mocap_entity *pose, *motion; /* either may be NULL */
    struct mocap_trail trail;
    struct waypoint last; /* the time is NaN before the first row */
};

/* Whether mocap-align -R has made the poses relative. */
bool has_root_path(const struct mocap_header *header);
void refuse_root_path(const struct mocap_header *header);

/* The path points at the header's entities, so no more may be added after these. */
struct root_path find_root_path(const struct mocap_header *header);
struct root_path add_root_path(struct mocap_header *header);

/* For follow_root_path. Ends the program unless the pose or the motion is whole. */
struct mocap_header *header_without_path(const struct mocap_header *in, struct root_path *path);

/* What carries the origin, facing +Z, to the stance. */
struct world_change change_to_stance(struct stance stance);

void put_root_pose(struct root_path *path, struct mocap_pose pose, double *values);

/* It is missing if either end is. */
void put_root_motion(const struct root_path *path, struct waypoint from, struct waypoint to,
                     double *values);

/* What takes a row back to the world: its pose, or else the sum of the motion so far. */
struct world_change follow_root_path(struct root_path *path, double time, const double *values);

#endif
