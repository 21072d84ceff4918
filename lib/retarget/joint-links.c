#include "retarget/joint-links.h"

#include "geometry/rotation-fit.h"

#define TWIN_TOLERANCE 1e-3 /* in leg lengths */

/* In forearm lengths: where a twist bone lies that is not on the way to the wrist. */
#define FIRST_TWIST_BONE 0.2
#define WIDEST_TWIST_BONE 0.1

static bool has_roles_at(const struct humanoid *a, int in_a, const struct humanoid *b, int in_b)
{
    for (int i = 0; i < LIMB_COUNT; i++)
        if ((a->limbs[i].root == in_a) != (b->limbs[i].root == in_b))
            return false;
    return true;
}

/* The next of its children that is no End Site, which only a joint with a rotation has. */
static int real_child(const struct humanoid *body, int joint)
{
    while (joint != MOCAP_NONE && is_end_site(body, joint))
        joint = body->joints[joint].next_sibling;
    return joint;
}

/* These two and their later siblings, and all below. Links them, if there are links to fill in. */
static bool match_twins(const struct humanoid *source, int from, const struct humanoid *target,
                        int to, struct joint_link *links, struct rotation_fit *parent_fit)
{
    for (;; from = source->joints[from].next_sibling, to = target->joints[to].next_sibling) {
        from = real_child(source, from);
        to = real_child(target, to);
        if (from == MOCAP_NONE || to == MOCAP_NONE)
            return from == to;
        const struct body_joint *model = &source->joints[from], *joint = &target->joints[to];
        vec3 bone = vec3_scale(model->bone, target->leg_length / source->leg_length);
        struct rotation_fit fit = {0};
        if (!has_roles_at(source, from, target, to) ||
            !match_twins(source, model->first_child, target, joint->first_child, links, &fit))
            return false;
        if (links)
            links[to] = (struct joint_link){LINK_COPIES, from, .turn = fitted_rotation(&fit)};
        if (!parent_fit)
            return true;
        if (to == target->root || joint->part == PART_STAGE)
            continue;
        if (!(fabs(vec3_length(bone) - vec3_length(joint->bone)) <
              TWIN_TOLERANCE * target->leg_length))
            return false;
        add_vector_pair(parent_fit, joint->bone, bone);
    }
}

bool are_twins(const struct humanoid *source, const struct humanoid *target)
{
    return match_twins(source, source->tree.joints[0], target, target->tree.joints[0], NULL, NULL);
}

static struct joint_link *new_links(const struct humanoid *target)
{
    struct joint_link *links = CLIP_NEW(struct joint_link, target->joint_count);

    for (int i = 0; i < target->joint_count; i++)
        links[i].turn = target->joints[i].relaxed;
    return links;
}

/* Whether the twins' joints have the same axes too, as equal offsets show. */
static bool share_axes(const struct humanoid *source, const struct humanoid *target,
                       const struct joint_link *links)
{
    for (int i = 0; i < target->header->entity_count; i++) {
        int model = links[i].first;
        if (links[i].type != LINK_COPIES || i == target->root ||
            target->joints[i].part == PART_STAGE)
            continue;
        if (model >= source->header->entity_count || !target->header->entities[i].has_offset ||
            !target->joints[i].is_measured || !source->joints[model].is_measured)
            return false;
        vec3 offset = vec3_scale(source->header->entities[model].offset,
                                 target->leg_length / source->leg_length);
        if (!(vec3_length(vec3_sub(offset, target->header->entities[i].offset)) <
              TWIN_TOLERANCE * target->leg_length))
            return false;
    }
    return true;
}

struct joint_link *link_twins(const struct humanoid *source, const struct humanoid *target)
{
    struct joint_link *links = new_links(target);

    match_twins(source, source->tree.joints[0], target, target->tree.joints[0], links, NULL);
    bool is_same_rig = share_axes(source, target, links);
    for (int i = 0; is_same_rig && i < target->header->entity_count; i++)
        if (links[i].type == LINK_COPIES)
            links[i].turn = quat_mul(source->joints[links[i].first].rotation,
                                     quat_inverse(target->joints[i].rotation));
    return links;
}

struct linker {
    const struct humanoid *source, *target;
    struct joint_link *links;
};

static void link_joint(const struct linker *linker, int joint, int model)
{
    if (joint != MOCAP_NONE && model != MOCAP_NONE && linker->source->joints[model].part)
        linker->links[joint] = (struct joint_link){LINK_COPIES, model, .turn = QUAT_IDENTITY};
}

/* From the parent of `below` up to `top`, which is included. */
static void link_path(const struct linker *linker, int top, int below, int model)
{
    while (below != MOCAP_NONE && below != top)
        link_joint(linker, below = linker->target->joints[below].parent, model);
}

