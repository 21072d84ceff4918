/* The built-in skeletons. Each stands in a T-pose and faces +Z, with its left towards +X. */
#ifndef BODY_SKELETONS_H
#define BODY_SKELETONS_H

#include "geometry/pose.h"
#include "neuron/wire.h"
#include "tool/memory.h"

#define SKELETON_NAMES "humanik, smpl, neuron, azure, skel or nite"

enum { HUMANIK_JOINTS = 52, SMPL_JOINTS = 22, REC_JOINTS = 32, SKEL_JOINTS = 24, NITE_JOINTS = 15 };

struct skeleton_joint {
    const char *name; /* NULL for one that only holds a place in a file */
    int parent;
    bool has_tip;
    vec3 offset, tip; /* in centimetres along the world's axes, in the T-pose */
    const char *axes; /* where its own X and Y point then, as "+y-z"; NULL for the world's */
};

struct skeleton {
    const char *name;
    const struct skeleton_joint *joints; /* in its files' order, where a parent may come later */
    int count;
    bool turns_at_bone_end; /* a rotation is that of the bone from the parent, which is its +Y */
};

extern const struct skeleton_joint humanik_joints[HUMANIK_JOINTS], smpl_joints[SMPL_JOINTS],
    neuron_joints[NEURON_BONES], rec_joints[REC_JOINTS], skel_joints[SKEL_JOINTS],
    nite_joints[NITE_JOINTS];

/* NULL if none has that name. */
const struct skeleton *find_skeleton(const char *name);

/* From 0; NULL past the last. */
const struct skeleton *skeleton_number(size_t number);

/* A finished header of its joints, with parents, offsets and tips, but no columns. */
struct mocap_header *skeleton_header(struct pool *pool, const struct skeleton *skeleton);

/* Fills in the world pose of each of that header's joints in the T-pose. */
void pose_skeleton(const struct skeleton *skeleton, struct mocap_pose *poses);

#endif
