/* Which of the source's joints each joint of the target follows. */
#ifndef RETARGET_JOINT_LINKS_H
#define RETARGET_JOINT_LINKS_H

#include "retarget/humanoid.h"

enum link_type {
    LINK_RIDES,  /* on its parent, at `turn` */
    LINK_COPIES, /* the first's frame, at `turn` */
    LINK_BLENDS, /* a share of the way from the first's frame to the second's */
    LINK_TWISTS  /* the first's frame, and about `axis` a share of the second's roll in that */
};

struct joint_link {
    enum link_type type;
    int first, second;
    double share;
    vec3 axis;
    quat turn;
    double trunk_share; /* of its bone in the line from between the hips to between the shoulders */
    bool leans;         /* with that line */
};

/* Whether they have one tree with the same roles and proportions. */
bool are_twins(const struct humanoid *source, const struct humanoid *target);

/* By the target's joint, for the clip. Twins are linked joint by joint, and others by role. */
struct joint_link *link_twins(const struct humanoid *source, const struct humanoid *target);
struct joint_link *link_by_role(const struct humanoid *source, const struct humanoid *target);

#endif
