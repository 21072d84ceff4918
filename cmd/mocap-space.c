/* Poses relative to the parent joint, or in the world. */
#include "tool/tool.h"

static const struct program program = {
    .name = "mocap-space",
    .options = "t:",
    .usage =
        "[-t local|world] [file ...]\n"
        "Put a frame stream's poses in the world, or make them relative to the parent joint.\n"
        "  -t SPACE    local or world (the default)\n"};

/* The rates of change of a pose, in the frame that the pose is in. */
struct twist {
    vec3 linear, angular;
};

static bool wants_local;

static const struct mocap_header *in;
static struct mocap_header *out;
static bool converts, has_twists, has_warned;
static struct mocap_pose *poses, *world_poses;
static struct twist *world_twists;
static struct mocap_trail *trails;
static double *values;

static bool has(const struct mocap_entity *entity, enum mocap_field first)
{
    return mocap_vector_size(entity, first) == 3;
}

static void require_twist(const struct mocap_entity *joint)
{
    const struct mocap_entity *parent = &in->entities[joint->parent];

    require_whole_vector(joint, MOCAP_VX);
    require_whole_vector(joint, MOCAP_WX);
    if (!parent->form || !has(parent, MOCAP_WX) ||
        (has(joint, MOCAP_VX) && !(has(parent, MOCAP_VX) && joint->has_position)))
        die_here(
            "the velocities of '%s' cannot change space without its pose and the pose and "
            "velocities of '%s'; put mocap-space before mocap-derive",
            joint->name, parent->name);
    has_twists = true;
}

/* Which joints have a local rotation alone, and offsets or positions all the way to a root. */
static bool *find_placed_by_offset(void)
{
    bool *has_place = CLIP_NEW(bool, in->entity_count);
    bool *by_offset = CLIP_NEW(bool, in->entity_count);

    for (int n = 0; in->is_local && n < in->entity_count; n++) {
        int i = in->parents_first[n];
        const struct mocap_entity *joint = &in->entities[i];
        bool is_root = joint->parent == MOCAP_NONE;
        has_place[i] =
            is_root || (has_place[joint->parent] && (joint->has_position || joint->has_offset));
        if (is_root)
            continue;
        by_offset[i] = has_place[i] && joint->form && !joint->has_position;
        /* The way back needs the parent's position, even if that is a root that never moves. */
        if (has_place[i] && (by_offset[i] || joint->has_position))
            by_offset[joint->parent] = !in->entities[joint->parent].has_position;
        if (by_offset[i] && joint->is_free)
            warn_once("'%s' is free but has no position, so it is put at its offset", joint->name);
    }
    return by_offset;
}

static void plan_columns(void)
{
    const bool *by_offset = find_placed_by_offset();

    for (int i = 0; i < in->column_count; i++) {
        const struct mocap_column *column = &in->columns[i];
        if (by_offset[column->entity] && !out->entities[column->entity].has_position)
            mocap_add_position(out, column->entity);
        int copy = mocap_copy_column(out, column->entity, in, i);
        if (in->entities[column->entity].parent != MOCAP_NONE &&
            (column->kind & (MOCAP_POS | MOCAP_ROT | MOCAP_VEL)))
            out->columns[copy].origin = MOCAP_NONE;
    }
}

static void begin_clip(const struct mocap_header *header)
{
    in = header;
    converts = in->is_local != wants_local;
    out = converts ? header_without_columns(in) : header_with_columns(in);
    out->is_local = wants_local;
    has_twists = false;
    if (converts) {
        refuse_scores_of(in, MOCAP_VEL);
        require_other_space(in);
        for (int i = 0; i < in->entity_count; i++)
            if ((in->entities[i].kinds & MOCAP_VEL) && in->entities[i].parent != MOCAP_NONE)
                require_twist(&in->entities[i]);
        plan_columns();
    }
    poses = CLIP_NEW(struct mocap_pose, in->entity_count);
    world_poses = CLIP_NEW(struct mocap_pose, in->entity_count);
    world_twists = CLIP_NEW(struct twist, in->entity_count);
    trails = CLIP_NEW(struct mocap_trail, in->entity_count);
    values = CLIP_NEW(double, out->column_count);
    emit_header(out);
}

static void convert_pose(int entity)
{
    int parent = in->entities[entity].parent;
    const struct mocap_entity *joint = &out->entities[entity];
    struct mocap_pose given = poses[entity], pose = given;

    if (parent != MOCAP_NONE)
        pose = wants_local ? mocap_pose_in_parent(world_poses[parent], given)
                           : mocap_pose_in_world(world_poses[parent], given);
    world_poses[entity] = wants_local ? given : pose;
    poses[entity] = pose;
    if (joint->has_position && vec3_is_missing(pose.position) && !has_warned &&
        !vec3_is_missing(given.position)) {
        warn_here("'%s' is lost where the pose above it is missing; mocap-fill can close gaps",
                  joint->name);
        has_warned = true;
    }
}

static vec3 vector_or_missing(int entity, enum mocap_field first, const double *input)
{
    const struct mocap_entity *joint = &in->entities[entity];
    return has(joint, first) ? mocap_get_vector(joint, first, input) : VEC3_MISSING;
}

/* A world velocity is what the parent's motion carries along, plus the local one, turned. */
static vec3 convert_velocity(vec3 given, vec3 carried, quat parent)
{
    return wants_local ? quat_rotate(quat_inverse(parent), vec3_sub(given, carried))
                       : vec3_add(carried, quat_rotate(parent, given));
}

static void convert_twist(int entity, const double *input)
{
    const struct mocap_entity *joint = &out->entities[entity];
    struct twist given = {vector_or_missing(entity, MOCAP_VX, input),
                          vector_or_missing(entity, MOCAP_WX, input)};

    world_twists[entity] = given;
    if (joint->parent == MOCAP_NONE)
        return;
    struct mocap_pose parent = world_poses[joint->parent];
    struct twist above = world_twists[joint->parent];
    vec3 lever = vec3_sub(world_poses[entity].position, parent.position);
    vec3 carried = vec3_add(above.linear, vec3_cross(above.angular, lever));
    struct twist twist = {convert_velocity(given.linear, carried, parent.rotation),
                          convert_velocity(given.angular, above.angular, parent.rotation)};
    if (!wants_local)
        world_twists[entity] = twist;
    if (has(joint, MOCAP_VX))
        mocap_put_vector(joint, MOCAP_VX, twist.linear, values);
    if (has(joint, MOCAP_WX))
        mocap_put_vector(joint, MOCAP_WX, twist.angular, values);
}

static void take_frame(struct mocap_frame *frame)
{
    if (converts) {
        const double *input = mocap_values(frame);
        mocap_get_poses(in, input, poses);
        for (int i = 0; i < in->entity_count; i++)
            convert_pose(in->parents_first[i]);
        mocap_put_poses(out, poses, trails, values);
        for (int i = 0; has_twists && i < in->entity_count; i++)
            convert_twist(in->parents_first[i], input);
    }
    emit_mixed(frame->time, values, frame);
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    while (next_option())
        wants_local = word_argument("local|world") == 0;
    return run_filter(&(struct filter){.begin_clip = begin_clip, .take_frame = take_frame});
}
