/* The hierarchy of a V-file's bodies, from its parameters or from a VSK file. */
#ifndef FORMAT_V_SKELETON_H
#define FORMAT_V_SKELETON_H

#include "format/vicon/v-static.h"

struct v_segment {
    const char *name, *parent; /* a root's parent is empty, or its subject */
    const char *attributes;    /* for its #joint line */
    vec3 position;             /* or missing */
    quat orientation;          /* at rest, in its parent */
    bool is_rigid;             /* it cannot move in its parent */
    int axis_count;            /* of a hinge or a two-axis joint, if they are known */
    vec3 axes[2];
    int entity;
};

struct v_skeleton {
    struct v_segment *segments;
    size_t count;
};

struct v_skeleton vsk_read(struct pool *pool, const char *path);

/* Makes joints of the segments of -s and Segment:Recs, once the header has the file's entities. */
struct v_skeleton v_read_skeleton(struct reader *reader, struct params *params);

/* Events and metadata, and as #param lines all that the stream has no other place for. */
void v_read_notes(struct reader *reader, struct params *params);

#endif
