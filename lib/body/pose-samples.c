#include "body/pose-samples.h"
#include "tool/rest-pose.h"

#include <string.h>

enum { FEWEST_SAMPLES = 2, MOST_POSES = 16384 };

struct pose_samples new_samples(struct pool *pool, const struct mocap_header *header, int most)
{
    int capacity = most;

    while (capacity > FEWEST_SAMPLES && capacity * header->entity_count > MOST_POSES)
        capacity /= 2;
    return (struct pose_samples){
        header, .capacity = capacity,
        .poses = POOL_NEW(pool, struct mocap_pose, (capacity + 1) * header->entity_count),
        .times = POOL_NEW(pool, double, capacity + 1), .stride = 1};
}

void clear_samples(struct pose_samples *samples)
{
    samples->offered = samples->count = 0;
    samples->stride = 1;
}

static struct mocap_pose *next_sample(struct pose_samples *samples, double time)
{
    samples->times[samples->count] = time;
    return samples->poses + (ptrdiff_t)samples->count++ * samples->header->entity_count;
}

static void keep_sample(struct pose_samples *samples, double time, const struct mocap_pose *poses)
{
    memmove(next_sample(samples, time), poses,
            (size_t)samples->header->entity_count * sizeof *poses);
}

void offer_sample(struct pose_samples *samples, double time, const struct mocap_pose *poses)
{
    bool is_seen = false;

    for (int i = 0; i < samples->header->entity_count && !is_seen; i++)
        is_seen = !vec3_is_missing(poses[i].position);
    if (!is_seen || samples->offered++ % samples->stride != 0)
        return;
    if (samples->count == samples->capacity) {
        samples->count = 0;
        samples->stride *= 2;
        for (int i = 0; i < samples->capacity; i += 2)
            keep_sample(samples, samples->times[i], sample_poses(samples, i));
    }
    keep_sample(samples, time, poses);
}

struct mocap_pose *add_rest_sample(struct pose_samples *samples)
{
    samples->ends_at_rest = true;
    return next_sample(samples, NAN);
}

static void place_at_offset(const struct mocap_header *header, int joint, struct mocap_pose *poses)
{
    const struct mocap_entity *entity = &header->entities[joint];

    if (entity->parent == MOCAP_NONE)
        poses[joint].position = entity->is_joint ? entity->offset : VEC3_MISSING;
    else if (entity->has_offset)
        poses[joint].position =
            vec3_add(poses[entity->parent].position,
                     quat_rotate(poses[entity->parent].rotation, entity->offset));
}

void get_joint_poses(const struct mocap_header *header, const double *values,
                     struct mocap_pose *poses)
{
    mocap_get_world_poses(header, values, poses);
    for (int i = 0; i < header->entity_count && !header->is_local; i++)
        if (!header->entities[header->parents_first[i]].has_position)
            place_at_offset(header, header->parents_first[i], poses);
}

void get_zero_poses(const struct mocap_header *header, struct mocap_pose *poses)
{
    for (int i = 0; i < header->entity_count; i++) {
        int joint = header->parents_first[i];
        poses[joint] = (struct mocap_pose){VEC3_MISSING, rest_rotation(header, joint)};
        place_at_offset(header, joint, poses);
    }
}
