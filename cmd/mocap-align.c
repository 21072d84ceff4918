/* Put a figure on the floor, at the origin and facing +Z; once, or in every row. */
#include "body/dummy-root.h"
#include "body/root-path.h"
#include "tool/frame-queue.h"
#include "tool/param/param-world.h"
#include "tool/tool.h"

static const struct program program = {
    .name = "mocap-align",
    .options = "fHij:Mn:Rx:z",
    .usage =
        "[-fHMzR | -i] [-n row] [-j names] [-x names] [file ...]\n"
        "Put each clip of a frame stream in a standard place. No option means -f -z -H.\n"
        "  -f          put the lowest point on the floor\n"
        "  -z          start with the root above the origin\n"
        "  -H          start with the heading +Z\n"
        "  -M          as -z, but with the root's mean place\n"
        "  -n ROW      as -H, but with the heading in this row, from 1\n"
        "  -R          make every row relative to the root's place and heading, and keep those\n"
        "  -i          undo -R\n"
        "  -j NAMES    the root, or points around it (the pelvis)\n"
        "  -x NAMES    points that do not count for the floor\n"};

static bool to_floor, to_origin, to_front, is_relative, is_inverse, takes_mean;
static int64_t heading_row;
static struct patterns centre, ignored;

static struct clip {
    const struct mocap_header *in;
    struct mocap_header *out;
    struct body body;
    struct entity_list soles;
    struct root_path path;
    struct frame_queue *backlog; /* NULL once the change is known */
    struct waypoint first[2];
    int known, needed; /* of those */
    double start_time, lowest;
    int64_t rows, seen_rows;
    vec3 place_sum;
    double heading; /* of -n, or NaN */
    bool has_passed_heading;
    struct dummy_root dummy;
    struct mocap_pose dummy_start; /* missing before its first row */
    struct world_change change;
    int *sources; /* the input's column for each of the output's, or MOCAP_NONE */
    struct mocap_trail *trails, *dummy_trails;
    double *values;
} clip;

static void survey_body(const struct mocap_header *in)
{
    refuse_root_path(in);
    require_world_poses(in);
    clip.body = find_body(in, &centre);
    clip.soles = find_soles(in, &ignored);
    if (to_floor && clip.soles.count == 0)
        die_here("there is no position to put on the floor");
    if ((to_origin || is_relative) && clip.body.centre.count == 0)
        die_here("the root has no position; name a joint or markers that have one with -j");
    clip.body.has_heading &= to_front || is_relative;
    clip.needed = is_relative ? 2 : to_origin || to_front;
    clip.backlog = frame_queue_open(&clip_pool, in->column_count);
}

static void begin_clip(const struct mocap_header *in)
{
    clip = (struct clip){.in = in,
                         .path = find_root_path(in),
                         .start_time = NAN,
                         .lowest = NAN,
                         .heading = NAN,
                         .dummy_start = {VEC3_MISSING, QUAT_MISSING}};
    refuse_scores_of(in, TURNED_KINDS);
    if (!is_inverse)
        survey_body(in);
    if (is_inverse || clip.body.has_heading)
        require_turnable(in);
    clip.out = is_inverse ? header_without_path(in, &clip.path) : header_with_columns(in);
    for (int i = 0; i < in->entity_count; i++)
        if (in->entities[i].parent == MOCAP_NONE && !in->entities[i].has_position &&
            clip.out->entities[i].form && has_place(in, i))
            mocap_add_position(clip.out, i);
    if (is_relative)
        clip.path = add_root_path(clip.out);
    clip.sources = CLIP_NEW(int, clip.out->column_count);
    for (int i = 0; i < clip.out->column_count; i++)
        clip.sources[i] = clip.out->columns[i].origin;
    recompute_in_world(clip.out, is_inverse || clip.body.has_heading ? TURNED_KINDS : MOCAP_POS);
    clip.dummy = find_dummy_root(clip.out, to_origin || is_relative || is_inverse ? find_root(in)
                                                                                  : MOCAP_NONE);
    for (int i = 0; clip.dummy.top != MOCAP_NONE && i < clip.out->column_count; i++)
        if (clip.out->columns[i].entity == clip.dummy.carried &&
            clip.out->columns[i].field <= MOCAP_R33)
            clip.out->columns[i].origin = MOCAP_NONE;
    clip.dummy_trails = CLIP_NEW(struct mocap_trail, clip.out->entity_count);
    clip.trails = CLIP_NEW(struct mocap_trail, clip.out->entity_count);
    clip.values = CLIP_NEW(double, clip.out->column_count);
    if (is_relative || is_inverse) {
        drop_plates(clip.out, "a root's path");
        emit_header(clip.out);
    }
}

