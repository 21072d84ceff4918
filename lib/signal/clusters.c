/*
 * A constant distance only makes a candidate: a knee marker has one to the thigh's markers and to
 * the shank's, which are not rigid with each other. So candidates are tried in threes.
 */
#include "signal/clusters.h"

#include "geometry/rigid-fit.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_SAMPLES = 256, ALL_TRIADS = MOST_DONORS * (MOST_DONORS - 1) * (MOST_DONORS - 2) / 6 };

#define FAR_DOUBT 0.005 /* metres of doubt for each metre away, so that the nearest win a tie */
#define LEAST_NOISE 1e-4

struct marker_samples sample_markers(struct point_table *table)
{
    int rows = table->row_count < MOST_SAMPLES ? (int)table->row_count : MOST_SAMPLES;
    struct marker_samples samples = {table->point_count, rows,
                                     CLIP_NEW(vec3, table->point_count * rows)};

    for (int row = 0; row < rows; row++) {
        const struct sighting *points = points_in_row(table, row * table->row_count / rows);
        for (int i = 0; i < table->point_count; i++)
            samples.positions[i * rows + row] = points[i].position;
    }
    return samples;
}

static const vec3 *path_of(const struct marker_samples *samples, int marker)
{
    return samples->positions + (ptrdiff_t)marker * samples->row_count;
}

/* The deviation of their distance, and a little for its length. NaN if never seen together. */
static double looseness(const struct marker_samples *samples, int first, int second)
{
    const vec3 *a = path_of(samples, first), *b = path_of(samples, second);
    double count = 0, sum = 0, squares = 0;

    for (int row = 0; row < samples->row_count; row++) {
        double distance = vec3_distance(a[row], b[row]);
        if (isnan(distance))
            continue;
        count++;
        sum += distance;
        squares += distance * distance;
    }
    double mean = sum / count;
    return sqrt(fmax(squares / count - mean * mean, 0)) + FAR_DOUBT * mean;
}

static void choose_donors(const struct marker_samples *samples, int marker, const bool *is_named,
                          struct cluster *cluster)
{
    double scores[MOST_DONORS];

    for (int i = 0; i < samples->marker_count; i++) {
        if (i == marker || (is_named && !is_named[i]))
            continue;
        double score = looseness(samples, marker, i);
        if (isnan(score) ||
            (cluster->donor_count == MOST_DONORS && score >= scores[MOST_DONORS - 1]))
            continue;
        int place = cluster->donor_count < MOST_DONORS ? cluster->donor_count++ : MOST_DONORS - 1;
        for (; place > 0 && scores[place - 1] > score; place--) {
            scores[place] = scores[place - 1];
            cluster->donors[place] = cluster->donors[place - 1];
        }
        scores[place] = score;
        cluster->donors[place] = i;
    }
}

static mat3 frame_of(vec3 origin, vec3 second, vec3 third)
{
    return mat3_from_two_columns(vec3_sub(second, origin), vec3_sub(third, origin));
}

/* How much a donor's error grows on its way to the marker. It has no bound near a line. */
static double leverage(const struct triad *triad)
{
    struct rigid_fit shape = {0};
    double reach = 0;

    for (int k = 0; k < 3; k++) {
        vec3 donor = triad->example.donors[triad->donors[k]];
        add_point_pair(&shape, donor, donor, 1);
        reach += vec3_distance(donor, triad->example.marker) / 3;
    }
    return reach / fit_breadth(&shape);
}

static struct triad try_triad(const struct marker_samples *samples, int marker,
                              const struct cluster *cluster, int i, int j, int k)
{
    const vec3 *own = path_of(samples, marker), *a = path_of(samples, cluster->donors[i]);
    const vec3 *b = path_of(samples, cluster->donors[j]), *c = path_of(samples, cluster->donors[k]);
    struct triad triad = {{i, j, k}, .error = INFINITY};
    vec3 places[3] = {0}; /* of the marker, b and c in the frame, summed */
    double count = 0, squares = 0;

    for (int row = 0; row < samples->row_count; row++) {
        mat3 back = mat3_transpose(frame_of(a[row], b[row], c[row]));
        const vec3 points[] = {own[row], b[row], c[row]};
        if (vec3_is_missing(vec3_add(back.x, own[row])))
            continue;
        for (int n = 0; n < 3; n++) {
            vec3 place = mat3_apply(back, vec3_sub(points[n], a[row]));
            places[n] = vec3_add(places[n], place);
            squares += vec3_dot(place, place);
        }
        count++;
    }
    if (count == 0)
        return triad;
    double variance = squares / count;
    for (int n = 0; n < 3; n++) {
        places[n] = vec3_scale(places[n], 1 / count);
        variance -= vec3_dot(places[n], places[n]);
    }
    triad.example.marker = places[0];
    triad.example.donors[j] = places[1];
    triad.example.donors[k] = places[2];
    triad.error = hypot(sqrt(fmax(variance, 0)), LEAST_NOISE * fmax(1, leverage(&triad)));
    return triad;
}

static int compare_triads(const void *first, const void *second)
{
    const struct triad *a = first, *b = second;

    if (a->error != b->error)
        return a->error < b->error ? -1 : 1;
    return memcmp(a->donors, b->donors, sizeof a->donors);
}

void find_cluster(const struct marker_samples *samples, int marker, const bool *is_named,
                  struct cluster *cluster)
{
    struct triad triads[ALL_TRIADS];
    double tolerance = is_named ? 10 * RIGID_TOLERANCE : RIGID_TOLERANCE;
    size_t count = 0;

    cluster->donor_count = 0;
    choose_donors(samples, marker, is_named, cluster);
    for (int k = 2; k < cluster->donor_count; k++)
        for (int j = 1; j < k; j++)
            for (int i = 0; i < j; i++) {
                triads[count] = try_triad(samples, marker, cluster, i, j, k);
                count += triads[count].error <= tolerance;
            }
    qsort(triads, count, sizeof *triads, compare_triads);
    cluster->triad_count = count < MOST_TRIADS ? (int)count : MOST_TRIADS;
    memcpy(cluster->triads, triads, (size_t)cluster->triad_count * sizeof *triads);
}
