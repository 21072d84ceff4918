/*
 * All evidence is a product of a joint's value and its partner's, axis by axis: negative where the
 * axis should change sign. A mirrored clip gives the same products, so mirroring twice cancels.
 */
#include "body/mirror-axes.h"

#include "body/stance.h"
#include "tool/children.h"
#include "tool/memory.h"
#include "tool/message.h"

/* How nearly a rig's offsets must be symmetric in X for that to settle all joints. */
#define SYMMETRIC 0.9

/* Against a joint's mean rotation, which scores 3 when it fits and -1 when half a turn off. */
#define BONE_WEIGHT 4.0
#define BREADTH_WEIGHT 8.0
#define USUAL_HABIT 0.1 /* for X, when nothing else tells */

/*
 * For doing as the parent does. A rig with offsets may change its ways at any joint. A tracker
 * keeps to one along a limb, and often has a hand the wrong way round.
 */
static const struct habit {
    double at_limb_start, elsewhere;
} rig_habit = {1, 2}, tracker_habit = {3, 5};

/* Sums over rows. The anchor is the parent, or for a body without one, the root. */
struct joint_study {
    int anchor;
    vec3 in_anchor, in_own; /* the direction from the anchor to it, in the frames of the two */
    mat3 rotation;          /* relative to the anchor */
    double bones, rotations;
    vec3 evidence;
};

/* Rigs side by side each have their own ways. */
struct subject {
    struct entity_list members;
    int root;
    bool has_pairs, has_question;
    double agreement, most, across; /* of the partners' offsets */
    vec3 breadth; /* the squares of the lines between partners, in the root's frame */
};

struct rig_study {
    const struct mocap_header *header;
    const struct side *sides;
    enum reflection *reflections;
    struct subject **figure_of; /* by entity */
    struct joint_study *joints;
    struct mocap_pose *poses;
    bool has_seen_figure;
};

static vec3 product(vec3 a, vec3 b)
{
    return (vec3){a.x * b.x, a.y * b.y, a.z * b.z};
}

static double fit(enum reflection reflection, vec3 evidence)
{
    vec3 signs = reflect_vector(reflection, evidence);
    return signs.x + signs.y + signs.z;
}

static bool has_bone(const struct rig_study *study, int entity)
{
    const struct mocap_entity *joint = &study->header->entities[entity];

    /* The End Sites that mocap-cat -e adds must not sway what the joints show without them. */
    return joint->parent != MOCAP_NONE && joint->has_offset &&
           entity != study->figure_of[entity]->root &&
           (joint->form || !study->header->entities[joint->parent].form);
}

/* A tree with a trunk is a figure. Loose limbs and bodies belong to their subject's first. */
static void find_subjects(struct rig_study *study)
{
    const struct mocap_header *header = study->header;
    const int *first_child = find_children(header, NULL).first_child;
    struct subject *figures = CLIP_NEW(struct subject, header->entity_count);
    struct mocap_index *subjects = pool_index(&clip_pool);

    for (int i = 0; i < header->entity_count; i++) {
        figures[i].root = MOCAP_NONE;
        if (header->entities[i].parent == MOCAP_NONE && first_child[i] != MOCAP_NONE &&
            study->sides[i].partner == i) {
            study->figure_of[i] = &figures[i];
            index_name(subjects, subject_of(header->entities[i].name), i);
        }
    }
    for (int n = 0; n < header->entity_count; n++) {
        int i = header->parents_first[n], parent = header->entities[i].parent;
        int first = study->sides[i].partner < i ? study->sides[i].partner : i;
        if (parent != MOCAP_NONE)
            study->figure_of[i] = study->figure_of[parent];
        else if (!study->figure_of[i])
            study->figure_of[i] =
                &figures[index_name(subjects, subject_of(header->entities[first].name), i)];
        struct entity_list *members = &study->figure_of[i]->members;
        members->entities =
            pool_grow(&clip_pool, members->entities, (size_t)members->count, sizeof(int));
        members->entities[members->count++] = i;
    }
    for (int i = 0; i < header->entity_count; i++)
        if (figures[i].members.count > 0)
            figures[i].root = root_among(header, figures[i].members);
}

