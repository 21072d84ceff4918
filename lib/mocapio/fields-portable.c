/* The loops of fields.h in plain integers, eight bytes at a time. */
#include "mocapio/fields-kernels.h"
#include "mocapio/number-exact.h"

enum { BLOCK = 64 };

/* A bit for each byte of a block. */
struct marks {
    uint64_t ends, points;
    bool is_sound;
};

#if defined(__aarch64__) && defined(__AARCH64EL__) && defined(__ARM_NEON)

#include <arm_neon.h>

ALWAYS_INLINE uint8x16_t are_digits(uint8x16_t bytes)
{
    return vcltq_u8(vsubq_u8(bytes, vdupq_n_u8('0')), vdupq_n_u8(10));
}

ALWAYS_INLINE uint64_t bits_of(const uint8x16_t *masks)
{
    uint8x16_t weights = vreinterpretq_u8_u64(vdupq_n_u64(UINT64_C(0x8040201008040201)));
    uint8x16_t sums = vpaddq_u8(vpaddq_u8(masks[0] & weights, masks[1] & weights),
                                vpaddq_u8(masks[2] & weights, masks[3] & weights));

    return vgetq_lane_u64(vreinterpretq_u64_u8(vpaddq_u8(sums, sums)), 0);
}

/* Every 64-bit ARM has NEON, which gathers the bits in fewer steps than the form below. */
ALWAYS_INLINE struct marks mark(const uint8_t *block, uint8_t separator, bool padded)
{
    uint8x16_t ends[BLOCK / 16], points[BLOCK / 16], is_sound = vdupq_n_u8(0xff);
    uint8x16_t gap = vdupq_n_u8(separator), may_pad = vdupq_n_u8(padded ? 0xff : 0);

#pragma GCC unroll 4
    for (int i = 0; i < BLOCK / 16; i++) {
        uint8x16_t bytes = vld1q_u8(block + 16 * i), before = vld1q_u8(block + 16 * i - 1);
        uint8x16_t gaps = vceqq_u8(bytes, gap);
        uint8x16_t starts =
            (vceqq_u8(bytes, vdupq_n_u8('-')) | (gaps & may_pad)) & vceqq_u8(before, gap);
        ends[i] = gaps & are_digits(before);
        points[i] = vceqq_u8(bytes, vdupq_n_u8('.'));
        is_sound &= are_digits(bytes) | points[i] | starts | ends[i];
    }
    return (struct marks){bits_of(ends), bits_of(points), vminvq_u8(is_sound) != 0};
}

#else

/* Multiplying moves the lowest bit of each byte into the highest byte. */
ALWAYS_INLINE uint64_t bits_of(const uint8_t *flags)
{
    uint64_t bits = 0;

#pragma GCC unroll 8
    for (int i = 0; i < BLOCK; i += 8)
        bits |= (get_le64(flags + i) * UINT64_C(0x0102040810204080)) >> 56 << i;
    return bits;
}

/* Checks each byte against the one before it. */
ALWAYS_INLINE struct marks mark(const uint8_t *block, uint8_t separator, bool padded)
{
    uint8_t ends[BLOCK], points[BLOCK], is_sound = 1, may_pad = padded;

    for (int i = 0; i < BLOCK; i++) {
        uint8_t byte = block[i], before = block[i - 1], is_gap = byte == separator;
        uint8_t starts = ((byte == '-') | (is_gap & may_pad)) & (before == separator);
        ends[i] = is_gap & ((uint8_t)(before - '0') < 10);
        points[i] = byte == '.';
        is_sound &= (uint8_t)(((uint8_t)(byte - '0') < 10) | points[i] | starts | ends[i]);
    }
    return (struct marks){bits_of(ends), bits_of(points), is_sound};
}

#endif

/* For bits that are not all zero. */
ALWAYS_INLINE uint32_t lowest_bit(uint64_t bits)
{
#ifdef __GNUC__
    return (uint32_t)__builtin_ctzll(bits);
#else
    uint32_t place = 0;
    while (!(bits >> place & 1))
        place++;
    return place;
#endif
}

/* No two field ends are neighbours, which spares the first step of the usual count. */
ALWAYS_INLINE size_t count_bits(uint64_t bits)
{
    bits = (bits | bits >> 1) & 0x55 * EACH_BYTE;
    bits = (bits + (bits >> 2)) & 0x33 * EACH_BYTE;
    return (size_t)(((bits + (bits >> 4)) & 0x0f * EACH_BYTE) * EACH_BYTE >> 56);
}

/* Writes eight at a time, whatever their count: a loop of varying length would be mispredicted. */
ALWAYS_INLINE size_t list_bits(uint64_t bits, uint32_t base, uint32_t *list)
{
    size_t count = count_bits(bits);

    do {
#pragma GCC unroll 8
        for (int i = 0; i < 8; i++, bits &= bits - 1)
            *list++ = base + lowest_bit(bits | UINT64_C(1) << 63);
    } while (bits);
    return count;
}

/*
 * The block at `at`, with a separator before the line and one after it, and then digits, which
 * start a field that never ends.
 */
