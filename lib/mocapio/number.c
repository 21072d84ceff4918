#include "mocapio/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The fast paths rest on each operation being rounded once, which the x87 does not do. */
#define ROUNDS_ONCE (FLT_EVAL_METHOD == 0 || FLT_EVAL_METHOD == 1)

#define LARGEST_EXACT_INTEGER (UINT64_C(1) << 53)

enum {
    LARGEST_EXACT_POWER = 22,
    DECIDING_DIGITS = 770, /* later digits can only break a tie */
};

const double mocap_powers_of_ten[23] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                        1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                        1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* Hands strtod the digits without their point, so that the locale has no say. */
static double parse_with_libc(const char *digits, const char *end, long exponent)
{
    char text[DECIDING_DIGITS + 32] = "0";
    size_t length = 1;
    bool rest_is_zero = true;

    for (const char *p = digits; p < end; p++) {
        if (!is_digit(*p) || (*p == '0' && length == 1))
            continue;
        if (length <= DECIDING_DIGITS) {
            text[length++] = *p;
        } else {
            rest_is_zero = rest_is_zero && *p == '0';
            exponent++;
        }
    }
    snprintf(text + length, sizeof text - length, "%de%ld", !rest_is_zero, exponent - 1);
    return strtod(text, NULL);
}

static const char *parse_exponent(const char *text, long *exponent)
{
    if (*text != 'e' && *text != 'E')
        return text;
    const char *p = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!is_digit(*p))
        return text;
    long magnitude = 0;
    for (; is_digit(*p); p++)
        if (magnitude < 100000000)
            magnitude = magnitude * 10 + (*p - '0');
    *exponent += text[1] == '-' ? -magnitude : magnitude;
    return p;
}

static inline const char *parse_decimal(const char *text, char other_point, double *value)
{
    const char *digits = text + (*text == '-' || *text == '+'), *p = digits;
    uint64_t mantissa = 0;
    long exponent = 0;

    for (; is_digit(*p); p++)
        mantissa = mantissa * 10 + (uint64_t)(*p - '0');
    long count = p - digits;
    if (*p == '.' || *p == other_point)
        for (p++; is_digit(*p); p++, count++, exponent--)
            mantissa = mantissa * 10 + (uint64_t)(*p - '0');
    if (count == 0)
        return NULL;
    const char *end = parse_exponent(p, &exponent);

    double magnitude;
    if (!ROUNDS_ONCE || count > 19 || mantissa > LARGEST_EXACT_INTEGER ||
        labs(exponent) > LARGEST_EXACT_POWER)
        magnitude = parse_with_libc(digits, p, exponent);
    else if (exponent < 0)
        magnitude = (double)(int64_t)mantissa / mocap_powers_of_ten[-exponent];
    else
        magnitude = (double)(int64_t)mantissa * mocap_powers_of_ten[exponent];
    *value = *text == '-' ? -magnitude : magnitude;
    return isfinite(magnitude) ? end : NULL;
}

const char *mocap_parse_number(const char *text, double *value)
{
    return parse_decimal(text, '.', value);
}

static bool spells_nan(const char *text, size_t length)
{
    static const char *const spellings[] = {"nan",     "nan(ind)", "nan(snan)", "nan(qnan)",
                                            "1.#QNAN", "1.#SNAN",  "1.#IND",    "1,#QNAN",
                                            "1,#IND",  "NA",       "#N/A"};

    if (length > 0 && (*text == '-' || *text == '+')) {
        text++;
        length--;
    }
    /* Microsoft's printf pads 1.#QNAN to the precision. */
    while (length > 3 && text[2] == '#' && text[length - 1] == '0')
        length--;
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (strlen(spellings[i]) == length && strncasecmp(text, spellings[i], length) == 0)
            return true;
    return false;
}

bool mocap_parse_cell(const char *text, size_t length, double *value)
{
    if (parse_decimal(text, text[length] == ',' ? '.' : ',', value) == text + length)
        return true;
    *value = NAN;
    return spells_nan(text, length);
}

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

char *mocap_print_exact(char *out, double value)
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
