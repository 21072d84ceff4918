/* The mirror image of a motion, on the same rig. */
#include "body/root-path.h"
#include "body/side-map.h"
#include "tool/frame-queue.h"
#include "tool/param/param-lists.h"
#include "tool/param/param-world.h"
#include "tool/tool.h"

#include <string.h>

#define STUDY_SECONDS 2.0

enum { LEAST_POINTS_OF_A_FIGURE = 8 };

static const struct program program = {
    .name = "mocap-mirror",
    .options = "m:v",
    .usage =
        "[-v] [-m map] [file ...]\n"
        "Reflect a frame stream in X, and swap left and right.\n"
        "  -m FILE     pairs of names, one a line, for those that are not found by themselves\n"
        "  -v          show the pairs and their axes\n"};

static struct side_map map;
static bool is_verbose;

static struct clip {
    const struct mocap_header *in;
    struct mocap_header *out;
    struct side *sides;
    enum reflection *reflections;
    struct rig_study *study; /* while the rows wait in the backlog */
    struct frame_queue *backlog;
    double study_end;
    struct mocap_pose *poses;
    struct mocap_trail *trails;
    double *values;
} clip;

static void find_sides(const struct mocap_header *in)
{
    int lone = 0, first_lone = 0, paired = 0, points = 0;

    clip.sides = unpaired_sides(in);
    clip.reflections = CLIP_NEW(enum reflection, in->entity_count);
    for (int i = 0; i < in->entity_count; i++)
        if (strcmp(without_subject(in->entities[i].name), ROOT_PATH) == 0)
            clip.reflections[i] = REFLECT_X;
    apply_side_map(&map, in, clip.sides, clip.reflections);
    pair_sides(in, clip.sides);
    for (int i = in->entity_count - 1; i >= 0; i--) {
        bool is_paired = clip.sides[i].partner != i || clip.sides[i].is_stated;
        paired += is_paired;
        points += (in->entities[i].kinds & (MOCAP_POS | MOCAP_ROT)) != 0;
        if (!is_paired && in->entities[i].kinds && names_a_side(in->entities[i].name)) {
            lone++;
            first_lone = i;
        }
    }
    if (lone > 0)
        warn_once(
            "'%s'%s has no partner on the other side, and is reflected under its own name; "
            "see -m",
            in->entities[first_lone].name,
            lone > 1 ? pool_format(&clip_pool, ", like %d more,", lone - 1) : "");
    else if (paired == 0 && points >= LEAST_POINTS_OF_A_FIGURE)
        warn_once("no names tell left from right, so none are swapped; pair them with -m");
}

/* A column takes its partner's data. If the partner has no such column, it moves there. */
static void plan_columns(const struct mocap_header *in)
{
    for (int i = 0; i < in->column_count; i++) {
        const struct mocap_column *column = &in->columns[i];
        int partner = clip.sides[column->entity].partner;
        int twin = mocap_find_column(
            in, pool_format(&clip_pool, "%s.%s", in->entities[partner].name, column->field_name));
        mocap_copy_column(clip.out, twin == MOCAP_NONE ? partner : column->entity, in,
                          twin == MOCAP_NONE ? i : twin);
    }
    recompute_kinds(clip.out, TURNED_KINDS);
}

/* The reflection of the frame that the entity's offset is in. */
static enum reflection reflection_above(const struct mocap_entity *entity)
{
    return entity->parent == MOCAP_NONE ? REFLECT_X : clip.reflections[entity->parent];
}

/* Each joint gets its partner's bone, so that an uneven skeleton stays true to the positions. */
static void mirror_joint(int entity)
{
    const struct mocap_entity *from = &clip.in->entities[clip.sides[entity].partner];
    struct mocap_entity *to = &clip.out->entities[entity];

    to->is_joint = from->is_joint;
    to->is_free = from->is_free;
    to->has_offset = from->has_offset;
    to->has_tip = from->has_tip;
    to->parent = from->parent == MOCAP_NONE ? MOCAP_NONE : clip.sides[from->parent].partner;
    to->offset = reflect_vector(reflection_above(from), from->offset);
    to->tip = reflect_vector(clip.reflections[entity], from->tip);
    if (!*to->order || !*from->order)
        memcpy(to->order, from->order, sizeof to->order);
}

