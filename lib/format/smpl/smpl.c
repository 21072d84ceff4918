#include "format/smpl/smpl.h"

#include "tool/message.h"
#include "tool/require.h"

#include <string.h>
#include <strings.h>

/* Body shapes turn a bone of this length or more by far less than this. */
#define SHORTEST_TELLING_BONE 13 /* centimetres */
#define LARGEST_SLANT (30 * DEGREE)

// clang-format off
#define FINGER(name, wrist, first, sign, x, y, z, dx, dz) \
    {name "1", wrist, .offset = {(sign) * (x), y, z}}, \
    {name "2", first, .offset = {(sign) * (dx), 0, dz}}, \
    {name "3", (first) + 1, .offset = {(sign) * 2, 0, dz}}
#define HAND(side, wrist, first, sign) \
    FINGER(side "_index", wrist, first, sign, 10, -1, 2, 3, 0), \
    FINGER(side "_middle", wrist, (first) + 3, sign, 11, -1, 0, 3, 0), \
    FINGER(side "_pinky", wrist, (first) + 6, sign, 8, -1, -4, 2, 0), \
    FINGER(side "_ring", wrist, (first) + 9, sign, 10, -1, -2, 3, 0), \
    FINGER(side "_thumb", wrist, (first) + 12, sign, 4, -2, 3, 2, 2)

/* Stand-ins in centimetres, as the body's are. */
static const struct skeleton_joint further_joints[SMPL_ALL_JOINTS - SMPL_JOINTS] = {
    {"left_hand", 20, .offset = {8, -1, -1}}, {"right_hand", 21, .offset = {-8, -1, -1}},
    {"jaw", 15, .offset = {0, -1, 1}},
    {"left_eye", 15, .offset = {3, 5, 6}}, {"right_eye", 15, .offset = {-3, 5, 6}},
    HAND("left", 20, 27, 1), HAND("right", 21, 42, -1)};
// clang-format on

const struct skeleton_joint *smpl_joint(int joint)
{
    return joint < SMPL_JOINTS ? &smpl_joints[joint] : &further_joints[joint - SMPL_JOINTS];
}

int smpl_place(smpl_set set, int joint)
{
    int count = 0;

    for (int i = 0; i < joint; i++)
        count += smpl_has(set, i);
    return count;
}

smpl_set smpl_model_of(uint64_t joint_count)
{
    static const smpl_set models[] = {SMPL_BODY, SMPL_MODEL, SMPL_H_MODEL, SMPL_X_MODEL};

    for (size_t i = 0; i < COUNT_OF(models); i++)
        if ((uint64_t)smpl_place(models[i], SMPL_ALL_JOINTS) == joint_count)
            return models[i];
    return 0;
}

bool is_unlike_rest(int joint, vec3 bone)
{
    vec3 ours = smpl_joint(joint)->offset;

    return joint > 0 && vec3_length(ours) >= SHORTEST_TELLING_BONE &&
           vec3_dot(vec3_normalize(bone), vec3_normalize(ours)) < cos(LARGEST_SLANT);
}

struct mocap_header *smpl_header(struct pool *pool, smpl_set set)
{
    struct skeleton_joint joints[SMPL_ALL_JOINTS];

    for (int i = 0; i < SMPL_ALL_JOINTS; i++)
        joints[i] = smpl_has(set, i) ? *smpl_joint(i) : (struct skeleton_joint){0};
    return skeleton_header(pool, &(struct skeleton){.count = SMPL_ALL_JOINTS, .joints = joints});
}

static bool is_spelling(const char *name, const char *ours)
{
    const char *colon = strrchr(name, ':'), *after_side = strchr(ours, '_');

    name = colon ? colon + 1 : name;
    return strcasecmp(name, ours) == 0 ||
           (after_side && strncasecmp(name, ours, 1) == 0 && strcasecmp(name + 1, after_side) == 0);
}

smpl_set find_smpl_joints(const struct mocap_header *header, int entities[SMPL_ALL_JOINTS])
{
    smpl_set found = 0;

    for (int joint = 0; joint < SMPL_ALL_JOINTS; joint++) {
        entities[joint] = MOCAP_NONE;
        for (int i = 0; i < header->entity_count; i++) {
            if (!is_spelling(header->entities[i].name, smpl_joint(joint)->name))
                continue;
            if (smpl_has(found, joint))
                die_here("both '%s' and '%s' are there; choose one figure with mocap-select -j",
                         header->entities[entities[joint]].name, header->entities[i].name);
            entities[joint] = i;
            found |= SMPL_RANGE(joint, 1);
        }
    }
    return found;
}

void refuse_skeleton(const char *difference)
{
    die_here("the skeleton is not SMPL's, as %s; put mocap-retarget -s smpl first", difference);
}

smpl_set require_smpl_body(const struct mocap_header *header, unsigned kinds,
                           int entities[SMPL_ALL_JOINTS])
{
    smpl_set found = find_smpl_joints(header, entities);

    refuse_scores_of(header, MOCAP_POS | MOCAP_ROT);
    for (int i = 0; i < SMPL_JOINTS; i++)
        if (!smpl_has(found, i))
            refuse_skeleton(pool_format(&clip_pool, "it has no '%s'", smpl_joints[i].name));
    for (int i = 0; i < SMPL_JOINTS; i++) {
        const struct mocap_entity *joint = &header->entities[entities[i]];
        bool is_at_offset = header->is_local && joint->has_offset;
        if (kinds & MOCAP_ROT && !joint->form)
            die_here("'%s' has no rotation; mocap-retarget -s smpl finds them from positions",
                     joint->name);
        if ((kinds & MOCAP_POS || i == 0) && !joint->has_position && !is_at_offset)
            die_here("'%s' has no position; keep the columns of the kind pos", joint->name);
    }
    require_world_poses(header);
    return found;
}

void require_next_row(const struct mocap_header *header, double elapsed, uint64_t count)
{
    if (fabs(elapsed * mocap_rate(header) - (double)count) > 0.5)
        die_here(
            "the row is not where the #rate puts it, as when rows are absent; "
            "put mocap-resample -r RATE first");
}
