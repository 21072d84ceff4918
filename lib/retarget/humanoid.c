#include "retarget/humanoid.h"

#include "signal/subsample.h"

enum { MOST_ADDED_JOINTS = 2 + 2 * LIMB_COUNT + BOTH_SIDES * FINGER_COUNT };

/* In leg lengths. */
#define SHORTEST_BONE 0.01
#define SHORTEST_HAND 0.03
#define LONGEST_HAND 0.3
#define FARTHEST_RIDER 0.3 /* a dummy root that is nearer to the pelvis travels with it */
#define LEG_PER_TRUNK 1.7

static const enum role limb_roles[2][3] = {{ROLE_LEFT_HIP, ROLE_LEFT_KNEE, ROLE_LEFT_ANKLE},
                                           {ROLE_LEFT_SHOULDER, ROLE_LEFT_ELBOW, ROLE_LEFT_WRIST}};

static enum role limb_role(int limb, int joint)
{
    return sided_role(limb_roles[limb / BOTH_SIDES][joint], limb % BOTH_SIDES);
}

const char *lacking_role(const struct figure *figure)
{
    for (int limb = 0; limb < LIMB_COUNT; limb++)
        if (figure->joints[limb_role(limb, 0)] == MOCAP_NONE)
            return role_name(limb_role(limb, 0));
    return NULL;
}

bool shows_trunk(const struct figure *figure, const struct pose_samples *samples)
{
    for (int i = 0; i < samples->count; i++) {
        vec3 sum = VEC3_ZERO;
        for (int limb = 0; limb < LIMB_COUNT; limb++)
            sum = vec3_add(sum,
                           sample_poses(samples, i)[figure->joints[limb_role(limb, 0)]].position);
        if (!vec3_is_missing(sum))
            return true;
    }
    return false;
}

double typical_distance(const struct humanoid *body, const struct pose_samples *samples, int a,
                        int b)
{
    double values[MOST_SAMPLES + 1];
    struct subsample lengths = {.values = values};

    for (int i = 0; i < samples->count; i++) {
        values[lengths.count] = vec3_length(bone_between(body, sample_poses(samples, i), a, b));
        if (!isnan(values[lengths.count]))
            lengths.count++;
    }
    return subsample_median(&lengths);
}

bool carries(const struct humanoid *body, int ancestor, int joint)
{
    while (joint != MOCAP_NONE && joint != ancestor)
        joint = body->joints[joint].parent;
    return joint != MOCAP_NONE;
}

static int common_ancestor(const struct humanoid *body, int a, int b)
{
    while (a != MOCAP_NONE && !carries(body, a, b))
        a = body->joints[a].parent;
    return a;
}

static int fork_of(const struct humanoid *body, int left_limb)
{
    return common_ancestor(body, body->figure.joints[limb_role(left_limb, 0)],
                           body->figure.joints[limb_role(left_limb + 1, 0)]);
}

static int add_joint(struct humanoid *body, int parent, int first, int second)
{
    body->joints[body->joint_count] =
        (struct body_joint){.parent = parent, .between = {first, second}};
    return body->joint_count++;
}

static int add_end_site(struct humanoid *body, int joint)
{
    if (joint == MOCAP_NONE || joint >= body->header->entity_count)
        return MOCAP_NONE;
    const struct mocap_entity *entity = &body->header->entities[joint];

    return entity->form && entity->has_tip && vec3_length(entity->tip) > 0
               ? add_joint(body, joint, joint, MOCAP_NONE)
               : MOCAP_NONE;
}

/* Hangs the joints of so many roles in a row from each other. Returns the last. */
static int link_roles(struct humanoid *body, int parent, enum role first, int count)
{
    for (int i = 0; i < count; i++) {
        int joint = body->figure.joints[(int)first + i];
        if (joint == MOCAP_NONE || carries(body, joint, parent))
            continue;
        body->joints[joint].parent = parent;
        parent = joint;
    }
    return parent;
}

