#include "tool/iso-time.h"

#include <string.h>

#define MICROSECONDS INT64_C(1000000)
#define START_OF_1000 (-30610224000e6)
#define END_OF_9999 253402300800e6

enum { DAY = 86400 };

/* From 1970 to the first of a month, counted from 1. Month 13 is the next January. */
static int days_before(int year, int month)
{
    /* In years that start in March, the leap day comes last. */
    int years = year - (month <= 2), months = (month + 9) % 12;

    return years * 365 + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 - 719468;
}

const char *iso_time_text(struct pool *pool, double microseconds)
{
    if (!(microseconds >= START_OF_1000 && microseconds < END_OF_9999))
        return NULL;
    int64_t ticks = (int64_t)microseconds - (int64_t)START_OF_1000;
    int days = (int)(ticks / MICROSECONDS / DAY), seconds = (int)(ticks / MICROSECONDS % DAY);
    int year = 1000 + days / 366, month = 1;

    days += days_before(1000, 1);
    while (days_before(year + 1, 1) <= days)
        year++;
    while (days_before(year, month + 1) <= days)
        month++;
    return pool_format(pool, "%d-%02d-%02dT%02d:%02d:%02d.%06dZ", year, month,
                       days - days_before(year, month) + 1, seconds / 3600, seconds / 60 % 60,
                       seconds % 60, (int)(ticks % MICROSECONDS));
}

/* Reads so many digits, after one of `marks` if that is there. A failure sticks in *text. */
static int next_part(const char **text, const char *marks, int digits, int least, int most)
{
    int value = 0;

    if (*text && **text && strchr(marks, **text))
        ++*text;
    for (; *text && digits > 0 && is_digit(**text); digits--)
        value = value * 10 + *(*text)++ - '0';
    if (digits > 0 || value < least || value > most)
        *text = NULL;
    return value;
}

bool parse_iso_time(const char *text, int64_t *microseconds)
{
    int year = next_part(&text, "", 4, 1000, 9999), month = next_part(&text, "-", 2, 1, 12);
    int day = next_part(&text, "-", 2, 1, 31), hour = next_part(&text, "T ", 2, 0, 23);
    int minute = next_part(&text, ":", 2, 0, 59), second = next_part(&text, ":", 2, 0, 60);
    int64_t fraction = 0, weight = MICROSECONDS;

    if (!text)
        return false;
    if (*text == '.')
        for (text++; is_digit(*text); text++)
            fraction += (*text - '0') * (weight /= 10);
    if (*text == '+' || *text == '-') {
        int sign = *text == '+' ? 1 : -1;
        hour -= sign * next_part(&text, "+-", 2, 0, 23);
        minute -= text && *text ? sign * next_part(&text, ":", 2, 0, 59) : 0;
    }
    int64_t days = days_before(year, month) + day - 1;
    *microseconds = (((days * 24 + hour) * 60 + minute) * 60 + second) * MICROSECONDS + fraction;
    return text && (!*text || strcmp(text, "Z") == 0);
}
