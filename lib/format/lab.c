#include "format/lab.h"

#include "mocapio/number.h"

#include <string.h>

#define CORTEX_GAP 9999999
#define LEAST_JUMP 0.25 /* metres from one frame to the next */

struct mocap_rate rate_of_hertz(double hertz)
{
    double nominal = round(hertz * 1.001);

    if (hertz != round(hertz) && fmod(nominal, 6) == 0 &&
        fabs(nominal / 1.001 - hertz) < hertz * 1e-7)
        return (struct mocap_rate){nominal * 1000, 1001};
    return (struct mocap_rate){hertz, 1};
}

const char *usual_unit_name(double unit)
{
    static const char *const names[] = {"mm", "cm", "dm", "m", "in", "ft"};

    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (fabs(unit / unit_named(names[i]) - 1) < 1e-12)
            return names[i];
    return NULL;
}

const char *lab_unit_name(struct pool *pool, double unit)
{
    char *number = POOL_NEW(pool, char, MOCAP_NUMBER_ROOM + 1);

    if (usual_unit_name(unit))
        return usual_unit_name(unit);
    *mocap_print_exact(number, unit) = '\0';
    warning("a unit of %s m has no name, so other programs will not know it", number);
    return number;
}

void take_lab_unit(struct reader *reader, const char *name, const char *where)
{
    if (reader->options->convention.unit > 0)
        return;
    if (!*name && !reader->options->finds_unit)
        warn_in_file("there are no %s, so millimetres are assumed; -u states them", where);
    reader->convention.unit = *name ? lab_unit_named(name) : LAB_UNIT;
    /* We write a unit without a name as its metres, but a whole number is a count out of place. */
    if (reader->convention.unit == 0 || (*name && !name[strspn(name, "0123456789")]))
        die_in_file("%s is '%.40s', which is no known length; state the unit with -u", where, name);
}

struct origin_rule origin_rule_of(const struct reader *reader)
{
    return (struct origin_rule){.is_gap = reader_setting(reader, "zero-gaps") != NULL};
}

bool is_gap_mark(const struct reader *reader, struct origin_rule *rule, int column, double value)
{
    /* The frame still has the row before, which is in metres by now. */
    const double *before = reader->values + column;
    const struct mocap_header *header = reader->header;

    if (value != 0)
        return value == CORTEX_GAP;
    if (!rule->is_gap && !rule->has_warned &&
        vec3_length((vec3){before[0], before[1], before[2]}) > LEAST_JUMP) {
        rule->has_warned = true;
        warn_here("'%s' jumps to exactly 0, 0, 0; if that marks a gap, use -O zero-gaps",
                  header->entities[header->columns[column].entity].name);
    }
    return rule->is_gap;
}