/* All but the first. `start` stands in for the model's first. */
static void link_chain(const struct linker *linker, struct chain chain, struct chain model,
                       int start)
{
    const struct body_joint *models = linker->source->joints;

    for (int i = 1, next = 1; i < chain.count; i++) {
        double share = linker->target->joints[chain.joints[i]].share;
        if (model.count == chain.count || model.count == 1 || i == chain.count - 1) {
            link_joint(linker, chain.joints[i],
                       model.joints[model.count == chain.count ? i : model.count - 1]);
            continue;
        }
        while (next < model.count - 1 && models[model.joints[next]].share < share)
            next++;
        int first = next == 1 ? start : model.joints[next - 1], second = model.joints[next];
        double low = next == 1 ? 0 : models[first].share;
        linker->links[chain.joints[i]] = (struct joint_link){
            LINK_BLENDS, first, second, .share = (share - low) / (models[second].share - low)};
    }
}

/* They spread the hand's roll along the forearm, and leave the wrist where it is. */
static void link_twist_bones(const struct linker *linker, const struct limb *arm,
                             const struct limb *model)
{
    const struct body_joint *joints = linker->target->joints;
    vec3 elbow = joints[arm->middle].place;
    double length = vec3_length(vec3_sub(joints[arm->end].place, elbow));

    for (int below = arm->end; below != arm->middle; below = joints[below].parent) {
        int above = joints[below].parent;
        for (int i = joints[above].first_child; i != MOCAP_NONE; i = joints[i].next_sibling) {
            vec3 place = vec3_scale(vec3_sub(joints[i].place, elbow), 1 / length);
            double share = vec3_dot(place, arm->direction);
            if (joints[i].part == PART_OTHER && share > FIRST_TWIST_BONE && share < 1 &&
                hypot(place.y, place.z) < WIDEST_TWIST_BONE)
                linker->links[i] = (struct joint_link){LINK_TWISTS, model->middle, model->end,
                                                       share, .axis = {1, 0, 0}};
        }
        if (above != arm->middle && vec3_length(joints[below].bone) > 0)
            linker->links[above] = (struct joint_link){
                LINK_TWISTS, model->middle, model->end,
                vec3_length(vec3_sub(joints[above].place, elbow)) / length,
                .axis = vec3_scale(vec3_normalize(joints[below].bone), arm->direction.x)};
    }
}

static void link_role(const struct linker *linker, enum role role, int below)
{
    int joint = linker->target->figure.joints[role];

    if (joint != below && carries(linker->target, below, joint))
        link_joint(linker, joint, linker->source->figure.joints[role]);
}

static void link_limb(const struct linker *linker, int number)
{
    const struct humanoid *source = linker->source, *target = linker->target;
    const struct limb *limb = &target->limbs[number], *model = &source->limbs[number];
    int side = number % BOTH_SIDES;

    link_joint(linker, limb->root, model->root);
    link_path(linker, limb->root, limb->middle, model->root);
    link_joint(linker, limb->middle, model->middle);
    link_path(linker, limb->middle, limb->end, model->middle);
    if (limb->end == MOCAP_NONE || model->end == MOCAP_NONE)
        return;
    link_joint(linker, limb->end, model->end);
    if (number <= RIGHT_LEG) {
        link_role(linker, sided_role(ROLE_LEFT_TOE, side), limb->end);
        return;
    }
    link_twist_bones(linker, limb, model);
    for (int i = 0; i < FINGER_COUNT * FINGER_JOINTS; i++)
        link_role(linker, finger_role(side, i / FINGER_JOINTS, i % FINGER_JOINTS), limb->end);
}

static void link_trunk(const struct linker *linker)
{
    const struct humanoid *source = linker->source, *target = linker->target;

    for (int side = 0; side < BOTH_SIDES; side++) {
        int shoulder = target->limbs[LEFT_ARM + side].root;
        int clavicle = target->figure.joints[sided_role(ROLE_LEFT_CLAVICLE, side)];
        link_path(linker, target->root, target->limbs[side].root, source->hip_base);
        link_path(linker, chest_of(target), shoulder, chest_of(source));
        if (carries(target, clavicle, shoulder) && carries(target, chest_of(target), clavicle))
            link_path(linker, clavicle, shoulder,
                      source->joints[source->limbs[LEFT_ARM + side].root].parent);
    }
    link_chain(linker, target->spine, source->spine, source->hip_base);
    link_chain(linker, target->neck, source->neck, chest_of(source));
}

struct joint_link *link_by_role(const struct humanoid *source, const struct humanoid *target)
{
    struct linker linker = {source, target, new_links(target)};

    link_trunk(&linker);
    for (int i = 0; i < LIMB_COUNT; i++)
        link_limb(&linker, i);
    for (int i = 0; i < LIMB_COUNT; i++) {
        for (int joint = target->limbs[i].root; joint != target->root;) {
            linker.links[joint].trunk_share += i <= RIGHT_LEG ? -0.5 : 0.5;
            joint = target->joints[joint].parent;
            linker.links[joint].leans = true;
        }
    }
    return linker.links;
}
