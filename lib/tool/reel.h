/* The poses that a player has read, kept in TMPDIR so that it can go back. */
#ifndef TOOL_REEL_H
#define TOOL_REEL_H

#include "mocapio/rotation.h"
#include "tool/spool.h"

struct stamp {
    double time;
    int64_t row;
};

struct reel {
    struct spool *spool;
    size_t pose_size;
    int64_t capacity;   /* after so many, each pose replaces the oldest */
    int64_t first, end; /* it has the poses from `first` up to but excluding `end` */
    double last_time;
};

/* It lasts for the clip. */
struct reel begin_reel(int point_count, int64_t most_bytes);
void add_to_reel(struct reel *reel, struct stamp stamp, const vec3 *places);

/* `places` may be NULL. */
struct stamp read_reel(const struct reel *reel, int64_t index, vec3 *places);

/* The last pose that is not after that time, or else the first. It is looked for from `near`. */
int64_t find_in_reel(const struct reel *reel, double time, int64_t near);

#endif
