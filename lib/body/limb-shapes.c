/* Finding the limbs where names do not: as two pairs of like branches, with a limb's proportions.
 */
#include "body/anatomy.h"

#define MOST_UNLIKENESS 0.25
#define SHORTEST_PAIR 0.4 /* of the longest */
#define WORST_MISFIT 1.5
#define SHORTEST_BONE 1e-3 /* of its branch */

enum { LONGEST_CHAIN = 24, MOST_SIBLINGS = 32, LEG = 0, ARM = 1 };

/* In lengths of the limb's two bones together. */
static const struct proportions {
    double upper_share, width, rest; /* between left and right, and beyond the last joint */
} usual[] = {[LEG] = {0.51, 0.23, 0.19}, [ARM] = {0.53, 0.64, 0.24}};

struct pair {
    int fork, tops[BOTH_SIDES];
    double reach;
};

/* The longest way out from a branch's top, and how far along it each node is. */
struct branch {
    int nodes[LONGEST_CHAIN], count;
    double along[LONGEST_CHAIN];
};

struct limbs {
    int joints[BOTH_SIDES][LIMB_JOINTS];
    double misfit, length;
};

static struct branch branch_from(const struct anatomy *anatomy, int top)
{
    struct branch branch = {0};

    for (int node = top; node != MOCAP_NONE && branch.count < LONGEST_CHAIN;
         node = main_child(anatomy, node)) {
        int at = branch.count++;
        branch.nodes[at] = node;
        branch.along[at] = at > 0 ? branch.along[at - 1] + anatomy->nodes[node].length : 0;
    }
    return branch;
}

static double unlikeness(const struct anatomy *anatomy, int first, int second)
{
    struct branch a = branch_from(anatomy, first), b = branch_from(anatomy, second);
    double reach = fmax(anatomy->nodes[first].reach, anatomy->nodes[second].reach);
    double sum = fabs(anatomy->nodes[first].reach - anatomy->nodes[second].reach);

    if (a.count < LIMB_JOINTS || b.count < LIMB_JOINTS || !(reach > 0))
        return INFINITY;
    for (int i = 0; i < a.count && i < b.count && i <= LIMB_JOINTS; i++)
        sum += fabs(anatomy->nodes[a.nodes[i]].length - anatomy->nodes[b.nodes[i]].length);
    return sum / reach + 0.05 * (a.count != b.count);
}

/* Of the fork's like children, the longest two. A branch that bears a large pair is the trunk. */
static struct pair pair_at(const struct anatomy *anatomy, int fork, const double *borne)
{
    const struct node *nodes = anatomy->nodes;
    struct pair best = {fork, .reach = 0};
    double best_worth = 0;
    int children[MOST_SIBLINGS], count = 0;

    for (int i = nodes[fork].child; i != MOCAP_NONE && count < MOST_SIBLINGS; i = nodes[i].sibling)
        if (borne[i] < SHORTEST_PAIR * nodes[i].reach)
            children[count++] = i;
    for (int i = 0; i < count; i++) {
        for (int k = i + 1; k < count; k++) {
            double reach = nodes[children[i]].reach,
                   unlike = unlikeness(anatomy, children[i], children[k]);
            if (unlike < MOST_UNLIKENESS && reach * (1 - unlike) > best_worth) {
                best_worth = reach * (1 - unlike);
                best = (struct pair){fork, {children[i], children[k]}, reach};
            }
        }
    }
    return best;
}

static bool find_pairs(const struct anatomy *anatomy, struct pair *pairs)
{
    double *borne = POOL_NEW(anatomy->pool, double, anatomy->count);

    for (int i = anatomy->count - 1; i >= 0; i--) {
        struct pair pair = pair_at(anatomy, i, borne);
        int parent = anatomy->nodes[i].parent;
        if (pair.reach > pairs[0].reach) {
            pairs[1] = pairs[0];
            pairs[0] = pair;
        } else if (pair.reach > pairs[1].reach) {
            pairs[1] = pair;
        }
        borne[i] = fmax(borne[i], pair.reach);
        if (parent != MOCAP_NONE)
            borne[parent] = fmax(borne[parent], borne[i]);
    }
    return pairs[1].reach > SHORTEST_PAIR * pairs[0].reach;
}

static double square(double x)
{
    return x * x;
}

/* Twist joints lie on a bone's line, so a bend between its ends tells against them. */
static double crookedness(const struct anatomy *anatomy, const struct branch *branch, int from,
                          int to)
{
    return 1 - node_distance(anatomy, branch->nodes[from], branch->nodes[to]) /
                   (branch->along[to] - branch->along[from]);
}