static const uint8_t *edge_block(const char *line, size_t length, size_t at, char separator,
                                 uint8_t *room)
{
    uint8_t *block = room + 1;

    room[0] = (uint8_t)(at == 0 ? separator : line[at - 1]);
    memcpy(block, line + at, BLOCK);
    if (length - at < BLOCK) {
        block[length - at] = (uint8_t)separator;
        memset(block + length - at + 1, '0', BLOCK);
    }
    return block;
}

static size_t split_plain(const char *line, size_t length, char separator, bool padded,
                          uint32_t *ends, size_t most)
{
    uint8_t room[1 + 2 * BLOCK];
    uint64_t is_in_fraction = 0;
    size_t count = 0;

    for (size_t at = 0; at <= length; at += BLOCK) {
        bool is_last = length - at < BLOCK;
        const uint8_t *block = at == 0 || is_last ? edge_block(line, length, at, separator, room)
                                                  : (const uint8_t *)line + at;
        struct marks marks = mark(block, (uint8_t)separator, padded);
        /* Subtracting borrows from each point up to its field's end, which clears a second one. */
        uint64_t fractions = marks.ends - marks.points - is_in_fraction;
        is_in_fraction = marks.ends < marks.points || marks.ends - marks.points < is_in_fraction;
        count += list_bits(marks.ends, (uint32_t)at, ends + count);
        /* A field as long as a block might overflow a double. */
        if (!marks.is_sound || (marks.points & ~fractions) || count > most ||
            !(marks.ends || is_last))
            return 0;
    }
    return count;
}

struct digits {
    uint64_t value;
    uint64_t decimals; /* how many follow the point, plus 1; 0 without a point */
};

/* The last `width` bytes, from 1 to 8, before `end`. */
ALWAYS_INLINE struct digits read_digits(const char *end, uint32_t width)
{
    uint64_t text = get_le64((const uint8_t *)end - 8) & UINT64_MAX << (64 - 8 * width);
    uint64_t point = ~text >> 4 & text >> 5 & EACH_BYTE,
             digits = (text & 0x0f * EACH_BYTE) ^ point * ('.' & 0x0f);
    uint64_t before = (point ? point : 1) - 1;

    digits += (digits & before) * 255;
    return (struct digits){join_eight_digits(digits), (-point & EACH_BYTE) * EACH_BYTE >> 56};
}

/* With a point, 16 bytes have 15 digits, so only the division rounds. */
static void parse_plain(const char *line, uint32_t start, const uint32_t *ends, size_t count,
                        double *values)
{
    static const double divisors[] = {1,   1,   1e1,  1e2,  1e3,  1e4,  1e5,  1e6, 1e7,
                                      1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

    for (size_t i = 0; i < count; start = ends[i++] + 1) {
        while (line[start] <= ' ')
            start++;
        uint64_t is_negative = line[start] == '-';
        uint32_t width = ends[i] - start - (uint32_t)is_negative;
        const char *end = line + ends[i];
        struct digits all;
        if (ROUNDS_ONCE && width <= 8) {
            all = read_digits(end, width);
        } else if (ROUNDS_ONCE && width <= 16) {
            struct digits high = read_digits(end - 8, width - 8), low = read_digits(end, 8);
            all.value = high.value * (low.decimals ? 10000000 : 100000000) + low.value;
            all.decimals = high.decimals ? high.decimals + 8 : low.decimals;
        } else {
            parse_one_field(line + start, &values[i]);
            continue;
        }
        double size = (double)(int64_t)all.value / divisors[all.decimals];
        uint64_t bits;
        memcpy(&bits, &size, sizeof bits);
        values[i] = double_of_bits(bits | is_negative << 63);
    }
}

/* Six decimals are the usual. Values of 10,000 or more, ties and NaN go the long way. */
static char *print_fields(char *out, const double *values, size_t count, int decimals)
{
    if (decimals != 6 || !ROUNDS_ONCE)
        return print_one_by_one(out, values, count, decimals);
    for (size_t i = 0; i < count; i++) {
        double scaled = values[i] * 1e6, size = fabs(scaled), rounded = size + 0x1p52 - 0x1p52;
        if (!(size < 9999999999) || !(fabs(size - rounded) < 0.5)) {
            out = print_one_by_one(out, values + i, 1, decimals);
            continue;
        }
        uint64_t units = (uint64_t)(int64_t)rounded;
        memcpy(out, (const char[]){'\t', '-'}, 2);
        out += 1 + (scaled < -0.5);
        if (units >= 10000000) {
            out = print_leading_digits(out, (uint32_t)(units / 10000000));
            units %= 10000000;
        }
        /* The first of the eight digits is 0, and the second takes its place. */
        uint64_t digits = spread_eight_digits((uint32_t)units);
        store_word(out, (digits & ~UINT64_C(0xffff)) + (digits >> 8 & 0xff) + MILLIONTHS_OF_ZERO);
        out += 8;
    }
    return out;
}

const struct mocap_kernels mocap_portable_kernels = {split_plain, parse_plain, print_fields,
                                                     replace_tabs_in_blocks};
