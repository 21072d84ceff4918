#include "body/rig.h"

#include "body/roles.h"
#include "geometry/box.h"
#include "geometry/rotation-fit.h"
#include "signal/subsample.h"
#include "tool/children.h"
#include "tool/message.h"
#include "tool/require.h"
#include "tool/spool.h"

#include <string.h>

/* Lengths are in metres. */
#define FARTHEST 1e9
#define RIGID_TOLERANCE 2e-5 /* the error left is at most twice this: see find_moving_joints */
#define ROUNDING_PER_METRE 5e-6
#define STEADY_COSINE 0.996 /* a bone that strays by 5° on average is not led by its parent */
#define LEAST_TRAVEL 0.05

/* Where a joint has been, as seen from its parent. */
struct bone_survey {
    vec3 first;         /* in the world's axes */
    vec3 direction_sum; /* of unit vectors in the parent's axes */
    int64_t direction_count;
    struct box range;    /* in the parent's axes, if it has any */
    bool carries_pelvis; /* or is that */
    struct subsample lengths;
};

static const struct mocap_pose origin = {.rotation = {1, 0, 0, 0}};

static bool is_jointed(const struct mocap_entity *entity)
{
    return entity->is_joint || entity->form;
}

static void require_within_reach(const struct mocap_entity *entity, vec3 v)
{
    if (fabs(v.x) > FARTHEST || fabs(v.y) > FARTHEST || fabs(v.z) > FARTHEST)
        die_here("a coordinate of '%s' is past the limit of %g m", entity->name, FARTHEST);
}

static bool is_joint_or_marker(const struct mocap_entity *entity)
{
    return is_jointed(entity) || entity->has_position;
}

/* Adds the entity, its later siblings and all below them. Returns the first one's number. */
static int add_joints(struct rig *rig, struct children children, int entity, int parent, int depth)
{
    int first = entity == MOCAP_NONE ? MOCAP_NONE : rig->joint_count;

    for (; entity != MOCAP_NONE; entity = children.next_sibling[entity]) {
        int number = rig->joint_count++;
        struct rig_joint *joint = &rig->joints[number];
        *joint = (struct rig_joint){&rig->header->entities[entity], parent, .depth = depth};
        joint->offset = joint->entity->offset;
        require_within_reach(joint->entity, joint->entity->offset);
        require_within_reach(joint->entity, joint->entity->tip);
        joint->first_child =
            add_joints(rig, children, children.first_child[entity], number, depth + 1);
        joint->next_sibling =
            children.next_sibling[entity] == MOCAP_NONE ? MOCAP_NONE : rig->joint_count;
        rig->root_count += parent == MOCAP_NONE;
    }
    return first;
}

static void warn_of_lost_columns(const struct rig *rig, const char *format)
{
    const struct mocap_header *header = rig->header;
    const char *example = NULL;
    int count = 0;

    for (int i = header->column_count - 1; i >= 0; i--) {
        const struct mocap_column *column = &header->columns[i];
        if (column->kind & (MOCAP_POS | MOCAP_ROT) &&
            (rig->options.takes_markers || is_jointed(&header->entities[column->entity])))
            continue;
        example = column->name;
        count++;
    }
    if (count > 0)
        warn_once("%s cannot hold %d of the columns, such as %s, which are left out", format, count,
                  example);
}

/* A root with an offset has been declared one. */
static void warn_of_missing_hierarchy(const struct mocap_header *header)
{
    int loose = 0;

    for (int i = 0; i < header->entity_count; i++) {
        if (header->entities[i].parent != MOCAP_NONE)
            return;
        loose += header->entities[i].form && !header->entities[i].has_offset;
    }
    if (loose > 1)
        warn_once(
            "the stream has no hierarchy, so its %d joints are not linked to each other; "
            "mocap-cat -s FILE gives them a skeleton",
            loose);
}

/* A giant's rounded rotations move its joints by more. */
static void set_tolerances(struct rig *rig)
{
    struct rig_joint *end = rig->joints + rig->joint_count;

    for (struct rig_joint *joint = rig->joints; joint < end; joint++)
        joint->tolerance = joint->parent == MOCAP_NONE
                               ? 0
                               : rig->joints[joint->parent].tolerance +
                                     ROUNDING_PER_METRE * vec3_length(joint->offset);
    for (struct rig_joint *joint = rig->joints; joint < end; joint++)
        joint->tolerance = fmax(joint->tolerance, RIGID_TOLERANCE);
}

static size_t size_of_poses(const struct rig *rig)
{
    return (size_t)rig->joint_count * sizeof *rig->given;
}

