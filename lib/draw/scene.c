#include "draw/scene.h"

#include "geometry/box.h"
#include "mocapio/unicode.h"
#include "tool/message.h"
#include "tool/require.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* As shares of the size that the camera frames. */
#define MARGIN 1.22
#define SLACK_ACROSS 0.15
#define SLACK_UP 0.05
#define LEAST_GRID 0.2

enum { GRID_REACH = 3, AXIS_DOTS = 7, TITLE_BYTES = 200 };

static const enum ink inks[FLANKS] = {PLAIN_INK, LEFT_INK, RIGHT_INK};

struct scene *begin_scene(const struct mocap_header *header, const struct choice *choice)
{
    struct scene *scene = CLIP_NEW(struct scene, 1);
    const struct stick_figure *figure = find_stick_figure(header, choice);
    const char *source = mocap_meta(header, "source");
    char *title = CLIP_NEW(char, 3 * TITLE_BYTES + 1);

    if (figure->point_count == 0) {
        refuse_scores(header);
        die_here("there are no positions to show; mocap-to-svg plots other columns");
    }
    if (source && strrchr(source, '/'))
        source = strrchr(source, '/') + 1;
    mocap_escape(title, pool_format(&clip_pool, "%.*s", TITLE_BYTES, source ? source : ""), "");
    *scene = (struct scene){figure,         title,       CLIP_NEW(vec3, figure->point_count),
                            .heading = NAN, .size = NAN, .lowest = NAN};
    return scene;
}

void pose_scene(struct scene *scene, struct mocap_frame *frame)
{
    place_points(scene->figure, mocap_values(frame), scene->places);
    if (isnan(scene->heading))
        scene->heading = stance_of(&scene->figure->body, mocap_values(frame)).heading;
}

static double within(double value, double centre, double slack)
{
    return fmin(fmax(value, centre - slack), centre + slack);
}

/* The camera moves and zooms only when it must, so that what is seen to move is the figure. */
static void follow(struct scene *scene, struct box box, double aspect)
{
    vec3 extent = box_size(box);
    double bulk = vec3_length(extent) > 1e-6 ? vec3_length(extent) : 1;
    double across = hypot(extent.x, extent.z);
    bool is_first = isnan(scene->size);

    scene->lowest = fmax(fmin(scene->lowest, box.low.y), box.low.y - bulk);
    scene->floor = floor_under(scene->lowest, bulk);
    box.low.y = fmin(box.low.y, fmax(scene->floor, box.low.y - bulk));
    double needed = fmax(fmax(box_size(box).y, across / aspect), bulk / 2);
    scene->size = fmin(fmax(scene->size, needed), 2 * needed);

    vec3 centre = box_centre(box), old = is_first ? centre : scene->target;
    double spare = (scene->size - box_size(box).y) / 2;
    scene->target = (vec3){within(old.x, centre.x, SLACK_ACROSS * scene->size),
                           within(old.y, centre.y, SLACK_UP * scene->size + spare),
                           within(old.z, centre.z, SLACK_ACROSS * scene->size)};
    scene->grid = round_step(LEAST_GRID * scene->size);
}

/* The lines are fixed in the world, so they slide by under a figure that travels. */
static void draw_floor(const struct scene *scene, struct canvas *canvas,
                       const struct camera *camera)
{
    double step = scene->grid, reach = GRID_REACH * step, y = scene->floor;
    double x = round(scene->target.x / step) * step, z = round(scene->target.z / step) * step;

    for (int i = -GRID_REACH; i <= GRID_REACH; i++) {
        /* Lines that cannot be dimmed would drown the legs, so only the border is drawn then. */
        if (!canvas->has_colour && abs(i) < GRID_REACH)
            continue;
        draw_line(canvas, project(camera, (vec3){x + i * step, y, z - reach}),
                  project(camera, (vec3){x + i * step, y, z + reach}), FLOOR_INK);
        draw_line(canvas, project(camera, (vec3){x - reach, y, z + i * step}),
                  project(camera, (vec3){x + reach, y, z + i * step}), FLOOR_INK);
    }
}

