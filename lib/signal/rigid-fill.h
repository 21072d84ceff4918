/* Filling a marker's gaps from the markers that move rigidly with it. */
#ifndef SIGNAL_RIGID_FILL_H
#define SIGNAL_RIGID_FILL_H

#include "signal/curve.h"

struct rigid_options {
    double longest; /* as in fill_options */
    struct patterns *clusters;
    size_t cluster_count;
};

/* Adds a cluster: comma-separated globs. */
void name_cluster(struct rigid_options *options, const char *list);

/* It lasts for the clip. Only the positions among the curves are filled, but from any marker. */
struct rigid_filler *rigid_filler_new(const struct mocap_header *header, struct curves curves,
                                      struct rigid_options options);

/* First all rows are noted, and then each is given again to be filled. */
void note_markers(struct rigid_filler *filler, double time, const double *values);
void carry_markers(struct rigid_filler *filler, double *values);

#endif
