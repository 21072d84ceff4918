#include "draw/frame-cache.h"

struct frame_cache begin_frame_cache(int point_count, int64_t most_bytes)
{
    size_t pose_size = (size_t)point_count * sizeof(vec3);

    return (struct frame_cache){spool_open(&clip_pool), pose_size,
                                .capacity =
                                    most_bytes / (int64_t)(sizeof(struct stamp) + pose_size)};
}

static uint64_t offset_of(const struct frame_cache *cache, int64_t index)
{
    return (uint64_t)(index % cache->capacity) * (sizeof(struct stamp) + cache->pose_size);
}

void cache_frame(struct frame_cache *cache, struct stamp stamp, const vec3 *places)
{
    uint64_t offset = offset_of(cache, cache->end++);

    spool_overwrite(cache->spool, offset, &stamp, sizeof stamp);
    spool_overwrite(cache->spool, offset + sizeof stamp, places, cache->pose_size);
    cache->first += cache->end > cache->capacity;
    cache->last_time = stamp.time;
}

struct stamp read_cached_frame(const struct frame_cache *cache, int64_t index, vec3 *places)
{
    struct stamp stamp;

    spool_read(cache->spool, offset_of(cache, index), &stamp, sizeof stamp);
    if (places)
        spool_read(cache->spool, offset_of(cache, index) + sizeof stamp, places, cache->pose_size);
    return stamp;
}

int64_t find_cached_frame(const struct frame_cache *cache, double time, int64_t near)
{
    if (time >= cache->last_time)
        return cache->end - 1;
    while (near > cache->first && read_cached_frame(cache, near, NULL).time > time)
        near--;
    while (near + 1 < cache->end && read_cached_frame(cache, near + 1, NULL).time <= time)
        near++;
    return near;
}
