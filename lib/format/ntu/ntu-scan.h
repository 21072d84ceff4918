/* The first pass over an NTU RGB+D file: any frame may bring a new body, and so new columns. */
#ifndef FORMAT_NTU_SCAN_H
#define FORMAT_NTU_SCAN_H

#include "format/kinect/kinect.h"
#include "tool/spool.h"

enum {
    NTU_JOINTS = 25,
    NTU_BODY_SIZE = NTU_JOINTS * (KINECT_POSE_SIZE + 1),
    NTU_MOST_BODIES = 100
};

struct ntu_body {
    const char *id; /* it has more digits than a double holds */
    int64_t last_frame;
    double count; /* of its tracked positions, with the sums of those and of their squares */
    vec3 sum, squares;
};

/* One body in one frame: the position, quaternion and confidence of each joint. */
struct ntu_sighting {
    int64_t frame, body;
    double values[NTU_BODY_SIZE];
};

struct ntu_take {
    int64_t frame_count;
    int body_count;
    struct ntu_body bodies[NTU_MOST_BODIES]; /* in order of first appearance */
    struct spool *sightings;
};

void scan_ntu(struct reader *reader, struct ntu_take *take);

#endif
