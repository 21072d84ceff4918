/* The table of a C3D file's parameters. */
#include "format/c3d/c3d.h"
#include "format/lab.h"
#include "tool/choose.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#define CONVENTION_KEY "c3d-world"

enum { KEY_ROOM = 2 * 128 + 24, LONGEST_RECORD_DATA = 32000 };

const struct c3d_output_kind c3d_output_kinds[C3D_OUTPUT_KINDS] = {
    {"POINT:ANGLES", {"angle_x", "angle_y", "angle_z"}},
    {"POINT:FORCES", {"force_x", "force_y", "force_z"}},
    {"POINT:MOMENTS", {"moment_x", "moment_y", "moment_z"}},
    {"POINT:POWERS", {"power_x", "power_y", "power_z"}},
    {"POINT:REACTIONS", {"reaction_x", "reaction_y", "reaction_z"}},
    {"POINT:SCALARS", {"scalar_x", "scalar_y", "scalar_z"}}};

struct c3d_params *c3d_params_new(struct pool *pool)
{
    struct c3d_params *params = POOL_NEW(pool, struct c3d_params, 1);

    params->pool = pool;
    params->index = pool_index(pool);
    return params;
}

struct c3d_params *c3d_params_of(struct pool *pool, const struct mocap_header *header)
{
    struct c3d_params *params = c3d_params_new(pool);

    for (int i = 0; i < header->note_count; i++)
        if (header->notes[i].type == MOCAP_PARAM && !c3d_find(params, header->notes[i].key))
            c3d_set(params, param_from_note(pool, &header->notes[i]));
    return params;
}

/* The name of a list's part, counted from 1, in capitals. */
static char *key_of(char *key, const char *name, size_t part)
{
    /* At a precision of 0, 0 prints as nothing. */
    snprintf(key, KEY_ROOM, "%s%.0zu", name, part > 1 ? part : 0);
    for (char *p = key; *p; p++)
        if (*p >= 'a' && *p <= 'z')
            *p = (char)(*p - 'a' + 'A');
    return key;
}

static struct param *find_part(const struct c3d_params *params, const char *name, size_t part)
{
    char key[KEY_ROOM];
    int at = mocap_index_find(params->index, key_of(key, name, part));

    return at != MOCAP_NONE && params->items[at]->name ? params->items[at] : NULL;
}

struct param *c3d_find(const struct c3d_params *params, const char *name)
{
    return find_part(params, name, 1);
}

void c3d_set(struct c3d_params *params, struct param param)
{
    char key[KEY_ROOM];
    int at = mocap_index_find(params->index, key_of(key, param.name, 1));

    if (at == MOCAP_NONE) {
        at = index_name(params->index, pool_copy_text(params->pool, key), (int)params->count);
        params->items =
            pool_grow(params->pool, params->items, params->count, sizeof(struct param *));
        params->items[params->count++] = POOL_NEW(params->pool, struct param, 1);
    }
    *params->items[at] = param;
}

double c3d_number(const struct c3d_params *params, const char *name, double fallback)
{
    return param_number(c3d_find(params, name), 0, fallback);
}

double c3d_count(const struct c3d_params *params, const char *name, double fallback)
{
    double count = param_number(c3d_find(params, name), 0, NAN);

    if (!(count >= INT16_MIN && count <= UINT32_MAX))
        return fallback;
    return floor(count < 0 ? count + UINT16_MAX + 1 : count);
}

const char *c3d_text(const struct c3d_params *params, const char *name)
{
    const char *text = param_text(c3d_find(params, name), 0);
    return text + strspn(text, " ");
}

struct param c3d_list(const struct c3d_params *params, const char *name)
{
    struct param list = {.name = name};
    const struct param *part;
    size_t total = 0;

    for (size_t n = 1; (part = find_part(params, name, n)); n++)
        total += part->count;
    bool has_texts = total > 0 && c3d_find(params, name)->type == PARAM_CHAR;
    if (has_texts)
        list.texts = POOL_NEW(params->pool, const char *, total);
    else
        list.numbers = POOL_NEW(params->pool, double, total);
    for (size_t n = 1; (part = find_part(params, name, n)); n++) {
        for (size_t i = 0; i < part->count; i++, list.count++) {
            if (has_texts)
                list.texts[list.count] = param_text(part, i) + strspn(param_text(part, i), " ");
            else
                list.numbers[list.count] = param_number(part, i, NAN);
        }
    }
    return list;
}

void c3d_remove(struct c3d_params *params, const char *name)
{
    struct param *part;

    for (size_t n = 1; (part = find_part(params, name, n)); n++)
        part->name = NULL;
}

void c3d_set_number(struct c3d_params *params, const char *name, enum param_type type, double value)
{
    double *number = POOL_NEW(params->pool, double, 1);

    *number = value;
    c3d_set(params, (struct param){.name = name, .type = type, .count = 1, .numbers = number});
}

void c3d_set_text(struct c3d_params *params, const char *name, const char *text)
{
    c3d_set_texts(params, name, &text, 1);
    c3d_find(params, name)->dim_count = 1;
}

