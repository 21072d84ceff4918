/* atan2 to a few ulps, without branches, so that a loop over a row's angles vectorises. */
#ifndef GEOMETRY_ARCTANGENT_H
#define GEOMETRY_ARCTANGENT_H

#include "geometry/vector.h"

#include <float.h>

/*
 * For 0 ≤ low ≤ high. Turning back by the nearest of three known angles leaves a tangent within
 * 0.24, where the first term that Taylor's series leaves out is below 5e-17 of it.
 */
ALWAYS_INLINE double octant_angle(double low, double high)
{
    const double angle_of_half = 0.46364760900080611621;
    double past_first = low > 0.236 * high ? 0.5 : 0, past_second = low > 0.72 * high ? 0.5 : 0;
    double slope = past_first + past_second;
    double known = past_first * (2 * angle_of_half) + past_second * (PI / 2 - 2 * angle_of_half);
    double t = (low - slope * high) / (high + slope * low + DBL_MIN);
    double t2 = t * t, t4 = t2 * t2, t8 = t4 * t4;
    double a = (-1 / 3.0 + t2 * (1 / 5.0)) + t4 * (-1 / 7.0 + t2 * (1 / 9.0));
    double b = (-1 / 11.0 + t2 * (1 / 13.0)) + t4 * (-1 / 15.0 + t2 * (1 / 17.0));
    double c = (-1 / 19.0 + t2 * (1 / 21.0)) + t4 * (-1 / 23.0);

    return known + (t + t * t2 * (a + t8 * (b + t8 * c)));
}

/* For NaN, 0 and sizes from 1e-290 to 1e290. */
ALWAYS_INLINE double arctangent(double y, double x)
{
    double rise = fabs(y), run = fabs(x), steep = rise > run ? 1 : 0;
    double angle = octant_angle(run < rise ? run : rise, rise > run ? rise : run);
    double in_quadrant = fabs(steep * (PI / 2) - angle);

    return copysign((PI / 2 - copysign(PI / 2, x)) - in_quadrant, y);
}

#endif
