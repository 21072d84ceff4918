/* Eight decimal digits at a time, in the bytes of one integer: the first is in the lowest. */
#ifndef MOCAPIO_DIGITS_H
#define MOCAPIO_DIGITS_H

#include "mocapio/byte-order.h"

#define EACH_BYTE UINT64_C(0x0101010101010101)

static inline uint64_t spread_eight_digits(uint32_t number)
{
    uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    uint64_t hundreds = fours * 10486 >> 20 & UINT64_C(0x7f0000007f);
    uint64_t pairs = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = pairs * 103 >> 10 & UINT64_C(0x000f000f000f000f);

    return tens | (pairs - 10 * tens) << 8;
}

static inline uint64_t join_eight_digits(uint64_t digits)
{
    uint64_t pairs = (digits * (10 << 8 | 1)) >> 8 & UINT64_C(0x00ff00ff00ff00ff);
    uint64_t fours = (pairs * (100 << 16 | 1)) >> 16 & UINT64_C(0x0000ffff0000ffff);

    return (fours * (UINT64_C(10000) << 32 | 1)) >> 32;
}

static inline void store_word(char *out, uint64_t word)
{
    if (host_is_little_endian())
        memcpy(out, &word, sizeof word);
    else
        set_le32(set_le32((uint8_t *)out, (uint32_t)word), (uint32_t)(word >> 32));
}

static inline void store_digits(char *out, uint64_t digits)
{
    store_word(out, digits + '0' * EACH_BYTE);
}

#endif
