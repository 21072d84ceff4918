/* The poses that a player has read, kept in TMPDIR so that it can go back. */
#ifndef DRAW_FRAME_CACHE_H
#define DRAW_FRAME_CACHE_H

#include "geometry/rotation.h"
#include "tool/spool.h"

struct stamp {
    double time;
    int64_t row;
};

struct frame_cache {
    struct spool *spool;
    size_t pose_size;
    int64_t capacity;   /* after so many, each pose replaces the oldest */
    int64_t first, end; /* it has the poses from `first` up to but excluding `end` */
    double last_time;
};

/* It lasts for the clip. */
struct frame_cache begin_frame_cache(int point_count, int64_t most_bytes);
void cache_frame(struct frame_cache *cache, struct stamp stamp, const vec3 *places);

/* `places` may be NULL. */
struct stamp read_cached_frame(const struct frame_cache *cache, int64_t index, vec3 *places);

/* The last pose that is not after that time, or else the first. It is looked for from `near`. */
int64_t find_cached_frame(const struct frame_cache *cache, double time, int64_t near);

#endif
