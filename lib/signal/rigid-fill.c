#include "signal/rigid-fill.h"

#include "geometry/pose.h"
#include "geometry/rigid-fit.h"
#include "signal/clusters.h"
#include "tool/message.h"

#include <string.h>

enum { MOST_MARKERS = 2000, TRIADS_IN_USE = 4 };

/* The row next to a gap. Its time is NaN at an end of the clip. */
struct edge {
    double time;
    struct constellation seen;
};

struct marker {
    const struct mocap_entity *entity;
    bool is_wanted;
    bool *is_named_with; /* for each marker, or NULL if it is in no named cluster */
    int64_t rows_seen;
    struct cluster *cluster; /* once it has had a gap */
    int64_t gap_end;         /* the row after its latest gap */
    bool fills_gap;
    struct edge before, after;
};

struct rigid_filler {
    const struct mocap_header *header;
    double longest;
    int count;
    struct marker *markers;
    int *marker_of; /* for each entity, or MOCAP_NONE */
    struct curves curves;
    struct point_table *table;
    struct sighting *points;
    struct marker_samples samples;
    int64_t row;
};

void name_cluster(struct rigid_options *options, const char *list)
{
    options->clusters =
        pool_grow(&run_pool, options->clusters, options->cluster_count, sizeof *options->clusters);
    options->clusters[options->cluster_count] = (struct patterns){0};
    add_patterns(&options->clusters[options->cluster_count++], list);
}

static bool is_marker(const struct mocap_header *header, const struct mocap_entity *entity)
{
    return entity->has_position && !(entity->kinds & MOCAP_FORCE) &&
           (!header->is_local || entity->parent == MOCAP_NONE);
}

static void join_cluster(struct rigid_filler *filler, const struct patterns *names)
{
    struct entity_list named = match_entities(names, filler->header);
    int *members = CLIP_NEW(int, named.count), count = 0;

    for (int i = 0; i < named.count; i++)
        if (filler->marker_of[named.entities[i]] != MOCAP_NONE)
            members[count++] = filler->marker_of[named.entities[i]];
    if (count < 4)
        die_in_file("-k names %d markers, but a cluster needs the one to fill and three more",
                    count);
    for (int i = 0; i < count; i++) {
        struct marker *marker = &filler->markers[members[i]];
        if (!marker->is_named_with)
            marker->is_named_with = CLIP_NEW(bool, filler->count);
        for (int k = 0; k < count; k++)
            marker->is_named_with[members[k]] = true;
    }
}

static struct marker *marker_of_curve(const struct rigid_filler *filler, const struct curve *curve)
{
    int number = filler->marker_of[curve->entity - filler->header->entities];
    return number == MOCAP_NONE ? NULL : &filler->markers[number];
}

struct rigid_filler *rigid_filler_new(const struct mocap_header *header, struct curves curves,
                                      struct rigid_options options)
{
    struct rigid_filler *filler = CLIP_NEW(struct rigid_filler, 1);

    *filler = (struct rigid_filler){header, options.longest, .curves = curves,
                                    .markers = CLIP_NEW(struct marker, MOST_MARKERS),
                                    .marker_of = CLIP_NEW(int, header->entity_count)};
    for (int i = 0; i < header->entity_count; i++) {
        filler->marker_of[i] = MOCAP_NONE;
        if (!is_marker(header, &header->entities[i]))
            continue;
        if (filler->count == MOST_MARKERS)
            die_in_file("there are more markers than the limit of %d for -R", MOST_MARKERS);
        filler->markers[filler->count].entity = &header->entities[i];
        filler->marker_of[i] = filler->count++;
    }
    for (int i = 0; i < curves.count; i++)
        if (curves.items[i].type == CURVE_POSITION && marker_of_curve(filler, &curves.items[i]))
            marker_of_curve(filler, &curves.items[i])->is_wanted = true;
    for (size_t i = 0; i < options.cluster_count; i++)
        join_cluster(filler, &options.clusters[i]);
    filler->table = point_table_open(&clip_pool, filler->count);
    filler->points = CLIP_NEW(struct sighting, filler->count);
    return filler;
}

void note_markers(struct rigid_filler *filler, double time, const double *values)
{
    for (int i = 0; i < filler->count; i++) {
        filler->points[i].position = mocap_get_vector(filler->markers[i].entity, MOCAP_PX, values);
        filler->markers[i].rows_seen += !vec3_is_missing(filler->points[i].position);
    }
    append_points(filler->table, time, filler->points);
}

static struct edge edge_at(struct rigid_filler *filler, int number, int64_t row)
{
    const struct cluster *cluster = filler->markers[number].cluster;

    if (row < 0 || row == filler->table->row_count)
        return (struct edge){.time = NAN, .seen.marker = VEC3_MISSING};
    const struct sighting *points = points_in_row(filler->table, row);
    struct edge edge = {time_of_row(filler->table, row), .seen.marker = points[number].position};
    for (int i = 0; i < cluster->donor_count; i++)
        edge.seen.donors[i] = points[cluster->donors[i]].position;
    return edge;
}

