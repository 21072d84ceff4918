/* What reading and writing C3D share. See mocap-c3d(5). */
#ifndef FORMAT_C3D_H
#define FORMAT_C3D_H

#include "format/carried.h"
#include "mocapio/byte-order.h"

enum {
    C3D_BLOCK = 512,
    C3D_MAGIC = 0x50,
    C3D_KEY = 12345,
    C3D_MAX_DIMS = 7,
    C3D_MAX_DIM = 255,
    C3D_MAX_COUNT = 65535,
    C3D_POSE_SIZE = 17 * 4, /* a 4 by 4 matrix and a reliability */
    C3D_POINT_VALUES = 4,   /* x, y, z, and a word for the cameras and the residual */
};

/* Offsets in the first block. */
enum {
    C3D_AT_POINTS = 2,
    C3D_AT_ANALOG_VALUES = 4,
    C3D_AT_FIRST_FRAME = 6,
    C3D_AT_LAST_FRAME = 8,
    C3D_AT_SCALE = 12,
    C3D_AT_DATA_BLOCK = 16,
    C3D_AT_SAMPLES = 18,
    C3D_AT_RATE = 20,
    C3D_AT_EVENT_KEY = 298,
    C3D_AT_EVENT_COUNT = 300,
    C3D_AT_EVENT_TIMES = 304,
    C3D_AT_EVENT_LABELS = 396,
};

enum c3d_processor { C3D_INTEL = 84, C3D_DEC, C3D_MIPS };

static inline uint16_t c3d_word(enum c3d_processor processor, const uint8_t *b)
{
    return processor == C3D_MIPS ? get_be16(b) : get_le16(b);
}

static inline float c3d_float(enum c3d_processor processor, const uint8_t *b)
{
    if (processor != C3D_DEC)
        return float_of_bits(processor == C3D_MIPS ? get_be32(b) : get_le32(b));
    /* A VAX float has its halves swapped, and an exponent that is greater by two. */
    uint32_t bits = (uint32_t)get_le16(b) << 16 | get_le16(b + 2), exponent = bits >> 23 & 255;
    if (exponent > 2)
        return float_of_bits(bits - (UINT32_C(2) << 23));
    return exponent == 0 ? 0 : float_of_bits(bits) / 4;
}

/* The events of the EVENT group and of the first block, to the header. */
void c3d_read_events(const struct params *params, enum c3d_processor processor,
                     const uint8_t *first_block, struct mocap_header *header);

/* The header's events to the EVENT group, and their contexts to EVENT_CONTEXT. */
void c3d_set_events(struct params *params, const struct mocap_header *header);

#endif
