/* The frame stream to one of the Kinect recordings. */
#include "format/kinect/kinect-write.h"
#include "tool/choose.h"
#include "tool/tool.h"

#include <string.h>
#include <strings.h>

static const struct program program = {
    .name = "mocap-to-kinect",
    .options = "a:F:u:",
    .usage =
        "[-F rec|skel|nite] [-u unit] [-a axis] [file ...]\n"
        "Write a frame stream that has a Kinect's joints as one of its recordings.\n"
        "  -F FORMAT   rec, skel or nite; by default the suffix of -o, or else the joints, decide\n"
        "  -u UNIT     the file's unit (m; mm for nite)\n"
        "  -a AXIS     the file's up axis (y; -y for rec)\n"};

static const struct kinect_layout *layout;
static struct convention stated;

static const struct mocap_header *in;
static struct kinect_writer *writer;
static struct world_change change;
static struct mocap_pose *poses;
static int entities[MOST_KINECT_JOINTS]; /* by the rig's joint, or MOCAP_NONE */
static int frame_id_column, system_time_column;

/* Fills in `entities`, and returns how many of the rig's joints the stream lacks. */
static int match_joints(const struct kinect_rig *rig)
{
    int lacking = 0;

    for (int i = 0; i < rig->count; i++) {
        entities[i] = MOCAP_NONE;
        lacking += rig->joints[i].name != NULL;
    }
    for (int i = 0; i < in->entity_count; i++) {
        const struct mocap_entity *entity = &in->entities[i];
        const char *name = without_subject(entity->name);
        int joint = find_kinect_joint(rig, name, strlen(name));
        bool is_placed = entity->has_position || (in->is_local && entity->form);
        if (joint == MOCAP_NONE || !is_placed)
            continue;
        if (entities[joint] != MOCAP_NONE)
            die_here("there are both '%s' and '%s', but %s holds one body; use mocap-select -j",
                     in->entities[entities[joint]].name, entity->name, rig->title);
        entities[joint] = i;
        lacking--;
    }
    return lacking;
}

static const struct kinect_layout *layout_by_joints(void)
{
    for (size_t i = 0; i < COUNT_OF(kinect_layouts); i++)
        if (match_joints(kinect_layouts[i].rig) == 0)
            return &kinect_layouts[i];
    refuse_scores(in);
    die_here(
        "the stream does not have the joints of any Kinect recording; "
        "put mocap-retarget -s azure, skel or nite first, or "
        "name a format with -F rec, skel or nite to see which it lacks");
}

static void require_joints(const struct kinect_rig *rig)
{
    const char *names = "";

    if (match_joints(rig) == 0)
        return;
    refuse_scores(in);
    for (int i = 0; i < rig->count; i++)
        if (rig->joints[i].name && entities[i] == MOCAP_NONE)
            names = pool_format(&clip_pool, "%s %s", names, rig->joints[i].name);
    die_here(
        "%s needs the positions of joints that the stream lacks:%s; "
        "mocap-edit -m renames joints, and mocap-retarget -s gives it others",
        rig->title, names);
}

static void warn_of_losses(void)
{
    bool *is_written = CLIP_NEW(bool, in->entity_count);
    int lost = 0, example = 0;

    for (int i = 0; i < layout->rig->count; i++) {
        if (entities[i] == MOCAP_NONE)
            continue;
        is_written[entities[i]] = true;
        if (!in->entities[entities[i]].form)
            warn_once("joints without a rotation, such as '%s', get a quaternion of zeros",
                      in->entities[entities[i]].name);
    }
    for (int i = 0; i < in->column_count; i++) {
        int field = (int)in->columns[i].field;
        bool is_kept = is_written[in->columns[i].entity] && field < MOCAP_C + layout->confidences;
        if (!is_kept && i != frame_id_column && i != system_time_column && lost++ == 0)
            example = i;
    }
    if (lost > 0)
        warn_in_file("%s cannot hold %d of the columns, such as %s, which are left out",
                     layout->rig->title, lost, in->columns[example].name);
    warn_of_lost_notes(in, layout->rig->title);
}

static void begin_clip(const struct mocap_header *header)
{
    in = header;
    require_world_poses(in);
    if (!layout)
        layout = layout_by_joints();
    require_joints(layout->rig);
    bool has_stamps = layout->rig == &skel_rig;
    frame_id_column = has_stamps ? mocap_find_column(in, "frame_id.s") : MOCAP_NONE;
    system_time_column = has_stamps ? mocap_find_column(in, "system_time.s") : MOCAP_NONE;

    struct convention convention = convention_or(stated, layout->format->convention);
    change = change_to_file(convention);
    poses = CLIP_NEW(struct mocap_pose, in->entity_count);
    writer = begin_kinect(layout, in, convention.unit);
    warn_of_losses();
}

static double value_at(const double *values, int column)
{
    return column == MOCAP_NONE ? NAN : values[column];
}

static struct kinect_pose pose_of(int entity, const double *values)
{
    if (entity == MOCAP_NONE)
        return (struct kinect_pose){VEC3_MISSING, QUAT_MISSING, NAN, NAN};
    struct mocap_pose pose = change_pose(&change, poses[entity]);
    const int *column = in->entities[entity].column;

    return (struct kinect_pose){pose.position, pose.rotation, value_at(values, column[MOCAP_C]),
                                value_at(values, column[MOCAP_RC])};
}

static void take_frame(struct mocap_frame *frame)
{
    const double *values = mocap_values(frame);

    struct kinect_frame out = {.time = frame->time,
                               .frame_id = value_at(values, frame_id_column),
                               .system_time = value_at(values, system_time_column)};
    mocap_get_world_poses(in, values, poses);
    for (int i = 0; i < layout->rig->count; i++)
        out.poses[i] = pose_of(entities[i], values);
    layout->put_frame(writer, &out);
    writer->frames++;
}

static void end_clip(void)
{
    layout->end(writer);
}

static const struct kinect_layout *layout_by_suffix(const char *path)
{
    const char *dot = path ? strrchr(path, '.') : NULL;

    for (size_t i = 0; dot && i < COUNT_OF(kinect_layouts); i++)
        if (strcasecmp(dot + 1, kinect_layouts[i].format->name) == 0)
            return &kinect_layouts[i];
    return NULL;
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());)
        if (!convention_option(&stated, option))
            layout = &kinect_layouts[word_argument("rec|skel|nite")];
    if (!layout)
        layout = layout_by_suffix(command_line.output_path);
    return run_filter(&(struct filter){begin_clip, take_frame, end_clip,
                                       .one_take_format = "a Kinect recording"});
}