/* Of what is no person, the first joint that branches. */
static int find_pelvis(const struct rig *rig)
{
    int pelvis = find_figure(rig->header, NULL).joints[ROLE_PELVIS], fork = 0;

    for (int i = 0; i < rig->joint_count; i++)
        if (rig->joints[i].entity - rig->header->entities == pelvis)
            return i;
    while (rig->joints[fork].first_child != MOCAP_NONE) {
        if (rig->joints[rig->joints[fork].first_child].next_sibling != MOCAP_NONE)
            return fork;
        fork = rig->joints[fork].first_child;
    }
    return MOCAP_NONE;
}

struct rig *rig_begin(const struct mocap_header *header, struct rig_options options,
                      const char *format)
{
    struct rig *rig = CLIP_NEW(struct rig, 1);
    bool has_joints = false, has_poses = false;

    refuse_scores_of(header, MOCAP_POS | MOCAP_ROT);
    require_world_poses(header);
    for (int i = 0; i < header->entity_count; i++) {
        has_joints |= is_jointed(&header->entities[i]);
        has_poses |= header->entities[i].has_position || header->entities[i].form;
    }
    if (!has_poses) {
        refuse_scores(header);
        die_here("the stream has no positions and no rotations, and %s holds nothing else", format);
    }
    options.takes_markers |= !has_joints;
    *rig =
        (struct rig){header, options, .joints = CLIP_NEW(struct rig_joint, header->entity_count)};
    struct children children =
        find_children(header, options.takes_markers ? is_joint_or_marker : is_jointed);
    add_joints(rig, children, children.first_root, MOCAP_NONE, 0);
    rig->given = CLIP_NEW(struct mocap_pose, rig->joint_count);
    rig->entity_poses = CLIP_NEW(struct mocap_pose, header->entity_count);
    rig->surveys = CLIP_NEW(struct bone_survey, rig->joint_count);
    rig->record = CLIP_NEW(char, size_of_poses(rig));
    for (int i = 0; i < rig->joint_count; i++)
        rig->surveys[i] = (struct bone_survey){
            .range = EMPTY_BOX, .lengths.capacity = rig->joint_count <= 256 ? 1024 : 32};
    for (int i = options.is_rigid ? find_pelvis(rig) : MOCAP_NONE; i != MOCAP_NONE;
         i = rig->joints[i].parent)
        rig->surveys[i].carries_pelvis = true;
    set_tolerances(rig);
    rig->spool = spool_open(&clip_pool);
    warn_of_missing_hierarchy(header);
    warn_of_lost_columns(rig, format);
    warn_of_lost_notes(header, format);
    return rig;
}

static void survey_bone(struct bone_survey *survey, struct mocap_pose parent, vec3 position)
{
    vec3 bone = vec3_sub(position, parent.position);
    double length = vec3_length(bone);

    if (isnan(length))
        return;
    if (survey->lengths.count == 0)
        survey->first = bone;
    if (survey->carries_pelvis)
        survey->range =
            box_with(survey->range, quat_is_missing(parent.rotation)
                                        ? bone
                                        : quat_rotate(quat_inverse(parent.rotation), bone));
    if (subsample_wants(&survey->lengths))
        subsample_keep(&survey->lengths, length);
    if (length > RIGID_TOLERANCE && !quat_is_missing(parent.rotation)) {
        vec3 direction = quat_rotate(quat_inverse(parent.rotation), vec3_scale(bone, 1 / length));
        survey->direction_sum = vec3_add(survey->direction_sum, direction);
        survey->direction_count++;
    }
}

static bool is_in_place(const struct rig_joint *joint, vec3 position)
{
    vec3 error = vec3_sub(joint->world.position, position);

    return !(vec3_dot(error, error) > joint->tolerance * joint->tolerance);
}

static bool is_loose(const struct rig_joint *joint)
{
    return joint->parent == MOCAP_NONE || joint->entity->is_free;
}

/*
 * Stores the frame as local rotations and the places of the loose joints, if those and the offsets
 * give all its positions. In most streams they always do, which spares two passes over the clip.
 */
static bool store_short_frame(struct rig *rig)
{
    char *end = rig->record;

    for (int i = 0; i < rig->joint_count; i++) {
        struct rig_joint *joint = &rig->joints[i];
        bool is_root = joint->parent == MOCAP_NONE;
        if (joint->has_gap || !joint->has_rotation || !(is_root || joint->entity->has_offset) ||
            (!joint->has_position && (is_loose(joint) || joint->entity->has_position)))
            return false;
        const struct mocap_pose *parent = is_root ? &origin : &rig->joints[joint->parent].world;
        quat back = quat_inverse(parent->rotation), turn = quat_mul(back, rig->given[i].rotation);
        memcpy(end, &turn, sizeof turn);
        end += sizeof turn;
        joint->world = rig->given[i];
        if (is_loose(joint)) {
            vec3 place = quat_rotate(back, vec3_sub(joint->world.position, parent->position));
            memcpy(end, &place, sizeof place);
            end += sizeof place;
            continue;
        }
        joint->world.position =
            vec3_add(parent->position, quat_rotate(parent->rotation, joint->offset));
        if (!is_in_place(joint, rig->given[i].position))
            return false;
    }
    rig->short_size = (size_t)(end - rig->record);
    spool_append(rig->spool, rig->record, rig->short_size);
    return true;
}

