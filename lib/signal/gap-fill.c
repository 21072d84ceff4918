#include "signal/gap-fill.h"

#include "signal/interpolate.h"
#include "signal/time-step.h"
#include "tool/spool.h"

#include <string.h>

/* The rows around a gap. Only a cubic uses the outer two. */
enum { OUTER_BEFORE, BEFORE, AFTER, OUTER_AFTER, KNOT_COUNT };

struct gap {
    int64_t first_row, end_row; /* end_row stays 0 if the gap is not to be filled */
    int64_t curve;
    double times[KNOT_COUNT]; /* NaN where there is no such knot */
    double knots[KNOT_COUNT][3];
    union {
        struct turn turns[2];
        struct bone bones[2];
    };
};

struct gap_scan {
    enum { LOST, KNOWN, IN_GAP, JUST_AFTER_GAP } state;
    double first_missing_time;
    uint64_t slot;
    struct gap gap;
};

struct row {
    double time, *values;
};

struct gap_filler {
    const struct mocap_header *header;
    struct curves curves;
    struct fill_options fill_options;
    struct row rows[3]; /* the latest first */
    struct gap_scan *scans;
    int64_t rows_scanned, rows_filled;
    /* A slot for each gap, in the order of their starts, which is also the order of their use. */
    struct spool *slots;
    uint64_t slots_used;
    struct gap *in_use; /* for each curve */
};

struct gap_filler *gap_filler_new(const struct mocap_header *header, struct curves curves,
                                  struct fill_options fill_options)
{
    struct gap_filler *filler = CLIP_NEW(struct gap_filler, 1);

    *filler = (struct gap_filler){header,
                                  curves,
                                  fill_options,
                                  .scans = CLIP_NEW(struct gap_scan, curves.count),
                                  .slots = spool_open(&clip_pool),
                                  .in_use = CLIP_NEW(struct gap, curves.count)};
    for (size_t i = 0; i < COUNT_OF(filler->rows); i++)
        filler->rows[i] = (struct row){NAN, CLIP_NEW(double, header->column_count)};
    return filler;
}

static const struct mocap_entity *bone_parent(const struct gap_filler *filler,
                                              const struct curve *curve)
{
    if (curve->type != CURVE_POSITION || (curve->entity->is_free && filler->fill_options.is_cubic))
        return NULL;
    return carrier_of(filler->header, curve->entity);
}

static void set_knot(const struct gap_filler *filler, struct gap *gap, int knot, struct row row)
{
    const struct curve *curve = &filler->curves.items[gap->curve];
    const struct mocap_entity *parent = bone_parent(filler, curve);
    bool is_end = knot == BEFORE || knot == AFTER;

    if (isnan(row.time) || curve_is_missing(curve, row.values))
        return;
    gap->times[knot] = row.time;
    for (int i = 0; i < curve->size && curve->type != CURVE_ROTATION; i++)
        gap->knots[knot][i] = row.values[curve->columns[i]];
    if (is_end && curve->type == CURVE_ROTATION)
        gap->turns[knot - BEFORE] = turn_of(curve->entity, row.values);
    else if (is_end && parent)
        gap->bones[knot - BEFORE] =
            bone_of(curve->entity, parent, mocap_get_rotation(parent, row.values), row.values);
}

static void open_gap(struct gap_filler *filler, int curve)
{
    struct gap_scan *scan = &filler->scans[curve];

    *scan = (struct gap_scan){IN_GAP,
                              filler->rows[0].time,
                              spool_size(filler->slots),
                              {filler->rows_scanned, 0, curve, .times = {NAN, NAN, NAN, NAN}}};
    set_knot(filler, &scan->gap, BEFORE, filler->rows[1]);
    if (filler->fill_options.is_cubic)
        set_knot(filler, &scan->gap, OUTER_BEFORE, filler->rows[2]);
    spool_append(filler->slots, &scan->gap, sizeof scan->gap);
}

static void finish_gap(struct gap_filler *filler, struct gap_scan *scan)
{
    spool_overwrite(filler->slots, scan->slot, &scan->gap, sizeof scan->gap);
    scan->state = KNOWN;
}

/* Holds a gap at its knot BEFORE, up to the row that is being scanned. */
static void hold(struct gap_filler *filler, struct gap_scan *scan)
{
    struct gap *gap = &scan->gap;

    gap->end_row = filler->rows_scanned;
    gap->times[OUTER_BEFORE] = NAN;
    if (filler->curves.items[gap->curve].type == CURVE_ROTATION)
        gap->turns[1] = gap->turns[0];
    else
        gap->bones[1] = gap->bones[0];
    finish_gap(filler, scan);
}

static bool is_short(const struct gap_filler *filler, double seconds)
{
    return seconds <= filler->fill_options.longest + TIME_ROUNDING;
}

static void close_first_gap(struct gap_filler *filler, struct gap_scan *scan)
{
    scan->state = KNOWN;
    if (!is_short(filler, filler->rows[0].time - scan->first_missing_time))
        return;
    set_knot(filler, &scan->gap, BEFORE, filler->rows[0]);
    hold(filler, scan);
}

