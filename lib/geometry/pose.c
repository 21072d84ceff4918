#include "geometry/pose.h"

int mocap_vector_size(const struct mocap_entity *entity, enum mocap_field first)
{
    const int *column = entity->column + first;
    return (column[0] != MOCAP_NONE) + (column[1] != MOCAP_NONE) + (column[2] != MOCAP_NONE);
}

quat mocap_stored_quat(const struct mocap_entity *entity, const double *values)
{
    vec3 v = mocap_get_vector(entity, MOCAP_QX, values);
    return (quat){values[entity->column[MOCAP_QW]], v.x, v.y, v.z};
}

static void store_quat(const struct mocap_entity *entity, quat q, double *values)
{
    values[entity->column[MOCAP_QW]] = q.w;
    mocap_put_vector(entity, MOCAP_QX, (vec3){q.x, q.y, q.z}, values);
}

quat mocap_get_rotation(const struct mocap_entity *entity, const double *values)
{
    switch (entity->form) {
    case MOCAP_QUAT:
        return quat_normalize(mocap_stored_quat(entity, values));
    case MOCAP_ANGLE_AXIS:
        return quat_from_angle_axis(mocap_get_vector(entity, MOCAP_AX, values));
    case MOCAP_EULER:
        if (!*entity->order)
            break;
        return mocap_quat_from_euler(mocap_get_vector(entity, MOCAP_EX, values), entity->order);
    case MOCAP_6D:
        return quat_from_mat3(mat3_from_two_columns(mocap_get_vector(entity, MOCAP_R11, values),
                                                    mocap_get_vector(entity, MOCAP_R12, values)));
    case MOCAP_MATRIX:
        return mocap_nearest_rotation((mat3){mocap_get_vector(entity, MOCAP_R11, values),
                                             mocap_get_vector(entity, MOCAP_R12, values),
                                             mocap_get_vector(entity, MOCAP_R13, values)});
    case MOCAP_NO_ROTATION:
        break;
    }
    return QUAT_MISSING;
}

static void put_matrix(const struct mocap_entity *entity, mat3 m, double *values)
{
    mocap_put_vector(entity, MOCAP_R11, m.x, values);
    mocap_put_vector(entity, MOCAP_R12, m.y, values);
    if (entity->form == MOCAP_MATRIX)
        mocap_put_vector(entity, MOCAP_R13, m.z, values);
}

void mocap_put_rotation(const struct mocap_entity *entity, quat rotation, struct mocap_trail *trail,
                        double *values)
{
    bool continues = trail && trail->started;
    vec3 angles = VEC3_ZERO;

    switch (entity->form) {
    case MOCAP_QUAT:
        rotation = quat_near(rotation, continues ? trail->rotation : QUAT_IDENTITY);
        store_quat(entity, rotation, values);
        break;
    case MOCAP_ANGLE_AXIS:
        angles = continues ? mocap_angle_axis_near(rotation, trail->angles)
                           : quat_to_angle_axis(rotation);
        mocap_put_vector(entity, MOCAP_AX, angles, values);
        break;
    case MOCAP_EULER:
        angles = *entity->order ? mocap_quat_to_euler(rotation, entity->order,
                                                      continues ? &trail->angles : NULL)
                                : VEC3_MISSING;
        mocap_put_vector(entity, MOCAP_EX, angles, values);
        break;
    case MOCAP_6D:
    case MOCAP_MATRIX:
        put_matrix(entity, quat_to_mat3(rotation), values);
        break;
    case MOCAP_NO_ROTATION:
        break;
    }
    if (trail && !quat_is_missing(rotation))
        *trail = (struct mocap_trail){true, rotation, angles};
}

bool mocap_keep_signs(const struct mocap_header *header, quat *last, double *values)
{
    bool has_flipped = false;

    for (int i = 0; i < header->entity_count; i++) {
        const struct mocap_entity *entity = &header->entities[i];
        if (entity->form != MOCAP_QUAT)
            continue;
        quat q = mocap_stored_quat(entity, values);
        double agreement = quat_dot(q, last[i]);
        if (agreement < 0 || (agreement == 0 && q.w < 0)) {
            store_quat(entity, q = quat_scale(q, -1), values);
            has_flipped = true;
        }
        if (!isnan(agreement))
            last[i] = q;
    }
    return has_flipped;
}

struct mocap_trail mocap_trail_of(const struct mocap_entity *entity, const double *values)
{
    struct mocap_trail trail = {0};

