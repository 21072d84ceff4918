/* An SVG page of a fixed width, which grows downwards and waits until its height is known. */
#ifndef DRAW_SVG_H
#define DRAW_SVG_H

#include "draw/camera.h"
#include "draw/stick-figure.h"
#include "tool/frame-queue.h"

enum { SVG_WIDTH = 960, SVG_LEFT = 72, SVG_RIGHT = SVG_WIDTH - 24 };

#define SVG_DARK "#333a42"
#define SVG_BLUE "#1f6fd0"
#define SVG_ORANGE "#e8710a"
#define SVG_PALE "#dde1e6"

/* A clip's chosen rows, of which there is at least one. */
struct svg_clip {
    const struct mocap_header *header;
    struct frame_queue *rows;
    int64_t row_count;
    double first_time, last_time;
};

/* The next piece is drawn in coordinates of its own, below the last, and is so high. */
void svg_begin_piece(double height);

/* Markup, which must hold no users' text. */
void svg_format(const char *format, ...) MOCAP_PRINTF(1, 2);

/* Any text, cut short with an ellipsis after `most` characters. */
void svg_text(double x, double y, const char *attributes, const char *text, int most);

/* A step of a path's data: M or L, and a place. */
void svg_step(char command, double x, double y);
void svg_line(double x1, double y1, double x2, double y2, const char *attributes);

/* The border of a chart, and an entry of its legend. */
void svg_frame(double top, double bottom);
void svg_key(double x, double y, const char *colour, const char *name);

/* Values from `low` to `high`, which must differ, lie from `start` to `end` on the page. */
struct svg_axis {
    double low, high, start, end;
};

double svg_place(struct svg_axis axis, double value);

/* Grid lines at round values, from `near` to `far` on the other axis, with numbers at `near`. */
void svg_ticks(struct svg_axis axis, bool is_vertical, double near, double far);

/* Writes the page to the program's output. */
void put_svg(void);

/* A strip of poses evenly spread in time, and the root's path from above. */
void svg_draw_strip(const struct svg_clip *clip, const struct stick_figure *figure, int pose_count,
                    struct view view);

struct svg_columns {
    int *numbers;
    int count;
};

/* Of the choice's entities and kinds, those whose names match one of the comma-separated globs. */
struct svg_columns svg_choose_columns(const struct mocap_header *header,
                                      const struct choice *choice, const char *globs);

/* Those columns against time. */
void svg_draw_plot(const struct svg_clip *clip, struct svg_columns columns);

#endif
