#ifndef MOCAPIO_NOW_H
#define MOCAPIO_NOW_H

#include <time.h>

/* On a clock that never goes back. A signal handler may ask too. */
static inline double seconds_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

#endif
