/* Scale, turn and move the world. */
#include "body/root-path.h"
#include "tool/param/param-world.h"
#include "tool/tool.h"
#include "tool/world.h"

static const struct program program = {
    .name = "mocap-transform",
    .options = "a:iR:S:T:u:",
    .usage =
        "[-i] [-S factor] [-R x,y,z] [-T x,y,z] [-u unit] [-a axis] [file ...]\n"
        "Scale, turn and move a frame stream's world, in the order of the options.\n"
        "  -S FACTOR   scale about the origin\n"
        "  -R X,Y,Z    turn by these degrees about X, then Y, then Z\n"
        "  -T X,Y,Z    move by these metres\n"
        "  -u UNIT     scale to metres from cm, mm, in...\n"
        "  -a AXIS     turn this axis up: z, -y...\n"
        "  -i          undo all that instead\n"};

static struct world_change change;
static struct mocap_header *out;
static struct mocap_trail *trails;

static void begin_clip(const struct mocap_header *in)
{
    out = header_with_columns(in);
    refuse_scores_of(in, kinds_changed(&change));
    if (change.turns || vec3_length(change.shift) > 0)
        refuse_root_path(in);
    if (kinds_changed(&change))
        change_params(out, &change);
    change_header(&change, out);
    recompute_in_world(out, kinds_changed(&change));
    if (change.scale != 1)
        recompute_kinds(out, MOCAP_POS | MOCAP_VEL);
    trails = CLIP_NEW(struct mocap_trail, in->entity_count);
    emit_header(out);
}

static void take_frame(struct mocap_frame *frame)
{
    double *values = mocap_values(frame);

    change_values(&change, out, trails, values);
    emit_mixed(frame->time, values, frame);
}

static struct world_change step_of(int option)
{
    struct convention convention = {0};

    if (convention_option(&convention, option))
        return change_from_file(convention);
    if (option == 'S')
        return world_change_of(number_argument(1e-9, 1e9), QUAT_IDENTITY, VEC3_ZERO);
    if (option == 'T')
        return world_change_of(1, QUAT_IDENTITY, vector_argument());
    return world_change_of(1, mocap_quat_from_euler(vec3_scale(vector_argument(), DEGREE), "ZYX"),
                           VEC3_ZERO);
}

int main(int argc, char **argv)
{
    bool is_inverse = false;

    start_program(&program, argc, argv);
    change = world_change_of(1, QUAT_IDENTITY, VEC3_ZERO);
    for (int option; (option = next_option());) {
        if (option == 'i')
            is_inverse = true;
        else
            change = change_after(change, step_of(option));
    }
    if (is_inverse)
        change = inverse_change(change);
    return run_filter(&(struct filter){.begin_clip = begin_clip, .take_frame = take_frame});
}
