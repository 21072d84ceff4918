/* Keep some joints, kinds, rows or times. */
#include "tool/excerpt.h"
#include "tool/tool.h"

static const struct program program = {
    .name = "mocap-select",
    .options = "c:f:j:t:x:",
    .usage =
        "[-j names] [-x names] [-c kinds] [-f rows] [-t seconds] [file ...]\n"
        "Keep some of a frame stream's joints, kinds of column, rows or times.\n"
        "  -j NAMES    keep these, in this order: globs with commas between them\n"
        "  -x NAMES    drop these\n"
        "  -c KINDS    keep these of pos,rot,conf,vel,force,scalar\n"
        "  -f FROM:TO  keep these rows, from 1, both included\n"
        "  -t FROM:TO  keep these seconds, the end excluded\n"};

/* Those that are relative to the parent in local space. */
enum { MOVING_KINDS = MOCAP_POS | MOCAP_ROT | MOCAP_VEL };

static struct choice choice = CHOICE_OF_ALL;

static const struct mocap_header *in;
static struct mocap_header *out;
static struct excerpt excerpt;
static int *kept_as;             /* each input entity's number in the output, or MOCAP_NONE */
static struct entity_list moved; /* in local space, those that have lost their parent */
static struct mocap_pose *poses;
static struct mocap_trail *trails;
static double *values;

/* Hangs the joint from its nearest kept ancestor, across the rest pose of those between. */
static void hang_joint(int entity)
{
    struct mocap_entity *joint = &out->entities[kept_as[entity]];
    int up = joint->parent;

    for (; up != MOCAP_NONE && kept_as[up] == MOCAP_NONE; up = in->entities[up].parent) {
        const struct mocap_entity *dropped = &in->entities[up];
        /* A dropped joint swings whatever is not at its centre. */
        joint->is_free |= dropped->is_free || !joint->has_offset || vec3_length(joint->offset) > 0;
        joint->has_offset &= dropped->has_offset;
        joint->offset = vec3_add(joint->offset, dropped->offset);
    }
    if (up == MOCAP_NONE && joint->parent != MOCAP_NONE)
        joint->is_free = false;
    joint->parent = up == MOCAP_NONE ? MOCAP_NONE : kept_as[up];
}

static bool has_lost_parent(int entity)
{
    int parent = in->entities[entity].parent;
    return in->is_local && parent != MOCAP_NONE && kept_as[parent] == MOCAP_NONE;
}

static void plan_move(int entity)
{
    const struct mocap_entity *joint = &out->entities[kept_as[entity]];
    bool stays_at_offset = joint->parent != MOCAP_NONE && !joint->is_free;

    if (!(joint->kinds & MOVING_KINDS))
        return;
    if (joint->kinds & MOCAP_VEL)
        die_here(
            "the velocities of '%s' are relative to a parent that is dropped; "
            "select before mocap-derive, or drop them with -c",
            joint->name);
    if (!(joint->kinds & MOCAP_POS) && (choice.kinds & MOCAP_POS) && !stays_at_offset &&
        in->entities[entity].has_offset)
        mocap_add_position(out, kept_as[entity]);
    require_whole_vector(&in->entities[entity], MOCAP_PX);
    require_whole_rotation(&in->entities[entity]);
    for (int up = entity; has_lost_parent(up); up = in->entities[up].parent)
        require_carrier(in, in->entities[up].parent, joint);
    for (enum mocap_field field = MOCAP_PX; field <= MOCAP_R33; field++)
        if (joint->column[field] != MOCAP_NONE)
            out->columns[joint->column[field]].origin = MOCAP_NONE;
    moved.entities[moved.count++] = entity;
    if (joint->parent == MOCAP_NONE && !(choice.kinds & MOCAP_POS))
        warn_once(
            "'%.200s' has lost all its ancestors, so its rotation is now in the world; for the "
            "joint's own angles keep '%.200s' too",
            joint->name, in->entities[in->entities[entity].parent].name);
}

/* In the order of -j, and otherwise as they were. */
static void copy_columns(struct entity_list chosen)
{
    int *next = CLIP_NEW(int, in->column_count), *first = CLIP_NEW(int, chosen.count + 1);

    for (int list = 0; list <= chosen.count; list++)
        first[list] = MOCAP_NONE;
    for (int i = in->column_count - 1; i >= 0; i--) {
        int entity = kept_as[in->columns[i].entity], list = choice.kept.count > 0 ? entity : 0;
        if (entity != MOCAP_NONE && (in->columns[i].kind & choice.kinds)) {
            next[i] = first[list];
            first[list] = i;
        }
    }
    for (int list = 0; list < chosen.count; list++)
        for (int i = first[list]; i != MOCAP_NONE; i = next[i])
            mocap_copy_column(out, kept_as[in->columns[i].entity], in, i);
    if (out->column_count == 0 && in->column_count > 0)
        die_of_empty_choice(in);
}

static void begin_clip(const struct mocap_header *header)
{
    in = header;
    out = pool_header(&clip_pool);
    mocap_copy_preamble(out, in);
    if (choice.kept.count > 0 || choice.kinds != MOCAP_ALL_KINDS)
        remove_meta(out, UNREAD_GROUP_KEY);

    struct entity_list chosen = choose_entities(&choice, in);
    kept_as = CLIP_NEW(int, in->entity_count);
    for (int i = 0; i < in->entity_count; i++)
        kept_as[i] = MOCAP_NONE;
    for (int i = 0; i < chosen.count; i++) {
        const struct mocap_entity *entity = &in->entities[chosen.entities[i]];
        kept_as[chosen.entities[i]] = mocap_copy_entity(out, entity, entity->name);
    }
    copy_columns(chosen);
    moved = (struct entity_list){CLIP_NEW(int, chosen.count), 0};
    bool has_scores = in->is_local && find_score(in, MOVING_KINDS);
    for (int i = 0; i < chosen.count; i++) {
        hang_joint(chosen.entities[i]);
        if (!has_lost_parent(chosen.entities[i]))
            continue;
        if (has_scores)
            refuse_scores_of(in, MOVING_KINDS);
        plan_move(chosen.entities[i]);
    }
    poses = CLIP_NEW(struct mocap_pose, in->entity_count);
    trails = CLIP_NEW(struct mocap_trail, moved.count);
    values = CLIP_NEW(double, out->column_count);
    excerpt = begin_excerpt(&choice, out);
    emit_excerpt_header(&excerpt);
}

static void take_frame(struct mocap_frame *frame)
{
    if (!excerpt_takes(&excerpt, frame->time))
        return;
    if (moved.count > 0)
        mocap_get_poses(in, mocap_values(frame), poses);
    for (int i = 0; i < moved.count; i++) {
        int entity = moved.entities[i];
        const struct mocap_entity *joint = &out->entities[kept_as[entity]];
        struct mocap_pose pose = poses[entity];
        for (int up = in->entities[entity].parent; up != MOCAP_NONE && kept_as[up] == MOCAP_NONE;
             up = in->entities[up].parent)
            pose = mocap_pose_in_world(poses[up], pose);
        if (joint->has_position)
            mocap_put_vector(joint, MOCAP_PX, pose.position, values);
        mocap_put_rotation(joint, pose.rotation, &trails[i], values);
    }
    emit_mixed(frame->time, values, frame);
}

static void end_clip(void)
{
    end_excerpt(&excerpt);
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());)
        choice_option(&choice, option);
    return run_filter(&(struct filter){begin_clip, take_frame, .end_clip = end_clip});
}