static void draw_axes(struct canvas *canvas, const struct camera *camera)
{
    const vec3 axes[] = {camera->axes.x, camera->axes.y, camera->axes.z};
    const vec3 corner = {AXIS_DOTS + 4.5, AXIS_DOTS + 4.5, 0};

    for (int i = 0; i < 3 && canvas->columns >= 40; i++) {
        if (hypot(axes[i].x, axes[i].y) < 0.3)
            continue;
        draw_line(canvas, corner, vec3_add(corner, vec3_scale(axes[i], AXIS_DOTS)), PLAIN_INK);
        draw_letter(canvas, vec3_add(corner, vec3_scale(axes[i], AXIS_DOTS + 2)), "xyz"[i],
                    PLAIN_INK);
    }
}

/* Without colour, a letter stands beside each side's outermost point. */
static void name_flanks(const struct scene *scene, struct canvas *canvas,
                        const struct camera *camera)
{
    struct box boxes[FLANKS] = {EMPTY_BOX, EMPTY_BOX, EMPTY_BOX};

    for (int i = 0; i < scene->figure->stick_count; i++) {
        struct stick stick = scene->figure->sticks[i];
        boxes[stick.flank] = box_with(boxes[stick.flank], project(camera, scene->places[stick.to]));
    }
    bool faces_us = box_centre(boxes[LEFT]).x >= box_centre(boxes[RIGHT]).x;
    for (enum flank flank = LEFT; flank <= RIGHT; flank++) {
        vec3 place = box_centre(boxes[flank]);
        place.x = faces_us == (flank == LEFT) ? fmax(boxes[LEFT].high.x, boxes[RIGHT].high.x) + 5
                                              : fmin(boxes[LEFT].low.x, boxes[RIGHT].low.x) - 5;
        draw_letter(canvas, place, flank == LEFT ? 'L' : 'R', PLAIN_INK);
    }
}

void draw_scene(struct scene *scene, struct canvas *canvas, struct view view, double zoom)
{
    const struct stick_figure *figure = scene->figure;
    struct box box = box_of(scene->places, figure->point_count);
    struct camera camera = camera_for(view, scene->heading);
    double width = canvas->columns * CELL_WIDTH, height = canvas->rows * CELL_HEIGHT;
    vec3 from, to;

    scene->height = box_size(box).y;
    if (!isnan(scene->height))
        follow(scene, box, width / height);
    camera.target = scene->target;
    camera.centre = (vec3){width / 2, height / 2, 0};
    camera.scale = zoom * height / (MARGIN * scene->size);
    draw_floor(scene, canvas, &camera);
    draw_axes(canvas, &camera);
    for (int i = 0; i < figure->stick_count; i++) {
        struct stick stick = figure->sticks[i];
        if (!place_stick(stick, scene->places, &from, &to))
            continue;
        if (stick.from == stick.to || vec3_is_missing(scene->places[stick.from]))
            draw_blob(canvas, project(&camera, to), inks[stick.flank]);
        else
            draw_line(canvas, project(&camera, from), project(&camera, to), inks[stick.flank]);
    }
    if (!canvas->has_colour)
        name_flanks(scene, canvas, &camera);
}

const char *scene_caption(const struct scene *scene, const struct canvas *canvas, const char *start)
{
    static char caption[1024];
    char measures[100] = "nothing is seen", level[40] = "";
    char *out = caption;

    if (scene->floor != 0)
        snprintf(level, sizeof level, " at y=%.3g", scene->floor);
    if (!isnan(scene->height))
        snprintf(measures, sizeof measures, "height %.3g m  grid %g m%s", scene->height,
                 scene->grid, level);
    snprintf(caption, sizeof caption, "%s  %s%s%s", start, measures, *scene->title ? "  " : "",
             scene->title);
    const char *in = caption;
    for (int column = 0; column < canvas->columns && mocap_utf8_length(in) && *in; column++) {
        size_t length = mocap_utf8_length(in);
        if (length > 1 && canvas->is_ascii)
            *out++ = '?';
        else
            out = (char *)memmove(out, in, length) + length;
        in += length;
    }
    *out = '\0';
    return caption;
}
