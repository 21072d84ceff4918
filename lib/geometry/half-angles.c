#include "geometry/half-angles.h"

#include "geometry/vector.h"
#include "mocapio/cpu.h"

/* Taylor's series, whose first term left out is below 2e-17 for a half angle up to π/2. */
ALWAYS_INLINE void half_angles_in_blocks(const double *restrict angles, size_t count, double turn,
                                         double *restrict sines, double *restrict cosines)
{
    const double rounder = 0x1.8p52, per_turn = 1 / turn, to_half = PI / turn;

    for (size_t block = 0; block < count; block += MOCAP_LANES) {
        for (size_t i = 0; i < MOCAP_LANES; i++) {
            double rounded = angles[block + i] * per_turn + rounder;
            double x = (angles[block + i] - (rounded - rounder) * turn) * to_half;
            double x2 = x * x, x4 = x2 * x2, x8 = x4 * x4;
            double s0 = -1 / 6.0 + x2 * (1 / 120.0);
            double s1 = -1 / 5040.0 + x2 * (1 / 362880.0);
            double s2 = -1 / 39916800.0 + x2 * (1 / 6227020800.0);
            double s3 = -1 / 1307674368000.0 + x2 * (1 / 355687428096000.0);
            double s4 = -1 / 121645100408832000.0 + x2 * (1 / 51090942171709440000.0);
            double c0 = -1 / 2.0 + x2 * (1 / 24.0);
            double c1 = -1 / 720.0 + x2 * (1 / 40320.0);
            double c2 = -1 / 3628800.0 + x2 * (1 / 479001600.0);
            double c3 = -1 / 87178291200.0 + x2 * (1 / 20922789888000.0);
            double c4 = -1 / 6402373705728000.0 + x2 * (1 / 2432902008176640000.0);
            sines[block + i] = x + x * x2 * (s0 + x4 * s1 + x8 * (s2 + x4 * s3 + x8 * s4));
            cosines[block + i] = 1 + x2 * (c0 + x4 * c1 + x8 * (c2 + x4 * c3 + x8 * c4));
        }
    }
}

AVX2 static void half_angles_avx2(const double *restrict angles, size_t count, double turn,
                                  double *restrict sines, double *restrict cosines)
{
    half_angles_in_blocks(angles, count, turn, sines, cosines);
}

void mocap_half_angles(const double *angles, size_t count, double turn, double *sines,
                       double *cosines)
{
    if (mocap_uses_avx2())
        half_angles_avx2(angles, count, turn, sines, cosines);
    else
        half_angles_in_blocks(angles, count, turn, sines, cosines);
}
