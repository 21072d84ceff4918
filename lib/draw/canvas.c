#include "draw/canvas.h"

#include "mocapio/unicode.h"

#include <string.h>

enum { BRAILLE = 0x2800, MOST_BYTES_OF_A_CELL = 16, FLOOR_DOT_SPACING = 4 };

struct cell {
    uint8_t dots, ink;
    char stroke; /* what stands for the dots in ASCII */
    char letter; /* which hides them */
    float nearness;
};

void clear_canvas(struct canvas *canvas, int columns, int rows)
{
    size_t count = (size_t)columns * (size_t)rows;

    canvas->columns = columns;
    canvas->rows = rows;
    canvas->cells = pool_resize(&run_pool, canvas->cells, count, sizeof *canvas->cells);
    canvas->text = pool_resize(&run_pool, canvas->text, (size_t)columns + 1, MOST_BYTES_OF_A_CELL);
    memset(canvas->cells, 0, count * sizeof *canvas->cells);
}

static struct cell *cell_at(const struct canvas *canvas, vec3 place)
{
    if (!(place.x >= 0 && place.x < canvas->columns * CELL_WIDTH && place.y >= 0 &&
          place.y < canvas->rows * CELL_HEIGHT))
        return NULL;
    return &canvas->cells[(int)place.y / CELL_HEIGHT * canvas->columns + (int)place.x / CELL_WIDTH];
}

static void draw_dot(struct canvas *canvas, vec3 place, char stroke, enum ink ink)
{
    static const uint8_t bits[CELL_HEIGHT][CELL_WIDTH] = {{1, 8}, {2, 16}, {4, 32}, {64, 128}};
    struct cell *cell = cell_at(canvas, place);

    if (!cell || cell->letter || (ink == FLOOR_INK && cell->ink != FLOOR_INK))
        return;
    if (ink != FLOOR_INK && cell->ink == FLOOR_INK)
        cell->dots = 0;
    if (!cell->dots || place.z >= cell->nearness)
        *cell = (struct cell){cell->dots, (uint8_t)ink, stroke, .nearness = (float)place.z};
    cell->dots |= bits[(int)place.y % CELL_HEIGHT][(int)place.x % CELL_WIDTH];
}

/* Narrows the shares of a line to those at which one coordinate is from 0 to `size`. */
static void clip(double start, double change, double size, double *first, double *last)
{
    if (change == 0)
        return;
    double enters = -start / change, leaves = (size - start) / change;
    *first = fmax(*first, fmin(enters, leaves));
    *last = fmin(*last, fmax(enters, leaves));
}

static char stroke_along(vec3 way)
{
    if (fabs(way.y) > 2.5 * fabs(way.x))
        return '|';
    if (fabs(way.x) > 1.5 * fabs(way.y))
        return '-';
    return way.x * way.y > 0 ? '\\' : '/';
}

void draw_line(struct canvas *canvas, vec3 from, vec3 to, enum ink ink)
{
    vec3 way = vec3_sub(to, from);
    double first = 0, last = 1;
    char stroke = (char)(ink == FLOOR_INK ? '.' : stroke_along(way));

    clip(from.x, way.x, canvas->columns * CELL_WIDTH, &first, &last);
    clip(from.y, way.y, canvas->rows * CELL_HEIGHT, &first, &last);
    double length = fmax(fabs(way.x), fabs(way.y)) * (last - first);
    if (!(first <= last && length <= 2 * LARGEST_CANVAS * CELL_HEIGHT))
        return;
    int steps = 1 + (int)(ink == FLOOR_INK ? length / FLOOR_DOT_SPACING : length);
    for (int i = 0; i <= steps; i++)
        draw_dot(canvas, vec3_lerp(from, to, first + (last - first) * i / steps), stroke, ink);
}

void draw_blob(struct canvas *canvas, vec3 place, enum ink ink)
{
    static const vec3 corners[] = {{-0.5, -0.5, 0}, {0.5, -0.5, 0}, {-0.5, 0.5, 0}, {0.5, 0.5, 0}};

    for (size_t i = 0; i < COUNT_OF(corners); i++)
        draw_dot(canvas, canvas->is_ascii ? place : vec3_add(place, corners[i]), 'o', ink);
}

void draw_letter(struct canvas *canvas, vec3 place, char letter, enum ink ink)
{
    struct cell *cell = cell_at(canvas, place);

    if (cell)
        *cell = (struct cell){.ink = (uint8_t)ink, .letter = letter};
}

/* Blue and orange, which most colour-blind people can tell apart. */
const char *colour_of(const struct canvas *canvas, enum ink ink)
{
    static const char *const colours[] = {"\033[0;2m", "\033[m", "\033[0;38;5;33m",
                                          "\033[0;38;5;208m"};

    return canvas->has_colour ? colours[ink] : "";
}

const char *canvas_row(const struct canvas *canvas, int row)
{
    const struct cell *cell = canvas->cells + (size_t)row * (size_t)canvas->columns;
    char *out = canvas->text, *end = out;
    enum ink ink = PLAIN_INK;

    for (int i = 0; i < canvas->columns; i++, cell++) {
        if (!cell->dots && !cell->letter) {
            *out++ = ' ';
            continue;
        }
        if (cell->ink != ink)
            out = stpcpy(out, colour_of(canvas, ink = cell->ink));
        if (cell->letter || canvas->is_ascii)
            *out++ = (char)(cell->letter ? cell->letter : cell->stroke);
        else
            out += mocap_encode_utf8(out, BRAILLE + (uint32_t)cell->dots);
        end = out;
    }
    stpcpy(end, ink == PLAIN_INK ? "" : colour_of(canvas, PLAIN_INK));
    return canvas->text;
}