static bool fits_offsets(const struct rig *rig)
{
    return rig->short_frames == rig->frame_count && !rig->options.is_rigid;
}

static struct mocap_pose stream_pose(const struct rig *rig, int number)
{
    return rig->entity_poses[rig->joints[number].entity - rig->header->entities];
}

void rig_add_frame(struct rig *rig, struct mocap_frame *frame)
{
    mocap_get_world_poses(rig->header, mocap_values(frame), rig->entity_poses);
    for (int i = 0; i < rig->joint_count; i++) {
        struct rig_joint *joint = &rig->joints[i];
        struct mocap_pose *pose = &rig->given[i];
        *pose = stream_pose(rig, i);
        if (!joint->entity->has_position)
            pose->position = VEC3_MISSING;
        require_within_reach(joint->entity, pose->position);

        bool is_placed = !vec3_is_missing(pose->position);
        bool is_turned = !quat_is_missing(pose->rotation);
        joint->has_gap |= rig->frame_count > 0 &&
                          (is_placed != joint->has_position || is_turned != joint->has_rotation);
        joint->has_position |= is_placed;
        joint->has_rotation |= is_turned;
        if (joint->parent == MOCAP_NONE)
            survey_bone(&rig->surveys[i], origin, pose->position);
        else if (rig->options.is_rigid || !joint->entity->has_offset)
            survey_bone(&rig->surveys[i], stream_pose(rig, joint->parent), pose->position);
    }
    spool_append(rig->spool, &frame->time, sizeof frame->time);
    if (fits_offsets(rig) && store_short_frame(rig))
        rig->short_frames++;
    else
        spool_append(rig->spool, rig->given, size_of_poses(rig));
    if (rig->frame_count++ == 0)
        rig->first_time = frame->time;
    rig->last_time = frame->time;
}

static quat aim_at_children(const struct rig *rig, int number, quat start)
{
    struct rotation_fit aim = {0};

    for (int child = rig->joints[number].first_child; child != MOCAP_NONE;
         child = rig->joints[child].next_sibling) {
        vec3 bone = vec3_sub(rig->given[child].position, rig->given[number].position);
        add_vector_pair(&aim, rig->joints[child].offset, quat_rotate(quat_inverse(start), bone));
    }
    return quat_mul(start, fitted_rotation(&aim));
}

/* From where the parent has been put, so that no error is handed down past a moving joint. */
static void pose_joint(struct rig *rig, int number)
{
    struct rig_joint *joint = &rig->joints[number];
    struct mocap_pose given = rig->given[number];
    struct mocap_pose parent =
        joint->parent == MOCAP_NONE ? origin : rig->joints[joint->parent].world;
    quat back = quat_inverse(parent.rotation), rotation = given.rotation;

    if (joint->moves && !vec3_is_missing(given.position))
        joint->local.position = quat_rotate(back, vec3_sub(given.position, parent.position));
    if (!joint->has_rotation)
        rotation = parent.rotation;
    else if (quat_is_missing(rotation))
        rotation = quat_normalize(quat_mul(parent.rotation, joint->local.rotation));
    if (joint->is_aimed)
        rotation = aim_at_children(rig, number, rotation);
    joint->local.rotation = quat_mul(back, rotation);
    joint->world = (struct mocap_pose){
        vec3_add(parent.position, quat_rotate(parent.rotation, joint->local.position)), rotation};
}

static void load_short_frame(struct rig *rig, uint64_t start)
{
    const char *next = rig->record;

    spool_read(rig->spool, start, rig->record, rig->short_size);
    for (struct rig_joint *joint = rig->joints; joint < rig->joints + rig->joint_count; joint++) {
        memcpy(&joint->local.rotation, next, sizeof(quat));
        next += sizeof(quat);
        if (is_loose(joint)) {
            memcpy(&joint->local.position, next, sizeof(vec3));
            next += sizeof(vec3);
        }
    }
}

