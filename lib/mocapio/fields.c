#include "mocapio/fields-kernels.h"

#include <stdatomic.h>

/* A longer field might overflow a double, which is for the careful path to report. */
enum { LONGEST_PLAIN_FIELD = 128 };

static const char *skip_digits(const char *p, const char *end)
{
    while (p < end && is_digit(*p))
        p++;
    return p;
}

static size_t split_plain(const char *line, size_t length, char separator, bool padded,
                          uint32_t *ends, size_t most)
{
    const char *p = line, *end = line + length;

    for (size_t count = 0; count < most; p++) {
        while (padded && p < end && *p == separator)
            p++;
        if (p >= end)
            return padded ? count : 0;
        const char *field = p;
        p = skip_digits(p + (*p == '-'), end);
        if (p < end && *p == '.')
            p = skip_digits(p + 1, end);
        if (p == field || !is_digit(p[-1]) || p - field > LONGEST_PLAIN_FIELD)
            return 0;
        ends[count++] = (uint32_t)(p - line);
        if (p == end)
            return count;
        if (*p != separator)
            return 0;
    }
    return 0;
}

static void parse_plain(const char *line, uint32_t start, const uint32_t *ends, size_t count,
                        double *values)
{
    for (size_t i = 0; i < count; start = ends[i++] + 1)
        parse_one_field(line + start, &values[i]);
}

const struct mocap_kernels mocap_portable_kernels = {split_plain, parse_plain, print_one_by_one,
                                                     replace_tabs_in_blocks};

static const struct mocap_kernels *kernels(void)
{
    static const struct mocap_kernels *_Atomic chosen;
    const struct mocap_kernels *best = atomic_load_explicit(&chosen, memory_order_relaxed);

    if (best)
        return best;
    if (!(best = mocap_avx2_kernels()))
        best = &mocap_portable_kernels;
    atomic_store_explicit(&chosen, best, memory_order_relaxed);
    return best;
}

size_t mocap_split_plain(const char *line, size_t length, char separator, bool padded,
                         uint32_t *ends, size_t most)
{
    return kernels()->split_plain(line, length, separator, padded, ends, most);
}

void mocap_parse_plain(const char *line, uint32_t start, const uint32_t *ends, size_t count,
                       double *values)
{
    kernels()->parse_plain(line, start, ends, count, values);
}

char *mocap_print_fields(char *out, const double *values, size_t count, int decimals)
{
    return kernels()->print_fields(out, values, count, decimals);
}

void mocap_replace_tabs(char *out, const char *text, size_t length, char separator)
{
    kernels()->replace_tabs(out, text, length, separator);
}
