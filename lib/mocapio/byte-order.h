/* Numbers in files and on the wire, on a machine of either byte order. Setters return the end. */
#ifndef MOCAPIO_BYTE_ORDER_H
#define MOCAPIO_BYTE_ORDER_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

static inline uint16_t get_le16(const uint8_t *b)
{
    return (uint16_t)(b[0] | b[1] << 8);
}

static inline uint32_t get_le32(const uint8_t *b)
{
    return get_le16(b) | (uint32_t)get_le16(b + 2) << 16;
}

static inline bool host_is_little_endian(void)
{
    return (union {
               uint16_t word;
               bool has_low_byte_first;
           }){1}
        .has_low_byte_first;
}

static inline uint64_t get_le64(const uint8_t *b)
{
    uint64_t value;

    if (host_is_little_endian()) {
        memcpy(&value, b, sizeof value);
        return value;
    }
    return get_le32(b) | (uint64_t)get_le32(b + 4) << 32;
}

static inline uint16_t get_be16(const uint8_t *b)
{
    return (uint16_t)(b[0] << 8 | b[1]);
}

static inline uint32_t get_be32(const uint8_t *b)
{
    return (uint32_t)get_be16(b) << 16 | get_be16(b + 2);
}

static inline uint64_t get_be64(const uint8_t *b)
{
    return (uint64_t)get_be32(b) << 32 | get_be32(b + 4);
}

static inline float float_of_bits(uint32_t bits)
{
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline double double_of_bits(uint64_t bits)
{
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline uint8_t *set_le16(uint8_t *b, uint16_t value)
{
    b[0] = (uint8_t)value;
    b[1] = (uint8_t)(value >> 8);
    return b + 2;
}

static inline uint8_t *set_le32(uint8_t *b, uint32_t value)
{
    return set_le16(set_le16(b, (uint16_t)value), (uint16_t)(value >> 16));
}

static inline uint8_t *set_le_float(uint8_t *b, float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return set_le32(b, bits);
}

static inline uint8_t *set_le_double(uint8_t *b, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return set_le32(set_le32(b, (uint32_t)bits), (uint32_t)(bits >> 32));
}

#endif