/* A list with `width` elements an entry, in parts that each fit a record. Its values are shared. */
static void set_parts(struct c3d_params *params, struct param list, size_t width, size_t count)
{
    size_t most = LONGEST_RECORD_DATA / (width * param_type_size(list.type)), done = 0, n = 1;
    size_t per_entry = list.texts ? 1 : width;
    bool has_width = list.texts || width > 1;

    most = most < C3D_MAX_DIM ? most : C3D_MAX_DIM;
    c3d_remove(params, list.name);
    do {
        char key[KEY_ROOM];
        size_t entries = count - done < most ? count - done : most;
        int *dims = POOL_NEW(params->pool, int, 2);
        dims[0] = (int)width;
        dims[has_width] = (int)entries;
        c3d_set(params, (struct param){pool_copy_text(params->pool, key_of(key, list.name, n++)),
                                       list.type, 1 + has_width, dims, entries * per_entry,
                                       list.texts ? NULL : list.numbers + done * per_entry,
                                       list.texts ? list.texts + done : NULL});
        done += entries;
    } while (done < count);
}

void c3d_set_texts(struct c3d_params *params, const char *name, const char **texts, size_t count)
{
    const char **copy = POOL_NEW(params->pool, const char *, count);
    size_t width = 1;

    for (size_t i = 0; i < count; i++) {
        size_t length = strlen(copy[i] = texts[i]);
        if (length > C3D_MAX_DIM)
            die("'%.40s...' is longer than the limit of %d bytes in C3D's %s; shorten it", texts[i],
                C3D_MAX_DIM, name);
        width = length > width ? length : width;
    }
    set_parts(params, (struct param){.name = name, .type = PARAM_CHAR, .texts = copy}, width,
              count);
}

void c3d_set_numbers(struct c3d_params *params, const char *name, enum param_type type,
                     const double *numbers, size_t per_entry, size_t count)
{
    double *copy = POOL_NEW(params->pool, double, per_entry *count);

    memcpy(copy, numbers, per_entry * count * sizeof *copy);
    set_parts(params, (struct param){.name = name, .type = type, .numbers = copy}, per_entry,
              count);
}

const char *c3d_axis_name(enum up_axis axis)
{
    static const char *const names[] = {
        [UP_UNSTATED] = "",  [UP_X] = "+X",       [UP_Y] = "+Y",      [UP_Z] = "+Z",
        [UP_MINUS_X] = "-X", [UP_MINUS_Y] = "-Y", [UP_MINUS_Z] = "-Z"};
    return names[axis];
}

struct convention c3d_convention(const struct c3d_params *params)
{
    double unit = lab_unit_named(c3d_text(params, "POINT:UNITS"));
    const char *up = c3d_text(params, "POINT:Y_SCREEN");

    return (struct convention){unit > 0 ? unit : LAB_UNIT,
                               strcasecmp(up + (*up == '+'), "Y") == 0 ? UP_Y : UP_Z};
}

void c3d_record_convention(struct pool *pool, struct mocap_header *header,
                           struct convention convention)
{
    mocap_set_meta(header, CONVENTION_KEY,
                   pool_format(pool, "%s %.15g", c3d_axis_name(convention.up), convention.unit));
}

struct convention c3d_source_convention(const struct c3d_params *params,
                                        const struct mocap_header *header)
{
    const char *record = mocap_meta(header, CONVENTION_KEY);

    for (enum up_axis up = UP_X; record && strlen(record) > 3 && up <= UP_MINUS_Z; up++)
        if (strncmp(record, c3d_axis_name(up), 2) == 0 && lab_unit_named(record + 3) > 0)
            return (struct convention){lab_unit_named(record + 3), up};
    return c3d_convention(params);
}

void c3d_add_entities(const struct c3d_params *params, const char *group, size_t count,
                      struct mocap_header *header)
{
    struct param labels = c3d_list(params, pool_format(params->pool, "%s:LABELS", group));

    for (size_t i = 0; i < count; i++)
        mocap_add_entity(header, param_text(&labels, i));
}

const struct mocap_header *c3d_source_entities(const struct c3d_params *params, const char *group)
{
    struct mocap_header *known = pool_header(params->pool);
    double used = c3d_count(params, pool_format(params->pool, "%s:USED", group), 0);
    size_t labels = c3d_list(params, pool_format(params->pool, "%s:LABELS", group)).count;

    c3d_add_entities(params, group, (size_t)fmin(fmax(used, (double)labels), C3D_MAX_COUNT), known);
    return known;
}

const char *c3d_label_of(const struct mocap_header *known, const struct mocap_header *header,
                         const char *name)
{
    const char *subject = mocap_meta(header, "subject"), *bare = without_subject(name);

    subject = subject ? subject : "Subject";
    bool is_added = strncmp(name, subject, strlen(subject)) == 0 &&
                    bare == name + strlen(subject) + 1 &&
                    mocap_find_entity(known, name) == MOCAP_NONE &&
                    mocap_find_entity(known, bare) != MOCAP_NONE &&
                    mocap_find_entity(header, bare) == MOCAP_NONE;
    return is_added ? bare : name;
}

void c3d_reorder_texts(struct c3d_params *params, const char *name, const int *sources,
                       size_t count)
{
    struct param before = c3d_list(params, name);
    const char **texts = POOL_NEW(params->pool, const char *, count);

    for (size_t i = 0; i < count; i++)
        texts[i] = sources[i] == MOCAP_NONE ? "" : param_text(&before, (size_t)sources[i]);
    c3d_set_texts(params, name, texts, count);
}

void c3d_reorder_numbers(struct c3d_params *params, const char *name, enum param_type type,
                         double fallback, const int *sources, size_t count)
{
    struct param before = c3d_list(params, name);
    double *numbers = POOL_NEW(params->pool, double, count);

    for (size_t i = 0; i < count; i++)
        numbers[i] = sources[i] == MOCAP_NONE ? fallback
                                              : param_number(&before, (size_t)sources[i], fallback);
    c3d_set_numbers(params, name, type, numbers, 1, count);
}
