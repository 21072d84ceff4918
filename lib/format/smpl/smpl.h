/* The joints of the SMPL family of body models. */
#ifndef FORMAT_SMPL_H
#define FORMAT_SMPL_H

#include "body/skeletons.h"

enum { SMPL_ALL_JOINTS = 57, SMPL_MOST_BETAS = 400 };

/* A bit for each of some joints. Every model lists its own in the order of their bits. */
typedef uint64_t smpl_set;

#define SMPL_RANGE(first, count) ((((smpl_set)1 << (count)) - 1) << (first))
#define SMPL_PELVIS SMPL_RANGE(0, 1)
#define SMPL_BODY SMPL_RANGE(0, SMPL_JOINTS)
#define SMPL_HANDS SMPL_RANGE(22, 2)
#define SMPL_JAW SMPL_RANGE(24, 1)
#define SMPL_EYES SMPL_RANGE(25, 2)
#define SMPL_FINGERS SMPL_RANGE(27, 30)

#define SMPL_MODEL (SMPL_BODY | SMPL_HANDS)
#define SMPL_H_MODEL (SMPL_BODY | SMPL_FINGERS)
#define SMPL_X_MODEL (SMPL_H_MODEL | SMPL_JAW | SMPL_EYES)
#define SMPL_JOINT_COUNTS "22, 24, 52 or 55"

/* The #meta key of the pelvis's rest position, which `trans` is added to, if it is not ours. */
#define SMPL_PELVIS_KEY "pelvis_offset"

static inline bool smpl_has(smpl_set set, int joint)
{
    return set >> joint & 1;
}

/* How many of the set come before a joint, which may be SMPL_ALL_JOINTS. */
int smpl_place(smpl_set set, int joint);

/* The model with so many joints, or the body alone, or else 0. */
smpl_set smpl_model_of(uint64_t joint_count);

const struct skeleton_joint *smpl_joint(int joint);

/* Whether a bone in its parent's frame points another way than in any body of these models. */
bool is_unlike_rest(int joint, vec3 bone);

/* The set's joints with their parents and stand-in offsets, but no columns. */
struct mocap_header *smpl_header(struct pool *pool, smpl_set set);

/*
 * Finds each joint's entity, or MOCAP_NONE, and returns those found. Names may have a subject, any
 * case, and L_ for left_. Two figures end the program.
 */
smpl_set find_smpl_joints(const struct mocap_header *header, int entities[SMPL_ALL_JOINTS]);

/* The same for a writer, which needs these kinds of column for the whole body. */
smpl_set require_smpl_body(const struct mocap_header *header, unsigned kinds,
                           int entities[SMPL_ALL_JOINTS]);
_Noreturn void refuse_skeleton(const char *difference);

/* For a format without times: the row that follows `count` rows must be on the rate's grid. */
void require_next_row(const struct mocap_header *header, double elapsed, uint64_t count);

#endif
