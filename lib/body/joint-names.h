/* What a joint's or marker's name says about its place in the body. */
#ifndef BODY_JOINT_NAMES_H
#define BODY_JOINT_NAMES_H

#include "body/roles.h"

enum body_part {
    NO_PART,
    PART_PELVIS,
    PART_SPINE,
    PART_NECK,
    PART_HEAD,
    PART_TAIL,
    PART_ILIAC_SPINE, /* the markers at the front of the pelvis */
    PART_BACK_ILIAC_SPINE,
    PART_HIP,
    PART_THIGH,
    PART_LEG, /* the thigh or the shin, by the rig */
    PART_KNEE,
    PART_SHIN,
    PART_ANKLE,
    PART_FOOT, /* the ankle, or the toe where there is an ankle too */
    PART_HEEL,
    PART_TOE,
    PART_CLAVICLE,
    PART_SHOULDER, /* the clavicle where there is an upper arm too */
    PART_UPPER_ARM,
    PART_ELBOW,
    PART_FOREARM,
    PART_RADIUS, /* a forearm after which, in ASF, the "wrist" only twists */
    PART_WRIST,
    PART_HAND,
    PART_FINGER, /* by number */
    PART_THUMB   /* and the other four, in the order of enum finger */
};

struct meaning {
    enum body_part part;
    enum body_side side; /* BOTH_SIDES if it names none */
    int doubt;           /* grows with the words that were not understood */
    int number;          /* the first after the part's word, or MOCAP_NONE */
    bool is_helper;      /* a twist bone, an IK target, an end, a metacarpal... */
};

struct meaning meaning_of(const char *name);

/* Any point of a foot, end joints too: LeftFoot, toe_l, ANKLE_RIGHT, R.Heel, LHEE, RANK... */
bool names_a_foot(const char *name);

#endif
