/* A strip of poses, and the root's path from above. */
#include "draw/svg.h"

#include "geometry/box.h"
#include "signal/time-step.h"
#include "tool/memory.h"
#include "tool/message.h"

#include <stdlib.h>

enum {
    POSES_IN_A_ROW = 10,
    TALLEST_POSE = 250,
    MOST_WAYPOINTS = 1500,
    TALLEST_PLAN = 300,
    LOWEST_PLAN = 90,
    MARK_RADIUS = 8,
    WIDTH = SVG_RIGHT - SVG_LEFT
};

#define FORCE_COLOUR "#d1372f"
#define METRES_PER_NEWTON 0.001
#define LEAST_FORCE 20
#define LONGEST_ARROW 10

static const char *const colours[FLANKS] = {SVG_DARK, SVG_BLUE, SVG_ORANGE};

/* Where the figure is. The middle of its points stands in for a root that is never seen. */
struct whereabouts {
    vec3 root, middle;
};

struct arrow {
    vec3 from, to; /* missing if there is no force to speak of */
};

struct snapshot {
    double time;
    vec3 *places;
    struct arrow *arrows;
    struct box box;
    struct whereabouts where;
};

static struct strip {
    const struct svg_clip *clip;
    const struct stick_figure *figure;
    int wanted, pose_count, waypoint_count;
    int slot; /* of the wanted times, the first that has no pose yet */
    int64_t row, stride;
    struct snapshot *poses;
    struct whereabouts *waypoints;
    vec3 *places;
    double heading, size, floor;
    bool has_root, has_arrows;
} strip;

static bool is_slot_due(double time)
{
    double share = strip.wanted > 1 ? (double)strip.slot / (strip.wanted - 1) : 0;
    double due = strip.clip->first_time * (1 - share) + strip.clip->last_time * share;

    return strip.slot < strip.wanted && time >= fmin(due - TIME_ROUNDING, strip.clip->last_time);
}

static struct arrow *arrows_in_row(const double *values)
{
    const struct stick_figure *figure = strip.figure;
    struct arrow *arrows = CLIP_NEW(struct arrow, figure->force_count);

    for (int i = 0; i < figure->force_count; i++) {
        const struct mocap_entity *entity = &strip.clip->header->entities[figure->forces[i]];
        vec3 force = mocap_get_vector(entity, MOCAP_FX, values);
        vec3 from = mocap_get_vector(entity, MOCAP_PX, values);
        double length = vec3_length(force);
        bool is_drawn = length >= LEAST_FORCE && !vec3_is_missing(from);
        vec3 shaft = vec3_scale(force, fmin(METRES_PER_NEWTON, LONGEST_ARROW / length));
        arrows[i] = is_drawn ? (struct arrow){from, vec3_add(from, shaft)}
                             : (struct arrow){VEC3_MISSING, VEC3_MISSING};
        strip.has_arrows |= is_drawn;
    }
    return arrows;
}

/* A pose in which nothing is seen gives way to the next row's. */
static void take_row(struct mocap_frame *frame)
{
    bool is_waypoint = strip.row % strip.stride == 0 || strip.row + 1 == strip.clip->row_count;
    int count = strip.figure->point_count;

    strip.row++;
    if (!is_waypoint && !is_slot_due(frame->time))
        return;
    place_points(strip.figure, mocap_values(frame), strip.places);
    struct stance stance = stance_of(&strip.figure->body, mocap_values(frame));
    struct box box = box_of(strip.places, count);
    struct whereabouts where = {stance.place, box_centre(box)};
    strip.has_root |= !vec3_is_missing(stance.place);
    strip.heading = isnan(strip.heading) ? stance.heading : strip.heading;
    if (is_waypoint)
        strip.waypoints[strip.waypoint_count++] = where;
    if (!is_slot_due(frame->time) || vec3_is_missing(where.middle))
        return;
    strip.poses[strip.pose_count++] = (struct snapshot){
        frame->time, strip.places, arrows_in_row(mocap_values(frame)), box, where};
    strip.places = CLIP_NEW(vec3, count);
    while (is_slot_due(frame->time))
        strip.slot++;
}

static vec3 on_floor(vec3 place)
{
    return vec3_is_missing(place) ? place : (vec3){place.x, strip.floor, place.z};
}

