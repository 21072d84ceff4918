#include "mocapio/digits.h"
#include "mocapio/number-exact.h"

#include <stdio.h>
#include <string.h>

static char *print_nan(char *out)
{
    *out++ = 'n';
    *out++ = 'a';
    *out++ = 'n';
    return out;
}

/* Copies what snprintf wrote, with a full stop for the locale's decimal point. */
static char *copy_from_libc(char *out, const char *text)
{
    for (const char *p = text; *p; p++)
        if (is_digit(*p) || *p == 'e' || *p == '-' || *p == '+')
            *out++ = *p;
        else if (is_digit(p[1]))
            *out++ = '.';
    return out;
}

static inline char *print_digits_before(char *end, uint64_t *number, int count)
{
    static const char pairs[] =
        "00010203040506070809101112131415161718192021222324252627282930313233343536373839"
        "40414243444546474849505152535455565758596061626364656667686970717273747576777879"
        "8081828384858687888990919293949596979899";

    for (; count >= 2; count -= 2, *number /= 100)
        memcpy(end -= 2, pairs + *number % 100 * 2, 2);
    if (count > 0) {
        *--end = (char)('0' + *number % 10);
        *number /= 10;
    }
    return end;
}

/* Prints units / 10^decimals. */
static inline char *print_units(char *out, bool negative, uint64_t units, int decimals)
{
    int whole = 1;

    /* Rounding to a double could lift 17 nines to the next power. */
    double size = (double)(int64_t)(units > LARGEST_EXACT_INTEGER ? units & ~UINT64_C(255) : units);
    while (whole + decimals <= LARGEST_EXACT_POWER && size >= mocap_powers_of_ten[whole + decimals])
        whole++;
    *out = '-';
    out += (negative && units != 0) + whole;
    if (decimals > 0) {
        *out = '.';
        print_digits_before(out + 1 + decimals, &units, decimals);
    }
    print_digits_before(out, &units, whole);
    return out + (decimals > 0) + decimals;
}

char *mocap_print_fixed(char *out, double value, int decimals)
{
    double scaled = fabs(value) * mocap_powers_of_ten[decimals];

    if (ROUNDS_ONCE && scaled < 1e15) {
        int64_t units = (int64_t)scaled;
        double rest = scaled - (double)units;
        /* Only a product that was rounded onto a tie can be on the wrong side of it. */
        if (rest == 0.5) {
            double lost = fma(fabs(value), mocap_powers_of_ten[decimals], -scaled);
            units += lost > 0 || (lost == 0 && units % 2 == 1);
        }
        return print_units(out, value < 0, (uint64_t)(units + (rest > 0.5)), decimals);
    }
    if (!isfinite(value))
        return print_nan(out);
    char text[MOCAP_NUMBER_ROOM];
    snprintf(text, sizeof text, "%.*f", decimals, value);
    return copy_from_libc(out, text + (*text == '-' && !strpbrk(text, "123456789")));
}

static char *trim_zeros(char *end, int decimals)
{
    if (decimals == 0)
        return end;
    while (end[-1] == '0')
        end--;
    return end - (end[-1] == '.');
}

char *mocap_print_trimmed(char *out, double value, int decimals)
{
    return trim_zeros(mocap_print_fixed(out, value, decimals), decimals);
}

static char *print_exact_with_libc(char *out, double value)
{
    for (int digits = 15;; digits++) {
        char text[48];
        double back;
        snprintf(text, sizeof text, "%.*g", digits, value);
        char *end = copy_from_libc(out, text);
        *end = '\0';
        if (digits == 17 || (mocap_parse_number(out, &back) && back == value))
            return end;
    }
}

/* How many of eight digits come before their trailing zeros. */
static inline int count_kept_digits(uint64_t digits)
{
    uint64_t kept = (digits + 0x0f * EACH_BYTE) >> 4 & EACH_BYTE;

    kept |= kept >> 8;
    kept |= kept >> 16;
    kept |= kept >> 32;
    return (int)(kept * EACH_BYTE >> 56);
}

/* A number of up to nine digits, as all are that come from a float or a converter. */
struct short_number {
    uint32_t units; /* with exactly nine digits; 0 for any other number */
    int decimals;
};

