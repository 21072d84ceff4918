#include "signal/fourier.h"

#include "geometry/rotation.h"

#include <string.h>

static struct phasor times(struct phasor a, struct phasor b)
{
    return (struct phasor){a.real * b.real - a.imaginary * b.imaginary,
                           a.real * b.imaginary + a.imaginary * b.real};
}

static struct phasor plus(struct phasor a, struct phasor b)
{
    return (struct phasor){a.real + b.real, a.imaginary + b.imaginary};
}

static void reverse_bits(struct phasor *values, size_t size)
{
    for (size_t i = 1, j = 0; i < size; i++) {
        size_t bit = size / 2;
        for (; j & bit; bit /= 2)
            j ^= bit;
        j |= bit;
        if (i < j) {
            struct phasor kept = values[i];
            values[i] = values[j];
            values[j] = kept;
        }
    }
}

static void transform(const struct correlator *correlator, struct phasor *values)
{
    size_t size = correlator->size;

    reverse_bits(values, size);
    for (size_t half = 1; half < size; half *= 2) {
        size_t stride = size / (2 * half);
        for (struct phasor *block = values; block < values + size; block += 2 * half) {
            for (size_t i = 0; i < half; i++) {
                struct phasor odd = times(block[i + half], correlator->turns[i * stride]);
                block[i + half] = plus(block[i], (struct phasor){-odd.real, -odd.imaginary});
                block[i] = plus(block[i], odd);
            }
        }
    }
}

struct correlator new_correlator(struct pool *pool, size_t samples)
{
    size_t size = 2;

    while (size < samples)
        size *= 2;
    struct correlator correlator = {size, POOL_NEW(pool, struct phasor, size),
                                    POOL_NEW(pool, struct phasor, size),
                                    POOL_NEW(pool, struct phasor, size / 2)};
    for (size_t i = 0; i < size / 2; i++) {
        double angle = -2 * PI * (double)i / (double)size;
        correlator.turns[i] = (struct phasor){(float)cos(angle), (float)sin(angle)};
    }
    return correlator;
}

/* Real signals have symmetric spectra, so one transform holds both. */
void correlate_pair(struct correlator *correlator)
{
    struct phasor *both = correlator->pair;

    transform(correlator, both);
    for (size_t i = 0; i < correlator->size; i++) {
        struct phasor a = both[i], b = both[(correlator->size - i) & (correlator->size - 1)];
        struct phasor first_conjugate = {(a.real + b.real) / 2, (b.imaginary - a.imaginary) / 2};
        struct phasor second = {(a.imaginary + b.imaginary) / 2, (b.real - a.real) / 2};
        correlator->sum[i] = plus(correlator->sum[i], times(first_conjugate, second));
    }
    memset(both, 0, correlator->size * sizeof *both);
}

/* The sum is the conjugate of the wanted spectrum, so the forward transform inverts it. */
void finish_correlation(struct correlator *correlator)
{
    transform(correlator, correlator->sum);
}
