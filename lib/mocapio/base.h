/* The limits that mocap(7) states, and what every file needs. */
#ifndef MOCAPIO_BASE_H
#define MOCAPIO_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MOCAP_MAX_COLUMNS = 100000,
    MOCAP_MAX_ENTITIES = 100000,
    MOCAP_MAX_NAME = 1024,
    MOCAP_MAX_DEPTH = 1000,
    MOCAP_MAX_LINE = 16 << 20,
    MOCAP_MAX_HEADER = 32 << 20,
    MOCAP_MAX_HEADER_LINES = 500000,
    MOCAP_MAX_RATE = 1000000,
    MOCAP_MAX_DIGITS = 17,
};

enum { MOCAP_NONE = -1, MOCAP_ERROR_SIZE = 512 };

typedef struct {
    double x, y, z;
} vec3;

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#ifdef __GNUC__
#define MOCAP_PRINTF(string, first) __attribute__((format(printf, string, first)))
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#else
#define MOCAP_PRINTF(string, first)
#define ALWAYS_INLINE static inline
#endif

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

#endif
