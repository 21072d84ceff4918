/* Columns against time: a panel for each quantity, above one another on one time axis. */
#include "draw/svg.h"

#include "mocapio/unicode.h"
#include "signal/time-step.h"
#include "tool/events.h"
#include "tool/param/param.h"

#include <float.h>
#include <string.h>

enum {
    WIDTH = SVG_RIGHT - SVG_LEFT,
    PANEL_TOP = 26,
    PANEL_BOTTOM = 146,
    LABEL_ROWS = 3,
    LABEL_HEIGHT = 14,
    LABEL_LENGTH = 24,
    LETTER_WIDTH = 7
};

#define EVENT_STYLE "stroke=\"#8a4fbf\" stroke-dasharray=\"3 4\""

static const char *const colours[] = {"#d1372f", "#2a9d6f", SVG_BLUE,  SVG_DARK, SVG_ORANGE,
                                      "#8a4fbf", "#0fa3b1", "#8c6d31", "#d95fa8"};

/* What a column does within one pixel of the time axis, so that no peak is lost. */
struct bin {
    double first, low, high, last;
    float x;
    bool is_used, follows_gap, has_gap;
};

struct curve {
    const struct mocap_column *column;
    struct bin *bins;
    double low, high;
    double last_x; /* of its last value */
    bool is_broken;
};

static struct plot {
    const struct mocap_header *header;
    struct svg_axis time;
    struct curve *curves;
    int curve_count;
} plot;

static struct bin *bin_at(const struct curve *curve, double x)
{
    return &curve->bins[(int)(x - SVG_LEFT)];
}

static void mark_gap(const struct curve *curve, double x)
{
    struct bin *bin = bin_at(curve, curve->last_x);

    do
        bin++->has_gap = true;
    while (bin < bin_at(curve, x));
}

static void add_value(struct curve *curve, double x, double value)
{
    struct bin *bin = bin_at(curve, x);

    if (curve->is_broken)
        mark_gap(curve, x);
    if (!bin->is_used)
        *bin = (struct bin){value,       value, value, value, (float)x, true, curve->is_broken,
                            bin->has_gap};
    bin->low = value < bin->low ? value : bin->low;
    bin->high = value > bin->high ? value : bin->high;
    bin->last = value;
    curve->low = fmin(curve->low, value);
    curve->high = fmax(curve->high, value);
    curve->last_x = x;
    curve->is_broken = false;
}

static void take_row(struct mocap_frame *frame, struct step step)
{
    struct mocap_rate rate = plot.header->rate;
    bool follows_gap =
        rate.frames > 0 ? step.span > mocap_grid_time(rate, GAP_IN_PERIODS) : step.is_gap;
    const double *values = mocap_values(frame);
    double x = svg_place(plot.time, frame->time);

    for (struct curve *curve = plot.curves; curve < plot.curves + plot.curve_count; curve++) {
        double value = values[curve->column - plot.header->columns];
        curve->is_broken |= isnan(value) || (follows_gap && step.time > 0);
        if (!isnan(value))
            add_value(curve, x, value);
    }
}

/* A C3D file names its channels' units in its parameters. */
static const char *channel_unit(const char *name)
{
    struct param labels = {0}, units = {0};

    for (int i = 0; i < plot.header->note_count; i++) {
        const struct mocap_note *note = &plot.header->notes[i];
        if (note->type == MOCAP_PARAM && strcmp(note->key, "ANALOG:LABELS") == 0)
            labels = param_from_note(&clip_pool, note);
        else if (note->type == MOCAP_PARAM && strcmp(note->key, "ANALOG:UNITS") == 0)
            units = param_from_note(&clip_pool, note);
    }
    for (size_t i = 0; i < labels.count; i++)
        if (strcmp(param_text(&labels, i), name) == 0)
            return param_text(&units, i);
    return "";
}

/* Each lasts up to the next one's first field. */
static const struct quantity {
    enum mocap_field first;
    const char *name, *unit;
} quantities[] = {{MOCAP_PX, "position", "m"},
                  {MOCAP_QW, "quaternion", ""},
                  {MOCAP_AX, "angle-axis", "rad"},
                  {MOCAP_EX, "Euler angles", "rad"},
                  {MOCAP_R11, "rotation matrix", ""},
                  {MOCAP_C, "confidence", ""},
                  {MOCAP_VX, "velocity", "m/s"},
                  {MOCAP_WX, "angular velocity", "rad/s"},
                  {MOCAP_FX, "force", "N"},
                  {MOCAP_MX, "moment", "N\xc2\xb7m"},
                  {MOCAP_S, NULL, NULL}};

