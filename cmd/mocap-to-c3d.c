/* The frame stream to a C3D file: points from the first operand, analog from the second. */
#include "format/c3d/c3d-write.h"
#include "tool/source.h"
#include "tool/tool.h"

#include <string.h>

static const struct program program = {
    .name = "mocap-to-c3d",
    .options = "a:u:",
    .usage =
        "[-u unit] [-a axis] [points [analog]]\n"
        "Write a frame stream as C3D, with analog channels from a second stream.\n"
        "  -u UNIT     the file's unit: mm, m, cm, in (that of a source C3D file, or mm)\n"
        "  -a AXIS     the file's up axis: z, y... (that of a source C3D file, or z)\n"};

static struct c3d_points points;
static struct c3d_channels channels;

static struct source *open_clip(struct c3d_clip *clip, const char *path)
{
    struct source *source = source_open_stream(&run_pool, path);

    clip->header = pool_header_copy(&run_pool, source_clip(source));
    clip->grid = start_row_grid(clip->header, "C3D");
    *clip->carried = carried_by(clip->header);
    clip->is_written = POOL_NEW(&run_pool, bool, clip->header->column_count);
    return source;
}

static void gather_row(const struct c3d_clip *clip, struct mocap_frame *frame)
{
    if (points.clip == clip)
        c3d_gather_points(&points, frame);
    if (channels.clip == clip)
        c3d_gather_channels(&channels, frame);
}

static void gather_clip(struct c3d_clip *clip, struct source *source)
{
    warn_of_lost_columns(clip->header, clip->is_written, "C3D");
    for (struct mocap_frame *frame; (frame = source_frame(source));) {
        for (int64_t absent = rows_absent_before(&clip->grid, frame->time); absent > 0; absent--)
            gather_row(clip, NULL);
        gather_row(clip, frame);
    }
    if (source_clip(source))
        refuse_second_clip("C3D");
}

int main(int argc, char **argv)
{
    static struct carried carried[2];
    static struct c3d_clip first = {.carried = &carried[0]}, second = {.carried = &carried[1]};
    struct convention convention = {0};

    start_program(&program, argc, argv);
    for (int option; (option = next_option());)
        convention_option(&convention, option);
    char **paths = input_operands();
    if (paths[1] && paths[2])
        die_usage("there are at most two operands: the points, and the analog channels");
    if (paths[1] && strcmp(paths[0], "-") == 0 && strcmp(paths[1], "-") == 0)
        die_usage("only one of the operands can be standard input");
    binary_output();

    struct source *source = open_clip(&first, paths[0]);
    points = c3d_plan_points(&first, convention);
    if (paths[1]) {
        if (points.count == 0 && points.bodies.count == 0) {
            refuse_scores(first.header);
            die_in_file("there are no positions; give the points first and the analog second");
        }
        gather_clip(&first, source);
        source = open_clip(&second, paths[1]);
    }
    struct c3d_clip *last = paths[1] ? &second : &first;
    channels = c3d_plan_channels(last, &first);
    if (channels.count == 0 && paths[1])
        die_in_file(
            "there are no scalars or forces to be analog channels; "
            "to join two takes, use mocap-cat -1");
    if (channels.count == 0 && points.count == 0 && points.bodies.count == 0)
        die_in_file("the stream has no positions, scalars or forces, which are what C3D holds");
    size_t samples = c3d_samples_in_frame(&first, &channels);
    gather_clip(last, source);
    put_c3d(&points, &channels, samples);
    return finish_output();
}
