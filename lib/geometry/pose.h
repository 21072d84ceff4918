/* Poses in a row of values, whatever their rotation form and space. */
#ifndef GEOMETRY_POSE_H
#define GEOMETRY_POSE_H

#include "geometry/rotation.h"
#include "mocapio/header.h"

struct mocap_pose {
    vec3 position;
    quat rotation;
};

/* An entity's last rotation as written, from which the next one continues. Starts as zeros. */
struct mocap_trail {
    bool started;
    quat rotation;
    vec3 angles;
};

/* The three fields from `first` (MOCAP_PX, MOCAP_VX...), which the entity must have. */
static inline vec3 mocap_get_vector(const struct mocap_entity *entity, enum mocap_field first,
                                    const double *values)
{
    const int *column = entity->column + first;
    return (vec3){values[column[0]], values[column[1]], values[column[2]]};
}

static inline void mocap_put_vector(const struct mocap_entity *entity, enum mocap_field first,
                                    vec3 v, double *values)
{
    const int *column = entity->column + first;
    values[column[0]] = v.x;
    values[column[1]] = v.y;
    values[column[2]] = v.z;
}

/* How many of the three fields from `first` the entity has. */
int mocap_vector_size(const struct mocap_entity *entity, enum mocap_field first);

/* The four columns as they are, which the entity must have. */
quat mocap_stored_quat(const struct mocap_entity *entity, const double *values);

/* A unit quaternion, or missing. */
quat mocap_get_rotation(const struct mocap_entity *entity, const double *values);

/* In the entity's form. Without a trail: w ≥ 0, at most π, or the principal Euler angles. */
void mocap_put_rotation(const struct mocap_entity *entity, quat rotation, struct mocap_trail *trail,
                        double *values);

/*
 * Negates the quaternions that would jump, and says whether there were any. `last` has one for
 * each entity, and starts as zeros.
 */
bool mocap_keep_signs(const struct mocap_header *header, quat *last, double *values);

/* The trail that continues from this row. */
struct mocap_trail mocap_trail_of(const struct mocap_entity *entity, const double *values);

/*
 * A pose for each entity, in the header's space. What has no columns is missing, except that in
 * local space a joint without a position is at its offset.
 */
void mocap_get_poses(const struct mocap_header *header, const double *values,
                     struct mocap_pose *poses);
void mocap_get_world_poses(const struct mocap_header *header, const double *values,
                           struct mocap_pose *poses);

/* Fills the pose columns that there are. `trails` has one for each entity, or is NULL. */
void mocap_put_poses(const struct mocap_header *header, const struct mocap_pose *poses,
                     struct mocap_trail *trails, double *values);

/* The same for the rotations alone. It is faster than mocap_put_rotation for each. */
void mocap_put_rotations(const struct mocap_header *header, const struct mocap_pose *poses,
                         struct mocap_trail *trails, double *values);

void mocap_poses_to_world(const struct mocap_header *header, struct mocap_pose *poses);
void mocap_poses_to_local(const struct mocap_header *header, struct mocap_pose *poses);

static inline struct mocap_pose mocap_pose_in_world(struct mocap_pose parent,
                                                    struct mocap_pose local)
{
    return (struct mocap_pose){
        vec3_add(parent.position, quat_rotate(parent.rotation, local.position)),
        quat_mul(parent.rotation, local.rotation)};
}

static inline struct mocap_pose mocap_pose_in_parent(struct mocap_pose parent,
                                                     struct mocap_pose world)
{
    quat back = quat_inverse(parent.rotation);
    return (struct mocap_pose){quat_rotate(back, vec3_sub(world.position, parent.position)),
                               quat_mul(back, world.rotation)};
}

#endif
