/*
 * Keeping planted feet still. While a foot of the source is slow, the target's moves only as that
 * one does, or not at all. It drifts back under its own leg while it swings. No row waits.
 */
#ifndef RETARGET_FOOT_LOCK_H
#define RETARGET_FOOT_LOCK_H

#include "retarget/retarget.h"

struct foot {
    vec3 ankle, toe; /* the same point if there is no toe */
};

/* All zeros is the state before the first row. */
struct foot_lock {
    double time;
    double crouch; /* how far the hips are lowered for the feet to reach */
    struct locked_foot {
        bool is_known;
        struct foot model; /* the source's, at the target's scale */
        vec3 goal, sole;   /* the target's ankle, and the way from there to its toe */
        vec3 withheld;     /* of the source's own sliding */
    } feet[BOTH_SIDES];
};

/* After retarget_row, with the same row. */
void lock_feet(struct foot_lock *lock, struct retargeter *retargeter, double time,
               const struct mocap_pose *poses);

#endif