static void study_offsets(struct rig_study *study, int entity)
{
    const struct mocap_entity *entities = study->header->entities;
    struct subject *figure = study->figure_of[entity];
    int partner = study->sides[entity].partner;
    vec3 own = entities[entity].offset, other = entities[partner].offset;

    figure->has_pairs |= partner != entity;
    figure->has_question |=
        (entities[entity].form || has_bone(study, entity)) && !study->reflections[entity];
    if (!has_bone(study, entity) || !has_bone(study, partner))
        return;
    figure->agreement += fit(REFLECT_X, product(own, other));
    figure->most += vec3_length(own) * vec3_length(other);
    figure->across += fabs(own.x - other.x);
}

/* Most BVH files need none: their rest pose faces along Z with the world's axes in every joint. */
static bool needs_poses(const struct subject *figure)
{
    bool is_symmetric_in_x = figure->across > 0 && figure->agreement > SYMMETRIC * figure->most;
    return figure->has_pairs && figure->has_question && !is_symmetric_in_x;
}

static void find_anchors(struct rig_study *study)
{
    const struct mocap_entity *entities = study->header->entities;

    for (int i = 0; i < study->header->entity_count; i++) {
        int root = study->figure_of[i]->root;
        bool is_loose = entities[i].parent == MOCAP_NONE && root != MOCAP_NONE &&
                        study->sides[root].partner == root;
        study->joints[i].anchor = is_loose ? root : entities[i].parent;
    }
    /* How a figure stands in the world says nothing of its rig. */
    for (int i = 0; i < study->header->entity_count; i++)
        for (int up = i; i == study->figure_of[i]->root && up != MOCAP_NONE;
             up = entities[up].parent)
            study->joints[up].anchor = MOCAP_NONE;
}

struct rig_study *begin_study(const struct mocap_header *header, const struct side *sides,
                              enum reflection *reflections)
{
    struct rig_study *study = CLIP_NEW(struct rig_study, 1);
    bool is_settled = true;

    *study = (struct rig_study){header, sides, reflections,
                                .figure_of = CLIP_NEW(struct subject *, header->entity_count)};
    find_subjects(study);
    for (int i = 0; i < header->entity_count; i++)
        study_offsets(study, i);
    for (int i = 0; i < header->entity_count; i++) {
        if (needs_poses(study->figure_of[i]))
            is_settled = false;
        else if (!reflections[i])
            reflections[i] = reflections[sides[i].partner] = REFLECT_X;
    }
    if (is_settled)
        return NULL;
    study->joints = CLIP_NEW(struct joint_study, header->entity_count);
    study->poses = CLIP_NEW(struct mocap_pose, header->entity_count);
    find_anchors(study);
    return study;
}

static void study_joint(struct joint_study *joint, struct mocap_pose relative)
{
    vec3 bone = vec3_normalize(relative.position);

    if (quat_is_missing(relative.rotation))
        return;
    mat3 m = quat_to_mat3(relative.rotation), sum = joint->rotation;
    joint->rotation = (mat3){vec3_add(sum.x, m.x), vec3_add(sum.y, m.y), vec3_add(sum.z, m.z)};
    joint->rotations++;
    if (vec3_length(relative.position) > 1e-4) {
        joint->in_anchor = vec3_add(joint->in_anchor, bone);
        joint->in_own = vec3_add(joint->in_own, mat3_apply(mat3_transpose(m), bone));
        joint->bones++;
    }
}

bool study_row(struct rig_study *study, const double *values)
{
    const struct mocap_pose *poses = study->poses;

    mocap_get_world_poses(study->header, values, study->poses);
    for (int i = 0; i < study->header->entity_count; i++) {
        struct joint_study *joint = &study->joints[i];
        struct subject *figure = study->figure_of[i];
        study->has_seen_figure |= needs_poses(figure) && (!quat_is_missing(poses[i].rotation) ||
                                                          !vec3_is_missing(poses[i].position));
        if (joint->anchor != MOCAP_NONE)
            study_joint(joint, mocap_pose_in_parent(poses[joint->anchor], poses[i]));
        if (figure->root == MOCAP_NONE || study->sides[i].partner <= i)
            continue;
        vec3 line =
            quat_rotate(quat_inverse(poses[figure->root].rotation),
                        vec3_sub(poses[i].position, poses[study->sides[i].partner].position));
        if (!vec3_is_missing(line))
            figure->breadth = vec3_add(figure->breadth, product(line, line));
    }
    return study->has_seen_figure;
}

