#include "signal/moments.h"

#include "tool/memory.h"
#include "tool/output.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Products of limbs this small can be added up so many times before they must be carried. */
    LIMB_BITS = 28,
    LIMB_MASK = (1 << LIMB_BITS) - 1,
    CARRY_PERIOD = 32,
    VALUE_LIMBS = 3, /* hold a mantissa at any shift */
    COUNT_LIMBS = 3, /* hold any count, and so what adding up can carry */
    /* A sum's lowest bit, which is below the smallest double. That of squares is twice this. */
    LOWEST_POWER = -39 * LIMB_BITS,
    SUM_LIMBS = 80,
    WIDE_LIMBS = 2 * SUM_LIMBS + COUNT_LIMBS,
};

/* An integer with room for any result. */
struct wide {
    bool is_negative;
    int64_t limbs[WIDE_LIMBS];
};

/* Brings all limbs into their range but the last, which has the sign. */
static void carry(int64_t *limbs, int count)
{
    for (int i = 0; i + 1 < count; i++) {
        int64_t rest = limbs[i] & LIMB_MASK;
        limbs[i + 1] += (limbs[i] - rest) / (LIMB_MASK + 1);
        limbs[i] = rest;
    }
}

static void carry_moments(struct moments *moments)
{
    carry(moments->limbs, moments->limb_count);
    carry(moments->limbs + moments->limb_count, 2 * moments->limb_count);
}

/* Makes the sum's limbs reach from `first` up to `end`. */
static void widen(struct moments *moments, int first, int end)
{
    int old_first = moments->limb_count > 0 ? moments->first_limb : first;
    int old_end = old_first + moments->limb_count;

    first = first < old_first ? first : old_first;
    end = end > old_end ? end : old_end;
    size_t old = (size_t)moments->limb_count, count = (size_t)(end - first);
    size_t shift = (size_t)(old_first - first);
    int64_t before[3 * SUM_LIMBS];
    int64_t *limbs = pool_resize(&run_pool, moments->limbs, 3 * count, sizeof *limbs);

    memcpy(before, limbs, 3 * old * sizeof *limbs);
    memset(limbs, 0, 3 * old * sizeof *limbs);
    memcpy(limbs + shift, before, old * sizeof *limbs);
    memcpy(limbs + count + 2 * shift, before + old, 2 * old * sizeof *limbs);
    moments->limbs = limbs;
    moments->first_limb = first;
    moments->limb_count = end - first;
}

static inline void add_to_sums(struct moments *moments, double value)
{
    uint64_t bits;

    memcpy(&bits, &value, sizeof bits);
    unsigned exponent = bits >> 52 & 0x7ff, is_normal = exponent > 0;
    uint64_t mantissa = (bits & ((UINT64_C(1) << 52) - 1)) | (uint64_t)is_normal << 52;
    unsigned position = exponent - is_normal + (-LOWEST_POWER - 1074), shift = position % LIMB_BITS;
    int limb = (int)(position / LIMB_BITS), end = limb + VALUE_LIMBS + COUNT_LIMBS - 1;

    if (limb < moments->first_limb || end > moments->first_limb + moments->limb_count)
        widen(moments, limb, end);
    ptrdiff_t at = limb - moments->first_limb;
    int64_t *sum = moments->limbs + at, *squares = moments->limbs + moments->limb_count + 2 * at;
    int64_t sign = 1 - 2 * (int64_t)(bits >> 63), low = (int64_t)(mantissa << shift & LIMB_MASK);
    int64_t upper = (int64_t)(mantissa >> (LIMB_BITS - shift));
    int64_t middle = upper & LIMB_MASK, high = upper >> LIMB_BITS;

    sum[0] += sign * low;
    sum[1] += sign * upper;
    squares[0] += low * low;
    squares[1] += 2 * low * middle;
    squares[2] += middle * middle + 2 * low * high;
    squares[3] += 2 * middle * high;
    squares[4] += high * high;
}

static inline void add_to_range(struct moments *moments, double least, double most)
{
    if (moments->count == 0 || least < moments->least)
        moments->least = least;
    if (moments->count == 0 || most > moments->most)
        moments->most = most;
}

void add_to_moments(struct moments *moments, const int *places, const double *values, int count)
{
    for (int i = 0; i < count; i++) {
        struct moments *column = &moments[places[i]];
        if (isnan(values[i]))
            continue;
        add_to_range(column, values[i], values[i]);
        if (values[i] != 0)
            add_to_sums(column, values[i]);
        if (++column->count % CARRY_PERIOD == 0 && column->limbs)
            carry_moments(column);
    }
}

/* From limbs in any state to a sign and a size. */
static void settle(struct wide *number)
{
    carry(number->limbs, WIDE_LIMBS);
    number->is_negative = number->limbs[WIDE_LIMBS - 1] < 0;
    if (!number->is_negative)
        return;
    for (int i = 0; i < WIDE_LIMBS; i++)
        number->limbs[i] = -number->limbs[i];
    carry(number->limbs, WIDE_LIMBS);
}

/* The sum of the values to the power of 1 or 2. */
static struct wide sum_of(const struct moments *moments, int power)
{
    struct wide sum = {0};

    for (int i = 0; i < power * moments->limb_count; i++)
        sum.limbs[power * moments->first_limb + i] =
            moments->limbs[(power - 1) * moments->limb_count + i];
    settle(&sum);
    return sum;
}

static int length_of(const struct wide *number)
{
    int length = WIDE_LIMBS;

    while (length > 0 && number->limbs[length - 1] == 0)
        length--;
    return length;
}

