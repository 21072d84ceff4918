/* Finding the markers that move rigidly with another one. */
#ifndef SIGNAL_CLUSTERS_H
#define SIGNAL_CLUSTERS_H

#include "signal/point-table.h"

enum { MOST_DONORS = 10, MOST_TRIADS = 20 };

/* How far a marker may stray from its place among markers that still count as rigid with it. */
#define RIGID_TOLERANCE 0.01

/* Rows from all over a clip, marker by marker. */
struct marker_samples {
    int marker_count, row_count;
    vec3 *positions;
};

/* A marker and its donors in one row. */
struct constellation {
    vec3 marker, donors[MOST_DONORS];
};

/* Three donors that span a frame. */
struct triad {
    int donors[3];
    double error;                 /* how much the marker strays in that frame, in metres */
    struct constellation example; /* has all three, and the marker in its mean place */
};

struct cluster {
    int donor_count, triad_count;
    int donors[MOST_DONORS];
    struct triad triads[MOST_TRIADS]; /* the best first */
};

/* They last for the clip. */
struct marker_samples sample_markers(struct point_table *table);

/* `is_named` marks the markers that the user calls rigid with this one, or is NULL. */
void find_cluster(const struct marker_samples *samples, int marker, const bool *is_named,
                  struct cluster *cluster);

#endif
