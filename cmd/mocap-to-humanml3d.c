/* The frame stream to HumanML3D's features. */
#include "format/humanml3d/humanml3d.h"
#include "format/smpl/smpl.h"
#include "tool/tool.h"

#include <inttypes.h>

static const struct program program = {
    .name = "mocap-to-humanml3d",
    .options = "",
    .usage =
        "[file ...]\n"
        "Write the SMPL joints at 20 Hz as a NumPy array of HumanML3D's 263 features.\n"};

static struct npy_writer writer;
static uint64_t clips, rows, first_rows;

static const struct mocap_header *header;
static int entities[SMPL_ALL_JOINTS];
static struct mocap_pose *poses;
static struct humanml3d_clip *clip;
static double first_time;

static void begin_clip(const struct mocap_header *in)
{
    require_smpl_body(header = in, MOCAP_POS, entities);
    if (fabs(mocap_rate(in) - HUMANML3D_RATE) > 1e-3)
        die_here(
            "HumanML3D's features are at %d Hz, and the stream is not; "
            "put mocap-resample -r %d first",
            HUMANML3D_RATE, HUMANML3D_RATE);
    warn_of_lost_notes(in, "an array");
    poses = CLIP_NEW(struct mocap_pose, in->entity_count);
    clip = begin_humanml3d_clip(&clip_pool);
    rows = 0;
}

static void take_frame(struct mocap_frame *frame)
{
    vec3 joints[SMPL_JOINTS];

    first_time = rows == 0 ? frame->time : first_time;
    require_next_row(header, frame->time - first_time, rows++);
    mocap_get_world_poses(header, mocap_values(frame), poses);
    for (int i = 0; i < SMPL_JOINTS; i++) {
        joints[i] = poses[entities[i]].position;
        if (vec3_is_missing(joints[i]))
            die_here("'%s' is missing, and the features cannot have gaps; put mocap-fill -e first",
                     smpl_joints[i].name);
    }
    add_humanml3d_row(clip, joints);
}

static void end_clip(void)
{
    if (clips++ == 0)
        first_rows = rows;
    if (rows < 2)
        die_here("the features have velocities, so a clip needs two rows or more");
    if (rows != first_rows)
        die_here("this clip has %" PRIu64 " rows and the first has %" PRIu64
                 ", but an array needs equal clips; write each take to a file of its own",
                 rows, first_rows);
    put_humanml3d_clip(clip, &writer);
}

static void end_input(void)
{
    struct npy_array *array = &writer.array;

    if (clips > 1)
        array->shape[array->axis_count++] = clips;
    array->shape[array->axis_count++] = rows - 1;
    array->shape[array->axis_count++] = HUMANML3D_WIDTH;
    end_npy(&writer);
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    no_options();
    input_operands();
    writer = begin_npy(sizeof(float));
    return run_filter(&(struct filter){begin_clip, take_frame, end_clip, .end_input = end_input});
}