static vec3 place_in_plan(struct whereabouts where)
{
    return on_floor(strip.has_root ? where.root : where.middle);
}

struct stroke {
    vec3 from, to;
    enum flank flank;
    int number;
    bool is_dot;
};

static int farthest_first(const void *a, const void *b)
{
    const struct stroke *first = a, *second = b;
    double nearer = (first->from.z + first->to.z) - (second->from.z + second->to.z);

    return nearer > 0 ? 1 : nearer < 0 ? -1 : first->number - second->number;
}

static void draw_shadow(const struct snapshot *pose, const struct camera *camera)
{
    vec3 from, to;

    svg_format("<path fill=\"none\" stroke=\"#cfd4da\" stroke-width=\"3\" d=\"");
    for (int i = 0; i < strip.figure->stick_count; i++) {
        if (!place_stick(strip.figure->sticks[i], pose->places, &from, &to))
            continue;
        from = project(camera, on_floor(from));
        to = project(camera, on_floor(to));
        svg_step('M', from.x, from.y);
        svg_step('L', to.x, to.y);
    }
    svg_format("\"/>\n");
}

static void draw_pose(const struct snapshot *pose, const struct camera *camera,
                      struct stroke *strokes)
{
    size_t count = 0;
    vec3 from, to;

    for (int i = 0; i < strip.figure->stick_count; i++) {
        struct stick stick = strip.figure->sticks[i];
        if (place_stick(stick, pose->places, &from, &to))
            strokes[count++] = (struct stroke){
                project(camera, from), project(camera, to), stick.flank, i,
                stick.from == stick.to || vec3_is_missing(pose->places[stick.from])};
    }
    qsort(strokes, count, sizeof *strokes, farthest_first);
    svg_format("<g class=\"pose\" stroke-width=\"2.2\">\n");
    for (const struct stroke *s = strokes; s < strokes + count; s++) {
        if (s->is_dot)
            svg_format("<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.4\" fill=\"%s\"/>\n", s->to.x,
                       s->to.y, colours[s->flank]);
        else
            svg_format("<line x1=\"%.1f\" y1=\"%.1f\" x2=\"%.1f\" y2=\"%.1f\" stroke=\"%s\"/>\n",
                       s->from.x, s->from.y, s->to.x, s->to.y, colours[s->flank]);
    }
    svg_format("</g>\n");
}

static void draw_arrows(const struct snapshot *pose, const struct camera *camera)
{
    for (int i = 0; i < strip.figure->force_count; i++) {
        vec3 from = project(camera, pose->arrows[i].from), to = project(camera, pose->arrows[i].to);
        double back = atan2(from.y - to.y, from.x - to.x);
        if (vec3_is_missing(to))
            continue;
        svg_format("<path class=\"force\" fill=\"none\" stroke=\"" FORCE_COLOUR
                   "\" stroke-width=\"1.8\" d=\"");
        svg_step('M', from.x, from.y);
        svg_step('L', to.x, to.y);
        for (int barb = -1; barb <= 1; barb += 2) {
            svg_step('M', to.x, to.y);
            svg_step('L', to.x + 7 * cos(back + 0.4 * barb), to.y + 7 * sin(back + 0.4 * barb));
        }
        svg_format("\"/>\n");
    }
}

/* What a pose and its shadow cover, seen at a scale of 1 from the floor beneath it. */
static struct box outline_of(const struct snapshot *pose, struct camera camera)
{
    struct box outline = EMPTY_BOX;

    camera.target = on_floor(pose->where.middle);
    for (int i = 0; i < strip.figure->point_count; i++) {
        outline = box_with(outline, project(&camera, pose->places[i]));
        outline = box_with(outline, project(&camera, on_floor(pose->places[i])));
    }
    for (int i = 0; i < strip.figure->force_count; i++)
        outline = box_with(outline, project(&camera, pose->arrows[i].to));
    return outline;
}

