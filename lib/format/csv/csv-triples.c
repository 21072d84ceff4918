#include "format/csv/csv-triples.h"

#include "format/csv/csv-times.h"
#include "tool/choose.h"

#include <string.h>
#include <strings.h>

#define SEPARATORS "_.:-/ ([)]"

enum { X, Y, Z, W, AXES };
enum { MOST_TRIES = 4 }; /* letters x in a name */

struct triple {
    int cells[AXES]; /* W may be MOCAP_NONE */
    const char *name;
    size_t axis; /* its place in the name */
};

enum points_choice points_choice(const struct reader *reader)
{
    const struct read_options *options = reader->options;
    const char *setting = reader_setting(reader, "points");

    if (setting && *setting && strcasecmp(setting, "yes") != 0 && strcasecmp(setting, "no") != 0)
        die_usage("-O points takes yes or no, not '%s'", setting);
    if (setting)
        return strcasecmp(setting, "no") == 0 ? POINTS_DECLINED : POINTS_WANTED;
    return !options->skeleton && (options->convention.unit > 0 || options->convention.up)
               ? POINTS_WANTED
               : POINTS_UNSTATED;
}

static struct mocap_index *index_cells(struct pool *pool, const struct csv_cells *names)
{
    struct mocap_index *index = pool_index(pool);

    for (size_t i = 0; i < names->count; i++)
        if (*names->items[i])
            index_name(index, names->items[i], (int)i);
    return index;
}

/* Whether this cell is the x of a triple. */
static bool find_triple(const struct mocap_index *index, const struct csv_cells *names, size_t cell,
                        struct triple *triple)
{
    const char *name = names->items[cell];
    char other[MOCAP_MAX_NAME + 1];
    size_t length = strlen(name);

    if (length >= sizeof other)
        return false;
    for (size_t at = length, tries = 0; at-- > 0 && tries < MOST_TRIES;) {
        if (name[at] != 'x' && name[at] != 'X')
            continue;
        tries++;
        memcpy(other, name, length + 1);
        *triple = (struct triple){{(int)cell}, name, at};
        for (int axis = Y; axis < AXES; axis++) {
            other[at] = (name[at] == 'x' ? "xyzw" : "XYZW")[axis];
            triple->cells[axis] = mocap_index_find(index, other);
        }
        if (triple->cells[Y] != MOCAP_NONE && triple->cells[Z] != MOCAP_NONE)
            return true;
    }
    return false;
}

bool has_triples(const struct csv_cells *names)
{
    struct pool pool = {0};
    const struct mocap_index *index = index_cells(&pool, names);
    struct triple triple;
    size_t cell = 0, words = 0;

    /* A sentence may mention x, y and z too. */
    for (; cell < names->count && !find_triple(index, names, cell, &triple); cell++)
        words += *names->items[cell] && !names_clock(names->items[cell]);
    pool_empty(&pool);
    return cell < names->count &&
           (names->items[cell][1] || words < cell || cell == 0 || !*names->items[0]);
}

bool span_has_triples(struct span line)
{
    struct pool pool = {0};
    struct csv_cells names = {0};
    char *text = pool_alloc(&pool, span_length(line) + 1, 1), *end = text;

    for (const char *p = line.start; p < line.end; p++)
        if (*p != '"')
            *end++ = *p;
    split_heading(&pool, &names, text);
    bool is_found = has_triples(&names);
    pool_empty(&pool);
    return is_found;
}

static bool is_lower(char c)
{
    return c >= 'a' && c <= 'z';
}

static bool is_letter(char c)
{
    return is_lower(c) || (c >= 'A' && c <= 'Z');
}

/* The letter before the axis, in lower case, if those two are a word as in Hips_qx; or 0. */
static char quantity_letter(const struct triple *triple)
{
    const char *axis = triple->name + triple->axis;

    if (triple->axis == 0 || !is_letter(axis[-1]) || is_letter(axis[1]) ||
        (triple->axis > 1 && !strchr(SEPARATORS, axis[-2])))
        return 0;
    return (char)(axis[-1] | ' ');
}

