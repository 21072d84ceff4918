#include "mocapio/fields-kernels.h"

#if MOCAP_MAY_HAVE_AVX2

#include <immintrin.h>
#include <string.h>

AVX2 ALWAYS_INLINE __m256i load32(const void *bytes)
{
    return _mm256_loadu_si256(bytes);
}

AVX2 ALWAYS_INLINE __m256i load_halves(const void *low, const void *high)
{
    return _mm256_inserti128_si256(_mm256_castsi128_si256(_mm_loadu_si128(low)),
                                   _mm_loadu_si128(high), 1);
}

AVX2 ALWAYS_INLINE __m256i are_equal(__m256i bytes, char c)
{
    return _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(c));
}

AVX2 ALWAYS_INLINE __m256i are_digits(__m256i bytes)
{
    __m256i zero_is_least = _mm256_add_epi8(bytes, _mm256_set1_epi8(128 - '0'));
    return _mm256_cmpgt_epi8(_mm256_set1_epi8(-128 + 10), zero_is_least);
}

AVX2 ALWAYS_INLINE uint64_t bits_of(__m256i mask)
{
    return (uint32_t)_mm256_movemask_epi8(mask);
}

/* Writes eight at a time, whatever their count: a loop of varying length would be mispredicted. */
AVX2 ALWAYS_INLINE size_t list_bits(uint64_t bits, uint32_t base, uint32_t *list)
{
    size_t count = (size_t)_mm_popcnt_u64(bits);

    do {
#pragma GCC unroll 8
        for (int i = 0; i < 8; i++, bits = _blsr_u64(bits)) {
            uint32_t place = base + (uint32_t)_tzcnt_u64(bits);
            __asm__("" : "+r"(place)); /* plain stores beat the vector that would be assembled */
            *list++ = place;
        }
    } while (bits);
    return count;
}

struct splitter {
    __m256i separator, may_pad, is_sound;
    uint64_t faults;
    bool is_in_fraction;
};

struct marks {
    uint64_t ends, points;
};

/* Checks each of 32 bytes against the one before it. */
AVX2 ALWAYS_INLINE struct marks mark(struct splitter *splitter, __m256i bytes, __m256i before)
{
    __m256i gaps = _mm256_cmpeq_epi8(bytes, splitter->separator), points = are_equal(bytes, '.');
    __m256i ends = gaps & are_digits(before);
    __m256i starts = (are_equal(bytes, '-') | (gaps & splitter->may_pad)) &
                     _mm256_cmpeq_epi8(before, splitter->separator);

    splitter->is_sound &= are_digits(bytes) | points | starts | ends;
    return (struct marks){bits_of(ends), bits_of(points)};
}

/* Subtracting borrows from each point up to its field's end, which clears a second point. */
AVX2 ALWAYS_INLINE uint64_t join_marks(struct splitter *splitter, struct marks low,
                                       struct marks high)
{
    uint64_t ends = low.ends | high.ends << 32, points = low.points | high.points << 32;
    unsigned long long fractions;

    splitter->is_in_fraction = _subborrow_u64(splitter->is_in_fraction, ends, points, &fractions);
    splitter->faults |= points & ~fractions;
    return ends;
}

/* After `count` bytes, one separator and then digits, which start a field that never ends. */
AVX2 ALWAYS_INLINE __m256i close_line(const char *bytes, ptrdiff_t count, __m256i separator)
{
    __m256i places = _mm256_setr_epi64x(0x0706050403020100, 0x0f0e0d0c0b0a0908, 0x1716151413121110,
                                        0x1f1e1d1c1b1a1918);
    __m256i end = _mm256_set1_epi8((char)count);
    __m256i closed = _mm256_blendv_epi8(load32(bytes), separator, _mm256_cmpeq_epi8(places, end));

    return _mm256_blendv_epi8(closed, _mm256_set1_epi8('0'), _mm256_cmpgt_epi8(places, end));
}