static void mirror_entity(int entity, const double *input)
{
    static const enum mocap_field vectors[] = {MOCAP_PX, MOCAP_VX, MOCAP_WX, MOCAP_FX, MOCAP_MX};
    const struct mocap_entity *from = &clip.in->entities[clip.sides[entity].partner];
    const struct mocap_entity *to = &clip.out->entities[entity];
    enum reflection outer = clip.in->is_local ? reflection_above(from) : REFLECT_X;
    size_t count = from->kinds & (MOCAP_VEL | MOCAP_FORCE) ? COUNT_OF(vectors) : 1;

    for (size_t i = 0; i < count; i++) {
        enum mocap_field first = vectors[i];
        /* A mirror reverses the sense of what spins. */
        double sense = first == MOCAP_WX || first == MOCAP_MX ? -1 : 1;
        vec3 v = reflect_vector(first >= MOCAP_FX ? REFLECT_X : outer, (vec3){sense, sense, sense});
        const double signs[] = {v.x, v.y, v.z};
        for (size_t axis = 0; axis < 3; axis++)
            if (from->column[first + axis] != MOCAP_NONE)
                clip.values[to->column[first + axis]] =
                    signs[axis] * input[from->column[first + axis]];
    }
    if (from->form) {
        /* Normalising would change last digits, which a second mirror could not restore. */
        quat q = from->form == MOCAP_QUAT ? mocap_stored_quat(from, input)
                                          : mocap_get_rotation(from, input);
        clip.poses[entity].rotation = reflect_rotation(outer, q, clip.reflections[entity]);
    }
}

static void mirror_row(struct mocap_frame *frame)
{
    const double *input = mocap_values(frame);

    for (int i = 0; i < clip.in->entity_count; i++)
        mirror_entity(i, input);
    mocap_put_rotations(clip.out, clip.poses, clip.trails, clip.values);
    emit_mixed(frame->time, clip.values, frame);
}

static void mirror_header(void)
{
    /* A second mirror takes the mark off again. */
    if (!remove_meta(clip.out, "mirrored"))
        mocap_set_meta(clip.out, "mirrored", "1");
    rewrite_texts(clip.out, "ANALYSIS:CONTEXTS", with_sides_swapped);
    for (int i = 0; i < clip.in->entity_count; i++)
        mirror_joint(i);
    if (is_verbose)
        show_side_map(clip.in, clip.sides, clip.reflections);
    for (int i = 0; i < clip.out->event_count; i++) {
        struct mocap_event *event = &clip.out->events[i];
        event->label = mirrored_label(event->label);
        if (event->attributes)
            event->attributes = with_sides_swapped(event->attributes);
    }
}

static void begin_clip(const struct mocap_header *in)
{
    clip = (struct clip){.in = in, .out = header_without_columns(in), .study_end = NAN};
    refuse_scores_of(in, TURNED_KINDS);
    require_whole_rotations(in);
    drop_plates(clip.out, "a reflection");
    drop_rest_pose(clip.out, "a reflection");
    find_sides(in);
    plan_columns(in);
    clip.poses = CLIP_NEW(struct mocap_pose, in->entity_count);
    clip.trails = CLIP_NEW(struct mocap_trail, in->entity_count);
    clip.values = CLIP_NEW(double, in->column_count);
    if ((clip.study = begin_study(in, clip.sides, clip.reflections))) {
        clip.backlog = frame_queue_open(&clip_pool, in->column_count);
        hold_header(clip.out);
    } else {
        mirror_header();
        emit_header(clip.out);
    }
}

static void end_study(void)
{
    if (!clip.study)
        return;
    finish_study(clip.study);
    clip.study = NULL;
    mirror_header();
    release_header();
    replay_frames(clip.backlog, mirror_row);
}

static void take_frame(struct mocap_frame *frame)
{
    if (frame->time >= clip.study_end)
        end_study();
    if (!clip.study) {
        mirror_row(frame);
        return;
    }
    enqueue_frame(clip.backlog, frame);
    if (study_row(clip.study, mocap_values(frame)) && isnan(clip.study_end))
        clip.study_end = frame->time + STUDY_SECONDS;
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 'm')
            read_side_map(&map, text_argument());
        else
            is_verbose = true;
    }
    return run_filter(&(struct filter){begin_clip, take_frame, .end_clip = end_study});
}