static inline struct short_number shorten(double value)
{
    double size = fabs(value);
    uint64_t bits;

    if (!ROUNDS_ONCE || !(size >= 1e-13 && size < 1e8))
        return (struct short_number){0};
    memcpy(&bits, &size, sizeof bits);
    /* The binary exponent, times 1233/4096 for log 2, tells the decimals or one too many. */
    int decimals = 24 - (((int)(bits >> 52) - 1023) * 1233 + 16 * 4096) / 4096;
    decimals -= size * mocap_powers_of_ten[decimals] >= 1e9 - 0.5;
    uint32_t units = (uint32_t)(size * mocap_powers_of_ten[decimals] + 0.5);
    return (struct short_number){units / mocap_powers_of_ten[decimals] == size ? units : 0,
                                 decimals};
}

ALWAYS_INLINE char *print_short(char *out, bool is_negative, struct short_number number)
{
    uint64_t rest = spread_eight_digits(number.units % 100000000);
    int whole = 9 - number.decimals, count = 1 + count_kept_digits(rest);
    char first = (char)('0' + number.units / 100000000);

    *out = '-';
    out += is_negative;
    if (whole <= 0 && whole > -6) {
        memcpy(out, "0.000000", sizeof "0.000000");
        out[2 - whole] = first;
        store_digits(out + 3 - whole, rest);
        return out + 2 - whole + count;
    }
    int before = whole > 0 ? whole : 1;
    *out = first;
    store_digits(out + 1, rest);
    out[before] = '.';
    store_digits(out + before + 1, rest >> 8 * (before - 1));
    out += count > before ? count + 1 : before;
    if (whole > 0)
        return out;
    uint64_t exponent = (uint64_t)(1 - whole);
    memcpy(out, "e-", sizeof "e-");
    return print_digits_before(out + 4, &exponent, 2) + 2;
}

static char *print_long(char *out, double value)
{
    double size = fabs(value);

    if (!isfinite(value))
        return print_nan(out);
    if (size < 1e17 && size == (double)(int64_t)size)
        return print_units(out, value < 0, (uint64_t)size, 0);
    if (!ROUNDS_ONCE || size < 1e-6 || size >= 1e14)
        return print_exact_with_libc(out, value);

    int decimals = size < 1e4 ? 11 : 1;
    while (decimals < LARGEST_EXACT_POWER - 2 && size * mocap_powers_of_ten[decimals] < 1e14)
        decimals++;
    /* Try 15 and 16 digits, as the parser would read them. 17 always do. */
    for (int last = decimals + 2; decimals < last; decimals++) {
        uint64_t units = (uint64_t)(int64_t)(size * mocap_powers_of_ten[decimals] + 0.5);
        if (units <= LARGEST_EXACT_INTEGER &&
            (double)(int64_t)units / mocap_powers_of_ten[decimals] == size)
            return trim_zeros(print_units(out, value < 0, units, decimals), decimals);
    }
    double scaled = size * mocap_powers_of_ten[decimals];
    double lost = fma(size, mocap_powers_of_ten[decimals], -scaled);
    int64_t units = (int64_t)scaled + (int64_t)(lost + (lost < 0 ? -0.5 : 0.5));
    return trim_zeros(print_units(out, value < 0, (uint64_t)units, decimals), decimals);
}

char *mocap_print_exact(char *out, double value)
{
    struct short_number number = shorten(value);
    return number.units ? print_short(out, value < 0, number) : print_long(out, value);
}

/* In two passes, so that a mispredicted branch of the second does not wait for a division. */
char *mocap_print_exact_fields(char *out, const double *values, size_t count)
{
    struct short_number numbers[32];

    for (size_t part; count > 0; count -= part, values += part) {
        part = count < COUNT_OF(numbers) ? count : COUNT_OF(numbers);
        for (size_t i = 0; i < part; i++)
            numbers[i] = shorten(values[i]);
        for (size_t i = 0; i < part; i++) {
            *out++ = '\t';
            out = numbers[i].units ? print_short(out, values[i] < 0, numbers[i])
                                   : print_long(out, values[i]);
        }
    }
    return out;
}
