/* What the forms of the loops in fields.h share. */
#ifndef MOCAPIO_FIELDS_KERNELS_H
#define MOCAPIO_FIELDS_KERNELS_H

#include "mocapio/cpu.h"
#include "mocapio/digits.h"
#include "mocapio/fields.h"
#include "mocapio/number.h"

#define MILLIONTHS_OF_ZERO UINT64_C(0x3030303030302e30) /* "0.000000" */

struct mocap_kernels {
    size_t (*split_plain)(const char *, size_t, char, bool, uint32_t *, size_t);
    void (*parse_plain)(const char *, uint32_t, const uint32_t *, size_t, double *);
    char *(*print_fields)(char *, const double *, size_t, int);
    void (*replace_tabs)(char *, const char *, size_t, char);
};

extern const struct mocap_kernels mocap_portable_kernels;

/* NULL where AVX2 is not used. */
const struct mocap_kernels *mocap_avx2_kernels(void);

ALWAYS_INLINE void parse_one_field(const char *field, double *value)
{
    while (is_blank(*field))
        field++;
    mocap_parse_number(field, value);
}

ALWAYS_INLINE char *print_one_by_one(char *out, const double *values, size_t count, int decimals)
{
    for (size_t i = 0; i < count; i++) {
        *out++ = '\t';
        out = mocap_print_fixed(out, values[i], decimals);
    }
    return out;
}

/* Below 1000, without leading zeros: nothing for 0. No branch depends on the number. */
ALWAYS_INLINE char *print_leading_digits(char *out, uint32_t number)
{
    uint32_t hundreds = number * 41 >> 12, tens = number * 205 >> 11;
    uint64_t digits = hundreds | (tens - 10 * hundreds) << 8 | (number - 10 * tens) << 16;
    unsigned count = (unsigned)(number > 0) + (number > 9) + (number > 99);

    store_digits(out, digits >> (24 - 8 * count));
    return out + count;
}

/* Inner loops of a fixed length and without branches are what compilers vectorise at -O2. */

ALWAYS_INLINE void replace_tabs_in_blocks(char *restrict out, const char *restrict text,
                                          size_t length, char separator)
{
    for (size_t block = 0; block < length; block += MOCAP_SLACK)
        for (size_t i = 0; i < MOCAP_SLACK; i++)
            out[block + i] = (char)(text[block + i] == '\t' ? separator : text[block + i]);
}

#endif