/* As in acc_x, pelvis_rotx, LKneeAngles_X and Fx. */
static bool names_other_quantity(const struct triple *triple, const char *stem)
{
    static const char *const words[] = {
        "rot",          "rotation",      "angle",    "angles", "euler",
        "orientation",  "vel",           "velocity", "acc",    "accel",
        "acceleration", "accelerometer", "gyr",      "gyro",   "gyroscope",
        "mag",          "magnetometer",  "force",    "grf",    "moment",
        "torque",       "power",         "scale",    "scalar", "size"};
    char letter = quantity_letter(triple);

    if (letter && strchr("aefgmrvw", letter))
        return true;
    for (const char *word = stem, *end; *word; word = end) {
        for (end = word + 1; is_letter(*word) && is_letter(*end) &&
                             (is_lower(*end) || (!is_lower(end[-1]) && !is_lower(end[1])));)
            end++;
        for (size_t i = 0; i < COUNT_OF(words); i++)
            if (strlen(words[i]) == (size_t)(end - word) && has_prefix(word, words[i]))
                return true;
    }
    return false;
}

static char *trim_separators(char *text)
{
    size_t length = strlen(text);

    while (length > 0 && strchr(SEPARATORS, text[length - 1]))
        text[--length] = '\0';
    return text + strspn(text, SEPARATORS);
}

/* What is left of the name without the axis, its separator, and a unit after it. */
static const char *stem_of_triple(struct pool *pool, const struct triple *triple, double *unit)
{
    char letter = quantity_letter(triple);
    size_t length = triple->axis - (letter && strchr("pqt", letter));
    char *before = pool_format(pool, "%.*s", (int)length, triple->name);
    const char *rest = triple->name + triple->axis + 1;
    const char *after = trim_separators(pool_copy_text(pool, rest));

    while (length > 0 && strchr("_.:-/ ([", before[length - 1]))
        before[--length] = '\0';
    *unit = *before || strpbrk(rest, "([") ? unit_named(after) : 0;
    if (*unit > 0 || !*after)
        return *before ? before : "Point";
    return pool_format(pool, "%s%s%s", before, *before ? "_" : "",
                       *before ? after : rest + strspn(rest, SEPARATORS));
}

static bool is_own_name(const char *name)
{
    const char *dot = strrchr(name, '.');

    for (enum mocap_field field = 0; dot && dot > name && field < MOCAP_OTHER_FIELD; field++)
        if (field != MOCAP_C && strcasecmp(dot + 1, mocap_field_names[field]) == 0)
            return true;
    return false;
}

/* Beside columns such as Hips.px, triples are what a user has added, and -u is not about them. */
static enum points_choice choice_for(const struct reader *reader, const struct csv_cells *names)
{
    for (size_t i = 0; i < names->count && !reader_setting(reader, "points"); i++)
        if (is_own_name(names->items[i]))
            return POINTS_DECLINED;
    return points_choice(reader);
}

/* False if another triple has taken the name. */
static bool respell(struct pool *pool, struct mocap_index *index, struct csv_cells *names,
                    const struct triple *triple, const char *stem)
{
    bool is_quaternion = triple->cells[W] != MOCAP_NONE;

    for (int axis = X; axis <= Z + is_quaternion; axis++) {
        char *name = pool_format(pool, "%s.%c%c", stem, "pq"[is_quaternion], "xyzw"[axis]);
        if (index_name(index, name, triple->cells[axis]) != triple->cells[axis] && axis == X)
            return false;
        names->items[triple->cells[axis]] = name;
    }
    return true;
}

bool respell_triples(const struct reader *reader, struct pool *pool, struct csv_cells *names,
                     double *unit)
{
    enum points_choice choice = choice_for(reader, names);
    struct mocap_index *index = choice == POINTS_DECLINED ? NULL : index_cells(pool, names);
    bool has_respelled = false;
    struct triple triple;

    for (size_t cell = 0; index && cell < names->count; cell++) {
        double named_unit;
        if (is_own_name(names->items[cell]) || !find_triple(index, names, cell, &triple))
            continue;
        if (mocap_index_find(index, triple.name) != (int)cell)
            die_here(
                "there are several columns '%s', as in a table with a second row of names "
                "above this one; that layout is not known",
                triple.name);
        const char *stem = stem_of_triple(pool, &triple, &named_unit);
        if (triple.cells[W] == MOCAP_NONE && names_other_quantity(&triple, stem))
            continue;
        if (choice == POINTS_UNSTATED) {
            warn_once(
                "columns such as '%s' are read as scalars; if they are coordinates, use "
                "-O points, with -u and -a unless they are metres with Y up",
                triple.name);
            continue;
        }
        if (named_unit > 0 && *unit > 0 && named_unit != *unit)
            die_here("'%s' is in another unit than the columns before it", triple.name);
        *unit = named_unit > 0 ? named_unit : *unit;
        has_respelled |= respell(pool, index, names, &triple, stem);
    }
    return has_respelled;
}