static double misfit_of(const struct anatomy *anatomy, const struct branch *branches, int kind,
                        const int *at)
{
    const double *along = branches->along;
    double length = along[at[END_JOINT]] - along[at[UPPER_JOINT]];
    double upper = (along[at[MIDDLE_JOINT]] - along[at[UPPER_JOINT]]) / length;
    double width = node_distance(anatomy, branches[0].nodes[at[UPPER_JOINT]],
                                 branches[1].nodes[at[UPPER_JOINT]]) /
                   length;
    double rest = (along[branches->count - 1] - along[at[END_JOINT]]) / length;
    double bends = crookedness(anatomy, branches, at[UPPER_JOINT], at[MIDDLE_JOINT]) +
                   crookedness(anatomy, branches, at[MIDDLE_JOINT], at[END_JOINT]);

    return 40 * square(upper - usual[kind].upper_share) + 5 * square(width - usual[kind].width) +
           5 * square(rest - usual[kind].rest) + 15 * bends;
}

/* Of joints in one place, the last turns the bone, and the first ends the one before. */
static bool may_be_joint(const struct branch *branch, int at, int joint)
{
    double least = SHORTEST_BONE * branch->along[branch->count - 1];

    return joint == END_JOINT ? branch->along[at] - branch->along[at - 1] > least
                              : branch->along[at + 1] - branch->along[at] > least;
}

static struct limbs fit_limbs(const struct anatomy *anatomy, struct pair pair, int kind)
{
    const struct branch branches[] = {branch_from(anatomy, pair.tops[0]),
                                      branch_from(anatomy, pair.tops[1])};
    int count = branches[0].count < branches[1].count ? branches[0].count : branches[1].count;
    struct limbs best = {.misfit = INFINITY};

    for (int code = 0; code < count * count * count; code++) {
        const int at[] = {code / count / count, code / count % count, code % count};
        bool is_possible = at[0] < at[1] && at[1] < at[2];
        for (int i = 0; is_possible && i < LIMB_JOINTS; i++)
            is_possible = may_be_joint(branches, at[i], i);
        double misfit = is_possible ? misfit_of(anatomy, branches, kind, at) : INFINITY;
        if (!(misfit < best.misfit))
            continue;
        best.misfit = misfit;
        best.length = branches->along[at[END_JOINT]] - branches->along[at[UPPER_JOINT]];
        for (int i = 0; i < BOTH_SIDES * LIMB_JOINTS; i++)
            best.joints[i % 2][i / 2] = branches[i % 2].nodes[at[i / 2]];
    }
    return best;
}

/* Knees and feet point forward, and elbows back. Positive if the first side is the left one. */
static double leftness(const struct anatomy *anatomy, const struct limbs *limbs, int kind, int row)
{
    const int *own[] = {limbs[kind].joints[0], limbs[kind].joints[1]};
    vec3 across =
        vec3_normalize(node_to_node(anatomy, row, own[1][UPPER_JOINT], own[0][UPPER_JOINT]));
    double sum = 0;

    for (int side = 0; side < BOTH_SIDES; side++) {
        const int *limb = own[side];
        vec3 upper =
            vec3_normalize(node_to_node(anatomy, row, limb[UPPER_JOINT], limb[MIDDLE_JOINT]));
        vec3 lower =
            vec3_normalize(node_to_node(anatomy, row, limb[MIDDLE_JOINT], limb[END_JOINT]));
        sum += (kind == LEG ? 1 : -0.3) * vec3_dot(vec3_cross(upper, lower), across);
        int toe = kind == LEG ? main_child(anatomy, limb[END_JOINT]) : MOCAP_NONE;
        while (toe != MOCAP_NONE && main_child(anatomy, toe) != MOCAP_NONE)
            toe = main_child(anatomy, toe);
        if (toe != MOCAP_NONE && node_distance(anatomy, limb[END_JOINT], toe) > 0)
            sum += vec3_dot(
                vec3_cross(vec3_normalize(node_to_node(anatomy, row, limb[END_JOINT], toe)), lower),
                across);
    }
    return sum + 0.01 * across.x;
}

/* Positive if the first arm is on the first leg's side. */
static double agreement(const struct anatomy *anatomy, const struct limbs *limbs, int row)
{
    return vec3_dot(vec3_normalize(node_to_node(anatomy, row, limbs[LEG].joints[0][0],
                                                limbs[LEG].joints[1][0])),
                    vec3_normalize(node_to_node(anatomy, row, limbs[ARM].joints[0][0],
                                                limbs[ARM].joints[1][0])));
}

