/* The frame stream to an SMPL archive, as AMASS has them. */
#include "format/smpl/smpl-write.h"
#include "tool/tool.h"
#include "tool/world.h"

static const struct program program = {
    .name = "mocap-to-smpl",
    .options = "a:t:",
    .usage =
        "[-t model] [-a axis] [file]\n"
        "Write a take on the SMPL skeleton as an AMASS .npz archive.\n"
        "  -t MODEL    smpl, smplh or smplx; by default the one whose joints are there, or smplh\n"
        "  -a AXIS     the file's up axis: z (the default), y, -y...\n"};

static struct world_change change;
static struct smpl_writer writer;

static const struct mocap_header *header;
static int entities[SMPL_ALL_JOINTS];
static smpl_set posed; /* the model's joints that have a rotation */
static struct mocap_pose *poses;
static vec3 pelvis_offset;
static double first_time;

static void check_parent(int joint)
{
    const struct mocap_entity *entity = &header->entities[entities[joint]];
    int parent = smpl_joint(joint)->parent;

    if (joint > 0 && (entity->parent != entities[parent] || !smpl_has(posed, parent)))
        refuse_skeleton(pool_format(&clip_pool, "'%s' does not hang from a '%s' with a rotation",
                                    entity->name, smpl_joint(parent)->name));
}

/* Rotations from another rest pose, or with other bone axes, would bend the model wrongly. */
static void check_bone(int joint, vec3 bone)
{
    if (is_unlike_rest(joint, bone))
        refuse_skeleton(pool_format(&clip_pool, "the bone to '%s' points another way at rest",
                                    smpl_joints[joint].name));
}

static void warn_of_other_columns(void)
{
    bool *is_written = CLIP_NEW(bool, header->entity_count);

    for (int i = 0; i < SMPL_ALL_JOINTS; i++)
        if (smpl_has(posed, i))
            is_written[entities[i]] = true;
    /* The pelvis's pose takes in those above it. */
    for (int i = entities[0]; i != MOCAP_NONE; i = header->entities[i].parent)
        is_written[i] = true;
    for (int i = 0; i < header->entity_count; i++)
        if (!is_written[i] && header->entities[i].kinds)
            warn_once("the model has no place for '%s', for one, which is left out",
                      header->entities[i].name);
    warn_of_lost_notes(header, "an SMPL archive");
}

static void begin_clip(const struct mocap_header *in)
{
    smpl_set found = require_smpl_body(in, MOCAP_ROT, entities);
    const char *own_offset = mocap_meta(in, SMPL_PELVIS_KEY);

    header = pool_header_copy(&run_pool, in);
    require_rate(in, "an SMPL archive");
    for (int i = 0; i < SMPL_ALL_JOINTS; i++)
        if (smpl_has(found, i) && in->entities[entities[i]].form)
            posed |= SMPL_RANGE(i, 1);
    if (!writer.model)
        writer.model = posed & (SMPL_JAW | SMPL_EYES)                  ? SMPL_X_MODEL
                       : posed & SMPL_HANDS && !(posed & SMPL_FINGERS) ? SMPL_MODEL
                                                                       : SMPL_H_MODEL;
    posed &= writer.model;
    for (int i = 0; i < SMPL_ALL_JOINTS; i++)
        if (smpl_has(posed, i))
            check_parent(i);
    pelvis_offset = vec3_scale(smpl_joints[0].offset, 0.01);
    if (own_offset && !mocap_parse_vector(own_offset, &pelvis_offset))
        die_here("#meta " SMPL_PELVIS_KEY " should be x,y,z, not '%.40s'", own_offset);
    warn_of_other_columns();
    poses = CLIP_NEW(struct mocap_pose, in->entity_count);
    writer.rows = spool_open(&run_pool);
}

static struct mocap_pose local_pose(int joint)
{
    struct mocap_pose pose = poses[entities[joint]];

    return joint == 0 ? change_pose(&change, pose)
                      : mocap_pose_in_parent(poses[entities[smpl_joint(joint)->parent]], pose);
}

static void take_frame(struct mocap_frame *frame)
{
    vec3 rotations[SMPL_ALL_JOINTS] = {{0}};

    mocap_get_world_poses(header, mocap_values(frame), poses);
    for (int i = 1; writer.row_count == 0 && i < SMPL_JOINTS; i++) {
        const struct mocap_entity *joint = &header->entities[entities[i]];
        check_bone(i, joint->has_offset ? joint->offset : local_pose(i).position);
    }
    first_time = writer.row_count == 0 ? frame->time : first_time;
    require_next_row(header, frame->time - first_time, writer.row_count);
    vec3 trans = vec3_sub(local_pose(0).position, pelvis_offset);
    for (int i = 0; i < SMPL_ALL_JOINTS; i++) {
        if (smpl_has(posed, i))
            rotations[i] = quat_to_angle_axis(local_pose(i).rotation);
        if (vec3_is_missing(rotations[i]) || vec3_is_missing(trans))
            die_here("'%s' is missing, and the archive cannot have gaps; put mocap-fill -e first",
                     smpl_joint(i)->name);
    }
    add_smpl_row(&writer, trans, rotations);
}

static void end_input(void)
{
    put_smpl_archive(&writer, header);
}

int main(int argc, char **argv)
{
    static const smpl_set models[] = {SMPL_MODEL, SMPL_H_MODEL, SMPL_X_MODEL};
    struct convention convention = {1, UP_Z};

    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 't')
            writer.model = models[word_argument("smpl|smplh|smplx")];
        else
            convention_option(&convention, option);
    }
    change = change_to_file(convention);
    input_operands();
    binary_output();
    return run_filter(&(struct filter){begin_clip, take_frame, .end_input = end_input,
                                       .one_take_format = "an SMPL archive"});
}
