/* Toes, clavicles and fingers, from where the limbs are. */
#include "body/anatomy.h"

#define SHORTEST_FOOT 0.06 /* in leg lengths */

static bool is_joint(const struct anatomy *anatomy, int node)
{
    return node != MOCAP_NONE && anatomy->nodes[node].entity != MOCAP_NONE;
}

static int find_toe(const struct anatomy *anatomy, int side)
{
    int ankle = anatomy->roles[sided_role(ROLE_LEFT_ANKLE, side)];
    int toe =
        find_named(anatomy, (struct search){side, ankle, MOCAP_NONE}, PARTS(PART_TOE, PART_FOOT));
    double least = SHORTEST_FOOT * limb_length(anatomy, sided_role(ROLE_LEFT_HIP, side));

    if (ankle == MOCAP_NONE || toe != MOCAP_NONE)
        return toe == ankle ? MOCAP_NONE : toe;
    toe = main_child(anatomy, ankle);
    while (is_joint(anatomy, toe) && !(node_distance(anatomy, ankle, toe) > least))
        toe = main_child(anatomy, toe);
    return is_joint(anatomy, toe) && anatomy->nodes[toe].name.part != PART_HEEL ? toe : MOCAP_NONE;
}

static int find_clavicle(const struct anatomy *anatomy, int side)
{
    int shoulder = anatomy->roles[sided_role(ROLE_LEFT_SHOULDER, side)], chest = anatomy->chest;

    if (shoulder == MOCAP_NONE)
        return MOCAP_NONE;
    int clavicle = find_named(anatomy, (struct search){side, chest, shoulder},
                              PARTS(PART_CLAVICLE, PART_SHOULDER));
    if (clavicle != MOCAP_NONE || !is_above(anatomy, chest, shoulder))
        return clavicle == shoulder ? MOCAP_NONE : clavicle;
    clavicle = anatomy->nodes[shoulder].parent;
    while (clavicle != chest && node_distance(anatomy, clavicle, shoulder) == 0)
        clavicle = anatomy->nodes[clavicle].parent;
    return clavicle == chest ? MOCAP_NONE : clavicle;
}

static int count_bones(const struct anatomy *anatomy, int node)
{
    int count = 0;

    while ((node = main_child(anatomy, node)) != MOCAP_NONE)
        count += anatomy->nodes[node].length > 0;
    return count;
}

/* More than three bones begin with one inside the hand, except in a thumb. */
static void take_finger(struct anatomy *anatomy, int side, int finger, int node)
{
    if (finger != THUMB && count_bones(anatomy, node) > FINGER_JOINTS)
        node = main_child(anatomy, node);
    for (int i = 0; i < FINGER_JOINTS && is_joint(anatomy, node);
         i++, node = main_child(anatomy, node))
        offer_role(anatomy, finger_role(side, finger, i), node);
}

static bool find_named_fingers(struct anatomy *anatomy, int side, int wrist)
{
    bool has_any = false;

    for (int finger = 0; finger < FINGER_COUNT; finger++) {
        enum body_part part = (enum body_part)(PART_THUMB + finger);
        int first = MOCAP_NONE;
        for (int i = anatomy->count - 1; i > wrist; i--)
            if (anatomy->nodes[i].name.part == part &&
                (finger == THUMB || !anatomy->nodes[i].name.is_helper) &&
                is_above(anatomy, wrist, i) &&
                (first == MOCAP_NONE || anatomy->nodes[i].depth <= anatomy->nodes[first].depth))
                first = i;
        if (first != MOCAP_NONE)
            take_finger(anatomy, side, finger, first);
        has_any |= first != MOCAP_NONE;
    }
    return has_any;
}

static int knuckle_of(const struct anatomy *anatomy, int base)
{
    return count_bones(anatomy, base) > FINGER_JOINTS ? main_child(anatomy, base) : base;
}

/* The thumb starts nearest to the wrist, and the others follow it across the hand. */
static void find_fingers_by_shape(struct anatomy *anatomy, int side, int wrist)
{
    const struct node *nodes = anatomy->nodes;
    int bases[FINGER_COUNT], count = 0, palm = wrist, last = wrist;

    while (is_joint(anatomy, nodes[palm].child) && nodes[nodes[palm].child].sibling == MOCAP_NONE)
        palm = nodes[palm].child;
    for (int i = nodes[palm].child; i != MOCAP_NONE; i = nodes[i].sibling) {
        if (!is_joint(anatomy, i) || count_bones(anatomy, i) < 2)
            continue;
        if (count == FINGER_COUNT)
            return;
        bases[count++] = i;
    }
    for (int finger = 0; finger < count && count > 1; finger++) {
        int best = finger;
        for (int i = finger + 1; i < count; i++)
            if (node_distance(anatomy, last, knuckle_of(anatomy, bases[i])) <
                node_distance(anatomy, last, knuckle_of(anatomy, bases[best])))
                best = i;
        int base = bases[best];
        bases[best] = bases[finger];
        take_finger(anatomy, side, finger, base);
        last = finger == THUMB ? main_child(anatomy, base) : knuckle_of(anatomy, base);
    }
}

void find_extremities(struct anatomy *anatomy)
{
    for (int side = 0; side < BOTH_SIDES; side++) {
        int wrist = anatomy->roles[sided_role(ROLE_LEFT_WRIST, side)];
        offer_role(anatomy, sided_role(ROLE_LEFT_TOE, side), find_toe(anatomy, side));
        offer_role(anatomy, sided_role(ROLE_LEFT_CLAVICLE, side), find_clavicle(anatomy, side));
        if (wrist != MOCAP_NONE && !find_named_fingers(anatomy, side, wrist))
            find_fingers_by_shape(anatomy, side, wrist);
    }
}