static double gap_length(struct rigid_filler *filler, const struct marker *marker)
{
    return fmin(marker->after.time - time_of_row(filler->table, filler->row),
                time_of_row(filler->table, marker->gap_end - 1) - marker->before.time);
}

static void open_gap(struct rigid_filler *filler, int number)
{
    struct marker *marker = &filler->markers[number];
    struct point_table *table = filler->table;

    if (!marker->cluster) {
        marker->cluster = CLIP_NEW(struct cluster, 1);
        find_cluster(&filler->samples, number, marker->is_named_with, marker->cluster);
    }
    marker->gap_end = marker->cluster->triad_count > 0 ? filler->row : table->row_count;
    while (marker->gap_end < table->row_count &&
           vec3_is_missing(points_in_row(table, marker->gap_end)[number].position))
        marker->gap_end++;
    marker->before = edge_at(filler, number, filler->row - 1);
    marker->after = edge_at(filler, number, marker->gap_end);
    /* For a moment anything looks rigid, even a stray reflection. */
    bool is_proven = marker->is_named_with || marker->gap_end - filler->row <= marker->rows_seen;
    marker->fills_gap = is_proven && gap_length(filler, marker) <= filler->longest + TIME_ROUNDING;
}

struct estimate {
    vec3 position;
    double strain; /* how far the donors are from their known shape */
};

static struct estimate carry_from(const struct constellation *known, const struct cluster *cluster,
                                  const struct triad *triad, const struct sighting *points)
{
    struct rigid_fit pairs = {0};

    for (const int *donor = triad->donors; donor < triad->donors + 3; donor++)
        add_point_pair(&pairs, known->donors[*donor], points[cluster->donors[*donor]].position, 1);
    if (pairs.weight < 3 || vec3_is_missing(known->marker))
        return (struct estimate){VEC3_MISSING, NAN};
    struct similarity move = fitted_rigid(&pairs);
    return (struct estimate){similarity_apply(&move, known->marker), fit_residual(&pairs, &move)};
}

/* From both edges, so that skin which has slid meanwhile leaves no step at either. */
static struct estimate carry_by_triad(const struct marker *marker, const struct triad *triad,
                                      double time, const struct sighting *points)
{
    struct estimate first = carry_from(&marker->before.seen, marker->cluster, triad, points);
    struct estimate last = carry_from(&marker->after.seen, marker->cluster, triad, points);
    double share = (time - marker->before.time) / (marker->after.time - marker->before.time);

    if (isnan(first.strain) && isnan(last.strain))
        return carry_from(&triad->example, marker->cluster, triad, points);
    if (isnan(first.strain) || isnan(last.strain))
        return isnan(first.strain) ? last : first;
    return (struct estimate){vec3_lerp(first.position, last.position, share),
                             first.strain + share * (last.strain - first.strain)};
}

static vec3 carried_position(const struct marker *marker, double time,
                             const struct sighting *points)
{
    vec3 sum = VEC3_ZERO;
    double total = 0;

    for (int i = 0, used = 0; i < marker->cluster->triad_count && used < TRIADS_IN_USE; i++) {
        const struct triad *triad = &marker->cluster->triads[i];
        struct estimate estimate = carry_by_triad(marker, triad, time, points);
        /* A donor has been knocked, or has another's label. */
        if (!(estimate.strain <= RIGID_TOLERANCE + triad->error))
            continue;
        double variance = triad->error * triad->error + estimate.strain * estimate.strain;
        double weight = 1 / (variance * variance);
        sum = vec3_add(sum, vec3_scale(estimate.position, weight));
        total += weight;
        used++;
    }
    return total > 0 ? vec3_scale(sum, 1 / total) : VEC3_MISSING;
}

/* As in any filled gap, a confidence or residual of 0 says that the marker was not measured. */
static void mark_as_computed(const struct rigid_filler *filler, double *values)
{
    for (int i = 0; i < filler->curves.count; i++) {
        const struct curve *curve = &filler->curves.items[i];
        const struct marker *marker = marker_of_curve(filler, curve);
        if ((curve->type == CURVE_CONFIDENCE || curve->type == CURVE_SIGHTING) && marker &&
            filler->row < marker->gap_end && isnan(values[*curve->columns]) &&
            !vec3_is_missing(mocap_get_vector(marker->entity, MOCAP_PX, values)))
            values[*curve->columns] = 0;
    }
}

void carry_markers(struct rigid_filler *filler, double *values)
{
    double time = time_of_row(filler->table, filler->row);

    if (filler->row == 0)
        filler->samples = sample_markers(filler->table);
    memcpy(filler->points, points_in_row(filler->table, filler->row),
           (size_t)filler->count * sizeof *filler->points);
    for (int i = 0; i < filler->count; i++) {
        struct marker *marker = &filler->markers[i];
        if (!marker->is_wanted || !vec3_is_missing(filler->points[i].position))
            continue;
        if (filler->row >= marker->gap_end)
            open_gap(filler, i);
        vec3 position =
            marker->fills_gap ? carried_position(marker, time, filler->points) : VEC3_MISSING;
        if (!vec3_is_missing(position))
            mocap_put_vector(marker->entity, MOCAP_PX, position, values);
    }
    mark_as_computed(filler, values);
    filler->row++;
}
