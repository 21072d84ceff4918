/* Lay a take on a reference of the same motion, in time and in space. */
#include "body/root-path.h"
#include "fusion/matching.h"
#include "fusion/registration.h"
#include "tool/frame-queue.h"
#include "tool/param/param-world.h"
#include "tool/start-time.h"
#include "tool/tool.h"
#include "tool/world.h"

#include <string.h>

static const struct program program = {
    .name = "mocap-register",
    .options = "ce:fj:m:nstw:x:",
    .usage =
        "[-cfn] [-s | -t] [-w seconds] [-e metres] [-m map] [-j names] [-x names]\n"
        "                      reference [file]\n"
        "Find the time offset and rigid transform that lay a take on the reference, and apply "
        "them.\n"
        "  -t          only the time\n"
        "  -s          only the space: the times agree already\n"
        "  -c          take the offset from the recorded clocks\n"
        "  -w SECONDS  look only this far from no offset, or from that of -c\n"
        "  -n          write the commands that do it, instead of the take\n"
        "  -e METRES   the greatest residual of a good fit (0.15)\n"
        "  -f          a poor or ambiguous fit is only a warning\n" MATCH_USAGE
        "  -j NAMES    fit only these of the reference's joints: globs with commas between them\n"
        "  -x NAMES    not these\n"};

enum { MOST_POINTS = 40 };

#define SHORTEST_STEP 0.008 /* closer rows add only work */
#define GREATEST_MISFIT 0.6
#define CLOSE_MISFIT 0.2
#define DEVICE_NOISE 0.045 /* metres, in the difference of two moves */
#define CLEAR_TRAVEL 0.15
#define LEAST_BREADTH 0.01
#define FARTHEST 1e9

static struct choice choice = CHOICE_OF_ALL;
static struct name_map map;
static double reach = NAN, greatest_residual = 0.15;
static bool finds_time = true, finds_space = true, uses_clocks, is_forced, only_reports;

static struct take {
    struct source *source;
    const struct mocap_header *header;
    struct start_time start;
} takes[2];

static struct matches matches;
static struct point_table *tables[2];
static struct frame_queue *held;

static void note_points(int side, struct mocap_frame *frame, struct mocap_pose *poses)
{
    const struct mocap_header *header = takes[side].header;
    struct sighting points[MOST_POINTS];

    if (fabs(frame->time) > FARTHEST * 1e3)
        die_here("the time is past the limit of %g s", FARTHEST * 1e3);
    mocap_get_world_poses(header, mocap_values(frame), poses);
    for (int i = 0; i < tables[side]->point_count; i++) {
        int entity = matches.items[i * matches.count / tables[side]->point_count].entities[side];
        double weight = confidence_in(&header->entities[entity], MOCAP_POS, mocap_values(frame));
        bool is_seen = weight > 0 && vec3_length(poses[entity].position) < FARTHEST;
        points[i] = (struct sighting){is_seen ? poses[entity].position : VEC3_MISSING, weight};
    }
    append_points(tables[side], frame->time, points);
}

static void read_take(int side)
{
    struct take *take = &takes[side];
    struct mocap_pose *poses = CLIP_NEW(struct mocap_pose, take->header->entity_count);
    double last_noted = -INFINITY;

    tables[side] =
        point_table_open(&clip_pool, matches.count < MOST_POINTS ? matches.count : MOST_POINTS);
    for (struct mocap_frame *frame; (frame = source_frame(take->source));) {
        if (side == 1 && !only_reports)
            enqueue_frame(held, frame);
        if (isinf(last_noted))
            take->start = clip_start(take->header, frame);
        if (frame->time - last_noted < SHORTEST_STEP)
            continue;
        last_noted = frame->time;
        if (matches.count > 0)
            note_points(side, frame, poses);
    }
    if (isinf(last_noted))
        die_in_file("the take has no rows");
    take->header = pool_header_copy(&clip_pool, take->header);
    if (source_clip(take->source))
        die_here("there is a second clip, but each take needs its own fit; use mocap-split");
}

static void doubt(const char *cause)
{
    if (!is_forced)
        die_in_file("%s", cause);
    warn_in_file("%s", cause);
}

static void judge(const struct registration *fit, bool has_searched)
{
    if (isnan(fit->residual))
        die_in_file("no joint is seen in both takes at the same time");
    if (has_searched && fit->travel < CLEAR_TRAVEL && fit->misfit > GREATEST_MISFIT)
        doubt("there is too little motion to find the offset; use -c, or -s if the times agree");
    else if (fit->residual > greatest_residual)
        doubt(pool_format(&clip_pool,
                          "the fit is poor: the joints stay %.3f m apart, more than -e allows; are "
                          "these the same motion, in the same unit?",
                          fit->residual));
    else if (fit->travel >= CLEAR_TRAVEL && fit->misfit > GREATEST_MISFIT)
        doubt(pool_format(&clip_pool,
                          "the fit is poor: the takes move differently at the %s %.4f s; are they "
                          "the same motion?",
                          has_searched ? "best offset," : "offset", fit->offset));
    else if (has_searched && fit->overlap < 0.5 && fit->misfit > CLOSE_MISFIT &&
             fit->misfit * fit->travel > DEVICE_NOISE)
        doubt(pool_format(&clip_pool,
                          "the fit is poor: at the best offset, %.4f s, the takes are only roughly "
                          "alike, and for %.0f%% of the shorter one",
                          fit->offset, 100 * fit->overlap));
    else if (!isnan(fit->rival))
        doubt(
            pool_format(&clip_pool,
                        "the fit is ambiguous: the offsets %.3f s and %.3f s do about equally, as "
                        "in a periodic motion; narrow the search with -w or -c",
                        fit->offset, fit->rival));
    else if (finds_space && fit->breadth < LEAST_BREADTH)
        doubt("the fit is ambiguous: the points keep to a line, about which the take could turn");
}

