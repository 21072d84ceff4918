/* A stick figure on its floor, drawn on a canvas by a camera that follows it. */
#ifndef DRAW_SCENE_H
#define DRAW_SCENE_H

#include "draw/camera.h"
#include "draw/canvas.h"
#include "draw/stick-figure.h"
#include "mocapio/frame.h"

struct scene {
    const struct stick_figure *figure;
    const char *title;
    vec3 *places;   /* of the figure's points, as they are to be drawn */
    double heading; /* the first that is known */

    /* What the pictures so far have settled on. */
    vec3 target;
    double size, lowest, floor, grid;
    double height; /* of the figure in the last picture */
};

/* It lasts for the clip, and drawing it does not need the header. */
struct scene *begin_scene(const struct mocap_header *header, const struct choice *choice);

void pose_scene(struct scene *scene, struct mocap_frame *frame);
void draw_scene(struct scene *scene, struct canvas *canvas, struct view view, double zoom);

/*
 * The line that goes with the last picture: `start`, its measures and the title, harmless to a
 * terminal and no wider than the canvas. It lasts until the next call.
 */
const char *scene_caption(const struct scene *scene, const struct canvas *canvas,
                          const char *start);

#endif
