#include "tool/reel.h"

struct reel begin_reel(int point_count, int64_t most_bytes)
{
    size_t pose_size = (size_t)point_count * sizeof(vec3);

    return (struct reel){spool_open(&clip_pool), pose_size,
                         .capacity = most_bytes / (int64_t)(sizeof(struct stamp) + pose_size)};
}

static uint64_t offset_of(const struct reel *reel, int64_t index)
{
    return (uint64_t)(index % reel->capacity) * (sizeof(struct stamp) + reel->pose_size);
}

void add_to_reel(struct reel *reel, struct stamp stamp, const vec3 *places)
{
    uint64_t offset = offset_of(reel, reel->end++);

    spool_overwrite(reel->spool, offset, &stamp, sizeof stamp);
    spool_overwrite(reel->spool, offset + sizeof stamp, places, reel->pose_size);
    reel->first += reel->end > reel->capacity;
    reel->last_time = stamp.time;
}

struct stamp read_reel(const struct reel *reel, int64_t index, vec3 *places)
{
    struct stamp stamp;

    spool_read(reel->spool, offset_of(reel, index), &stamp, sizeof stamp);
    if (places)
        spool_read(reel->spool, offset_of(reel, index) + sizeof stamp, places, reel->pose_size);
    return stamp;
}

int64_t find_in_reel(const struct reel *reel, double time, int64_t near)
{
    if (time >= reel->last_time)
        return reel->end - 1;
    while (near > reel->first && read_reel(reel, near, NULL).time > time)
        near--;
    while (near + 1 < reel->end && read_reel(reel, near + 1, NULL).time <= time)
        near++;
    return near;
}
