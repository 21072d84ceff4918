/* The number code against libc, and each form of the row loops against plain calls. */
#include "geometry/half-angles.h"
#include "mocapio/fields-kernels.h"
#include "seeded.h"

#include <math.h>
#include <regex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 100000, WIDEST_ROW = 40, ROW_ROOM = WIDEST_ROW * (MOCAP_NUMBER_ROOM + 1) };

static const struct mocap_kernels *kernels;

static void expect(bool holds, const char *got, const char *wanted)
{
    if (holds)
        return;
    fprintf(stderr, "got '%s' for '%s'\n", got, wanted);
    exit(1);
}

static bool is_same(double a, double b)
{
    return a == b && !signbit(a) == !signbit(b);
}

/* Ordinary values, ties and their neighbours, powers of ten, short decimals, and any bits. */
static double random_value(void)
{
    double power = pow(10, random_below(24) - 12), value;
    uint64_t bits = random_bits();

    switch (random_below(8)) {
    case 0:
        memcpy(&value, &bits, sizeof value);
        return isfinite(value) ? value : 0;
    case 1:
        value = (random_below(2000000) - 999999.5) / pow(10, random_below(9));
        return bits & 1 ? value : nextafter(value, bits & 2 ? INFINITY : -INFINITY);
    case 2:
        return bits & 1 ? power : nextafter(power, 0);
    case 3:
        return (float)(random_between(-1, 1) * power);
    case 4:
        return random_between(-1, 1) * power * 1e6;
    case 5:
        return random_below(1000000000) / pow(10, random_below(23));
    default:
        return random_between(-11, 11);
    }
}

static char *print_with_libc(char *out, double value, int decimals)
{
    int length = sprintf(out, "%.*f", decimals, value);

    if (*out == '-' && !strpbrk(out, "123456789"))
        memmove(out, out + 1, (size_t)length--);
    return out + length;
}

static void check_printing(void)
{
    char got[MOCAP_NUMBER_ROOM + 1], wanted[MOCAP_NUMBER_ROOM + 1];
    double value = random_value();
    int decimals = random_below(2) ? 6 : random_below(MOCAP_MAX_DIGITS + 1);

    *mocap_print_fixed(got, value, decimals) = '\0';
    print_with_libc(wanted, value, decimals);
    expect(strcmp(got, wanted) == 0, got, wanted);
    *mocap_print_exact(got, value) = '\0';
    sprintf(wanted, "%.17g", value);
    expect(strtod(got, NULL) == value, got, wanted);
}

/* A decimal of up to nine digits comes out as it is, and a row as its numbers do one by one. */
static void check_exact_row(void)
{
    static char got[ROW_ROOM], wanted[ROW_ROOM];
    double values[WIDEST_ROW];
    int count = random_below(WIDEST_ROW) + 1, decimals = random_below(7);
    char *end = wanted;

    values[0] = (random_below(2000000000) - 1000000000) / pow(10, decimals);
    end += sprintf(end, "\t%.9g", values[0]);
    for (int i = 1; i < count; i++) {
        values[i] = random_below(50) == 0 ? NAN : random_value();
        *end++ = '\t';
        end = mocap_print_exact(end, values[i]);
    }
    *end = *mocap_print_exact_fields(got, values, (size_t)count) = '\0';
    expect(strcmp(got, wanted) == 0, got, wanted);
}

static void check_parsing(void)
{
    char text[MOCAP_NUMBER_ROOM + 32], got[32];
    double value = random_value();

    sprintf(text, random_below(2) ? "%.*f" : "%.*e", random_below(25), value);
    double wanted = strtod(text, NULL);
    const char *end = mocap_parse_number(text, &value);
    sprintf(got, "%.17g", value);
    expect(isinf(wanted) ? !end : end && !*end && is_same(value, wanted), got, text);
}