/* The floor, and heights above it as they are at the middle of each pose. */
static void draw_backdrop(const struct camera *camera, double top, double bottom)
{
    double level = camera->centre.y, rise = -camera->axes.y.y * camera->scale;

    if (rise < camera->scale / 2)
        return;
    double depth = fmax(bottom - level, 3);
    svg_format("<rect x=\"%d\" y=\"%.1f\" width=\"%d\" height=\"%.1f\" fill=\"#f1f3f5\"/>\n",
               SVG_LEFT, level - depth, WIDTH, 2 * depth);
    svg_ticks((struct svg_axis){strip.floor, strip.floor + (level - top) / rise, level, top}, true,
              SVG_LEFT, SVG_RIGHT);
    svg_text(SVG_LEFT - 6, top - 12, "text-anchor=\"end\"", "y (m)", 5);
}

static void draw_poses(struct view view)
{
    int rows = (strip.pose_count + POSES_IN_A_ROW - 1) / POSES_IN_A_ROW;
    int across = (strip.pose_count + rows - 1) / rows;
    double cell = (double)WIDTH / across, widest = 0, top = 28;
    struct stroke *strokes = CLIP_NEW(struct stroke, strip.figure->stick_count);
    const struct camera unit = camera_for(view, strip.heading);
    struct camera camera = unit;
    struct box all = box_with(EMPTY_BOX, VEC3_ZERO);

    for (int i = 0; i < strip.pose_count; i++) {
        struct box outline = outline_of(&strip.poses[i], unit);
        widest = fmax(widest, box_size(outline).x);
        all = box_with(box_with(all, outline.low), outline.high);
    }
    camera.scale = fmin(TALLEST_POSE / fmax(box_size(all).y, strip.size / 4), 0.88 * cell / widest);
    camera.centre.y = top + 12 - all.low.y * camera.scale;
    double level = camera.centre.y, bottom = level + all.high.y * camera.scale + 4;
    for (int i = 0; i < strip.pose_count; i++) {
        const struct snapshot *pose = &strip.poses[i];
        double middle = SVG_LEFT + (i % across + 0.5) * cell;
        if (i % across == 0) {
            svg_begin_piece(bottom + 26);
            draw_backdrop(&camera, top, bottom);
        }
        /* Clouds of markers would run together. */
        if (i % across > 0)
            svg_line(middle - cell / 2, top, middle - cell / 2, bottom, "stroke=\"#b4bbc4\"");
        camera.target = on_floor(pose->where.middle);
        camera.centre.x = middle - box_centre(outline_of(pose, unit)).x * camera.scale;
        draw_shadow(pose, &camera);
        draw_pose(pose, &camera, strokes);
        draw_arrows(pose, &camera);
        svg_text(middle, bottom + 16, "text-anchor=\"middle\"",
                 pool_format(&clip_pool, "%d: %.3f s", i + 1, pose->time), 24);
    }
}

static void draw_path(const struct camera *camera)
{
    char command = 'M';

    svg_format("<path class=\"root\" fill=\"none\" stroke=\"#2a9d6f\" stroke-width=\"2\" d=\"");
    for (int i = 0; i < strip.waypoint_count; i++) {
        vec3 at = project(camera, place_in_plan(strip.waypoints[i]));
        if (!vec3_is_missing(at))
            svg_step(command, at.x, at.y);
        command = vec3_is_missing(at) ? 'M' : 'L';
    }
    svg_format("\"/>\n");
}

/* A mark that would hide an earlier one is left out. */
static void draw_marks(const struct camera *camera)
{
    vec3 *marks = CLIP_NEW(vec3, strip.pose_count);
    int count = 0;

    for (int i = 0; i < strip.pose_count; i++) {
        vec3 at = project(camera, place_in_plan(strip.poses[i].where));
        bool is_clear = !vec3_is_missing(at);
        for (int n = 0; n < count; n++)
            is_clear &= vec3_length(vec3_sub(at, marks[n])) > 2 * MARK_RADIUS;
        if (!is_clear)
            continue;
        marks[count++] = at;
        svg_format("<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%d\" fill=\"white\" stroke=\"#2a9d6f\"/>\n",
                   at.x, at.y, MARK_RADIUS);
        svg_text(at.x, at.y + 3.5, "text-anchor=\"middle\" font-size=\"10\"",
                 pool_format(&clip_pool, "%d", i + 1), 3);
    }
}

static void draw_scale(double scale, double y)
{
    double metres = round_step(60 / scale), left = SVG_RIGHT - metres * scale;

    svg_format("<path class=\"scale\" fill=\"none\" stroke=\"" SVG_DARK
               "\" d=\"M%.1f %.1fv4H%dv-4\"/>\n",
               left, y - 7, SVG_RIGHT);
    svg_text(left - 6, y, "text-anchor=\"end\"", pool_format(&clip_pool, "%g m", metres), 16);
}

