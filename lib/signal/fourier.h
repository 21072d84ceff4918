/* Cross-correlation at all lags at once, by the fast Fourier transform. */
#ifndef SIGNAL_FOURIER_H
#define SIGNAL_FOURIER_H

#include "tool/memory.h"

struct phasor {
    float real, imaginary;
};

struct correlator {
    size_t size; /* a power of two */
    struct phasor
        *pair; /* for the caller to fill: one signal as real, and the other as imaginary */
    struct phasor *sum, *turns;
};

/* For signals of so many samples together. */
struct correlator new_correlator(struct pool *pool, size_t samples);

/* Adds the correlation of the pair, which is all zeros afterwards. */
void correlate_pair(struct correlator *correlator);

/* After the last pair. */
void finish_correlation(struct correlator *correlator);

/* The sum of first[i + lag] * second[i]. */
static inline double correlation_at(const struct correlator *correlator, int64_t lag)
{
    return correlator->sum[(size_t)lag & (correlator->size - 1)].real / (double)correlator->size;
}

#endif