static const struct quantity *quantity_of(const struct mocap_column *column)
{
    const struct quantity *quantity = quantities + COUNT_OF(quantities) - 1;

    while (quantity->first > column->field)
        quantity--;
    return quantity;
}

static bool share_panel(const struct mocap_column *a, const struct mocap_column *b)
{
    return a->entity == b->entity && quantity_of(a) == quantity_of(b) && quantity_of(a)->name;
}

/* x, y and z are red, green and blue, whichever of them are there. */
static const char *colour_for(const struct mocap_column *column)
{
    const struct quantity *quantity = quantity_of(column);

    if (!quantity->name || column->field == MOCAP_QW)
        return quantity->name ? SVG_DARK : SVG_BLUE;
    return colours[column->field - (quantity->first == MOCAP_QW ? MOCAP_QX : quantity->first)];
}

static void draw_title(const struct mocap_column *column)
{
    const struct quantity *quantity = quantity_of(column);
    const char *entity = plot.header->entities[column->entity].name;
    const char *unit = quantity->unit             ? quantity->unit
                       : column->field == MOCAP_S ? channel_unit(entity)
                                                  : "";
    const char *title =
        quantity->name ? pool_format(&clip_pool, "%s %s", entity, quantity->name) : column->name;

    if (*unit)
        title = pool_format(&clip_pool, "%s (%s)", title, unit);
    svg_text(SVG_LEFT, PANEL_TOP - 7, "font-weight=\"bold\"", title, 64);
}

static void draw_gaps(const struct curve *curves, int count)
{
    for (int x = 0, start = -1; x <= WIDTH; x++) {
        bool has_gap = false;
        for (int i = 0; i < count && x < WIDTH; i++)
            has_gap |= curves[i].bins[x].has_gap;
        if (!has_gap && start >= 0)
            svg_format(
                "<rect class=\"gap\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" "
                "fill=\"#fbe3e0\"/>\n",
                SVG_LEFT + start, PANEL_TOP, x - start, PANEL_BOTTOM - PANEL_TOP);
        start = !has_gap ? -1 : start < 0 ? x : start;
    }
}

static void draw_curve(const struct curve *curve, struct svg_axis axis, const char *colour)
{
    bool has_begun = false;

    svg_format("<path class=\"curve\" fill=\"none\" stroke=\"%s\" stroke-width=\"1.4\" d=\"",
               colour);
    for (const struct bin *bin = curve->bins; bin <= curve->bins + WIDTH; bin++) {
        if (!bin->is_used)
            continue;
        const double values[] = {bin->first, bin->low, bin->high, bin->last};
        /* A value between two gaps is a line of no length, which shows as a dot. */
        if (!has_begun || bin->follows_gap)
            svg_step('M', bin->x, svg_place(axis, bin->first));
        has_begun = true;
        for (size_t i = 0; i < COUNT_OF(values); i++)
            if (i == 0 || values[i] != values[i - 1])
                svg_step('L', bin->x, svg_place(axis, values[i]));
    }
    svg_format("\"/>\n");
}

/* NaN if it is outside the plot, or within a pixel of the `last` one, which it then becomes. */
static double event_place(int event, double *last)
{
    double time = plot.header->events[event].time, x = svg_place(plot.time, time);

    if (time < plot.time.low || time > plot.time.high || x < *last + 1)
        return NAN;
    return *last = x;
}

static void draw_event_lines(void)
{
    double last = 0;

    for (int i = 0; i < plot.header->event_count; i++)
        if (!isnan(event_place(i, &last)))
            svg_line(last, PANEL_TOP, last, PANEL_BOTTOM, "class=\"event\" " EVENT_STYLE);
}

static const char *label_of(const struct mocap_event *event)
{
    const char *context = event->attributes ? strstr(event->attributes, "context=") : NULL;

    if (!context)
        return event->label;
    context += strlen("context=");
    return pool_format(
        &clip_pool, "%s %s",
        mocap_unescape(pool_format(&clip_pool, "%.*s", (int)strcspn(context, " "), context)),
        event->label);
}

