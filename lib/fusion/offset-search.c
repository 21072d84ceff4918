#include "fusion/offset-search.h"

#include "signal/fourier.h"
#include "signal/time-step.h"

#include <string.h>

enum { MOST_STEPS = 130000, FEATURES_OF_A_POINT = 2 };

#define FINEST_STEP 0.1
#define SPEED_AS_LENGTH 0.2 /* seconds */
#define LARGEST_FEATURE 0.4 /* metres from its mean, so that a slip does not drown the rest */
#define LEAST_OVERLAP 0.25  /* of the shorter take */

/* A take's features at even steps. */
struct profile {
    double start;
    int64_t length;
    int width;
    struct spool *rows;
    double *energies; /* of all the steps before each one */
};

static struct profile profile_of(struct pool *pool, struct point_table *take, double step)
{
    int count = take->point_count;
    struct profile profile = {time_of_row(take, 0), (int64_t)(table_duration(take) / step) + 1,
                              FEATURES_OF_A_POINT * count, .rows = spool_open(pool)};
    struct sighting *now = POOL_NEW(pool, struct sighting, count);
    struct sighting *next = POOL_NEW(pool, struct sighting, count);
    float *features = POOL_NEW(pool, float, profile.width);

    points_at_time(take, profile.start, USUAL_GAP, next);
    for (int64_t row = 0; row < profile.length; row++) {
        memcpy(now, next, (size_t)count * sizeof *now);
        points_at_time(take, profile.start + (double)(row + 1) * step, USUAL_GAP, next);
        for (int i = 0; i < count; i++) {
            vec3 place = now[i].position, far = now[(i + count / 2 + 1) % count].position;
            features[i] = (float)(vec3_distance(place, next[i].position) / step * SPEED_AS_LENGTH);
            features[count + i] = (float)vec3_distance(place, far);
        }
        spool_append(profile.rows, features, (size_t)profile.width * sizeof *features);
    }
    profile.energies = POOL_NEW(pool, double, profile.length + 1);
    return profile;
}

static float *part_of(struct phasor *pair, bool is_second)
{
    return is_second ? &pair->imaginary : &pair->real;
}

/* Less its mean, which is also what a gap becomes. */
static void load_feature(struct profile *profile, int feature, struct phasor *pairs, bool is_second)
{
    double sum = 0, count = 0;

    for (int64_t row = 0; row < profile->length; row++) {
        float *value = part_of(&pairs[row], is_second);
        spool_read(profile->rows, (uint64_t)(row * profile->width + feature) * sizeof *value, value,
                   sizeof *value);
        sum += isfinite(*value) ? *value : 0;
        count += isfinite(*value) ? 1 : 0;
    }
    for (int64_t row = 0; row < profile->length; row++) {
        float *value = part_of(&pairs[row], is_second);
        double change = isfinite(*value) ? *value - sum / count : 0;
        change = fmax(-LARGEST_FEATURE, fmin(change, LARGEST_FEATURE));
        *value = (float)change;
        profile->energies[row + 1] += change * change;
    }
}

/* The normalised correlation, and less for a short overlap, where chance does more. */
static double score_at(const struct correlator *correlator, const struct profile *profiles,
                       int64_t lag)
{
    const struct profile *first = profiles, *second = profiles + 1;
    int64_t start = lag > 0 ? lag : 0;
    int64_t end = second->length + lag < first->length ? second->length + lag : first->length;
    double overlap = (double)(end - start) / fmin((double)first->length, (double)second->length);

    if (overlap < LEAST_OVERLAP)
        return -INFINITY;
    double energy = (first->energies[end] - first->energies[start]) *
                    (second->energies[end - lag] - second->energies[start - lag]);
    return energy > 0 ? correlation_at(correlator, lag) * sqrt(overlap / energy) : -INFINITY;
}

static void offer(struct offset_candidates *found, double *scores, double offset, double score)
{
    if (found->count == MOST_CANDIDATES && score <= scores[MOST_CANDIDATES - 1])
        return;
    int place = found->count < MOST_CANDIDATES ? found->count++ : MOST_CANDIDATES - 1;
    for (; place > 0 && scores[place - 1] < score; place--) {
        scores[place] = scores[place - 1];
        found->offsets[place] = found->offsets[place - 1];
    }
    scores[place] = score;
    found->offsets[place] = offset;
}

struct offset_candidates search_offsets(struct point_table *const takes[2], double least,
                                        double most)
{
    struct pool pool = {0};
    double step =
        fmax(FINEST_STEP, (table_duration(takes[0]) + table_duration(takes[1])) / MOST_STEPS);
    struct profile profiles[] = {profile_of(&pool, takes[0], step),
                                 profile_of(&pool, takes[1], step)};
    struct correlator correlator =
        new_correlator(&pool, (size_t)(profiles[0].length + profiles[1].length));
    struct offset_candidates found = {.precision = step};
    double scores[MOST_CANDIDATES], last = -INFINITY, before = -INFINITY;

    for (int feature = 0; feature < profiles->width; feature++) {
        for (int i = 0; i < 2; i++)
            load_feature(&profiles[i], feature, correlator.pair, i);
        correlate_pair(&correlator);
    }
    finish_correlation(&correlator);
    for (int i = 0; i < 2; i++)
        for (int64_t row = 0; row < profiles[i].length; row++)
            profiles[i].energies[row + 1] += profiles[i].energies[row];
    for (int64_t lag = -profiles[1].length; lag <= profiles[0].length; lag++) {
        double offset = profiles[0].start - profiles[1].start + (double)lag * step;
        bool is_allowed = offset >= least - step / 2 && offset <= most + step / 2;
        double score = is_allowed ? score_at(&correlator, profiles, lag) : -INFINITY;
        if (last > before && last >= score)
            offer(&found, scores, offset - step, last);
        before = last;
        last = score;
    }
    pool_empty(&pool);
    return found;
}
