#include "mocapio/fields-kernels.h"

#include <stdatomic.h>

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
