/* Add linear and angular velocities. */
#include "signal/velocity.h"
#include "tool/choose.h"
#include "tool/tool.h"

static const struct program program = {
    .name = "mocap-derive",
    .options = "bc:g:j:x:",
    .usage =
        "[-b] [-g seconds] [-j names] [-x names] [-c kinds] [file ...]\n"
        "Add linear and angular velocities to a frame stream, in its own space.\n"
        "  -b          backward differences, for live use: no row waits for the next\n" GAP_USAGE
        "  -j NAMES    only for these: globs with commas between them\n"
        "  -x NAMES    not for these\n"
        "  -c KINDS    only from pos, or only from rot\n"};

static struct choice choice = CHOICE_OF_ALL;
static bool is_causal;

/* The columns of px, py and pz, and those of vx to wz; each may be MOCAP_NONE. */
static struct mover {
    const struct mocap_entity *entity;
    int from[3], to[6];
} * movers;
static int mover_count;
static double *values;

static void read_poses(const double *input, struct mocap_pose *poses)
{
    for (int i = 0; i < mover_count; i++) {
        const struct mover *mover = &movers[i];
        double p[3];
        for (int axis = 0; axis < 3; axis++)
            p[axis] = mover->from[axis] == MOCAP_NONE ? 0 : input[mover->from[axis]];
        poses[i].position = (vec3){p[0], p[1], p[2]};
        poses[i].rotation =
            mover->to[3] == MOCAP_NONE ? QUAT_MISSING : mocap_get_rotation(mover->entity, input);
    }
}

static void emit_motions(struct mocap_frame *frame, const struct motion *motions)
{
    for (int i = 0; i < mover_count; i++) {
        vec3 v = motions[i].linear, w = motions[i].angular;
        const double fields[] = {v.x, v.y, v.z, w.x, w.y, w.z};
        for (size_t k = 0; k < COUNT_OF(fields); k++)
            if (movers[i].to[k] != MOCAP_NONE)
                values[movers[i].to[k]] = fields[k];
    }
    emit_mixed(frame->time, values, frame);
}

static int velocity_column(struct mocap_header *out, int entity, int field)
{
    int column = out->entities[entity].column[field];

    if (column == MOCAP_NONE)
        return mocap_add_field(out, entity, mocap_field_names[field]);
    warn_once("the stream has velocities already, such as %s; they are replaced",
              out->columns[column].name);
    out->columns[column].origin = MOCAP_NONE;
    return column;
}

static void add_mover(const struct mocap_header *in, struct mocap_header *out, int entity)
{
    struct mover mover = {.entity = &in->entities[entity]};
    unsigned kinds = mover.entity->kinds & choice.kinds;

    if (!(kinds & (MOCAP_POS | MOCAP_ROT)))
        return;
    if (kinds & MOCAP_ROT)
        require_whole_rotation(mover.entity);
    for (int axis = 0; axis < 3; axis++) {
        mover.from[axis] = kinds & MOCAP_POS ? mover.entity->column[MOCAP_PX + axis] : MOCAP_NONE;
        mover.to[axis] = mover.from[axis] == MOCAP_NONE
                             ? MOCAP_NONE
                             : velocity_column(out, entity, MOCAP_VX + axis);
    }
    for (int axis = 0; axis < 3; axis++)
        mover.to[3 + axis] =
            kinds & MOCAP_ROT ? velocity_column(out, entity, MOCAP_WX + axis) : MOCAP_NONE;
    movers[mover_count++] = mover;
}

static void begin_clip(const struct mocap_header *in)
{
    struct mocap_header *out = header_with_columns(in);
    struct entity_list chosen = choose_entities(&choice, in);

    movers = CLIP_NEW(struct mover, chosen.count);
    mover_count = 0;
    for (int i = 0; i < chosen.count; i++)
        add_mover(in, out, chosen.entities[i]);
    if (mover_count == 0)
        warn_once("no velocity is added, because no position or rotation is chosen");
    values = CLIP_NEW(double, out->column_count);
    begin_velocities(in, (struct derivation){mover_count, is_causal, read_poses, emit_motions});
    emit_header(out);
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 'b')
            is_causal = true;
        else if (option == 'g')
            gap_option();
        else
            choice_option(&choice, option);
    }
    if (!(choice.kinds & (MOCAP_POS | MOCAP_ROT)))
        die_usage("-c names what the velocities come from: pos, rot or both");
    return run_filter(&(struct filter){begin_clip, step_frame, .end_clip = end_velocities});
}
