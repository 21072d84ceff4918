/* Each force moved to its centre of pressure. */
#include "tool/tool.h"

static const struct program program = {
    .name = "mocap-cop",
    .options = "t:",
    .usage =
        "[-t newtons] [file ...]\n"
        "Move the force of each plate to its centre of pressure, leaving the free torque.\n"
        "  -t NEWTONS  the threshold: under a smaller load the centre is missing (20)\n"};

static double threshold = 20;

static struct clip {
    const struct mocap_header *in;
    struct mocap_header *waiting; /* for the first row, which has the plates' centres */
    double *values;
} clip;

static bool is_plate(const struct mocap_entity *entity)
{
    return entity->has_position && entity->column[MOCAP_FX] != MOCAP_NONE &&
           entity->column[MOCAP_MX] != MOCAP_NONE;
}

static void begin_clip(const struct mocap_header *in)
{
    int plates = 0;

    clip = (struct clip){in, header_with_columns(in), CLIP_NEW(double, in->column_count)};
    for (int i = 0; i < in->entity_count; i++) {
        const struct mocap_entity *entity = &in->entities[i];
        if (!(entity->kinds & MOCAP_FORCE))
            continue;
        require_whole_vector(entity, MOCAP_FX);
        require_whole_vector(entity, MOCAP_MX);
        require_whole_rotation(entity);
        if (in->is_local && entity->parent != MOCAP_NONE)
            die_here("'%s' is placed relative to its parent; put mocap-space -t world first",
                     entity->name);
        if (is_plate(entity))
            plates++;
        else
            warn_once("'%s' lacks a position, a force or a moment, and is left as it is",
                      entity->name);
    }
    if (plates == 0)
        die_here("nothing has a position, a force and a moment; mocap-cat -g plates gives them");
    for (int i = 0; i < in->column_count; i++) {
        const struct mocap_column *column = &in->columns[i];
        bool is_moment = column->field >= MOCAP_MX && column->field <= MOCAP_MZ;
        if (is_plate(&in->entities[column->entity]) && (column->kind == MOCAP_POS || is_moment))
            clip.waiting->columns[i].origin = MOCAP_NONE;
    }
}

/* The centres become offsets, which is where mocap-to-mot puts an unloaded plate. */
static void emit_waiting_header(const double *first_row)
{
    for (int i = 0; first_row && i < clip.in->entity_count; i++) {
        struct mocap_entity *plate = &clip.waiting->entities[i];
        if (!is_plate(&clip.in->entities[i]) || plate->is_joint)
            continue;
        vec3 centre = mocap_get_vector(&clip.in->entities[i], MOCAP_PX, first_row);
        if (!vec3_is_missing(centre)) {
            plate->offset = centre;
            plate->is_joint = plate->has_offset = true;
        }
    }
    if (clip.waiting)
        emit_header(clip.waiting);
    clip.waiting = NULL;
}

/* The point of the surface about which the moment is along the normal. */
static void move_force(const struct mocap_entity *plate, const double *in, double *out)
{
    vec3 normal =
        plate->form ? quat_rotate(mocap_get_rotation(plate, in), (vec3){0, 0, 1}) : (vec3){0, 1, 0};
    vec3 force = mocap_get_vector(plate, MOCAP_FX, in);
    vec3 moment = mocap_get_vector(plate, MOCAP_MX, in);
    double load = vec3_dot(force, normal);
    vec3 arm = fabs(load) >= threshold && load != 0
                   ? vec3_scale(vec3_cross(normal, moment), 1 / load)
                   : VEC3_MISSING;
    double torque = vec3_dot(vec3_sub(moment, vec3_cross(arm, force)), normal);

    mocap_put_vector(plate, MOCAP_PX, vec3_add(mocap_get_vector(plate, MOCAP_PX, in), arm), out);
    mocap_put_vector(plate, MOCAP_MX, vec3_scale(normal, torque), out);
}

static void take_frame(struct mocap_frame *frame)
{
    const double *in = mocap_values(frame);

    if (clip.waiting)
        emit_waiting_header(in);
    for (int i = 0; i < clip.in->entity_count; i++)
        if (is_plate(&clip.in->entities[i]))
            move_force(&clip.in->entities[i], in, clip.values);
    emit_mixed(frame->time, clip.values, frame);
}

static void end_clip(void)
{
    emit_waiting_header(NULL);
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    while (next_option())
        threshold = number_argument(0, 1e9);
    return run_filter(&(struct filter){begin_clip, take_frame, .end_clip = end_clip});
}