static void check_row_printing(void)
{
    static char got[ROW_ROOM], wanted[ROW_ROOM];
    double values[WIDEST_ROW];
    int count = random_below(12) + 1, decimals = random_below(8) ? 6 : random_below(10);
    double range = random_below(2) ? pow(10, random_below(6)) : 0; /* whole rows on a fast path */
    char *end = wanted;

    for (int i = 0; i < count; i++) {
        values[i] = random_below(50) == 0 ? NAN : random_value();
        if (range > 0)
            values[i] = random_below(4) ? random_between(-range, range)
                                        : 10 * random_below(1001) + 4e-7 * (random_below(7) - 3);
        *end++ = '\t';
        end = print_with_libc(end, values[i], decimals);
    }
    *kernels->print_fields(got, values, (size_t)count, decimals) = '\0';
    expect(strcmp(got, wanted) == 0, got, wanted);
}

static size_t random_row(char *line, bool padded)
{
    static const char strays[] = ".-\t e+0,\x80/:";
    size_t length = 0;

    for (int i = random_below(WIDEST_ROW); i >= 0; i--)
        length += (size_t)sprintf(line + length, "%.*f%s", random_below(random_below(9) ? 8 : 18),
                                  random_between(-1, 1) * pow(10, random_below(9)),
                                  i == 0 ? "" : &"\t\t\t"[padded ? random_below(3) : 2]);
    if (random_below(2))
        line[random_below((int)length)] = strays[random_below(sizeof strays - 1)];
    return length;
}

static void check_row_parsing(void)
{
    static char room[ROW_ROOM];
    static regex_t grammars[2];
    char *line = room + MOCAP_SLACK;
    uint32_t ends[2 * WIDEST_ROW + MOCAP_SLACK];
    double values[2 * WIDEST_ROW];
    bool padded = random_below(2);

#define FIELD "-?([0-9]*[.])?[0-9]+"
    if (grammars[padded].re_nsub == 0)
        regcomp(&grammars[padded],
                padded ? "^\t*" FIELD "(\t+" FIELD ")*\t*$" : "^" FIELD "(\t" FIELD ")*$",
                REG_EXTENDED);
    size_t length = random_row(line, padded);
    size_t count = kernels->split_plain(line, length, '\t', padded, ends, COUNT_OF(values));
    expect((count > 0) == (regexec(&grammars[padded], line, 0, NULL, 0) == 0), "a verdict", line);
    kernels->parse_plain(line, 0, ends, count, values);
    char *rest = line;
    for (size_t i = 0; i < count; i++)
        expect(is_same(values[i], strtod(rest, &rest)) && rest == line + ends[i], "a field", line);
    expect(count == 0 || !rest[strspn(rest, "\t")], "too few fields", line);
}

static void check_half_angles(void)
{
    double angles[MOCAP_LANES], sines[MOCAP_LANES], cosines[MOCAP_LANES];
    char text[32];

    for (int i = 0; i < MOCAP_LANES; i++)
        angles[i] = i == 0 ? 45 * (random_below(33) - 16) : random_between(-2000, 2000);
    mocap_half_angles(angles, MOCAP_LANES, 360, sines, cosines);
    for (int i = 0; i < MOCAP_LANES; i++) {
        double half = fmod(angles[i], 360) * acos(-1) / 360, s = sines[i], c = cosines[i];
        double sign = copysign(1, s * sin(half) + c * cos(half));
        sprintf(text, "%.17g", angles[i]);
        expect(hypot(s - sign * sin(half), c - sign * cos(half)) < 2e-15, "an error", text);
        printf("%a %a\n", s, c);
    }
}

int main(int argc, char **argv)
{
    enum { NO_AVX2 = 77 };
    const char *part = argc == 2 ? argv[1] : "";

    kernels = strcmp(part, "avx2") == 0 ? mocap_avx2_kernels() : &mocap_portable_kernels;
    for (int i = 0; kernels && i < ROUNDS; i++) {
        if (strcmp(part, "print") == 0) {
            check_printing();
            if (i % 20 == 0)
                check_exact_row();
        } else if (strcmp(part, "parse") == 0) {
            check_parsing();
        } else if (strcmp(part, "angles") == 0) {
            if (i % 100 == 0)
                check_half_angles();
        } else if (i % 10 == 0) {
            check_row_printing();
            check_row_parsing();
        }
    }
    return kernels ? 0 : NO_AVX2;
}
