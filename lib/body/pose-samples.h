/* Evenly spaced rows of a clip as poses in the world, from which its figure is measured. */
#ifndef BODY_POSE_SAMPLES_H
#define BODY_POSE_SAMPLES_H

#include "body/roles.h"
#include "tool/memory.h"

enum { MOST_SAMPLES = 128 };

struct pose_samples {
    const struct mocap_header *header;
    int count, capacity;
    struct mocap_pose *poses; /* row after row, one for each entity */
    double *times;
    int64_t offered, stride; /* which doubles whenever they fill up */
    bool ends_at_rest;       /* the last is no row, but the pose that the rig was built in */
};

/* It keeps up to `most`, a power of two; fewer of a wide clip. */
struct pose_samples new_samples(struct pool *pool, const struct mocap_header *header, int most);
void clear_samples(struct pose_samples *samples);

/* Rows in which nothing is seen do not count. */
void offer_sample(struct pose_samples *samples, double time, const struct mocap_pose *poses);

/* Room for the pose that the rig was built in. Nothing may be offered after this. */
struct mocap_pose *add_rest_sample(struct pose_samples *samples);

/* As mocap_get_world_poses, but in either space a joint without a position is at its offset. */
void get_joint_poses(const struct mocap_header *header, const double *values,
                     struct mocap_pose *poses);

/* With no rotation but those of tool/rest-pose.h. Whatever lacks an offset is missing. */
void get_zero_poses(const struct mocap_header *header, struct mocap_pose *poses);

static inline const struct mocap_pose *sample_poses(const struct pose_samples *samples, int sample)
{
    return samples->poses + (ptrdiff_t)sample * samples->header->entity_count;
}

/* Whether a row at that time is so many seconds or more after the first sample. */
static inline bool has_spanned(const struct pose_samples *samples, double time, double seconds)
{
    return samples->count > 0 && time - samples->times[0] > seconds - TIME_ROUNDING;
}

/* Those of the clip itself. */
static inline struct pose_rows sampled_rows(const struct pose_samples *samples)
{
    return (struct pose_rows){samples->poses, samples->count - samples->ends_at_rest};
}

#endif
