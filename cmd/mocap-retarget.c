/* The same motion on another skeleton, or on its own with a T-pose as the zero pose. */
#include "body/root-path.h"
#include "body/skeletons.h"
#include "retarget/figure-output.h"
#include "retarget/foot-lock.h"
#include "retarget/t-pose.h"
#include "retarget/target.h"
#include "tool/frame-queue.h"
#include "tool/tool.h"

static const struct program program = {
    .name = "mocap-retarget",
    .options = "Aa:F:g:LM:m:O:s:Tu:w:z",
    .usage =
        "[-LTz] [-s target] [-m map] [-M map] [-w seconds] [file ...]\n"
        "Put the motion of a human figure on another skeleton.\n"
        "  -s TARGET   any readable file, or " SKELETON_NAMES
        "\n"
        "  -L          keep planted feet still\n"
        "  -T          make the zero pose an upright T-pose facing +Z; -s is then optional\n"
        "  -m FILE     the source's roles, as mocap-roles prints them\n"
        "  -M FILE     the target's roles\n"
        "  -w SECONDS  how much of each clip is looked at first (2)\n"
        "  -z          the source's zero pose is its rest pose\n"
        "  -u UNIT, -a AXIS, -F FORMAT, -g GROUP, -O SETTING, -A\n"
        "              how to read the target, as in mocap-cat\n"};

static const char *target_name;
static struct target target;
static struct role_map source_map;
static double look = 2;
static bool locks_feet, wants_t_pose, trusts_zero_pose;

static struct clip {
    const struct mocap_header *in;
    struct mocap_pose *poses;
    struct pose_samples samples;
    struct frame_queue *waiting;
    struct figure figure;
    bool has_figure, has_rows;
    struct figure_output *output; /* once the start has been looked at */
    struct retargeter *retargeter;
    struct foot_lock lock;
} clip;

static void emit_row(struct mocap_frame *frame)
{
    get_joint_poses(clip.in, mocap_values(frame), clip.poses);
    retarget_row(clip.retargeter, frame->time, clip.poses);
    if (locks_feet)
        lock_feet(&clip.lock, clip.retargeter, frame->time, clip.poses);
    emit_figure(clip.output, clip.retargeter->frames, clip.retargeter->positions, frame);
}

static bool sees_figure(void)
{
    if (!clip.has_figure)
        clip.figure = require_figure(&clip.samples, &source_map, 'm');
    clip.has_figure = true;
    return shows_trunk(&clip.figure, &clip.samples);
}

static void start_output(void)
{
    bool has_rest =
        (trusts_zero_pose || !sees_figure()) && add_zero_pose(&clip.samples, &clip.figure);
    if (trusts_zero_pose && !has_rest)
        die_in_file("the zero pose is not that of a standing figure; leave out -z");
    if (!has_rest)
        add_known_rest_pose(&clip.samples);
    struct humanoid *source = find_humanoid(&clip.figure, &clip.samples);

    find_t_pose(source, &clip.samples);
    clip.retargeter =
        target_name ? begin_retargeting(source, target_humanoid(&target, source, &clip.samples),
                                        target.whole.poses)
                    : begin_reposing(source);
    clip.output = begin_figure_output(source, clip.retargeter->target, wants_t_pose);
    for (struct mocap_frame *frame; (frame = dequeue_frame(clip.waiting));)
        emit_row(frame);
}

static void take_frame(struct mocap_frame *frame)
{
    if (!clip.output && has_spanned(&clip.samples, frame->time, look)) {
        if (sees_figure())
            start_output();
        else
            clear_samples(&clip.samples);
    }
    if (clip.output) {
        emit_row(frame);
        return;
    }
    enqueue_frame(clip.waiting, frame);
    get_joint_poses(clip.in, mocap_values(frame), clip.poses);
    offer_sample(&clip.samples, frame->time, clip.poses);
    clip.has_rows = true;
}

static void begin_clip(const struct mocap_header *in)
{
    refuse_scores_of(in, MOCAP_POS | MOCAP_ROT);
    refuse_root_path(in);
    require_world_poses(in);
    clip = (struct clip){in, CLIP_NEW(struct mocap_pose, in->entity_count),
                         new_samples(&clip_pool, in, MOST_SAMPLES),
                         .waiting = frame_queue_open(&clip_pool, in->column_count)};
}

static void end_clip(void)
{
    if (clip.output)
        return;
    if (!sees_figure() && clip.has_rows)
        die_in_file("no row has the positions of both hips and both shoulders");
    start_output();
}

int main(int argc, char **argv)
{
    static struct read_options read_options = {.lists_groups = true};
    static struct role_map target_map;

    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 's')
            target_name = text_argument();
        else if (option == 'm' || option == 'M')
            read_role_map(option == 'm' ? &source_map : &target_map, text_argument());
        else if (option == 'w')
            look = positive_argument();
        else if (option == 'L')
            locks_feet = true;
        else if (option == 'T')
            wants_t_pose = true;
        else if (option == 'z')
            trusts_zero_pose = true;
        else
            read_option(&read_options, option);
    }
    if (!target_name && (!wants_t_pose || locks_feet))
        die_usage(locks_feet ? "-L needs -s TARGET" : "-s TARGET or -T is required");
    if (target_name)
        target = read_target(target_name, &read_options, &target_map, look);
    return run_filter(&(struct filter){begin_clip, take_frame, .end_clip = end_clip});
}