AVX2 static size_t split_plain(const char *line, size_t length, char separator, bool padded,
                               uint32_t *ends, size_t most)
{
    struct splitter splitter = {_mm256_set1_epi8(separator), _mm256_set1_epi8(padded ? -1 : 0),
                                .is_sound = _mm256_set1_epi8(-1)};
    __m256i before = _mm256_insert_epi8(load32(line - 1), separator, 0);
    size_t count = 0, at = 0;

    for (; at + 64 <= length; at += 64, before = load32(line + at - 1)) {
        struct marks low = mark(&splitter, load32(line + at), before);
        struct marks high = mark(&splitter, load32(line + at + 32), load32(line + at + 31));
        uint64_t field_ends = join_marks(&splitter, low, high);
        count += list_bits(field_ends, (uint32_t)at, ends + count);
        /* A field as long as that might overflow a double. */
        if (count > most || field_ends == 0)
            return 0;
    }
    ptrdiff_t left = (ptrdiff_t)(length - at);
    struct marks low = mark(&splitter, close_line(line + at, left, splitter.separator), before);
    struct marks high = mark(&splitter, close_line(line + at + 32, left - 32, splitter.separator),
                             load32(line + at + 31));
    count += list_bits(join_marks(&splitter, low, high), (uint32_t)at, ends + count);
    return count > most || splitter.faults || bits_of(splitter.is_sound) != UINT32_MAX ? 0 : count;
}

/* Shuffles that close the gap of a point at byte k; the last is for a number without one. */
#define BEFORE(k, i) ((i) <= (k) ? (i)-1 : (i))
#define CLOSE_GAP(k)                                                                               \
    {                                                                                              \
        BEFORE(k, 0), BEFORE(k, 1), BEFORE(k, 2), BEFORE(k, 3), BEFORE(k, 4), BEFORE(k, 5),        \
            BEFORE(k, 6), BEFORE(k, 7), BEFORE(k, 8), BEFORE(k, 9), BEFORE(k, 10), BEFORE(k, 11),  \
            BEFORE(k, 12), BEFORE(k, 13), BEFORE(k, 14), BEFORE(k, 15)                             \
    }
static const int8_t close_gap[17][16] = {
    CLOSE_GAP(0),  CLOSE_GAP(1),  CLOSE_GAP(2),  CLOSE_GAP(3),  CLOSE_GAP(4),  CLOSE_GAP(5),
    CLOSE_GAP(6),  CLOSE_GAP(7),  CLOSE_GAP(8),  CLOSE_GAP(9),  CLOSE_GAP(10), CLOSE_GAP(11),
    CLOSE_GAP(12), CLOSE_GAP(13), CLOSE_GAP(14), CLOSE_GAP(15), CLOSE_GAP(-1)};
static const double divisors[17] = {1e15, 1e14, 1e13, 1e12, 1e11, 1e10, 1e9, 1e8, 1e7,
                                    1e6,  1e5,  1e4,  1e3,  1e2,  1e1,  1,   1};
static const int8_t keep_last[32] = {[16] = -1, -1, -1, -1, -1, -1, -1, -1,
                                     -1,        -1, -1, -1, -1, -1, -1, -1};

struct two_fields {
    __m256i quartets; /* each field as four numbers of four digits */
    __m256i signs;    /* bytes that are a minus */
    __m128d divisors;
};

AVX2 ALWAYS_INLINE struct two_fields read_two(const char *end0, uint32_t width0, const char *end1,
                                              uint32_t width1)
{
    __m256i text = _mm256_and_si256(load_halves(end0 - 16, end1 - 16),
                                    load_halves(keep_last + width0, keep_last + width1));
    uint32_t points = (uint32_t)bits_of(are_equal(text, '.'));
    uint32_t point0 = _tzcnt_u32(points | 1 << 16), point1 = _tzcnt_u32(points >> 16 | 1 << 16);
    /* Signs and padding sort before '0', so they become leading zeros. */
    __m256i digits = _mm256_shuffle_epi8(_mm256_subs_epu8(text, _mm256_set1_epi8('0')),
                                         load_halves(close_gap[point0], close_gap[point1]));
    __m256i pairs = _mm256_maddubs_epi16(digits, _mm256_set1_epi16(1 << 8 | 10));

    return (struct two_fields){_mm256_madd_epi16(pairs, _mm256_set1_epi32(1 << 16 | 100)),
                               are_equal(text, '-'),
                               _mm_set_pd(divisors[point1], divisors[point0])};
}

