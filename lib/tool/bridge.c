#include "tool/bridge.h"

#include "tool/blend.h"
#include "tool/spool.h"
#include "tool/step.h"

#include <string.h>

/* The rows around a gap. Only a cubic uses the outer two. */
enum { OUTER_BEFORE, BEFORE, AFTER, OUTER_AFTER, KNOT_COUNT };

struct bridge {
    int64_t first_row, end_row; /* end_row stays 0 if the gap is not to be filled */
    int64_t curve;
    double times[KNOT_COUNT]; /* NaN where there is no such knot */
    double knots[KNOT_COUNT][3];
    union {
        struct turn turns[2];
        struct bone bones[2];
    };
};

struct scout {
    enum { LOST, KNOWN, IN_GAP, JUST_AFTER_GAP } state;
    double first_missing_time;
    uint64_t slot;
    struct bridge bridge;
};

struct row {
    double time, *values;
};

struct bridges {
    const struct mocap_header *header;
    struct curves curves;
    struct bridging bridging;
    struct row rows[3]; /* the latest first */
    struct scout *scouts;
    int64_t rows_scouted, rows_bridged;
    /* A slot for each gap, in the order of their starts, which is also the order of their use. */
    struct spool *slots;
    uint64_t slots_used;
    struct bridge *in_use; /* for each curve */
};

struct bridges *bridges_new(const struct mocap_header *header, struct curves curves,
                            struct bridging bridging)
{
    struct bridges *bridges = CLIP_NEW(struct bridges, 1);

    *bridges = (struct bridges){header,
                                curves,
                                bridging,
                                .scouts = CLIP_NEW(struct scout, curves.count),
                                .slots = spool_open(&clip_pool),
                                .in_use = CLIP_NEW(struct bridge, curves.count)};
    for (size_t i = 0; i < COUNT_OF(bridges->rows); i++)
        bridges->rows[i] = (struct row){NAN, CLIP_NEW(double, header->column_count)};
    return bridges;
}

static const struct mocap_entity *bone_parent(const struct bridges *bridges,
                                              const struct curve *curve)
{
    if (curve->type != CURVE_POSITION || (curve->entity->is_free && bridges->bridging.is_cubic))
        return NULL;
    return carrier_of(bridges->header, curve->entity);
}

static void set_knot(const struct bridges *bridges, struct bridge *bridge, int knot, struct row row)
{
    const struct curve *curve = &bridges->curves.items[bridge->curve];
    const struct mocap_entity *parent = bone_parent(bridges, curve);
    bool is_end = knot == BEFORE || knot == AFTER;

    if (isnan(row.time) || curve_is_missing(curve, row.values))
        return;
    bridge->times[knot] = row.time;
    for (int i = 0; i < curve->size && curve->type != CURVE_ROTATION; i++)
        bridge->knots[knot][i] = row.values[curve->columns[i]];
    if (is_end && curve->type == CURVE_ROTATION)
        bridge->turns[knot - BEFORE] = turn_of(curve->entity, row.values);
    else if (is_end && parent)
        bridge->bones[knot - BEFORE] =
            bone_of(curve->entity, parent, mocap_get_rotation(parent, row.values), row.values);
}

static void open_gap(struct bridges *bridges, int curve)
{
    struct scout *scout = &bridges->scouts[curve];

    *scout = (struct scout){IN_GAP,
                            bridges->rows[0].time,
                            spool_size(bridges->slots),
                            {bridges->rows_scouted, 0, curve, .times = {NAN, NAN, NAN, NAN}}};
    set_knot(bridges, &scout->bridge, BEFORE, bridges->rows[1]);
    if (bridges->bridging.is_cubic)
        set_knot(bridges, &scout->bridge, OUTER_BEFORE, bridges->rows[2]);
    spool_append(bridges->slots, &scout->bridge, sizeof scout->bridge);
}

static void finish_bridge(struct bridges *bridges, struct scout *scout)
{
    spool_overwrite(bridges->slots, scout->slot, &scout->bridge, sizeof scout->bridge);
    scout->state = KNOWN;
}

/* Makes a bridge that stays at its knot BEFORE, up to the row that is being scouted. */
static void hold(struct bridges *bridges, struct scout *scout)
{
    struct bridge *bridge = &scout->bridge;

    bridge->end_row = bridges->rows_scouted;
    bridge->times[OUTER_BEFORE] = NAN;
    if (bridges->curves.items[bridge->curve].type == CURVE_ROTATION)
        bridge->turns[1] = bridge->turns[0];
    else
        bridge->bones[1] = bridge->bones[0];
    finish_bridge(bridges, scout);
}

static bool is_short(const struct bridges *bridges, double seconds)
{
    return seconds <= bridges->bridging.longest + TIME_ROUNDING;
}

static void close_first_gap(struct bridges *bridges, struct scout *scout)
{
    scout->state = KNOWN;
    if (!is_short(bridges, bridges->rows[0].time - scout->first_missing_time))
        return;
    set_knot(bridges, &scout->bridge, BEFORE, bridges->rows[0]);
    hold(bridges, scout);
}