static double time_of(const struct mocap_frame *frame)
{
    return mocap_snap_time(clip.in->rate, frame->time - clip.start_time);
}

static struct waypoint waypoint_of(struct mocap_frame *frame)
{
    return (struct waypoint){time_of(frame), stance_of(&clip.body, mocap_values(frame))};
}

/* It starts at the origin as it was turned, and from there goes as it did. */
static struct mocap_pose dummy_pose(const struct world_change *change)
{
    const struct mocap_entity *top = &clip.out->entities[clip.dummy.top];
    struct mocap_pose now = {mocap_get_vector(top, MOCAP_PX, clip.values),
                             mocap_get_rotation(top, clip.values)};

    if (is_inverse)
        return now;
    if (vec3_is_missing(clip.dummy_start.position) || quat_is_missing(clip.dummy_start.rotation))
        clip.dummy_start = now;
    if (is_relative)
        return (struct mocap_pose){VEC3_ZERO, clip.dummy_start.rotation};
    quat since = quat_mul(now.rotation, quat_inverse(clip.dummy_start.rotation));
    return (struct mocap_pose){
        quat_rotate(change->turn, vec3_sub(now.position, clip.dummy_start.position)),
        quat_mul(quat_mul(change->turn, since),
                 quat_mul(quat_inverse(change->turn), clip.dummy_start.rotation))};
}

static void change_row(struct world_change change, struct mocap_frame *frame)
{
    const double *input = mocap_values(frame);

    for (int i = 0; i < clip.out->column_count; i++)
        if (clip.sources[i] != MOCAP_NONE)
            clip.values[i] = input[clip.sources[i]];
    for (int i = 0; clip.in->is_local && i < clip.in->entity_count; i++)
        if (clip.out->entities[i].has_position && !clip.in->entities[i].has_position)
            mocap_put_vector(&clip.out->entities[i], MOCAP_PX, clip.in->entities[i].offset,
                             clip.values);
    bool has_dummy = clip.dummy.top != MOCAP_NONE;
    struct mocap_pose dummy = has_dummy ? dummy_pose(&change) : (struct mocap_pose){0};
    change_values(&change, clip.out, clip.trails, clip.values);
    if (has_dummy)
        place_dummy_root(&clip.dummy, dummy, clip.dummy_trails, clip.values);
}

/* Where the root is not seen, the row is relative to where it was last, or will be first. */
static void relate_row(struct mocap_frame *frame)
{
    struct waypoint now = waypoint_of(frame), before = clip.path.last;

    if (stance_is_missing(now.stance))
        warn_once("the root is missing in some rows, where its last place and heading are kept");
    else
        clip.path.last = now;
    struct stance stance = clip.path.last.stance;
    struct world_change onto_path = change_to_stance(stance);
    onto_path.shift.y = -clip.change.shift.y;
    change_row(inverse_change(onto_path), frame);
    onto_path = change_after(onto_path, clip.change);
    put_root_pose(&clip.path, (struct mocap_pose){onto_path.shift, onto_path.turn}, clip.values);
    /* The first step's motion serves both of its ends. */
    put_root_motion(&clip.path, before, now.time == before.time ? clip.first[1] : now, clip.values);
}

static void align_row(struct mocap_frame *frame)
{
    if (is_relative)
        relate_row(frame);
    else if (is_inverse)
        change_row(follow_root_path(&clip.path, time_of(frame), mocap_values(frame)), frame);
    else
        change_row(clip.change, frame);
    emit_mixed(frame->time, clip.values, frame);
}

