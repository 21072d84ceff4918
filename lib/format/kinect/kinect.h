/* What the three Kinect recordings share: their skeletons, poses and stamps. */
#ifndef FORMAT_KINECT_H
#define FORMAT_KINECT_H

#include "body/skeletons.h"
#include "format/format.h"

enum { MOST_KINECT_JOINTS = REC_JOINTS };
enum { NITE_RATE = 30, LARGEST_DEPTH_IN_METRES = 50 };

struct kinect_rig {
    const char *title;
    int count;
    /* In the file's order. An inactive joint has a place in the file, but no name. */
    const struct skeleton_joint *joints;
};

extern const struct kinect_rig rec_rig, skel_rig, nite_rig;

/* The place of a joint, whatever the case of its name, or MOCAP_NONE. */
int find_kinect_joint(const struct kinect_rig *rig, const char *name, size_t length);

/* Each active joint gets a position, a quaternion and so many of c and rc, side by side. */
enum { KINECT_POSE_SIZE = 7 };
void add_kinect_joints(struct mocap_header *header, const struct kinect_rig *rig, int confidences);

/* Normalises the rotation, of which all zeros mean "not tracked". Returns the end. */
double *store_kinect_pose(double *values, vec3 position, quat rotation);

static inline vec3 tracked_position(vec3 position)
{
    return vec3_dot(position, position) > 0 ? position : VEC3_MISSING;
}

/* All zeros is the state before the first frame. */
struct kinect_stamps {
    double first, last_time;
    bool has_jumped;
};

/* Seconds from the first stamp. */
double kinect_time(const struct reader *reader, struct kinect_stamps *stamps, double stamp,
                   double ticks_per_second);

#endif