/* The count times the squares, less the square of the sum: the variance times the count squared. */
static struct wide spread_of(int64_t count, const struct wide *sum, const struct wide *squares)
{
    struct wide spread = {0};
    int length = length_of(sum);

    for (int i = 0; i < COUNT_LIMBS; i++)
        for (int k = 0; k < 2 * SUM_LIMBS; k++)
            spread.limbs[i + k] += (count >> i * LIMB_BITS & LIMB_MASK) * squares->limbs[k];
    for (int i = 0; i < length; i++)
        for (int k = 0; sum->limbs[i] != 0 && k < length; k++)
            spread.limbs[i + k] -= sum->limbs[i] * sum->limbs[k];
    settle(&spread);
    return spread;
}

/* The size of number/divisor is the result times 2 to the *power, rounded once. */
static double divide(const struct wide *number, int64_t divisor, int *power)
{
    uint64_t quotient = 0, rest = 0;
    bool is_inexact = false;
    int bit = length_of(number) * LIMB_BITS;

    *power = 0;
    if (bit == 0)
        return 0;
    while (quotient >> 61 == 0) {
        bit--;
        rest = 2 * rest + (bit >= 0 && (number->limbs[bit / LIMB_BITS] >> bit % LIMB_BITS & 1));
        quotient = 2 * quotient + (rest >= (uint64_t)divisor);
        rest -= quotient & 1 ? (uint64_t)divisor : 0;
    }
    for (int i = 0; i * LIMB_BITS < bit; i++) {
        int unused = bit - i * LIMB_BITS;
        is_inexact |=
            (number->limbs[i] & (unused < LIMB_BITS ? (1 << unused) - 1 : LIMB_MASK)) != 0;
    }
    *power = bit;
    return (double)(int64_t)(quotient | (is_inexact || rest != 0));
}

double mean_of(const struct moments *moments)
{
    if (moments->count == 0)
        return NAN;
    struct wide sum = sum_of(moments, 1);
    int power;
    double size = divide(&sum, moments->count, &power);

    return ldexp(sum.is_negative ? -size : size, power + LOWEST_POWER);
}

double deviation_of(const struct moments *moments)
{
    if (moments->count == 0)
        return NAN;
    struct wide sum = sum_of(moments, 1), squares = sum_of(moments, 2);
    struct wide spread = spread_of(moments->count, &sum, &squares);
    int power;
    double variance = divide(&spread, moments->count, &power) / (double)moments->count;

    /* The variance itself may be too large or too small for a double. */
    return ldexp(sqrt(ldexp(variance, power % 2)), power / 2 + LOWEST_POWER);
}

static void put_wide(struct wide number, int lowest_power)
{
    int top = length_of(&number) - 1, bottom = 0;

    if (top < 0) {
        put_text("\t0x0p0");
        return;
    }
    while (number.limbs[bottom] == 0)
        bottom++;
    put_format("\t%s0x%" PRIx64, number.is_negative ? "-" : "", (uint64_t)number.limbs[top]);
    for (int i = top - 1; i >= bottom; i--)
        put_format("%0*" PRIx64, LIMB_BITS / 4, (uint64_t)number.limbs[i]);
    put_format("p%d", lowest_power + bottom * LIMB_BITS);
}

void put_sums(const struct moments *moments)
{
    put_wide(sum_of(moments, 1), LOWEST_POWER);
    put_wide(sum_of(moments, 2), 2 * LOWEST_POWER);
}

/* Reads what put_wide wrote for the sum of that power. */
static bool parse_wide(const char *text, int power, struct wide *number)
{
    static const char hex[] = "0123456789abcdef";
    char *end;

    *number = (struct wide){.is_negative = *text == '-'};
    text += number->is_negative;
    if (strncmp(text, "0x", 2) != 0)
        return false;
    const char *digits = text + 2, *mark = digits + strspn(digits, hex);
    if (mark == digits || *mark != 'p')
        return false;
    long exponent = strtol(mark + 1, &end, 10), lowest = (long)power * LOWEST_POWER;
    if (end == mark + 1 || *end || exponent < lowest || exponent % LIMB_BITS != 0 ||
        exponent > lowest + (long)power * (SUM_LIMBS - 1) * LIMB_BITS - 4 * (mark - digits))
        return false;
    for (long bit = exponent - lowest; mark > digits; bit += 4)
        number->limbs[bit / LIMB_BITS] |= (int64_t)(strchr(hex, *--mark) - hex) << bit % LIMB_BITS;
    return true;
}

static void add_wide(struct moments *moments, const struct wide *number, int power)
{
    for (int i = length_of(number) - 1; i >= 0; i--) {
        if (number->limbs[i] == 0)
            continue;
        widen(moments, i / power, i / power + 2);
        moments->limbs[(power - 1) * moments->limb_count + i - power * moments->first_limb] +=
            number->is_negative ? -number->limbs[i] : number->limbs[i];
    }
}

bool merge_moments(struct moments *moments, const struct written_moments *part)
{
    struct wide sum, squares;

    if (!parse_wide(part->sum, 1, &sum) || !parse_wide(part->squares, 2, &squares))
        return false;
    if (part->count == 0)
        return length_of(&sum) == 0 && length_of(&squares) == 0;
    if (part->count > INT64_MAX / 2 - moments->count || !(part->least <= part->most) ||
        squares.is_negative || spread_of(part->count, &sum, &squares).is_negative)
        return false;
    add_wide(moments, &sum, 1);
    add_wide(moments, &squares, 2);
    if (moments->limbs)
        carry_moments(moments);
    add_to_range(moments, part->least, part->most);
    moments->count += part->count;
    return true;
}