/* Four fields of up to 16 bytes. With a point they have 15 digits, so only the division rounds. */
AVX2 ALWAYS_INLINE bool parse_four(const char *line, uint32_t start, const uint32_t *ends,
                                   double *values)
{
    uint32_t width0 = ends[0] - start, width1 = ends[1] - ends[0] - 1;
    uint32_t width2 = ends[2] - ends[1] - 1, width3 = ends[3] - ends[2] - 1;

    if (((width0 - 1) | (width1 - 1) | (width2 - 1) | (width3 - 1)) >= 16)
        return false;
    struct two_fields even = read_two(line + ends[0], width0, line + ends[2], width2);
    struct two_fields odd = read_two(line + ends[1], width1, line + ends[3], width3);
    __m256i octets = _mm256_madd_epi16(_mm256_packus_epi32(even.quartets, odd.quartets),
                                       _mm256_set1_epi32(1 << 16 | 10000));
    octets = _mm256_permutevar8x32_epi32(octets, _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7));
    __m256d high = _mm256_cvtepi32_pd(_mm256_castsi256_si128(octets));
    __m256d low = _mm256_cvtepi32_pd(_mm256_extracti128_si256(octets, 1));
    __m256d whole = _mm256_add_pd(_mm256_mul_pd(high, _mm256_set1_pd(1e8)), low);
    __m256d divisor = _mm256_set_m128d(_mm_unpackhi_pd(even.divisors, odd.divisors),
                                       _mm_unpacklo_pd(even.divisors, odd.divisors));
    __m256i positive =
        _mm256_cmpeq_epi64(_mm256_packs_epi16(even.signs, odd.signs), _mm256_setzero_si256());
    __m256d sign = _mm256_andnot_pd(_mm256_castsi256_pd(positive), _mm256_set1_pd(-0.0));

    _mm256_storeu_pd(values, _mm256_or_pd(_mm256_div_pd(whole, divisor), sign));
    return true;
}

AVX2 static void parse_plain(const char *line, uint32_t start, const uint32_t *ends, size_t count,
                             double *values)
{
    for (size_t i = 0; i < count; start = ends[i - 1] + 1) {
        if (count - i >= 4 && parse_four(line, start, ends + i, values + i))
            i += 4;
        else
            parse_one_field(line + start, &values[i++]);
    }
}

/* Four numbers below ten million as "d.dddddd", by halving each into 4, 2 and 1 digits. */
AVX2 ALWAYS_INLINE __m256i spell_millionths(__m256i n)
{
    __m256i high = _mm256_srli_epi64(_mm256_mul_epu32(n, _mm256_set1_epi64x(3518437209)), 45);
    __m256i low = _mm256_sub_epi64(n, _mm256_mul_epu32(high, _mm256_set1_epi64x(10000)));

    n = _mm256_or_si256(high, _mm256_slli_epi64(low, 32));
    high = _mm256_srli_epi16(_mm256_mulhi_epu16(n, _mm256_set1_epi16(5243)), 3);
    low = _mm256_sub_epi16(n, _mm256_mullo_epi16(high, _mm256_set1_epi16(100)));
    n = _mm256_or_si256(high, _mm256_slli_epi32(low, 16));
    high = _mm256_mulhi_epu16(n, _mm256_set1_epi16(6554));
    low = _mm256_sub_epi16(n, _mm256_mullo_epi16(high, _mm256_set1_epi16(10)));
    n = _mm256_or_si256(high, _mm256_slli_epi16(low, 8));
    __m128i room_for_point = _mm_setr_epi8(1, -1, 2, 3, 4, 5, 6, 7, 9, -1, 10, 11, 12, 13, 14, 15);
    n = _mm256_shuffle_epi8(n, _mm256_broadcastsi128_si256(room_for_point));
    return _mm256_or_si256(n, _mm256_set1_epi64x(MILLIONTHS_OF_ZERO));
}