static void close_gap(struct gap_filler *filler, struct gap_scan *scan)
{
    double start = scan->gap.times[BEFORE], end = filler->rows[0].time;
    double step = fmin(scan->first_missing_time - start, end - filler->rows[1].time);

    scan->state = KNOWN;
    if (!is_short(filler, end - start - step))
        return;
    scan->gap.end_row = filler->rows_scanned;
    set_knot(filler, &scan->gap, AFTER, filler->rows[0]);
    if (filler->fill_options.is_cubic)
        scan->state = JUST_AFTER_GAP;
    else
        finish_gap(filler, scan);
}

static void scan_curve(struct gap_filler *filler, int curve)
{
    struct gap_scan *scan = &filler->scans[curve];
    struct row row = filler->rows[0];

    if (scan->state == JUST_AFTER_GAP) {
        set_knot(filler, &scan->gap, OUTER_AFTER, row);
        finish_gap(filler, scan);
    }
    if (!curve_is_missing(&filler->curves.items[curve], row.values)) {
        if (scan->state == IN_GAP && scan->gap.first_row == 0)
            close_first_gap(filler, scan);
        else if (scan->state == IN_GAP)
            close_gap(filler, scan);
        else
            scan->state = KNOWN;
    } else if (scan->state == KNOWN ||
               (filler->rows_scanned == 0 && filler->fill_options.holds_ends)) {
        open_gap(filler, curve);
    } else if (row.time - scan->first_missing_time > filler->fill_options.longest) {
        scan->state = LOST;
    }
}

int64_t scan_for_gaps(struct gap_filler *filler, double time, const double *values)
{
    struct row *rows = filler->rows, latest = {time, rows[2].values};
    int64_t ready = filler->rows_scanned + 1;

    memcpy(latest.values, values, (size_t)filler->header->column_count * sizeof *values);
    rows[2] = rows[1];
    rows[1] = rows[0];
    rows[0] = latest;
    for (int i = 0; i < filler->curves.count; i++) {
        const struct gap_scan *scan = &filler->scans[i];
        scan_curve(filler, i);
        if (scan->state >= IN_GAP && scan->gap.first_row < ready)
            ready = scan->gap.first_row;
    }
    filler->rows_scanned++;
    return ready;
}

void end_gap_scan(struct gap_filler *filler)
{
    for (int i = 0; i < filler->curves.count; i++) {
        struct gap_scan *scan = &filler->scans[i];
        if (scan->state == JUST_AFTER_GAP)
            finish_gap(filler, scan);
        else if (scan->state == IN_GAP && scan->gap.first_row > 0 &&
                 filler->fill_options.holds_ends &&
                 is_short(filler, filler->rows[0].time - scan->gap.times[BEFORE]))
            hold(filler, scan);
    }
}

/* Lagrange's polynomial through the knots that there are: a line, a parabola or a cubic. */
static void put_polynomial(const struct curve *curve, const struct gap *gap, double time,
                           double *values)
{
    const double *times = gap->times, *base = gap->knots[BEFORE];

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
            values[curve->columns[i]] += weight * (gap->knots[knot][i] - base[i]);
    }
}

static void cross(const struct gap_filler *filler, const struct gap *gap, double time,
                  double *values)
{
    const struct curve *curve = &filler->curves.items[gap->curve];
    const struct mocap_entity *parent = bone_parent(filler, curve);
    double span = gap->times[AFTER] - gap->times[BEFORE];
    double share = isnan(span) ? 0 : (time - gap->times[BEFORE]) / span;

    if (curve->type == CURVE_ROTATION)
        put_turn_between(curve->entity, gap->turns, share, values);
    else if (curve->type == CURVE_CONFIDENCE || curve->type == CURVE_SIGHTING)
        values[*curve->columns] = 0;
    else if (curve->type == CURVE_LABEL)
        values[*curve->columns] = *gap->knots[share <= 0.5 ? BEFORE : AFTER];
    else
        put_polynomial(curve, gap, time, values);
    if (parent)
        put_bone(curve->entity, parent,
                 bone_between(curve->entity, gap->bones, mocap_get_rotation(parent, values), share),
                 values);
}

static void take_up_gaps(struct gap_filler *filler)
{
    for (struct gap gap; filler->slots_used < spool_size(filler->slots);
         filler->slots_used += sizeof gap) {
        spool_read(filler->slots, filler->slots_used, &gap, sizeof gap);
        if (gap.first_row > filler->rows_filled)
            return;
        filler->in_use[gap.curve] = gap;
    }
    spool_clear(filler->slots);
    filler->slots_used = 0;
}

void fill_row(struct gap_filler *filler, double time, double *values)
{
    take_up_gaps(filler);
    for (int i = 0; i < filler->curves.count; i++)
        if (filler->rows_filled < filler->in_use[i].end_row)
            cross(filler, &filler->in_use[i], time, values);
    filler->rows_filled++;
}
