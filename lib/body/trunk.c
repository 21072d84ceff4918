/* The pelvis, the spine, the neck and the head, from where the limbs are. */
#include "body/anatomy.h"

#define FARTHEST_PELVIS 0.35 /* from between the hips, in leg lengths */
#define FARTHEST_HEAD 0.4    /* from a shoulder; what is farther is its top */

static const struct search anywhere = {BOTH_SIDES, MOCAP_NONE, MOCAP_NONE};

static bool is_near_hips(const struct anatomy *anatomy, int node)
{
    double left = node_distance(anatomy, node, anatomy->roles[ROLE_LEFT_HIP]);
    double right = node_distance(anatomy, node, anatomy->roles[ROLE_RIGHT_HIP]);
    double leg = limb_length(anatomy, ROLE_LEFT_HIP);

    return leg == 0 || (left + right) / 2 < FARTHEST_PELVIS * leg;
}

/* `base` is the lowest joint that carries both the legs and the chest. */
static int find_pelvis(const struct anatomy *anatomy, int base, int legs)
{
    const struct node *nodes = anatomy->nodes;

    /* A Biped's thighs hang from its first spine joint. */
    for (int node = base; node != MOCAP_NONE && is_near_hips(anatomy, node);
         node = nodes[node].parent)
        if (nodes[node].name.part == PART_PELVIS &&
            nodes[node].name.doubt <= nodes[base].name.doubt + 1 &&
            (node == base || nodes[base].name.part == PART_SPINE))
            return node;
    /* NiTE's hips hang from the middle of the torso, and nothing is between them. */
    if (nodes[base].name.part == PART_SPINE && anatomy->chest != MOCAP_NONE &&
        nodes[anatomy->chest].parent == base && nodes[anatomy->chest].name.part == PART_NECK)
        return MOCAP_NONE;
    return is_near_hips(anatomy, base) ? base : is_near_hips(anatomy, legs) ? legs : MOCAP_NONE;
}

/* Gives roles to the joints below `above` down to `last`, and counts them. */
static int fill_chain(struct anatomy *anatomy, int above, int last, enum role first, int most)
{
    int count = is_above(anatomy, above, last)
                    ? anatomy->nodes[last].depth - anatomy->nodes[above].depth
                    : 0;

    for (int i = count - 1; i >= 0; i--, last = anatomy->nodes[last].parent)
        if (i < most)
            offer_role(anatomy, (enum role)((int)first + i), last);
    return count < most ? count : most;
}

static bool leads_to_limb(const struct anatomy *anatomy, int node)
{
    for (int i = 0; i < 2 * BOTH_SIDES; i++) {
        int limb = anatomy->roles[sided_role(i / 2 ? ROLE_LEFT_SHOULDER : ROLE_LEFT_HIP, i % 2)];
        if (node == limb || is_above(anatomy, node, limb))
            return true;
    }
    return false;
}

static int find_neck(const struct anatomy *anatomy)
{
    const struct node *nodes = anatomy->nodes;
    int neck = MOCAP_NONE;

    for (int i = nodes[anatomy->chest].child; i != MOCAP_NONE; i = nodes[i].sibling)
        if (!leads_to_limb(anatomy, i) && nodes[i].entity != MOCAP_NONE &&
            nodes[i].name.side == BOTH_SIDES &&
            (neck == MOCAP_NONE || nodes[i].reach > nodes[neck].reach))
            neck = i;
    return neck;
}

/* The last joint of the neck's chain that has a bone, or the first that bears a face. */
static int head_by_shape(const struct anatomy *anatomy, int neck)
{
    const struct node *nodes = anatomy->nodes;
    int head = neck;

    for (int next; (next = nodes[head].child) != MOCAP_NONE; head = next)
        if (nodes[next].sibling != MOCAP_NONE || nodes[next].entity == MOCAP_NONE ||
            nodes[next].name.is_helper || (nodes[next].child == MOCAP_NONE && head != neck) ||
            nodes[next].reach == 0)
            break;
    while (head != neck && nodes[head].parent != neck &&
           node_distance(anatomy, anatomy->roles[ROLE_LEFT_SHOULDER], head) >
               FARTHEST_HEAD * limb_length(anatomy, ROLE_LEFT_HIP))
        head = nodes[head].parent;
    return head == neck && nodes[neck].name.part == PART_NECK ? MOCAP_NONE : head;
}

