/* The time offset and the rigid transform that lay a second take on the first. */
#ifndef FUSION_REGISTRATION_H
#define FUSION_REGISTRATION_H

#include "geometry/rigid-fit.h"
#include "signal/point-table.h"

struct registration {
    double offset;
    struct similarity transform;
    double residual; /* the median distance that is left; NaN if the takes never meet */
    double overlap;  /* the share of the shorter take that they have in common */
    double breadth;  /* as fit_breadth */
    double travel;   /* how far the points typically move in a moment */
    double misfit;   /* the share of that by which the two takes' moves differ */
    double rival;    /* another offset that fits about as well, or NaN */
};

/* The takes have the same points, and at least one row each. The bounds of the offset may be equal.
 */
struct registration register_takes(struct point_table *const takes[2], double least, double most);

#endif
