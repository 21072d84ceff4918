/* The sines and cosines of a whole row of angles. See mocapio/cpu.h. */
#ifndef GEOMETRY_HALF_ANGLES_H
#define GEOMETRY_HALF_ANGLES_H

#include "mocapio/base.h"

/*
 * The sine and cosine of half of each angle, where `turn` is 360 or 2π. Both may be negated,
 * which is the same quaternion. The arrays must reach to a multiple of MOCAP_LANES.
 */
enum { MOCAP_LANES = 8 };
void mocap_half_angles(const double *angles, size_t count, double turn, double *sines,
                       double *cosines);

#endif
