#include "format/npy/positions.h"

#include "format/smpl/smpl.h"
#include "tool/message.h"

#define LARGEST_LIKELY_SCALE 2.0
#define LARGEST_LIKELY_MISFIT 0.4 /* of the sum of the bones' lengths, at the same scale */

static int named_count(const struct skeleton *skeleton)
{
    int count = 0;

    for (int i = 0; i < skeleton->count; i++)
        count += skeleton->joints[i].name != NULL;
    return count;
}

bool has_joint_count(const struct skeleton *skeleton, uint64_t count)
{
    return skeleton->joints == smpl_joints
               ? smpl_model_of(count) != 0
               : count == (uint64_t)skeleton->count || count == (uint64_t)named_count(skeleton);
}

const char *joint_counts_text(struct pool *pool, const struct skeleton *skeleton)
{
    if (skeleton->joints == smpl_joints)
        return SMPL_JOINT_COUNTS;
    return named_count(skeleton) == skeleton->count
               ? pool_format(pool, "%d", skeleton->count)
               : pool_format(pool, "%d or %d", named_count(skeleton), skeleton->count);
}

struct positions positions_of(struct pool *pool, const struct skeleton *skeleton, int count)
{
    struct mocap_header *header = skeleton->joints == smpl_joints
                                      ? smpl_header(pool, smpl_model_of((uint64_t)count))
                                      : skeleton_header(pool, skeleton);
    struct positions positions = {header, POOL_NEW(pool, int, 3 * count),
                                  POOL_NEW(pool, double, count)};

    for (int i = 0, place = 0; i < header->entity_count; i++, place++) {
        struct mocap_entity *joint = &header->entities[i];
        while (count > header->entity_count && !skeleton->joints[place].name)
            place++;
        positions.bone_lengths[i] = vec3_length(joint->offset);
        joint->offset = joint->tip = VEC3_ZERO;
        joint->has_offset = joint->has_tip = false;
        joint->is_free = true;
        for (int column = mocap_add_position(header, i), axis = 0; axis < 3; axis++)
            positions.places[column + axis] = 3 * place + axis;
    }
    return positions;
}

/* NaN for a root too. */
static double bone_length(const struct mocap_header *header, int joint, const double *values)
{
    const struct mocap_entity *end = &header->entities[joint];

    if (end->parent == MOCAP_NONE)
        return NAN;
    return vec3_length(
        vec3_sub(mocap_get_vector(end, MOCAP_PX, values),
                 mocap_get_vector(&header->entities[end->parent], MOCAP_PX, values)));
}

void check_bone_lengths(const struct positions *positions, const double *values, double unit,
                        const char *causes)
{
    const struct mocap_header *header = positions->header;
    double found = 0, usual = 0, misfit = 0;

    for (int i = 0; i < header->entity_count; i++)
        if (!isnan(bone_length(header, i, values))) {
            found += bone_length(header, i, values);
            usual += positions->bone_lengths[i];
        }
    if (found == 0 || usual == 0)
        return;
    for (int i = 0; i < header->entity_count; i++)
        if (!isnan(bone_length(header, i, values)))
            misfit +=
                fabs(bone_length(header, i, values) / found - positions->bone_lengths[i] / usual);
    double scale = found * unit / usual;
    if (misfit > LARGEST_LIKELY_MISFIT)
        warn_once("the bones do not have the skeleton's proportions; %s", causes);
    else if (scale > LARGEST_LIKELY_SCALE || scale < 1 / LARGEST_LIKELY_SCALE)
        warn_once("the bones are %.3g times as long as a person's; state the unit with -u", scale);
}