/* For each a tab, its sign, any tens, and "d.dddddd" from `units`, which have 2^52 added. */
AVX2 ALWAYS_INLINE char *put_four(char *out, __m256d scaled, __m256d units, const uint32_t *tens,
                                  size_t count)
{
    const __m256d rounder = _mm256_set1_pd(0x1p52);
    unsigned negative =
        (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(scaled, _mm256_set1_pd(-0.5), _CMP_LT_OQ));
    uint64_t text[4];

    _mm256_storeu_si256((void *)text,
                        spell_millionths(_mm256_castpd_si256(_mm256_xor_pd(units, rounder))));
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        memcpy(out, (const char[]){'\t', '-'}, 2);
        out += 1 + (negative >> i & 1);
        if (tens)
            out = print_leading_digits(out, tens[i]);
        memcpy(out, &text[i], 8);
        out += 8;
    }
    return out;
}

AVX2 ALWAYS_INLINE bool are_below(__m256d size, double limit, __m256d is_clear)
{
    return _mm256_movemask_pd(_mm256_and_pd(_mm256_cmp_pd(size, _mm256_set1_pd(limit), _CMP_LT_OQ),
                                            is_clear)) == 15;
}

/* Up to four values with six decimals. Those of 10,000 or more, ties and NaN go one by one. */
AVX2 ALWAYS_INLINE char *print_four(char *out, __m256d four, const double *values, size_t count)
{
    const __m256d sign = _mm256_set1_pd(-0.0), rounder = _mm256_set1_pd(0x1p52);
    const __m256d half = _mm256_set1_pd(0.5);
    __m256d scaled = _mm256_mul_pd(four, _mm256_set1_pd(1e6));
    __m256d size = _mm256_andnot_pd(sign, scaled), shifted = _mm256_add_pd(size, rounder);
    __m256d rounded = _mm256_sub_pd(shifted, rounder);
    __m256d is_clear =
        _mm256_cmp_pd(_mm256_andnot_pd(sign, _mm256_sub_pd(size, rounded)), half, _CMP_LT_OQ);

    if (are_below(size, 9999999, is_clear))
        return put_four(out, scaled, shifted, NULL, count);
    if (!are_below(size, 9999999999, is_clear))
        return print_one_by_one(out, values, count, 6);
    /* The half keeps the rounded product on the right side of a whole number. */
    __m128i tens =
        _mm256_cvttpd_epi32(_mm256_mul_pd(_mm256_add_pd(rounded, half), _mm256_set1_pd(1e-7)));
    __m256d rest =
        _mm256_sub_pd(shifted, _mm256_mul_pd(_mm256_cvtepi32_pd(tens), _mm256_set1_pd(1e7)));
    uint32_t listed[4];
    _mm_storeu_si128((void *)listed, tens);
    return put_four(out, scaled, rest, listed, count);
}

AVX2 static char *print_fields(char *out, const double *values, size_t count, int decimals)
{
    static const int64_t first_lanes[8] = {-1, -1, -1, -1};

    if (decimals != 6)
        return print_one_by_one(out, values, count, decimals);
    for (; count >= 4; count -= 4, values += 4)
        out = print_four(out, _mm256_loadu_pd(values), values, 4);
    if (count > 0)
        out = print_four(out, _mm256_maskload_pd(values, load32(first_lanes + 4 - count)), values,
                         count);
    return out;
}

AVX2 static void replace_tabs(char *restrict out, const char *restrict text, size_t length,
                              char separator)
{
    replace_tabs_in_blocks(out, text, length, separator);
}

const struct mocap_kernels *mocap_avx2_kernels(void)
{
    static const struct mocap_kernels kernels = {split_plain, parse_plain, print_fields,
                                                 replace_tabs};

    return mocap_uses_avx2() ? &kernels : NULL;
}

#else

const struct mocap_kernels *mocap_avx2_kernels(void)
{
    return NULL;
}

#endif
