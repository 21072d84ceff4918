/* The frame stream to a BVH file. */
#include "format/bvh/bvh-write.h"
#include "tool/rest-pose.h"
#include "tool/tool.h"

static const struct program program = {
    .name = "mocap-to-bvh",
    .options = "1a:E:p:Ru:",
    .usage =
        "[-1R] [-E order] [-p digits] [-u unit] [-a axis] [file]\n"
        "Write a frame stream as a BVH file.\n"
        "  -E ORDER    the Euler order of all joints, such as ZYX (each joint's own, or ZXY)\n"
        "  -R          rigid bones: 3 channels and typical lengths, even if joints move by that\n"
        "  -1          hang several roots from one\n"
        "  -p DIGITS   decimals (6)\n"
        "  -u UNIT     the file's unit: cm (the default), m, mm, in, or metres per unit\n"
        "  -a AXIS     the file's up axis: y (the default), z, -y...\n"};

static struct bvh_style style = {.digits = MOCAP_DEFAULT_DIGITS};
static struct rig_options options;

static struct rig *rig;
static const quat *rests; /* of joints with axes of their own, which BVH cannot have */

static void begin_clip(const struct mocap_header *in)
{
    require_rate(in, "BVH");
    if (has_rest_rotations(in)) {
        struct mocap_header *turned = header_with_columns(in);
        mocap_header_finish(turned);
        rests = make_rest_the_zero_pose(turned);
        in = turned;
    }
    rig = rig_begin(in, options, "BVH");
}

static void require_next_row(double time)
{
    double due = rig->first_time + mocap_grid_time(rig->header->rate, (double)rig->frame_count);

    if (fabs(time - due) > mocap_grid_time(rig->header->rate, 0.5))
        die_here(
            "this row is at %.6f s, where the #rate has one at %.6f s, and BVH cannot hold absent "
            "rows or irregular time; put mocap-resample -r RATE first",
            time, due);
}

static void take_frame(struct mocap_frame *frame)
{
    if (rig->frame_count > 0)
        require_next_row(frame->time);
    if (rests)
        change_joint_axes(rig->header, rests, mocap_edit_values(frame));
    rig_add_frame(rig, frame);
    for (int i = 0; i < rig->joint_count; i++)
        if (rig->joints[i].has_gap)
            die_here(
                "'%s' has a gap here or just before, and BVH cannot hold one; put mocap-fill "
                "first (with -e for a gap at either end), or leave it out with mocap-select",
                rig->joints[i].entity->name);
}

static void end_clip(void)
{
    for (int i = 0; rig->frame_count > 0 && i < rig->joint_count; i++)
        if (is_never_seen(&rig->joints[i]))
            die_in_file(
                "'%s' is missing in every frame, a gap that BVH cannot hold and mocap-fill cannot "
                "fill; leave it out with mocap-select -x",
                rig->joints[i].entity->name);
    rig_finish(rig);
    put_bvh(rig, &style);
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 'E')
            style.order = order_argument();
        else if (option == 'R')
            options.is_rigid = true;
        else if (option == '1')
            style.wants_one_root = true;
        else if (option == 'p')
            style.digits = (int)count_argument(0, MOCAP_MAX_DIGITS);
        else
            convention_option(&style.convention, option);
    }
    return run_filter(
        &(struct filter){begin_clip, take_frame, .end_clip = end_clip, .one_take_format = "BVH"});
}