/* Positive if the names make the first side the left one. */
static int named_leftness(const struct anatomy *anatomy, const struct limbs *limbs)
{
    static const int votes[] = {[LEFT_SIDE] = 1, [RIGHT_SIDE] = -1, [BOTH_SIDES] = 0};
    int sum = 0;

    for (int i = 0; i < LIMB_JOINTS; i++)
        sum += votes[anatomy->nodes[limbs->joints[0][i]].name.side] -
               votes[anatomy->nodes[limbs->joints[1][i]].name.side];
    return sum;
}

/* Fills in which of each pair's two branches is the left one. */
static void find_sides(const struct anatomy *anatomy, const struct limbs *limbs, int *lefts)
{
    double sums[2] = {0, 0}, agreed = 0;

    for (int row = 0; row < anatomy->row_count; row++) {
        const double terms[] = {leftness(anatomy, limbs, LEG, row),
                                leftness(anatomy, limbs, ARM, row), agreement(anatomy, limbs, row)};
        if (isnan(terms[0] + terms[1] + terms[2]))
            continue;
        sums[LEG] += terms[LEG];
        sums[ARM] += terms[ARM];
        agreed += terms[2];
    }
    double sign = agreed < 0 ? -1 : 1;
    const int named[] = {named_leftness(anatomy, &limbs[LEG]),
                         named_leftness(anatomy, &limbs[ARM])};
    double of_legs = named[LEG]   ? named[LEG]
                     : named[ARM] ? sign * named[ARM]
                                  : sums[LEG] + sign * sums[ARM];
    lefts[LEG] = of_legs < 0;
    lefts[ARM] = (named[ARM] ? named[ARM] : sign * of_legs) < 0;
}

static enum role upper_role(int kind, int side)
{
    return sided_role(kind == LEG ? ROLE_LEFT_HIP : ROLE_LEFT_SHOULDER, side);
}

/* Names can mislead, as where LeftArm is the forearm. */
static bool is_well_named(const struct anatomy *anatomy, enum role upper)
{
    const int *limb = anatomy->roles + upper;
    double first = node_distance(anatomy, limb[UPPER_JOINT], limb[MIDDLE_JOINT]);
    double second = node_distance(anatomy, limb[MIDDLE_JOINT], limb[END_JOINT]);

    if (limb[UPPER_JOINT] == MOCAP_NONE || limb[MIDDLE_JOINT] == MOCAP_NONE)
        return false;
    if (limb[END_JOINT] == MOCAP_NONE)
        return anatomy->nodes[limb[MIDDLE_JOINT]].reach ==
                   anatomy->nodes[limb[MIDDLE_JOINT]].length ||
               anatomy->nodes[main_child(anatomy, limb[MIDDLE_JOINT])].entity == MOCAP_NONE;
    return first < 1.9 * second && second < 1.9 * first;
}

void find_limbs_by_shape(struct anatomy *anatomy)
{
    struct pair pairs[2] = {0};
    bool is_named[2], needs_shapes = false;
    int lefts[2];

    for (int kind = LEG; anatomy->has_lengths && kind <= ARM; kind++) {
        is_named[kind] = is_well_named(anatomy, upper_role(kind, LEFT_SIDE)) &&
                         is_well_named(anatomy, upper_role(kind, RIGHT_SIDE));
        needs_shapes |= !is_named[kind];
    }
    if (!needs_shapes || !find_pairs(anatomy, pairs))
        return;
    struct limbs ways[2][2];
    double misfits[2];
    for (int way = 0; way < 2; way++) {
        struct limbs *limbs = ways[way];
        limbs[LEG] = fit_limbs(anatomy, pairs[way], LEG);
        limbs[ARM] = fit_limbs(anatomy, pairs[!way], ARM);
        /* Legs are half as long again as arms, and nearly always nearer to the root. */
        misfits[way] = limbs[LEG].misfit + limbs[ARM].misfit +
                       square(log(limbs[LEG].length / limbs[ARM].length / 1.55)) +
                       0.3 * is_above(anatomy, pairs[!way].fork, pairs[way].fork);
    }
    int way = misfits[1] < misfits[0];
    if (!(misfits[way] < WORST_MISFIT))
        return;
    find_sides(anatomy, ways[way], lefts);
    for (int i = 0; i < 2 * BOTH_SIDES * LIMB_JOINTS; i++) {
        int kind = i % 2, side = i / 2 % 2, joint = i / 4;
        if (!is_named[kind])
            anatomy->roles[(int)upper_role(kind, side) + joint] =
                ways[way][kind].joints[side ^ lefts[kind]][joint];
    }
}