static int add_middle(struct humanoid *body, int parent, int left_limb)
{
    return add_joint(body, parent, body->figure.joints[limb_role(left_limb, 0)],
                     body->figure.joints[limb_role(left_limb + 1, 0)]);
}

/* For points and segments that come without a hierarchy. */
static void link_by_roles(struct humanoid *body)
{
    int pelvis = body->figure.joints[ROLE_PELVIS];

    for (int i = 0; i < body->joint_count; i++)
        body->joints[i].parent = MOCAP_NONE;
    if (pelvis == MOCAP_NONE)
        pelvis = add_middle(body, MOCAP_NONE, LEFT_LEG);
    int chest = link_roles(body, pelvis, ROLE_SPINE, body->figure.spine_count);
    if (chest == pelvis || !body->header->entities[chest].form)
        chest = add_middle(body, chest, LEFT_ARM);
    link_roles(body, chest, ROLE_NECK, ROLE_HEAD + 1 - ROLE_NECK);
    for (int side = 0; side < BOTH_SIDES; side++) {
        link_roles(body, pelvis, sided_role(ROLE_LEFT_HIP, side), 4);
        int wrist = link_roles(body, chest, sided_role(ROLE_LEFT_CLAVICLE, side), 4);
        for (int finger = 0; finger < FINGER_COUNT; finger++)
            link_roles(body, wrist, finger_role(side, finger, 0), FINGER_JOINTS);
    }
}

static int joint_below(const struct humanoid *body, int above, enum role role)
{
    int joint = body->figure.joints[role];

    return joint != above && carries(body, above, joint) ? joint : MOCAP_NONE;
}

static bool has_hierarchy(const struct humanoid *body)
{
    for (int limb = 0; limb < LIMB_COUNT; limb++) {
        int root = body->figure.joints[limb_role(limb, 0)];
        int middle = body->figure.joints[limb_role(limb, 1)];
        if (middle != MOCAP_NONE && !carries(body, root, middle))
            return false;
    }
    return common_ancestor(body, fork_of(body, LEFT_LEG), fork_of(body, LEFT_ARM)) != MOCAP_NONE;
}

static void find_limb(struct humanoid *body, int number)
{
    struct limb *limb = &body->limbs[number];
    bool is_leg = number <= RIGHT_LEG;

    limb->root = body->figure.joints[limb_role(number, 0)];
    limb->middle = joint_below(body, limb->root, limb_role(number, 1));
    limb->end = joint_below(body, limb->middle, limb_role(number, 2));
    if (limb->end == MOCAP_NONE)
        limb->end = add_end_site(body, limb->middle);
    limb->direction = is_leg ? (vec3){0, -1, 0} : (vec3){number == LEFT_ARM ? 1 : -1, 0, 0};
    limb->bend = (vec3){0, 0, is_leg ? -1 : 1};
}

static double measure_legs(const struct humanoid *body, const struct pose_samples *samples)
{
    const struct limb *limbs = body->limbs;
    double lengths[BOTH_SIDES];

    for (int i = 0; i < BOTH_SIDES; i++)
        lengths[i] = typical_distance(body, samples, limbs[i].root, limbs[i].middle) +
                     typical_distance(body, samples, limbs[i].middle, limbs[i].end);
    double mean = (fmin(lengths[0], lengths[1]) + fmax(lengths[0], lengths[1])) / 2;
    return mean > 0 ? mean
                    : LEG_PER_TRUNK * typical_distance(body, samples, limbs[LEFT_LEG].root,
                                                       limbs[LEFT_ARM].root);
}

static bool shows_hand(const struct humanoid *body, const struct pose_samples *samples, int wrist,
                       int joint)
{
    if (!carries(body, wrist, joint))
        return false;
    double length = typical_distance(body, samples, wrist, joint) / body->leg_length;

    return length > SHORTEST_HAND && length < LONGEST_HAND;
}

