/* A curve's value at any time. */
#include "format/fbx/fbx-curve.h"

#define BAKE_ADVICE ", which cannot be read between or beyond its keys; bake the animation"

static const struct fbx_style *style_at(const struct fbx_curve *curve, size_t key)
{
    return &curve->styles[curve->style_of ? curve->style_of[key] : 0];
}

static double ticks_between(const struct fbx_curve *curve, size_t from, size_t to)
{
    return (double)(curve->times[to] - curve->times[from]);
}

/* In value a tick. */
static double chord(const struct fbx_curve *curve, size_t from, size_t to)
{
    double ticks = ticks_between(curve, from, to);
    return ticks > 0 ? (curve->values[to] - curve->values[from]) / ticks : 0;
}

static bool is_automatic(const struct fbx_style *style)
{
    if (style->flags & FBX_CUBIC && style->flags & FBX_TCB)
        die_in_file("a curve has TCB keys" BAKE_ADVICE);
    return style->flags & FBX_CUBIC && !(style->flags & FBX_USER_SLOPES);
}

/* The file has no slope for such a key, and one serves both of its sides. */
static double automatic_slope(const struct fbx_curve *curve, size_t key)
{
    const struct fbx_style *style = style_at(curve, key);
    size_t before = key - (key > 0), after = key + (key + 1 < curve->count);
    double in = chord(curve, before, key), out = chord(curve, key, after),
           slope = chord(curve, before, after);
    bool is_end = before == key || after == key;

    if (!(style->flags & FBX_IGNORES_TIME) &&
        (style->slopes[0] != 0 || (key > 0 && style_at(curve, before)->slopes[1] != 0)))
        die_in_file("a curve has automatic keys with a bias" BAKE_ADVICE);
    if (style->flags & FBX_CLAMPS && ((before < key && in == 0) || (after > key && out == 0)))
        return 0;
    if (!is_end && !(style->flags & FBX_IGNORES_TIME)) {
        double share = ticks_between(curve, before, key) / ticks_between(curve, before, after);
        slope = (slope + (1 - share) * in + share * out) / 2;
    }
    if (!(style->flags & FBX_CLAMPS_PROGRESSIVELY))
        return slope;
    if (is_end || in * out <= 0)
        return 0;
    return copysign(fmin(fabs(slope), fmin(fabs(in) / style_at(curve, before)->weights[1],
                                           fabs(out) / style->weights[0])),
                    slope);
}

static double bezier(double start, double second, double third, double end, double u)
{
    double v = 1 - u;
    return v * v * (v * start + 3 * u * second) + u * u * (3 * v * third + u * end);
}

/* The parameter at which a weighted curve has gone that share of its span. */
static double parameter_at(const float *weights, double share)
{
    double low = 0, high = 1;

    if (weights[0] == 1.0F / 3 && weights[1] == 1.0F / 3)
        return share;
    for (int i = 0; i < 40; i++) {
        double middle = (low + high) / 2;
        *(bezier(0, weights[0], 1.0 - weights[1], 1, middle) < share ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

static double between_keys(const struct fbx_curve *curve, size_t key, int64_t time,
                           double ticks_per_second)
{
    const struct fbx_style *style = style_at(curve, key);
    double span = ticks_between(curve, key, key + 1),
           share = (double)(time - curve->times[key]) / span;
    double from = curve->values[key], to = curve->values[key + 1];

    if (style->flags & FBX_CONSTANT)
        return style->flags & FBX_TAKES_NEXT ? to : from;
    if (!(style->flags & FBX_CUBIC))
        return from + share * (to - from);
    double out =
        is_automatic(style) ? automatic_slope(curve, key) : style->slopes[0] / ticks_per_second;
    double in = is_automatic(style_at(curve, key + 1)) ? automatic_slope(curve, key + 1)
                                                       : style->slopes[1] / ticks_per_second;
    return bezier(from, from + style->weights[0] * span * out, to - style->weights[1] * span * in,
                  to, parameter_at(style->weights, share));
}

double fbx_curve_at(struct fbx_curve *curve, int64_t time, double ticks_per_second)
{
    size_t key = curve->times[curve->cursor] <= time ? curve->cursor : 0;

    while (key + 1 < curve->count && curve->times[key + 1] <= time)
        key++;
    curve->cursor = key;
    /* Exporters round their ticks otherwise than we do. */
    if (key + 1 < curve->count && curve->times[key + 1] - time <= 2)
        return curve->values[key + 1];
    if (time - curve->times[key] <= 2 && curve->times[key] - time <= 2)
        return curve->values[key];
    if (time > curve->times[key] && key + 1 < curve->count)
        return between_keys(curve, key, time, ticks_per_second);
    if (curve->extrapolates[time > curve->times[key]] && curve->count > 1)
        die_in_file("a curve has an extrapolation other than constant" BAKE_ADVICE);
    return curve->values[key];
}

bool fbx_curve_varies(const struct fbx_curve *curve, double tolerance)
{
    for (size_t i = 1; i < curve->count; i++) {
        const struct fbx_style *style = style_at(curve, i - 1);
        if (fabs(curve->values[i] - curve->values[0]) > tolerance ||
            (style->flags & FBX_USER_SLOPES &&
             fabsf(style->slopes[0]) + fabsf(style->slopes[1]) > 100 * tolerance))
            return true;
    }
    return false;
}
