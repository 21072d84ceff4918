/*
 * A clip as animation formats want it: a tree of joints with rest offsets, and for each frame a
 * whole pose of each joint in its parent's frame. What the stream lacks is worked out from what
 * it has, which takes all the frames, so they wait in TMPDIR.
 */
#ifndef BODY_RIG_H
#define BODY_RIG_H

#include "geometry/pose.h"
#include "mocapio/frame.h"
#include "tool/world.h"

struct rig_options {
    bool takes_markers; /* beside joints; without any joint they are always taken */
    bool is_rigid;      /* bones get their typical length, even if that moves the joints */
};

/* Parents come first, and each joint's descendants directly after it. */
struct rig_joint {
    const struct mocap_entity *entity;
    int parent, first_child, next_sibling, depth;
    bool has_position, has_rotation; /* in any frame so far */
    bool has_gap;                    /* one of them is missing in some frames only */

    double tolerance; /* how far it may be put from where the stream has it */

    /* Known after rig_finish. */
    vec3 offset;
    bool moves;    /* its place in the parent's frame is not always the offset */
    bool is_aimed; /* it is turned to point its bones at its children */

    /* As of the last rig_pose. Over a gap, `local` stays as it was. */
    struct mocap_pose local;
    bool is_lost; /* the stream has no position for it there */

    struct mocap_pose world; /* where it has been put, while a frame is worked out */
};

struct rig {
    const struct mocap_header *header;
    struct rig_options options;
    struct rig_joint *joints;
    int joint_count, root_count;
    int64_t frame_count;
    double first_time, last_time;

    struct mocap_pose *given; /* each joint's in the world, as the stream has it */
    int64_t short_frames;     /* in the first so many, offsets and rotations give every position */
    size_t short_size;
    char *record;
    struct mocap_pose *entity_poses;
    struct bone_survey *surveys;
    struct spool *spool;
};

/* It lasts for the clip. What `format` will not get from it is named in a warning. */
struct rig *rig_begin(const struct mocap_header *header, struct rig_options options,
                      const char *format);
void rig_add_frame(struct rig *rig, struct mocap_frame *frame);
void rig_finish(struct rig *rig);

/* Poses the joints and returns the frame's time. Go through the frames in order, from 0. */
double rig_pose(struct rig *rig, int64_t frame);

static inline bool is_never_seen(const struct rig_joint *joint)
{
    return joint->entity->has_position && !joint->has_position;
}

/* A pose in the joint's parent's frame, in a file's unit and axes. */
static inline struct mocap_pose rig_change_pose(const struct world_change *change,
                                                const struct rig_joint *joint,
                                                struct mocap_pose local)
{
    if (joint->parent == MOCAP_NONE)
        return change_pose(change, local);
    return (struct mocap_pose){vec3_scale(local.position, change->scale), local.rotation};
}

#endif
