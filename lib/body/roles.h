/* The human figure in any rig or marker set: which joint is at which anatomical place. */
#ifndef BODY_ROLES_H
#define BODY_ROLES_H

#include "geometry/pose.h"
#include "tool/choose.h"

enum body_side { LEFT_SIDE, RIGHT_SIDE, BOTH_SIDES };
enum finger { THUMB, INDEX_FINGER, MIDDLE_FINGER, RING_FINGER, LITTLE_FINGER, FINGER_COUNT };
enum { MOST_SPINE_JOINTS = 32, MOST_NECK_JOINTS = 12, FINGER_JOINTS = 3 };

/* A joint is at the near end of its bone: the shoulder turns the upper arm, the ankle the foot. */
enum role {
    ROLE_PELVIS,
    ROLE_SPINE, /* spine1, spine2... upward, without the pelvis */
    ROLE_NECK = ROLE_SPINE + MOST_SPINE_JOINTS,
    ROLE_HEAD = ROLE_NECK + MOST_NECK_JOINTS,

    ROLE_LEFT_HIP,
    ROLE_LEFT_KNEE,
    ROLE_LEFT_ANKLE,
    ROLE_LEFT_TOE,
    ROLE_LEFT_CLAVICLE,
    ROLE_LEFT_SHOULDER,
    ROLE_LEFT_ELBOW,
    ROLE_LEFT_WRIST,
    ROLE_LEFT_FINGERS, /* see finger_role */

    ROLE_RIGHT_HIP = ROLE_LEFT_FINGERS + FINGER_COUNT * FINGER_JOINTS,
    ROLE_RIGHT_KNEE,
    ROLE_RIGHT_ANKLE,
    ROLE_RIGHT_TOE,
    ROLE_RIGHT_CLAVICLE,
    ROLE_RIGHT_SHOULDER,
    ROLE_RIGHT_ELBOW,
    ROLE_RIGHT_WRIST,
    ROLE_RIGHT_FINGERS,

    ROLE_COUNT = ROLE_RIGHT_FINGERS + FINGER_COUNT * FINGER_JOINTS
};

/* A role of the left side, on that side. */
static inline enum role sided_role(enum role left_role, int side)
{
    return (enum role)((int)left_role + side * (ROLE_RIGHT_HIP - ROLE_LEFT_HIP));
}

/* `joint` counts from 0 at the knuckle, or at the thumb's base. */
static inline enum role finger_role(int side, int finger, int joint)
{
    return sided_role((enum role)(ROLE_LEFT_FINGERS + finger * FINGER_JOINTS + joint), side);
}

/* pelvis, spine1, left_knee, right_index2... */
const char *role_name(enum role role);

/* It points at nothing, so it outlasts the clip. */
struct figure {
    int joints[ROLE_COUNT]; /* entities, or MOCAP_NONE; even the pelvis, as in NiTE */
    int spine_count, neck_count;
    int chest; /* the joint that both arms hang from, or MOCAP_NONE */
    bool is_quadruped;
    bool is_found; /* there are enough roles to call it a person */
};

/* The file of -m, as mocap-roles prints it. All zeros is empty. It lasts as long as the program. */
struct role_map {
    const char *path;
    const char *joints[ROLE_COUNT]; /* NULL leaves the role to be found, and "-" leaves it out */
};

/* Before the first clip. */
void read_role_map(struct role_map *map, const char *path);

/*
 * The first figure in a finished header, from its names, tree and offsets. The map may be NULL;
 * one that names a joint which is not there ends the program.
 */
struct figure find_figure(const struct mocap_header *header, const struct role_map *map);

/* Some rows of mocap_get_world_poses, one after the other. Any pose may be missing. */
struct pose_rows {
    const struct mocap_pose *poses;
    int count;
};

/* The same with poses, which tell left from right and give lengths, whatever the bones' axes. */
struct figure find_posed_figure(const struct mocap_header *header, const struct role_map *map,
                                struct pose_rows rows);

struct figures {
    struct figure *items;
    int count;
};

/* Every person's, up to 64; or if there is none, what roles there are. They last for the clip. */
struct figures find_figures(const struct mocap_header *header, struct pose_rows rows);

/* Among some entities, which are listed parents first. */
struct figure find_figure_among(const struct mocap_header *header, struct entity_list entities,
                                const struct role_map *map, struct pose_rows rows);

/* The joint of the first of these roles that the figure has, or MOCAP_NONE. */
int first_role(const struct figure *figure, const enum role *roles);
#define ROLES(...) ((const enum role[]){__VA_ARGS__, ROLE_COUNT})

#endif
