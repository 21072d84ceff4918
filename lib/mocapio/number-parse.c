/* libNeuronDataReader has this file too, and must link without libm. */
#include "mocapio/number-exact.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { DECIDING_DIGITS = 770 }; /* later digits can only break a tie */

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
                                            "1,#IND",  "NA",       "#N/A",      "#NV"};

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