static void close_gap(struct bridges *bridges, struct scout *scout)
{
    double start = scout->bridge.times[BEFORE], end = bridges->rows[0].time;
    double step = fmin(scout->first_missing_time - start, end - bridges->rows[1].time);

    scout->state = KNOWN;
    if (!is_short(bridges, end - start - step))
        return;
    scout->bridge.end_row = bridges->rows_scouted;
    set_knot(bridges, &scout->bridge, AFTER, bridges->rows[0]);
    if (bridges->bridging.is_cubic)
        scout->state = JUST_AFTER_GAP;
    else
        finish_bridge(bridges, scout);
}

static void scout_curve(struct bridges *bridges, int curve)
{
    struct scout *scout = &bridges->scouts[curve];
    struct row row = bridges->rows[0];

    if (scout->state == JUST_AFTER_GAP) {
        set_knot(bridges, &scout->bridge, OUTER_AFTER, row);
        finish_bridge(bridges, scout);
    }
    if (!curve_is_missing(&bridges->curves.items[curve], row.values)) {
        if (scout->state == IN_GAP && scout->bridge.first_row == 0)
            close_first_gap(bridges, scout);
        else if (scout->state == IN_GAP)
            close_gap(bridges, scout);
        else
            scout->state = KNOWN;
    } else if (scout->state == KNOWN ||
               (bridges->rows_scouted == 0 && bridges->bridging.holds_ends)) {
        open_gap(bridges, curve);
    } else if (row.time - scout->first_missing_time > bridges->bridging.longest) {
        scout->state = LOST;
    }
}

int64_t scout_row(struct bridges *bridges, double time, const double *values)
{
    struct row *rows = bridges->rows, latest = {time, rows[2].values};
    int64_t ready = bridges->rows_scouted + 1;

    memcpy(latest.values, values, (size_t)bridges->header->column_count * sizeof *values);
    rows[2] = rows[1];
    rows[1] = rows[0];
    rows[0] = latest;
    for (int i = 0; i < bridges->curves.count; i++) {
        const struct scout *scout = &bridges->scouts[i];
        scout_curve(bridges, i);
        if (scout->state >= IN_GAP && scout->bridge.first_row < ready)
            ready = scout->bridge.first_row;
    }
    bridges->rows_scouted++;
    return ready;
}

void end_scouting(struct bridges *bridges)
{
    for (int i = 0; i < bridges->curves.count; i++) {
        struct scout *scout = &bridges->scouts[i];
        if (scout->state == JUST_AFTER_GAP)
            finish_bridge(bridges, scout);
        else if (scout->state == IN_GAP && scout->bridge.first_row > 0 &&
                 bridges->bridging.holds_ends &&
                 is_short(bridges, bridges->rows[0].time - scout->bridge.times[BEFORE]))
            hold(bridges, scout);
    }
}

/* Lagrange's polynomial through the knots that there are: a line, a parabola or a cubic. */
static void put_polynomial(const struct curve *curve, const struct bridge *bridge, double time,
                           double *values)
{
    const double *times = bridge->times, *base = bridge->knots[BEFORE];

    for (int i = 0; i < curve->size; i++)
        values[curve->columns[i]] = base[i];
    for (int knot = 0; knot < KNOT_COUNT; knot++) {
        if (isnan(times[knot]))
            continue;
        double weight = 1;
        for (int other = 0; other < KNOT_COUNT; other++)
            if (other != knot && !isnan(times[other]))
                weight *= (time - times[other]) / (times[knot] - times[other]);
        for (int i = 0; i < curve->size; i++)
            values[curve->columns[i]] += weight * (bridge->knots[knot][i] - base[i]);
    }
}

static void cross(const struct bridges *bridges, const struct bridge *bridge, double time,
                  double *values)
{
    const struct curve *curve = &bridges->curves.items[bridge->curve];
    const struct mocap_entity *parent = bone_parent(bridges, curve);
    double span = bridge->times[AFTER] - bridge->times[BEFORE];
    double share = isnan(span) ? 0 : (time - bridge->times[BEFORE]) / span;

    if (curve->type == CURVE_ROTATION)
        put_turn_between(curve->entity, bridge->turns, share, values);
    else if (curve->type == CURVE_CONFIDENCE || curve->type == CURVE_SIGHTING)
        values[*curve->columns] = 0;
    else if (curve->type == CURVE_LABEL)
        values[*curve->columns] = *bridge->knots[share <= 0.5 ? BEFORE : AFTER];
    else
        put_polynomial(curve, bridge, time, values);
    if (parent)
        put_bone(
            curve->entity, parent,
            bone_between(curve->entity, bridge->bones, mocap_get_rotation(parent, values), share),
            values);
}

static void take_up_bridges(struct bridges *bridges)
{
    for (struct bridge bridge; bridges->slots_used < spool_size(bridges->slots);
         bridges->slots_used += sizeof bridge) {
        spool_read(bridges->slots, bridges->slots_used, &bridge, sizeof bridge);
        if (bridge.first_row > bridges->rows_bridged)
            return;
        bridges->in_use[bridge.curve] = bridge;
    }
    spool_clear(bridges->slots);
    bridges->slots_used = 0;
}

void bridge_row(struct bridges *bridges, double time, double *values)
{
    take_up_bridges(bridges);
    for (int i = 0; i < bridges->curves.count; i++)
        if (bridges->rows_bridged < bridges->in_use[i].end_row)
            cross(bridges, &bridges->in_use[i], time, values);
    bridges->rows_bridged++;
}