/* A point that the hand points at: a knuckle, or else any joint of it but the thumb's. */
static int find_knuckle(const struct humanoid *body, const struct pose_samples *samples, int side)
{
    int wrist = body->limbs[LEFT_ARM + side].end;
    int middle = body->figure.joints[finger_role(side, MIDDLE_FINGER, 0)];
    int thumb = body->figure.joints[finger_role(side, THUMB, 0)];

    if (shows_hand(body, samples, wrist, middle))
        return middle;
    for (int i = 0; i < body->header->entity_count; i++) {
        int joint = body->header->parents_first[i];
        if (shows_hand(body, samples, wrist, joint) && !carries(body, thumb, joint))
            return joint;
    }
    return MOCAP_NONE;
}

static void find_limb_tips(struct humanoid *body, const struct pose_samples *samples)
{
    for (int i = 0; i < LIMB_COUNT; i++) {
        struct limb *limb = &body->limbs[i];
        limb->tip = i <= RIGHT_LEG ? joint_below(body, limb->end, sided_role(ROLE_LEFT_TOE, i))
                                   : find_knuckle(body, samples, i - LEFT_ARM);
        if (limb->tip == MOCAP_NONE)
            limb->tip = add_end_site(body, limb->end);
    }
}

static bool ever_moves(const struct pose_samples *samples, int joint, double distance)
{
    for (int i = 1; i < sampled_rows(samples).count; i++)
        if (vec3_length(vec3_sub(sample_poses(samples, i)[joint].position,
                                 sample_poses(samples, 0)[joint].position)) > distance)
            return true;
    return false;
}

static int find_travelling_root(const struct humanoid *body, const struct pose_samples *samples)
{
    int root = body->spine.joints[0], pelvis = body->figure.joints[ROLE_PELVIS];

    if (carries(body, pelvis, root))
        root = pelvis;
    for (int above; (above = body->joints[root].parent) != MOCAP_NONE; root = above)
        if (body->header->entities[root].is_free ||
            !(typical_distance(body, samples, above, root) < FARTHEST_RIDER * body->leg_length ||
              ever_moves(samples, above, SHORTEST_BONE * body->leg_length)))
            break;
    return root;
}

static struct chain chain_between(const struct humanoid *body, int first, int last)
{
    struct chain chain = {1, NULL};

    for (int joint = last; joint != first; joint = body->joints[joint].parent)
        chain.count++;
    chain.joints = CLIP_NEW(int, chain.count);
    for (int i = chain.count - 1; i >= 0; i--, last = body->joints[last].parent)
        chain.joints[i] = last;
    return chain;
}

/* By the middle of each joint's bone, with the ends at 0 and 1. */
static void share_out(struct humanoid *body, const struct pose_samples *samples, struct chain chain)
{
    double total = 0, before = 0;

    for (int i = 1; i < chain.count; i++) {
        double length = fmax(typical_distance(body, samples, chain.joints[i - 1], chain.joints[i]),
                             SHORTEST_BONE * body->leg_length);
        if (i > 1)
            body->joints[chain.joints[i - 1]].share = total += (before + length) / 2;
        before = length;
    }
    for (int i = 1; i < chain.count - 1; i++)
        body->joints[chain.joints[i]].share /= total + before;
    body->joints[chain.joints[chain.count - 1]].share = 1;
}

static void add_to_tree(struct humanoid *body, int number, enum part part)
{
    struct body_joint *joint = &body->joints[number];

    if (number == body->root)
        part = PART_OTHER;
    body->tree.joints[body->tree.count++] = number;
    if (!joint->part) {
        joint->part = part;
        joint->to = MOCAP_NONE;
    }
    for (int i = joint->first_child; i != MOCAP_NONE; i = body->joints[i].next_sibling)
        add_to_tree(body, i, part);
}