/* The longer way goes across the page. Either way it is as seen from above, not mirrored. */
static void draw_plan(void)
{
    struct box box = EMPTY_BOX;
    double top = 30, border = 2 * (MARK_RADIUS + 8);

    for (int i = 0; i < strip.waypoint_count; i++)
        box = box_with(box, place_in_plan(strip.waypoints[i]));
    for (int i = 0; i < strip.pose_count; i++)
        box = box_with(box, place_in_plan(strip.poses[i].where));
    vec3 size = box_size(box), centre = box_centre(box);
    bool z_across = size.z > size.x;
    struct camera camera = camera_for((struct view){z_across ? -PI / 2 : 0, PI / 2}, 0);
    double length = fmax(fmax(size.x, size.z), strip.size), breadth = fmin(size.x, size.z);
    camera.scale = fmin((WIDTH - border) / length, (TALLEST_PLAN - border) / breadth);
    double height = fmax(breadth * camera.scale + border, LOWEST_PLAN), bottom = top + height;
    double x = z_across ? centre.z : centre.x, half_x = WIDTH / camera.scale / 2;
    double y = z_across ? centre.x : centre.z, half_y = height / camera.scale / 2;
    camera.target = centre;
    camera.centre = (vec3){SVG_LEFT + WIDTH / 2.0, top + height / 2, 0};

    svg_begin_piece(bottom + 36);
    svg_text(SVG_LEFT, top - 8, "font-weight=\"bold\"", "Path from above", 20);
    svg_text(SVG_LEFT - 6, top - 8, "text-anchor=\"end\"", z_across ? "x (m)" : "z (m)", 5);
    svg_text(SVG_RIGHT, bottom + 30, "text-anchor=\"end\"", z_across ? "z (m)" : "x (m)", 5);
    svg_ticks((struct svg_axis){x - half_x, x + half_x, SVG_LEFT, SVG_RIGHT}, false, bottom, top);
    svg_ticks(
        (struct svg_axis){y - half_y, y + half_y, z_across ? bottom : top, z_across ? top : bottom},
        true, SVG_LEFT, SVG_RIGHT);
    svg_frame(top, bottom);
    draw_scale(camera.scale, top - 8);
    draw_path(&camera);
    draw_marks(&camera);
}

static void draw_legend(void)
{
    bool has_flanks = false;

    for (int i = 0; i < strip.figure->stick_count; i++)
        has_flanks |= strip.figure->sticks[i].flank != MIDDLE;
    if (has_flanks || strip.has_arrows)
        svg_begin_piece(0);
    if (strip.has_arrows)
        svg_key(SVG_RIGHT - 180, 16, FORCE_COLOUR, "force");
    if (!has_flanks)
        return;
    svg_key(SVG_RIGHT - 110, 16, SVG_BLUE, "left");
    svg_key(SVG_RIGHT - 50, 16, SVG_ORANGE, "right");
}

void svg_draw_strip(const struct svg_clip *clip, const struct stick_figure *figure, int pose_count,
                    struct view view)
{
    double lowest = NAN;

    strip = (struct strip){clip,
                           figure,
                           pose_count,
                           .stride = clip->row_count / MOST_WAYPOINTS + 1,
                           .poses = CLIP_NEW(struct snapshot, pose_count),
                           .waypoints = CLIP_NEW(struct whereabouts, MOST_WAYPOINTS + 1),
                           .places = CLIP_NEW(vec3, figure->point_count),
                           .heading = NAN};
    replay_frames(clip->rows, take_row);
    if (strip.pose_count == 0) {
        warn_in_file("every position is missing, so there is no pose to draw");
        return;
    }
    for (int i = 0; i < strip.pose_count; i++) {
        strip.size = fmax(strip.size, vec3_length(box_size(strip.poses[i].box)));
        lowest = fmin(lowest, strip.poses[i].box.low.y);
    }
    strip.size = strip.size > 1e-6 ? strip.size : 1;
    strip.floor = floor_under(lowest, strip.size);
    draw_legend();
    draw_poses(view);
    draw_plan();
}