static void settle(void)
{
    struct stance from = clip.first[0].stance;

    if (takes_mean && clip.seen_rows > 0)
        from.place = vec3_scale(clip.place_sum, 1 / (double)clip.seen_rows);
    if (!isnan(clip.heading))
        from.heading = clip.heading;
    if (clip.known && clip.rows < heading_row)
        warn_once("a clip is shorter than the row of -n, so its last heading is taken");
    struct stance to = {to_origin ? VEC3_ZERO : from.place, to_front ? 0 : from.heading};
    struct world_change turn =
        change_to_stance((struct stance){to.place, to.heading - from.heading});

    if (!isnan(clip.start_time) &&
        ((clip.needed && !clip.known) || (to_floor && isnan(clip.lowest))))
        warn_in_file("a clip is not aligned, because %s is missing in every row",
                     clip.needed && !clip.known ? "the root" : "each point for the floor");
    else if ((to_front || is_relative) && !clip.body.has_heading)
        warn_once(
            "neither a root's rotation nor a left and right pair shows the heading, "
            "so nothing is turned");
    if (clip.known < 2)
        clip.first[1].stance.heading = NAN;
    from.place.y = isnan(clip.lowest) ? 0 : clip.lowest;
    clip.change = change_after(world_change_of(1, QUAT_IDENTITY, vec3_scale(from.place, -1)), turn);
    clip.path.last = clip.first[0];
    if (!is_relative) {
        change_params(clip.out, &clip.change);
        emit_header(clip.out);
    }
    replay_frames(clip.backlog, align_row);
    clip.backlog = NULL;
}

static bool has_seen_enough(void)
{
    return clip.known == clip.needed && !takes_mean &&
           (heading_row == 0 || clip.has_passed_heading);
}

static void look_for_start(struct mocap_frame *frame)
{
    clip.rows++;
    if (has_seen_enough())
        return;
    struct waypoint now = waypoint_of(frame);
    if (stance_is_missing(now.stance))
        return;
    if (clip.known < clip.needed)
        clip.first[clip.known++] = now;
    clip.place_sum = vec3_add(clip.place_sum, now.stance.place);
    clip.seen_rows++;
    if (heading_row > 0 && !clip.has_passed_heading)
        clip.heading = now.stance.heading;
    clip.has_passed_heading = clip.rows >= heading_row;
}

static void take_frame(struct mocap_frame *frame)
{
    if (isnan(clip.start_time))
        clip.start_time = frame->time;
    if (!clip.backlog) {
        align_row(frame);
        return;
    }
    enqueue_frame(clip.backlog, frame);
    look_for_start(frame);
    if (to_floor)
        clip.lowest = fmin(clip.lowest, lowest_point(&clip.body, clip.soles, mocap_values(frame)));
    else if (has_seen_enough())
        settle();
}

static void end_clip(void)
{
    if (!clip.backlog)
        return;
    while (clip.needed && !clip.known && !isnan(clip.start_time) &&
           try_lesser_pair(&clip.body, &centre)) {
        clip.rows = 0;
        replay_frames(clip.backlog, look_for_start);
    }
    settle();
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        to_floor |= option == 'f';
        to_origin |= option == 'z' || option == 'M';
        to_front |= option == 'H' || option == 'n';
        takes_mean |= option == 'M';
        if (option == 'n')
            heading_row = count_argument(1, INT32_MAX);
        is_relative |= option == 'R';
        is_inverse |= option == 'i';
        if (option == 'j' || option == 'x')
            add_patterns(option == 'j' ? &centre : &ignored, text_argument());
    }
    if (is_inverse && (to_floor || to_origin || to_front))
        die_usage("-i only undoes -R, and does not go with -f, -z or -H");
    is_relative &= !is_inverse;
    if (!(to_floor || to_origin || to_front || is_relative || is_inverse))
        to_floor = to_origin = to_front = true;
    return run_filter(&(struct filter){begin_clip, take_frame, .end_clip = end_clip});
}