/* A label takes the first row that has room for it. */
static void draw_event_labels(void)
{
    double last = 0, ends[LABEL_ROWS] = {0};

    for (int i = 0; i < plot.header->event_count; i++) {
        bool is_first = last == 0;
        if (isnan(event_place(i, &last)))
            continue;
        if (is_first)
            svg_begin_piece(LABEL_ROWS * LABEL_HEIGHT + 6);
        const char *label = label_of(&plot.header->events[i]);
        double width = LETTER_WIDTH * (double)strnlen(label, LABEL_LENGTH + 1);
        bool leads_left = last + width > SVG_WIDTH;
        int row = 0;
        while (row < LABEL_ROWS && ends[row] > (leads_left ? last - width : last))
            row++;
        if (row == LABEL_ROWS)
            continue;
        double y = (row + 1) * LABEL_HEIGHT;
        svg_line(last, y - 9, last, LABEL_ROWS * LABEL_HEIGHT + 6, EVENT_STYLE);
        svg_text(last + (leads_left ? -3 : 3), y,
                 leads_left ? "fill=\"#8a4fbf\" text-anchor=\"end\"" : "fill=\"#8a4fbf\"", label,
                 LABEL_LENGTH);
        ends[row] = last + width;
    }
}

/* With a margin, which a constant or a single time needs to have a range at all. */
static struct svg_axis axis_for(double low, double high, double margin, double start, double end)
{
    margin = high > low ? margin * high - margin * low : low != 0 ? fabs(low) / 10 : 1;
    return (struct svg_axis){fmax(low - margin, -DBL_MAX), fmin(high + margin, DBL_MAX), start,
                             end};
}

static void draw_panel(const struct curve *curves, int count)
{
    double low = NAN, high = NAN;

    for (int i = 0; i < count; i++) {
        low = fmin(low, curves[i].low);
        high = fmax(high, curves[i].high);
    }
    struct svg_axis axis = axis_for(low, high, 0.06, PANEL_BOTTOM, PANEL_TOP);
    svg_begin_piece(PANEL_BOTTOM + 20);
    draw_title(curves->column);
    draw_gaps(curves, count);
    svg_ticks(plot.time, false, PANEL_BOTTOM, PANEL_TOP);
    if (!isnan(low))
        svg_ticks(axis, true, SVG_LEFT, SVG_RIGHT);
    svg_frame(PANEL_TOP, PANEL_BOTTOM);
    draw_event_lines();
    for (int i = 0; i < count; i++) {
        const struct mocap_column *column = curves[i].column;
        draw_curve(&curves[i], axis, colour_for(column));
        if (quantity_of(column)->name)
            svg_key(SVG_RIGHT - (count - i) * 48 + 8, PANEL_TOP - 7, colour_for(column),
                    column->field_name);
    }
}

void svg_draw_plot(const struct svg_clip *clip, struct svg_columns columns)
{
    struct mocap_header *header = pool_header_copy(&clip_pool, clip->header);
    struct curve *curves = CLIP_NEW(struct curve, columns.count);

    sort_events(header);
    plot =
        (struct plot){header, axis_for(clip->first_time, clip->last_time, 0, SVG_LEFT, SVG_RIGHT),
                      curves, columns.count};
    for (int i = 0; i < columns.count; i++)
        curves[i] = (struct curve){&header->columns[columns.numbers[i]],
                                   CLIP_NEW(struct bin, WIDTH + 1), NAN, NAN, .last_x = SVG_LEFT};
    begin_steps(header, take_row);
    replay_frames(clip->rows, step_frame);
    end_steps();
    for (int i = 0; i < columns.count; i++)
        if (curves[i].is_broken)
            mark_gap(&curves[i], SVG_RIGHT);

    draw_event_labels();
    for (int first = 0, end = 1; first < columns.count; first = end++) {
        while (end < columns.count && share_panel(curves[first].column, curves[end].column))
            end++;
        draw_panel(curves + first, end - first);
    }
    svg_begin_piece(16);
    svg_text((SVG_LEFT + SVG_RIGHT) / 2.0, 12, "text-anchor=\"middle\"", "time (s)", 8);
}
