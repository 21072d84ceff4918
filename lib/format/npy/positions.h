/* Joint positions in the order of a built-in skeleton, as models put them out. */
#ifndef FORMAT_POSITIONS_H
#define FORMAT_POSITIONS_H

#include "body/skeletons.h"

/* SMPL has several models, and some files keep a place for joints that they do not have. */
bool has_joint_count(const struct skeleton *skeleton, uint64_t count);
const char *joint_counts_text(struct pool *pool, const struct skeleton *skeleton);

struct positions {
    struct mocap_header *header; /* free joints, as the built-in offsets are not this body's */
    int *places;                 /* of each of its columns in a row of the array */
    double *bone_lengths;        /* of the built-in skeleton, in metres */
};

struct positions positions_of(struct pool *pool, const struct skeleton *skeleton, int count);

/* Warns if a row of the header's columns is unlike the skeleton, and suggests `causes`. */
void check_bone_lengths(const struct positions *positions, const double *values, double unit,
                        const char *causes);

#endif