static void find_head(struct anatomy *anatomy)
{
    const struct node *nodes = anatomy->nodes;
    int chest = anatomy->chest, *roles = anatomy->roles;

    offer_role(
        anatomy, ROLE_HEAD,
        find_named(anatomy, (struct search){BOTH_SIDES, chest, MOCAP_NONE}, PARTS(PART_HEAD)));
    for (int side = 0; side < BOTH_SIDES && !anatomy->has_tree; side++)
        offer_role(
            anatomy, ROLE_HEAD,
            find_named(anatomy, (struct search){side, MOCAP_NONE, MOCAP_NONE}, PARTS(PART_HEAD)));
    if (chest == MOCAP_NONE) {
        offer_role(anatomy, ROLE_NECK, find_named(anatomy, anywhere, PARTS(PART_NECK)));
        anatomy->neck_count = roles[ROLE_NECK] != MOCAP_NONE;
        return;
    }
    int neck = find_neck(anatomy), head = roles[ROLE_HEAD];
    if (head == MOCAP_NONE && neck != MOCAP_NONE)
        head = roles[ROLE_HEAD] = head_by_shape(anatomy, neck);
    anatomy->neck_count =
        fill_chain(anatomy, nodes[chest].name.part == PART_NECK ? nodes[chest].parent : chest,
                   head == MOCAP_NONE ? neck : nodes[head].parent, ROLE_NECK, MOST_NECK_JOINTS);
}

/* The chest of a figure that has lost an arm is where the other one leaves the way to the head. */
static int find_chest(const struct anatomy *anatomy)
{
    const int *roles = anatomy->roles;
    int left = roles[ROLE_LEFT_SHOULDER], right = roles[ROLE_RIGHT_SHOULDER];
    int head = find_named(anatomy, anywhere, PARTS(PART_HEAD));

    if (left == MOCAP_NONE && right == MOCAP_NONE)
        return MOCAP_NONE;
    return fork_of(anatomy, left == MOCAP_NONE ? head : left, right == MOCAP_NONE ? head : right);
}

void find_trunk(struct anatomy *anatomy)
{
    const struct node *nodes = anatomy->nodes;
    int *roles = anatomy->roles, chest = anatomy->chest = find_chest(anatomy);
    int legs = fork_of(anatomy, roles[ROLE_LEFT_HIP], roles[ROLE_RIGHT_HIP]);
    int base = chest == MOCAP_NONE ? legs : fork_of(anatomy, chest, legs);

    offer_role(anatomy, ROLE_PELVIS,
               base == MOCAP_NONE ? find_named(anatomy, anywhere, PARTS(PART_PELVIS))
                                  : find_pelvis(anatomy, base, legs));
    find_head(anatomy);
    if (chest == MOCAP_NONE)
        return;
    int last = nodes[chest].name.part == PART_NECK ? nodes[chest].parent : chest;
    if (roles[ROLE_PELVIS] == MOCAP_NONE && base != MOCAP_NONE &&
        nodes[base].name.part == PART_SPINE) {
        offer_role(anatomy, ROLE_SPINE, base);
        anatomy->spine_count =
            1 + fill_chain(anatomy, base, last, ROLE_SPINE + 1, MOST_SPINE_JOINTS - 1);
    } else {
        int above = is_above(anatomy, roles[ROLE_PELVIS], last) ? roles[ROLE_PELVIS] : base;
        anatomy->spine_count = fill_chain(anatomy, above, last, ROLE_SPINE, MOST_SPINE_JOINTS);
    }
}
