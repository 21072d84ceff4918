#include "body/inspection.h"
#include "signal/time-step.h"
#include "tool/memory.h"

#include <inttypes.h>

#define ROUNDING 2e-6
#define LEAST_JUMP 0.05 /* or else a high rate would make jumps of noise */
#define LEAST_FLIP (45 * DEGREE)
#define SUDDENNESS 4 /* a real movement does not get this much faster from one row to the next */
#define BEYOND_ANY_BODY 5 /* times the tolerance */

enum { LEAST_REPEATS = 3 };

/* How often something has happened, and its worst case. */
struct tally {
    int64_t count;
    double size, time;
    int entity;
};

static void count_case(struct tally *tally, double size, double time, int entity)
{
    if (tally->count++ == 0 || size > tally->size + ROUNDING)
        *tally = (struct tally){tally->count, size, time, entity};
}

static const char *others_of(const struct tally *tally)
{
    if (tally->count < 2)
        return "";
    return pool_format(&clip_pool, " (the worst of %" PRId64 ")", tally->count);
}

/* When the row after the last would be. */
static double end_of(const struct inspection *clip)
{
    struct mocap_rate rate = clip->header->rate;
    return clip->time + (rate.frames > 0 ? mocap_grid_time(rate, 1) : fmax(clip->step, 0));
}

static struct {
    struct tally tally;
    struct gap {
        bool is_open;
        double start;
        int64_t last_row;
    } * of_entity;
    int open_count;
} gaps;

static void begin_gaps(const struct inspection *clip)
{
    gaps.tally = (struct tally){0};
    gaps.of_entity = CLIP_NEW(struct gap, clip->header->entity_count);
    gaps.open_count = 0;
}

static void close_gaps(const struct inspection *clip, int64_t row, double time)
{
    for (int i = 0; gaps.open_count > 0 && i < clip->header->entity_count; i++) {
        struct gap *gap = &gaps.of_entity[i];
        if (!gap->is_open || gap->last_row == row)
            continue;
        gap->is_open = false;
        gaps.open_count--;
        if (clip->tolerances.gap == 0 || time - gap->start > clip->tolerances.gap + ROUNDING)
            count_case(&gaps.tally, time - gap->start, gap->start, i);
    }
}

static void look_for_gaps(const struct inspection *clip)
{
    for (int i = 0; i < clip->header->column_count; i++) {
        if (!isnan(clip->values[i]) || !clip->is_chosen[clip->header->columns[i].entity])
            continue;
        struct gap *gap = &gaps.of_entity[clip->header->columns[i].entity];
        gaps.open_count += !gap->is_open;
        *gap = (struct gap){true, gap->is_open ? gap->start : clip->time, clip->row};
    }
    close_gaps(clip, clip->row, clip->time);
}

static const char *judge_gaps(const struct inspection *clip)
{
    close_gaps(clip, clip->row + 1, end_of(clip));
    if (gaps.tally.count == 0)
        return NULL;
    return pool_format(&clip_pool, "'%s' is missing for %.3f s from %.3f s%s; see mocap-fill",
                       name_of(clip, gaps.tally.entity), gaps.tally.size, gaps.tally.time,
                       others_of(&gaps.tally));
}

const struct check gap_check = {"gap", begin_gaps, look_for_gaps, judge_gaps};

static struct tally absences;

static void begin_absences(const struct inspection *clip)
{
    (void)clip;
    absences = (struct tally){0};
}

static void look_for_absences(const struct inspection *clip)
{
    struct mocap_rate rate = clip->header->rate;
    double period = rate.frames > 0 ? mocap_grid_time(rate, 1) : 0;

    if (clip->step > (period > 0 ? GAP_IN_PERIODS * period : USUAL_GAP) &&
        clip->step - period > clip->tolerances.gap + ROUNDING)
        count_case(&absences, clip->step - period, clip->time - clip->step + period, MOCAP_NONE);
}

static const char *judge_absences(const struct inspection *clip)
{
    (void)clip;
    if (absences.count == 0)
        return NULL;
    return pool_format(&clip_pool, "rows are absent for %.3f s from %.3f s%s; see mocap-resample",
                       absences.size, absences.time, others_of(&absences));
}

const struct check absence_check = {"gap", begin_absences, look_for_absences, judge_absences};

/* Steps of a position or a rotation, as squared distances so that most need no root. */
struct leaps {
    struct tally tally;
    double *previous;  /* by entity; NaN where there was no step */
    bool *is_unproven; /* that step was large, but had none before it to be set against */
    double previous_step;
    double least, certain; /* for this row */
};

static struct leaps jumps, flips;

static struct leaps new_leaps(const struct inspection *clip)
{
    return (struct leaps){.previous = CLIP_NEW(double, clip->header->entity_count),
                          .is_unproven = CLIP_NEW(bool, clip->header->entity_count)};
}

static double squared(double value)
{
    return value * value;
}

