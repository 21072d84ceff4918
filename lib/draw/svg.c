#include "draw/svg.h"

#include "mocapio/number.h"
#include "mocapio/unicode.h"
#include "tool/output.h"
#include "tool/spool.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MOST_TICKS = 40, TICK_SPACING_ACROSS = 60, TICK_SPACING_UP = 20, BOTTOM_MARGIN = 12 };

static struct spool *body;
static double page_height;

void svg_format(const char *format, ...)
{
    char text[4096];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    spool_append(body, text, strlen(text));
}

void svg_begin_piece(double height)
{
    if (body)
        svg_format("</g>\n");
    else
        body = spool_open(&run_pool);
    svg_format("<g transform=\"translate(0 %.0f)\">\n", page_height);
    page_height += ceil(height);
}

static void add_character(const char *character, size_t length)
{
    char alone[5] = {0}, escaped[3 * sizeof alone];

    memcpy(alone, character, length);
    if (strchr("<>&\"'", *alone))
        svg_format("&#%d;", *alone);
    else if (strcmp(alone, "\xef\xbf\xbe") == 0 || strcmp(alone, "\xef\xbf\xbf") == 0)
        svg_format("&#xfffd;"); /* XML forbids these two */
    else
        spool_append(body, escaped, (size_t)(mocap_escape(escaped, alone, "") - escaped));
}

void svg_text(double x, double y, const char *attributes, const char *text, int most)
{
    svg_format("<text x=\"%.1f\" y=\"%.1f\"%s%s>", x, y, *attributes ? " " : "", attributes);
    for (int count = 0; *text && count < most; count++) {
        size_t length = mocap_utf8_length(text) ? mocap_utf8_length(text) : 1;
        add_character(text, length);
        text += length;
    }
    svg_format("%s</text>\n", *text ? "&#8230;" : "");
}

void svg_step(char command, double x, double y)
{
    char text[2 * MOCAP_NUMBER_ROOM + 2] = {command};
    char *end = mocap_print_trimmed(text + 1, x, 1);

    *end++ = ' ';
    end = mocap_print_trimmed(end, y, 1);
    spool_append(body, text, (size_t)(end - text));
}

void svg_line(double x1, double y1, double x2, double y2, const char *attributes)
{
    svg_format("<path d=\"");
    svg_step('M', x1, y1);
    svg_step('L', x2, y2);
    svg_format("\" %s/>\n", attributes);
}

void svg_frame(double top, double bottom)
{
    svg_format(
        "<rect x=\"%d\" y=\"%.1f\" width=\"%d\" height=\"%.1f\" fill=\"none\" "
        "stroke=\"#9aa3ad\"/>\n",
        SVG_LEFT, top, SVG_RIGHT - SVG_LEFT, bottom - top);
}

void svg_key(double x, double y, const char *colour, const char *name)
{
    svg_format("<path d=\"M%.1f %.1fh14\" stroke=\"%s\" stroke-width=\"2.5\"/>\n", x, y - 4,
               colour);
    svg_text(x + 19, y, "", name, 8);
}

/* Halves, because the difference of two doubles need not be one. */
static double half_span(struct svg_axis axis)
{
    return axis.high / 2 - axis.low / 2;
}

double svg_place(struct svg_axis axis, double value)
{
    double share = (value / 2 - axis.low / 2) / half_span(axis);

    return axis.start + (axis.end - axis.start) * fmin(fmax(share, 0), 1);
}

void svg_ticks(struct svg_axis axis, bool is_vertical, double near, double far)
{
    double spacing = is_vertical ? TICK_SPACING_UP : TICK_SPACING_ACROSS;
    double largest = fmax(fabs(axis.low), fabs(axis.high));
    /* Numbers with many digits need more room. */
    spacing *= !is_vertical && largest > 1e5 * half_span(axis) ? 2 : 1;
    double step = round_step(half_span(axis) * (2 * spacing / fabs(axis.end - axis.start)));
    double first = ceil(axis.low / step);

    for (int i = 0; i < MOST_TICKS && (first + i) * step <= axis.high; i++) {
        double value = (first + i) * step, at = svg_place(axis, value);
        char number[32];
        snprintf(number, sizeof number, "%.14g", value);
        if (is_vertical) {
            svg_line(near, at, far, at, "stroke=\"" SVG_PALE "\"");
            svg_text(near - 6, at + 4, "text-anchor=\"end\"", number, sizeof number);
        } else {
            svg_line(at, near, at, far, "stroke=\"" SVG_PALE "\"");
            svg_text(at, near + 15, "text-anchor=\"middle\"", number, sizeof number);
        }
    }
}

void put_svg(void)
{
    double height = page_height + BOTTOM_MARGIN;

    put_format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%.0f\" "
        "viewBox=\"0 0 %d %.0f\" font-family=\"sans-serif\" font-size=\"11\" "
        "fill=\"" SVG_DARK
        "\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n"
        "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n",
        SVG_WIDTH, height, SVG_WIDTH, height);
    put_spool(body);
    put_text("</g>\n</svg>\n");
}
