/* Where a figure stands and which way it faces, whatever its rig or marker set. */
#ifndef BODY_STANCE_H
#define BODY_STANCE_H

#include "geometry/pose.h"
#include "tool/choose.h"

struct body {
    const struct mocap_header *header;
    struct mocap_pose *poses;  /* in local space, room for finding the world's */
    int root;                  /* a joint or rigid body, or MOCAP_NONE among markers */
    int left, right;           /* the hips or the next best pair, or MOCAP_NONE */
    struct entity_list centre; /* the mean of these is its place */
    bool is_cloud;             /* the centre is all the points, so any that are seen will do */
    bool has_heading;
    size_t rank; /* of the pair, from 0 for the best kind */
};

/* A place on the floor, and the turn about Y from facing +Z. */
struct stance {
    vec3 place;
    double heading;
};

/* The pelvis, even below fixed nodes; or else the first root; or MOCAP_NONE. */
int find_root(const struct mocap_header *header);

/* The same among some entities, which are listed parents first. */
int root_among(const struct mocap_header *header, struct entity_list entities);

/* By entity: the nodes that only hold a figure, as Reference does above Hips. It lasts for the
 * clip. */
bool *find_holders(const struct mocap_header *header);

/* The patterns, if there are any, name the centre. It lasts for the clip. */
struct body find_body(const struct mocap_header *header, const struct patterns *centre);

/* For when the pair is never seen. False if the body has no pair to give up. */
bool try_lesser_pair(struct body *body, const struct patterns *centre);

/* A body without a centre is at the origin, and one without a heading faces +Z. */
struct stance stance_of(const struct body *body, const double *values);

static inline bool stance_is_missing(struct stance stance)
{
    return vec3_is_missing(stance.place) || isnan(stance.heading);
}

/* The points that may touch the floor: not force plates, nodes above the root, or those ignored. */
struct entity_list find_soles(const struct mocap_header *header, const struct patterns *ignored);

/* The least height among the points, or NaN. */
double lowest_point(const struct body *body, struct entity_list points, const double *values);

/* Whether mocap_get_world_poses can find its position. */
bool has_place(const struct mocap_header *header, int entity);

#endif