static void list_tree(struct humanoid *body)
{
    struct body_joint *joints = body->joints;
    int top = body->root;

    for (int i = 0; i < body->joint_count; i++)
        joints[i].first_child = MOCAP_NONE;
    for (int i = body->joint_count - 1; i >= 0; i--) {
        if (joints[i].parent == MOCAP_NONE)
            continue;
        joints[i].next_sibling = joints[joints[i].parent].first_child;
        joints[joints[i].parent].first_child = i;
    }
    while (joints[top].parent != MOCAP_NONE)
        top = joints[top].parent;
    body->tree.joints = CLIP_NEW(int, body->joint_count);
    add_to_tree(body, top, PART_STAGE);
}

static void set_part(struct body_joint *joint, enum part part, int limb, int from, int to,
                     vec3 direction)
{
    joint->part = part;
    joint->limb = limb;
    joint->from = from;
    joint->to = to;
    joint->direction = direction;
}

static void mark_bone(struct humanoid *body, enum part part, int limb, int from, int to)
{
    for (int joint = to; to != MOCAP_NONE && joint != from;) {
        joint = body->joints[joint].parent;
        set_part(&body->joints[joint], part, limb, from, to, body->limbs[limb].direction);
    }
}

static void mark_finger(struct humanoid *body, int side, int finger)
{
    const struct limb *arm = &body->limbs[LEFT_ARM + side];
    vec3 direction = finger == THUMB ? vec3_normalize((vec3){arm->direction.x * 0.75, -0.25, 0.6})
                                     : arm->direction;
    int joint = joint_below(body, arm->end, finger_role(side, finger, 0));

    for (int i = 1, next; joint != MOCAP_NONE; i++, joint = next) {
        next =
            i < FINGER_JOINTS ? joint_below(body, joint, finger_role(side, finger, i)) : MOCAP_NONE;
        set_part(&body->joints[joint], PART_FINGER, LEFT_ARM + side, joint,
                 next == MOCAP_NONE ? add_end_site(body, joint) : next, direction);
    }
}

static void mark_parts(struct humanoid *body)
{
    for (int i = chest_of(body); carries(body, body->root, i); i = body->joints[i].parent)
        set_part(&body->joints[i], PART_TRUNK, 0, i, MOCAP_NONE, VEC3_ZERO);
    for (int i = 0; i < LIMB_COUNT; i++) {
        const struct limb *limb = &body->limbs[i];
        bool is_leg = i <= RIGHT_LEG;
        mark_bone(body, PART_UPPER, i, limb->root, limb->middle);
        mark_bone(body, PART_LOWER, i, limb->middle, limb->end);
        if (limb->end != MOCAP_NONE)
            set_part(&body->joints[limb->end], is_leg ? PART_FOOT : PART_HAND, i, limb->end,
                     is_leg ? MOCAP_NONE : limb->tip, limb->direction);
        for (int finger = 0; !is_leg && finger < FINGER_COUNT; finger++)
            mark_finger(body, i - LEFT_ARM, finger);
    }
}

struct humanoid *find_humanoid(const struct figure *figure, const struct pose_samples *samples)
{
    struct humanoid *body = CLIP_NEW(struct humanoid, 1);
    const struct mocap_header *header = samples->header;

    *body = (struct humanoid){header, *figure,
                              CLIP_NEW(struct body_joint, header->entity_count + MOST_ADDED_JOINTS),
                              .joint_count = header->entity_count};
    for (int i = 0; i < header->entity_count; i++)
        body->joints[i].parent = header->entities[i].parent;
    if (!has_hierarchy(body))
        link_by_roles(body);
    for (int i = 0; i < LIMB_COUNT; i++)
        find_limb(body, i);
    body->leg_length = measure_legs(body, samples);
    find_limb_tips(body, samples);

    int chest = fork_of(body, LEFT_ARM), head = joint_below(body, chest, ROLE_HEAD);
    body->hip_base = fork_of(body, LEFT_LEG);
    body->spine = chain_between(body, common_ancestor(body, body->hip_base, chest), chest);
    body->neck = chain_between(body, chest, head == MOCAP_NONE ? chest : head);
    share_out(body, samples, body->spine);
    share_out(body, samples, body->neck);
    body->root = find_travelling_root(body, samples);
    mark_parts(body);
    list_tree(body);
    return body;
}