static inline void take_step(struct leaps *leaps, const struct inspection *clip, int entity,
                             double square)
{
    double before = leaps->previous[entity];

    leaps->previous[entity] = square;
    if (!(square > leaps->least) && !leaps->is_unproven[entity])
        return;
    double paced = before * squared(clip->step / leaps->previous_step);
    if (leaps->is_unproven[entity] && !(paced <= squared(SUDDENNESS) * square))
        count_case(&leaps->tally, sqrt(before), clip->time - clip->step, entity);
    leaps->is_unproven[entity] = false;
    if (!(square > leaps->least))
        return;
    if (square > leaps->certain || square > squared(SUDDENNESS) * paced)
        count_case(&leaps->tally, sqrt(square), clip->time, entity);
    else
        leaps->is_unproven[entity] = isnan(before);
}

static void begin_jumps(const struct inspection *clip)
{
    jumps = new_leaps(clip);
}

static void look_for_jumps(const struct inspection *clip)
{
    jumps.least = squared(fmax(clip->tolerances.speed * clip->step, LEAST_JUMP));
    jumps.certain = squared(BEYOND_ANY_BODY) * jumps.least;
    for (int i = 0; i < clip->chosen.count; i++) {
        int entity = clip->chosen.entities[i];
        vec3 step = vec3_sub(clip->poses[entity].position, clip->previous_poses[entity].position);
        /* A centre of pressure has no mass to hold it back. */
        if (!(clip->header->entities[entity].kinds & MOCAP_FORCE))
            take_step(&jumps, clip, entity, vec3_dot(step, step));
    }
    jumps.previous_step = clip->step;
}

static const char *judge_jumps(const struct inspection *clip)
{
    if (jumps.tally.count == 0)
        return NULL;
    return pool_format(&clip_pool, "'%s' moves %.3f m in one row at %.3f s%s",
                       name_of(clip, jumps.tally.entity), jumps.tally.size, jumps.tally.time,
                       others_of(&jumps.tally));
}

const struct check jump_check = {"jump", begin_jumps, look_for_jumps, judge_jumps};

static void begin_flips(const struct inspection *clip)
{
    flips = new_leaps(clip);
}

/* The distance between unit quaternions is 2 sin(angle / 4), which is nearly in proportion. */
static double square_of_turn(double angle)
{
    return angle > PI ? INFINITY : squared(2 * sin(angle / 4));
}

static void look_for_flips(const struct inspection *clip)
{
    flips.least = square_of_turn(fmax(clip->tolerances.spin * clip->step, LEAST_FLIP));
    flips.certain = INFINITY;
    for (int i = 0; i < clip->chosen.count; i++) {
        int entity = clip->chosen.entities[i];
        double agreement =
            quat_dot(clip->poses[entity].rotation, clip->previous_poses[entity].rotation);
        take_step(&flips, clip, entity, fabs(2 - 2 * fabs(agreement)));
    }
    flips.previous_step = clip->step;
}

static const char *judge_flips(const struct inspection *clip)
{
    if (flips.tally.count == 0)
        return NULL;
    return pool_format(&clip_pool, "'%s' turns %.0f degrees in one row at %.3f s%s",
                       name_of(clip, flips.tally.entity), 4 * asin(flips.tally.size / 2) / DEGREE,
                       flips.tally.time, others_of(&flips.tally));
}

const struct check flip_check = {"jump", begin_flips, look_for_flips, judge_flips};

static struct {
    struct tally tally;
    double *values; /* of the row before */
    int *columns, column_count;
    int64_t repeats;
    double start, end;
} freezes;

static void begin_freezes(const struct inspection *clip)
{
    const struct mocap_header *header = clip->header;

    freezes.tally = (struct tally){0};
    freezes.values = CLIP_NEW(double, header->column_count);
    freezes.columns = CLIP_NEW(int, header->column_count);
    freezes.repeats = freezes.column_count = 0;
    for (int i = 0; i < header->column_count; i++)
        if ((header->columns[i].kind & (MOCAP_POS | MOCAP_ROT)) &&
            clip->is_chosen[header->columns[i].entity])
            freezes.columns[freezes.column_count++] = i;
}

static void end_freeze(const struct inspection *clip)
{
    double length = freezes.end - freezes.start;

    if (freezes.repeats >= LEAST_REPEATS && length > clip->tolerances.freeze + ROUNDING)
        count_case(&freezes.tally, length, freezes.start, MOCAP_NONE);
    freezes.repeats = 0;
    freezes.start = clip->time;
}

static void look_for_freezes(const struct inspection *clip)
{
    int same = 0, missing = 0;

    for (int i = 0; i < freezes.column_count; i++) {
        double value = clip->values[freezes.columns[i]];
        same += value == freezes.values[i];
        missing += isnan(value) && isnan(freezes.values[i]);
        freezes.values[i] = value;
    }
    if (clip->row > 1 && same > 0 && same + missing == freezes.column_count)
        freezes.repeats++;
    else
        end_freeze(clip);
    freezes.end = clip->time;
}

static const char *judge_freezes(const struct inspection *clip)
{
    end_freeze(clip);
    if (freezes.tally.count == 0)
        return NULL;
    return pool_format(&clip_pool, "the same pose is repeated for %.3f s from %.3f s%s",
                       freezes.tally.size, freezes.tally.time, others_of(&freezes.tally));
}

const struct check freeze_check = {"frozen", begin_freezes, look_for_freezes, judge_freezes};
