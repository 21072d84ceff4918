/*
 * An offset is judged by how the points move within a moment, not by where they are. That is blind
 * to a joint which sits elsewhere in one skeleton, or has slipped for a while.
 */
#include "fusion/registration.h"

#include "fusion/offset-search.h"
#include "signal/subsample.h"
#include "signal/time-step.h"

enum { FEW_MOVES = 2500, MANY_MOVES = 16000, FIT_ROUNDS = 6, ROUGH_STEPS = 11, FINE_STEPS = 16 };

#define MOMENT 0.4       /* seconds */
#define NOISE 0.01       /* metres; smaller errors count alike */
#define LONGEST_MOVE 0.5 /* metres; a longer one counts no more */
#define RIVALRY 1.2
#define GOLDEN 0.6180339887498949

/* A point at both ends of a moment, in each take. */
struct move {
    vec3 from[2], to[2];
    double weight;
};

struct sampler {
    struct point_table *const *takes;
    struct sighting *starts, *ends;
    struct move *moves;
    int move_count, time_count;
    double start, end, moment; /* in the first take's time */
};

/* The times that both takes have at any offset within the reach. */
static void choose_times(struct sampler *sampler, double offset, double reach, int moves)
{
    struct point_table *first = sampler->takes[0], *second = sampler->takes[1];
    double end = fmin(time_of_row(first, first->row_count - 1),
                      time_of_row(second, second->row_count - 1) + offset - reach);

    sampler->start = fmax(time_of_row(first, 0), time_of_row(second, 0) + offset + reach);
    sampler->moment = fmin(MOMENT, (end - sampler->start) / 2);
    sampler->end = end - sampler->moment;
    sampler->time_count = end >= sampler->start ? moves / first->point_count : 0;
}

/*
 * Noise shrinks between two rows, which would draw the offset to half a frame if either take were
 * sampled at its own rows. So the times are scattered.
 */
static void sample_take(struct sampler *sampler, int take, double offset)
{
    struct point_table *table = sampler->takes[take];
    struct move *move = sampler->moves;

    for (int i = 0; i < sampler->time_count; i++) {
        double share = (i + fmod(i * GOLDEN, 1)) / sampler->time_count;
        double time = sampler->start + share * (sampler->end - sampler->start) - offset;
        points_at_time(table, time, USUAL_GAP, sampler->starts);
        points_at_time(table, time + sampler->moment, USUAL_GAP, sampler->ends);
        for (int k = 0; k < table->point_count; k++, move++) {
            move->from[take] = sampler->starts[k].position;
            move->to[take] = sampler->ends[k].position;
            move->weight = (take == 0 ? 1 : move->weight) *
                           fmin(sampler->starts[k].weight, sampler->ends[k].weight);
        }
    }
    sampler->move_count = (int)(move - sampler->moves);
}

static void sample_moves(struct sampler *sampler, double offset)
{
    sample_take(sampler, 0, 0);
    sample_take(sampler, 1, offset);
}

static double distance_left(const struct move *move, const struct similarity *transform)
{
    return vec3_distance(move->from[0], similarity_apply(transform, move->from[1]));
}

static double median_distance(const struct sampler *sampler, const struct similarity *transform)
{
    struct pool pool = {0};
    double *distances = POOL_NEW(&pool, double, sampler->move_count + 1);
    size_t count = 0;

    for (const struct move *move = sampler->moves; move < sampler->moves + sampler->move_count;
         move++) {
        distances[count] = distance_left(move, transform);
        count += move->weight > 0 && !isnan(distances[count]);
    }
    sort_numbers(distances, count);
    double median = count > 0 ? distances[count / 2] : NAN;
    pool_empty(&pool);
    return median;
}

/* Least squares, again and again with less weight for what lies far out (Geman and McClure). */
static void fit_transform(const struct sampler *sampler, struct registration *fit)
{
    for (int round = 0; round < FIT_ROUNDS; round++) {
        struct rigid_fit pairs = {0};
        for (int i = 0; i < sampler->move_count; i++) {
            const struct move *move = &sampler->moves[i];
            double excess =
                round == 0 ? 0 : distance_left(move, &fit->transform) / (3 * fit->residual + 1e-6);
            double damping = 1 + excess * excess;
            add_point_pair(&pairs, move->from[1], move->from[0],
                           move->weight / (damping * damping));
        }
        fit->transform = fitted_rigid(&pairs);
        fit->breadth = fit_breadth(&pairs);
        fit->residual = median_distance(sampler, &fit->transform);
    }
}

