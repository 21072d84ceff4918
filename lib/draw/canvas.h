/* A picture of character cells, each two dots wide and four high. */
#ifndef DRAW_CANVAS_H
#define DRAW_CANVAS_H

#include "geometry/rotation.h"
#include "tool/memory.h"

enum { CELL_WIDTH = 2, CELL_HEIGHT = 4, LARGEST_CANVAS = 1000 };

/* A cell has one colour: that of what is nearest in it. The floor yields the cell to the others. */
enum ink { FLOOR_INK, PLAIN_INK, LEFT_INK, RIGHT_INK };

struct canvas {
    bool is_ascii, has_colour;
    int columns, rows;
    struct cell *cells;
    char *text;
};

/* Makes it blank, at a size from 1 to LARGEST_CANVAS. Its memory is in the run's pool. */
void clear_canvas(struct canvas *canvas, int columns, int rows);

/* x and y are in dots, and z rises towards the eye. What is outside or missing is left out. */
void draw_line(struct canvas *canvas, vec3 from, vec3 to, enum ink ink);
void draw_blob(struct canvas *canvas, vec3 place, enum ink ink);
void draw_letter(struct canvas *canvas, vec3 place, char letter, enum ink ink);

/* A row without its trailing blanks. It lasts until the next call. */
const char *canvas_row(const struct canvas *canvas, int row);

/* The escape sequence that sets an ink's colour, or nothing without colour. */
const char *colour_of(const struct canvas *canvas, enum ink ink);

#endif
