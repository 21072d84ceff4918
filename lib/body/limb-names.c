/* Finding the limbs by their joints' names. */
#include "body/anatomy.h"

/* In a tree, each link of a limb is sought only on the way to the next. */
static bool is_in_range(const struct anatomy *anatomy, struct search search, int node)
{
    return !anatomy->has_tree ||
           ((search.above == MOCAP_NONE || is_above(anatomy, search.above, node)) &&
            (search.below == MOCAP_NONE || is_above(anatomy, node, search.below)));
}

int find_named(const struct anatomy *anatomy, struct search search, const enum body_part *parts)
{
    int best = MOCAP_NONE;

    for (; *parts && best == MOCAP_NONE; parts++)
        for (int i = 0; i < anatomy->count; i++) {
            struct meaning name = anatomy->nodes[i].name;
            if (name.part == *parts && (int)name.side == search.side && !name.is_helper &&
                (best == MOCAP_NONE || name.doubt < anatomy->nodes[best].name.doubt) &&
                is_in_range(anatomy, search, i))
                best = i;
        }
    return best;
}

static int find_above(const struct anatomy *anatomy, int side, int below,
                      const enum body_part *parts)
{
    return find_named(anatomy, (struct search){side, MOCAP_NONE, below}, parts);
}

static void offer(int *role, int node)
{
    if (*role == MOCAP_NONE)
        *role = node;
}

static int or_else(int node, int other)
{
    return node != MOCAP_NONE ? node : other;
}

static void find_leg(struct anatomy *anatomy, int side)
{
    int *leg = &anatomy->roles[sided_role(ROLE_LEFT_HIP, side)];
    int ankle = find_above(anatomy, side, MOCAP_NONE, PARTS(PART_ANKLE, PART_FOOT));
    int foot = anatomy->has_tree ? find_above(anatomy, side, ankle, PARTS(PART_FOOT)) : MOCAP_NONE;

    offer(&leg[END_JOINT], or_else(foot, ankle));
    offer(&leg[MIDDLE_JOINT],
          find_above(anatomy, side, leg[END_JOINT], PARTS(PART_KNEE, PART_SHIN, PART_LEG)));
    int below = or_else(leg[MIDDLE_JOINT], leg[END_JOINT]);
    offer(&leg[UPPER_JOINT],
          find_above(anatomy, side, below,
                     anatomy->has_tree ? PARTS(PART_THIGH, PART_LEG, PART_HIP)
                                       : PARTS(PART_THIGH, PART_HIP, PART_ILIAC_SPINE)));
}

static void find_arm(struct anatomy *anatomy, int side)
{
    int *arm = &anatomy->roles[sided_role(ROLE_LEFT_SHOULDER, side)];
    bool is_asf = find_above(anatomy, side, MOCAP_NONE, PARTS(PART_ELBOW, PART_FOREARM)) < 0;

    offer(&arm[END_JOINT],
          find_above(anatomy, side, MOCAP_NONE,
                     is_asf ? PARTS(PART_HAND, PART_WRIST) : PARTS(PART_WRIST, PART_HAND)));
    offer(&arm[MIDDLE_JOINT],
          find_above(anatomy, side, arm[END_JOINT], PARTS(PART_ELBOW, PART_FOREARM, PART_RADIUS)));
    offer(&arm[UPPER_JOINT], find_above(anatomy, side, or_else(arm[MIDDLE_JOINT], arm[END_JOINT]),
                                        PARTS(PART_UPPER_ARM, PART_SHOULDER)));
}

/* A marker called LThigh is somewhere on the thigh, where a joint of that name is at the hip. */
static void forget_segments(struct anatomy *anatomy)
{
    static const enum body_part segments[] = {PART_THIGH,   PART_LEG,      PART_SHIN,
                                              PART_FOOT,    PART_CLAVICLE, PART_UPPER_ARM,
                                              PART_FOREARM, PART_RADIUS,   PART_HAND};
    bool has_markers = false;

    for (int i = 0; i < anatomy->count; i++) {
        struct meaning name = anatomy->nodes[i].name;
        has_markers |= name.part == PART_ILIAC_SPINE || name.part == PART_KNEE ||
                       name.part == PART_ELBOW ||
                       (name.part == PART_THIGH && name.number != MOCAP_NONE);
    }
    for (int i = 0; has_markers && i < anatomy->count; i++) {
        struct node *node = &anatomy->nodes[i];
        for (size_t s = 0; s < COUNT_OF(segments); s++)
            if (node->name.part == segments[s] && !anatomy->header->entities[node->entity].form)
                node->name.part = NO_PART;
    }
}

/* Such as a joint centre that was only worked out in another trial, if a seen marker can stand in.
 */
static void doubt_unseen(struct anatomy *anatomy)
{
    enum { GREAT_DOUBT = 100 };

    for (int i = 0; i < anatomy->count; i++) {
        int row = 0;
        while (row < anatomy->row_count && vec3_is_missing(node_place(anatomy, row, i)))
            row++;
        anatomy->nodes[i].name.doubt += row == anatomy->row_count ? GREAT_DOUBT : 0;
    }
}

void find_limbs_by_name(struct anatomy *anatomy)
{
    if (!anatomy->has_tree)
        forget_segments(anatomy);
    if (!anatomy->has_tree && anatomy->is_posed)
        doubt_unseen(anatomy);
    for (int side = 0; side < BOTH_SIDES; side++) {
        find_leg(anatomy, side);
        find_arm(anatomy, side);
    }
}