/* Geometric means, which a few wild values hardly change. Points count as they move in both takes.
 */
static void measure_misfit(const struct sampler *sampler, struct registration *fit)
{
    mat3 turn = quat_to_mat3(fit->transform.rotation);
    double total = 0, travels = 0, errors = 0;

    for (const struct move *move = sampler->moves; move < sampler->moves + sampler->move_count;
         move++) {
        vec3 own = vec3_sub(move->to[0], move->from[0]);
        vec3 other = mat3_apply(turn, vec3_sub(move->to[1], move->from[1]));
        vec3 error = vec3_sub(own, other);
        double length = fmin(fmin(vec3_length(own), vec3_length(other)), LONGEST_MOVE);
        double weight = move->weight * length;
        if (vec3_is_missing(error) || !(weight > 0))
            continue;
        total += weight;
        travels += weight * log(vec3_dot(own, own) + NOISE * NOISE);
        errors += weight * log(vec3_dot(error, error) + NOISE * NOISE);
    }
    fit->travel = total > 0 ? exp(travels / total / 2) : 0;
    fit->misfit = total > 0 ? exp((errors - travels) / total / 2) : INFINITY;
}

static double misfit_at(struct sampler *sampler, struct registration fit, double offset)
{
    sample_moves(sampler, offset);
    measure_misfit(sampler, &fit);
    return fit.misfit;
}

/* A golden-section search. The rotation hardly changes within it. */
static double best_offset(struct sampler *sampler, const struct registration *fit, double low,
                          double high, int steps)
{
    double inner = high - GOLDEN * (high - low), best = misfit_at(sampler, *fit, inner);

    for (int step = 0; step < steps; step++) {
        double other = low + high - inner, misfit = misfit_at(sampler, *fit, other);
        double worse = misfit < best ? inner : other;
        inner = misfit < best ? other : inner;
        best = fmin(best, misfit);
        *(worse < inner ? &low : &high) = worse;
    }
    return inner;
}

static struct registration fit_at(struct sampler *sampler, double offset, int moves)
{
    struct registration fit = {offset, .rival = NAN};

    choose_times(sampler, offset, 0, moves);
    fit.overlap = (sampler->end + sampler->moment - sampler->start) /
                  fmin(table_duration(sampler->takes[0]), table_duration(sampler->takes[1]));
    sample_moves(sampler, offset);
    fit_transform(sampler, &fit);
    measure_misfit(sampler, &fit);
    return fit;
}

static double refine(struct sampler *sampler, const struct registration *fit, double reach,
                     int moves, int steps)
{
    choose_times(sampler, fit->offset, reach, moves);
    return best_offset(sampler, fit, fit->offset - reach, fit->offset + reach, steps);
}

static struct registration fit_best_candidate(struct sampler *sampler, double least, double most)
{
    struct offset_candidates found = search_offsets(sampler->takes, least, most);
    struct registration fits[MOST_CANDIDATES], *best = fits;

    if (found.count <= 0)
        return fit_at(sampler, fmax(least, fmin(0, most)), FEW_MOVES);
    for (int i = 0; i < found.count; i++) {
        fits[i] = fit_at(sampler, found.offsets[i], FEW_MOVES);
        double offset = refine(sampler, &fits[i], 1.5 * found.precision, FEW_MOVES, ROUGH_STEPS);
        fits[i] = fit_at(sampler, offset, FEW_MOVES);
        best = fits[i].misfit < best->misfit ? &fits[i] : best;
    }
    double offset = refine(sampler, best, found.precision / 4, MANY_MOVES, FINE_STEPS);
    struct registration fit = fit_at(sampler, round(offset * 1e4) / 1e4, MANY_MOVES);
    for (int i = found.count; i-- > 0;)
        if (fits[i].misfit < RIVALRY * best->misfit &&
            fabs(fits[i].offset - offset) > 2 * found.precision)
            fit.rival = fits[i].offset;
    return fit;
}

struct registration register_takes(struct point_table *const takes[2], double least, double most)
{
    struct sampler sampler = {takes, CLIP_NEW(struct sighting, takes[0]->point_count),
                              CLIP_NEW(struct sighting, takes[0]->point_count),
                              .moves = CLIP_NEW(struct move, MANY_MOVES)};

    return least < most ? fit_best_candidate(&sampler, least, most)
                        : fit_at(&sampler, least, MANY_MOVES);
}