static void add_evidence(struct joint_study *joint, vec3 own, vec3 other, double weight)
{
    vec3 evidence = vec3_scale(product(own, other), weight);

    if (isfinite(evidence.x + evidence.y + evidence.z))
        joint->evidence = vec3_add(joint->evidence, evidence);
}

/* A bone is fixed in the frame at its start or in that at its end, as the rig has it. */
static void weigh_bone(struct rig_study *study, int entity)
{
    int partner = study->sides[entity].partner;
    const struct mocap_entity *entities = study->header->entities;
    struct joint_study *own = &study->joints[entity], *other = &study->joints[partner];
    double weight = BONE_WEIGHT / (own->bones * other->bones);

    if (own->anchor == MOCAP_NONE || other->anchor != study->sides[own->anchor].partner)
        return;
    struct joint_study *anchor = &study->joints[own->anchor];
    if (has_bone(study, entity) && has_bone(study, partner)) {
        add_evidence(anchor, vec3_normalize(entities[entity].offset),
                     vec3_normalize(entities[partner].offset), BONE_WEIGHT);
    } else if (entities[entity].parent != MOCAP_NONE) {
        add_evidence(anchor, own->in_anchor, other->in_anchor, weight);
        add_evidence(own, own->in_own, other->in_own, weight);
    }
}

/* Both sides of a body are, on the whole, posed alike. That tells the turn about a lone bone. */
static void weigh_rotation(struct rig_study *study, int entity, enum reflection above)
{
    struct joint_study *own = &study->joints[entity];
    const struct joint_study *other = &study->joints[study->sides[entity].partner];
    vec3 agreement = {fit(above, product(own->rotation.x, other->rotation.x)),
                      fit(above, product(own->rotation.y, other->rotation.y)),
                      fit(above, product(own->rotation.z, other->rotation.z))};

    add_evidence(own, agreement, (vec3){1, 1, 1}, 1 / (own->rotations * other->rotations));
}

static void decide(struct rig_study *study, int entity)
{
    struct joint_study *joint = &study->joints[entity];
    int anchor = joint->anchor, partner = study->sides[entity].partner;
    enum reflection above = anchor == MOCAP_NONE ? REFLECT_UNKNOWN : study->reflections[anchor];
    enum reflection best = REFLECT_X;
    double scores[REFLECT_XYZ + 1] = {[REFLECT_X] = USUAL_HABIT};

    if (above) {
        bool starts_limb = partner != entity && study->sides[anchor].partner == anchor;
        struct habit habit = has_bone(study, entity) ? rig_habit : tracker_habit;
        weigh_rotation(study, entity, above);
        scores[above] += starts_limb ? habit.at_limb_start : habit.elsewhere;
    }
    for (enum reflection candidate = REFLECT_X; candidate <= REFLECT_XYZ; candidate++) {
        scores[candidate] += fit(candidate, joint->evidence);
        /* What is its own partner has a plane of symmetry. */
        if (scores[candidate] > scores[best] && (candidate != REFLECT_XYZ || partner != entity))
            best = candidate;
    }
    study->reflections[entity] = study->reflections[partner] = best;
}

static void decide_root(struct rig_study *study, int root)
{
    vec3 breadth = study->figure_of[root]->breadth;

    add_evidence(&study->joints[root], breadth, (vec3){-1, -1, -1},
                 BREADTH_WEIGHT / (breadth.x + breadth.y + breadth.z));
    if (study->has_seen_figure && vec3_length(study->joints[root].evidence) == 0)
        warn_once(
            "no positions or offsets show which axis of '%s' points sideways, so X is "
            "taken; mirror before dropping positions, or state the axes with -m",
            study->header->entities[root].name);
    decide(study, root);
}

void finish_study(struct rig_study *study)
{
    const struct mocap_header *header = study->header;

    for (int i = 0; i < header->entity_count; i++)
        weigh_bone(study, i);
    for (int i = 0; i < header->entity_count; i++)
        if (i == study->figure_of[i]->root && !study->reflections[i])
            decide_root(study, i);
    for (int i = 0; i < header->entity_count; i++)
        if (!study->reflections[header->parents_first[i]])
            decide(study, header->parents_first[i]);
}