    if (entity->form == MOCAP_QUAT)
        trail.rotation = mocap_stored_quat(entity, values);
    else if (entity->form == MOCAP_ANGLE_AXIS || entity->form == MOCAP_EULER)
        trail.angles = mocap_get_vector(entity, mocap_first_field(entity->form), values);
    trail.started = !quat_is_missing(trail.rotation) && !vec3_is_missing(trail.angles);
    return trail;
}

void mocap_get_poses(const struct mocap_header *header, const double *values,
                     struct mocap_pose *poses)
{
    for (int i = 0; i < header->entity_count; i++) {
        const struct mocap_entity *entity = &header->entities[i];
        bool is_placed = entity->has_offset || (entity->is_joint && entity->parent == MOCAP_NONE);
        if (entity->has_position)
            poses[i].position = mocap_get_vector(entity, MOCAP_PX, values);
        else
            poses[i].position = header->is_local && is_placed ? entity->offset : VEC3_MISSING;
        poses[i].rotation = mocap_get_rotation(entity, values);
    }
}

void mocap_get_world_poses(const struct mocap_header *header, const double *values,
                           struct mocap_pose *poses)
{
    mocap_get_poses(header, values, poses);
    if (header->is_local)
        mocap_poses_to_world(header, poses);
}

static bool has_angles(const struct mocap_entity *entity)
{
    return entity->form == MOCAP_ANGLE_AXIS || (entity->form == MOCAP_EULER && *entity->order);
}

/* Takes the entities from `first` that fit in one bundle, and returns the next. */
static int put_bundle(const struct mocap_header *header, int first, const struct mocap_pose *poses,
                      struct mocap_trail *trails, double *values)
{
    const struct mocap_entity *entities = header->entities;
    enum mocap_form form = entities[first].form;
    struct mocap_bundle bundle;
    int count = 0, members[MOCAP_BUNDLE], next = first;

    for (; next < header->entity_count && count < MOCAP_BUNDLE; next++) {
        if (!entities[next].form)
            continue;
        if (entities[next].form != form || !has_angles(&entities[next]))
            break;
        bundle.rotations[count] = poses[next].rotation;
        bundle.orders[count] = entities[next].order;
        bundle.previous[count] = trails && trails[next].started ? &trails[next].angles : NULL;
        members[count++] = next;
    }
    bundle.count = count;
    (form == MOCAP_EULER ? mocap_bundle_to_euler : mocap_bundle_to_angle_axis)(&bundle);
    for (int i = 0; i < count; i++) {
        mocap_put_vector(&entities[members[i]], form == MOCAP_EULER ? MOCAP_EX : MOCAP_AX,
                         bundle.angles[i], values);
        if (trails && !vec3_is_missing(bundle.angles[i]))
            trails[members[i]] = (struct mocap_trail){true, bundle.rotations[i], bundle.angles[i]};
    }
    return next;
}

void mocap_put_rotations(const struct mocap_header *header, const struct mocap_pose *poses,
                         struct mocap_trail *trails, double *values)
{
    for (int i = 0; i < header->entity_count;) {
        const struct mocap_entity *entity = &header->entities[i];
        if (has_angles(entity)) {
            i = put_bundle(header, i, poses, trails, values);
            continue;
        }
        if (entity->form)
            mocap_put_rotation(entity, poses[i].rotation, trails ? &trails[i] : NULL, values);
        i++;
    }
}

void mocap_put_poses(const struct mocap_header *header, const struct mocap_pose *poses,
                     struct mocap_trail *trails, double *values)
{
    for (int i = 0; i < header->entity_count; i++)
        if (header->entities[i].has_position)
            mocap_put_vector(&header->entities[i], MOCAP_PX, poses[i].position, values);
    mocap_put_rotations(header, poses, trails, values);
}

void mocap_poses_to_world(const struct mocap_header *header, struct mocap_pose *poses)
{
    for (int i = 0; i < header->entity_count; i++) {
        int child = header->parents_first[i], parent = header->entities[child].parent;
        if (parent != MOCAP_NONE)
            poses[child] = mocap_pose_in_world(poses[parent], poses[child]);
    }
}

void mocap_poses_to_local(const struct mocap_header *header, struct mocap_pose *poses)
{
    for (int i = header->entity_count - 1; i >= 0; i--) {
        int child = header->parents_first[i], parent = header->entities[child].parent;
        if (parent != MOCAP_NONE)
            poses[child] = mocap_pose_in_parent(poses[parent], poses[child]);
    }
}