static struct registration find_fit(void)
{
    double centre = uses_clocks ? required_start_offset(takes[0].start, takes[1].start) : 0;

    if (matches.count == 0)
        return (struct registration){centre, SIMILARITY_IDENTITY, .residual = NAN};
    struct registration fit = register_takes(tables, centre - reach, centre + reach);
    judge(&fit, reach > 0);
    return fit;
}

static vec3 rounded(vec3 v)
{
    return (vec3){round(v.x * 1e5) / 1e5 + 0, round(v.y * 1e5) / 1e5 + 0,
                  round(v.z * 1e5) / 1e5 + 0};
}

static void report(const struct registration *fit, vec3 degrees, vec3 shift)
{
    const char *commands = "";

    if (finds_time || uses_clocks)
        commands = pool_format(&clip_pool, "mocap-edit -t %.6f%s", fit->offset + 0,
                               finds_space ? " | " : "");
    if (finds_space)
        commands =
            pool_format(&clip_pool, "%smocap-transform -R %.5f,%.5f,%.5f -T %.5f,%.5f,%.5f",
                        commands, degrees.x, degrees.y, degrees.z, shift.x, shift.y, shift.z);
    if (!isnan(fit->residual))
        commands = pool_format(&clip_pool, "%s # residual %.4f m over %d joints", commands,
                               fit->residual, tables[0]->point_count);
    if (only_reports)
        put_format("%s\n", commands);
    else
        notice("%s", commands);
}

static void emit_moved_take(double offset, const struct world_change *change)
{
    struct mocap_header *out = header_with_columns(takes[1].header);
    struct mocap_trail *trails = CLIP_NEW(struct mocap_trail, out->entity_count);

    shift_clip(out, offset);
    if (finds_space) {
        change_params(out, change);
        change_header(change, out);
        recompute_in_world(out, kinds_changed(change));
    }
    emit_header(out);
    for (struct mocap_frame *frame; (frame = dequeue_frame(held));) {
        if (finds_space)
            change_values(change, out, trails, mocap_values(frame));
        emit_mixed(frame->time + offset, mocap_values(frame), frame);
    }
}

static void open_takes(void)
{
    char **paths = command_line.operands;

    if (command_line.operand_count < 1 || command_line.operand_count > 2)
        die_usage("it takes a reference, and one file or standard input");
    if (strcmp(paths[0], "-") == 0 && (!paths[1] || strcmp(paths[1], "-") == 0))
        die_usage("standard input can be only one of the inputs");
    output();
    for (int side = 0; side < 2; side++) {
        takes[side].source = source_open_stream(&run_pool, paths[side] ? paths[side] : "-");
        takes[side].header = source_clip(takes[side].source);
        if (!takes[side].header)
            die_in_file("there is no clip");
        refuse_root_path(takes[side].header);
    }
}

static void read_options(void)
{
    for (int option; (option = next_option());) {
        finds_time &= option != 's';
        finds_space &= option != 't';
        uses_clocks |= option == 'c';
        is_forced |= option == 'f';
        only_reports |= option == 'n';
        if (option == 'w')
            reach = number_argument(0, INFINITY);
        else if (option == 'e')
            greatest_residual = number_argument(0, INFINITY);
        else if (option == 'm')
            read_name_map(&map, text_argument());
        else if (option == 'j' || option == 'x')
            choice_option(&choice, option);
    }
    if (!finds_time && (!finds_space || !isnan(reach)))
        die_usage("-s looks for no offset, so it does not go with -t or -w");
    if (isnan(reach))
        reach = finds_time && !uses_clocks ? INFINITY : 0;
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    read_options();
    open_takes();
    if (finds_space || reach > 0)
        matches = match_joints(takes[0].header, takes[1].header, &map, &choice);
    held = frame_queue_open(&clip_pool, takes[1].header->column_count);
    read_take(0);
    read_take(1);

    /* What is applied is what is reported, to the last digit. */
    struct registration fit = find_fit();
    vec3 degrees =
        rounded(vec3_scale(mocap_quat_to_euler(fit.transform.rotation, "ZYX", NULL), 1 / DEGREE));
    vec3 shift = rounded(fit.transform.translation);
    struct world_change change =
        world_change_of(1, mocap_quat_from_euler(vec3_scale(degrees, DEGREE), "ZYX"), shift);
    report(&fit, degrees, shift);
    if (!only_reports)
        emit_moved_take(fit.offset, &change);
    return finish_output();
}