/* A short frame goes straight to the joints, and any other to `given`. */
static double load_frame(struct rig *rig, int64_t frame)
{
    double time;
    uint64_t shorts = (uint64_t)(frame < rig->short_frames ? frame : rig->short_frames);
    uint64_t start = (uint64_t)frame * sizeof time + shorts * rig->short_size +
                     ((uint64_t)frame - shorts) * size_of_poses(rig);

    for (int i = 0; frame == 0 && i < rig->joint_count; i++) {
        struct rig_joint *joint = &rig->joints[i];
        bool starts_where_seen = joint->parent == MOCAP_NONE && joint->has_position;
        joint->local = (struct mocap_pose){
            starts_where_seen ? rig->surveys[i].first : joint->offset, QUAT_IDENTITY};
    }
    spool_read(rig->spool, start, &time, sizeof time);
    if (frame < rig->short_frames)
        load_short_frame(rig, start + sizeof time);
    else
        spool_read(rig->spool, start + sizeof time, rig->given, size_of_poses(rig));
    return time;
}

double rig_pose(struct rig *rig, int64_t frame)
{
    double time = load_frame(rig, frame);

    for (int i = 0; i < rig->joint_count; i++) {
        if (frame >= rig->short_frames)
            pose_joint(rig, i);
        rig->joints[i].is_lost = frame >= rig->short_frames &&
                                 rig->joints[i].entity->has_position &&
                                 vec3_is_missing(rig->given[i].position);
    }
    return time;
}

/* Below a parent without a rotation, the first frame serves as the rest pose. */
static vec3 typical_offset(const struct rig_joint *joint, struct bone_survey *survey)
{
    const vec3 directions[] = {survey->direction_sum, joint->entity->offset, survey->first};

    for (size_t i = 0; i < COUNT_OF(directions); i++)
        if (vec3_length(directions[i]) > 0)
            return vec3_scale(vec3_normalize(directions[i]), subsample_median(&survey->lengths));
    return VEC3_ZERO;
}

/* Below a dummy root that does not follow it. */
static bool is_travelling_hips(const struct rig *rig, int number)
{
    return longest_side(rig->surveys[number].range) >= LEAST_TRAVEL;
}

/* Whether it has bones, and its rotation leads none of them. */
static bool lets_bones_stray(const struct rig *rig, const struct rig_joint *joint)
{
    bool has_bone = false;

    for (int i = joint->first_child; i != MOCAP_NONE; i = rig->joints[i].next_sibling) {
        const struct bone_survey *survey = &rig->surveys[i];
        if (survey->direction_count == 0 || is_travelling_hips(rig, i))
            continue;
        if (vec3_length(survey->direction_sum) > STEADY_COSINE * (double)survey->direction_count)
            return false;
        has_bone = true;
    }
    return has_bone;
}

static void plan_joint(struct rig *rig, int number)
{
    struct rig_joint *joint = &rig->joints[number];
    struct bone_survey *survey = &rig->surveys[number];

    joint->offset = joint->parent != MOCAP_NONE && survey->lengths.count > 0
                        ? typical_offset(joint, survey)
                        : joint->entity->offset;
    joint->is_aimed = joint->has_rotation ? rig->options.is_rigid && lets_bones_stray(rig, joint)
                                          : joint->first_child != MOCAP_NONE;
    if (joint->parent == MOCAP_NONE) {
        joint->moves = true;
    } else if (!rig->options.is_rigid) {
        joint->moves = joint->entity->is_free || rig->joints[joint->parent].has_gap;
    } else if (is_travelling_hips(rig, number)) {
        joint->moves = true;
        warn_once("'%s' travels with respect to the root, so it is not made rigid",
                  joint->entity->name);
    }
}

/*
 * Frees each joint that its offset would put in a wrong place. Earlier frames are not tried again:
 * there, its descendants shift by no more than its own error, which was within the tolerance.
 */
static void find_moving_joints(struct rig *rig)
{
    set_tolerances(rig);
    for (int64_t frame = 0; frame < rig->frame_count; frame++) {
        load_frame(rig, frame);
        for (int i = 0; frame >= rig->short_frames && i < rig->joint_count; i++) {
            pose_joint(rig, i);
            if (!is_in_place(&rig->joints[i], rig->given[i].position)) {
                rig->joints[i].moves = true;
                pose_joint(rig, i);
            }
        }
    }
}

static void warn_of_guesses(const struct rig_joint *joint)
{
    const struct mocap_entity *entity = joint->entity;

    if (!entity->has_position && !entity->has_offset && joint->parent != MOCAP_NONE)
        warn_once("'%s' has no position and no offset; such joints are put where their parent is",
                  entity->name);
    else if (!joint->has_rotation && (entity->form || joint->is_aimed))
        warn_once(
            "'%s' has no rotation in any frame; such joints point at their children, "
            "and their twist is a guess",
            entity->name);
}

void rig_finish(struct rig *rig)
{
    for (int i = 0; i < rig->joint_count; i++) {
        plan_joint(rig, i);
        if (rig->frame_count > 0)
            warn_of_guesses(&rig->joints[i]);
    }
    if (!rig->options.is_rigid && !fits_offsets(rig))
        find_moving_joints(rig);
}
