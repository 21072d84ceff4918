/* Forward kinematics from Euler channels, several frames at once. See mocapio/cpu.h. */
#ifndef GEOMETRY_KINEMATICS_H
#define GEOMETRY_KINEMATICS_H

#include "geometry/half-angles.h"

/* A joint whose pose comes from channels, which it names by their number. */
struct mocap_link {
    int parent;     /* an earlier link, or the one after the last, which is the world */
    double base[3]; /* its place, before the channels in `shifts` are added */
    int shifts[3];
    int turn_count;
    struct mocap_turn {
        int channel, axis;
    } turns[9];
};

/* The same number in several frames. */
enum { MOCAP_FRAMES_AT_ONCE = 4 };
typedef double mocap_frames[MOCAP_FRAMES_AT_ONCE];

struct mocap_link_poses {
    mocap_frames position[3], w, xyz[3];
};

struct mocap_linkage {
    struct mocap_link *links;
    int link_count;
    double unit;                              /* of the shifts */
    mocap_frames *channels, *sines, *cosines; /* the last two from mocap_half_angles */
    struct mocap_link_poses *poses;
};

/* Forward kinematics. A joint waits for its parent, so it is frames that go side by side. */
void mocap_pose_links(const struct mocap_linkage *linkage);

#endif
