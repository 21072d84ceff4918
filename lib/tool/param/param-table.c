#include "tool/param/param-table.h"

#include "tool/choose.h"
#include "tool/param/param-names.h"

#include <stdio.h>
#include <string.h>

enum { KEY_ROOM = MOCAP_MAX_NAME + 24 };

struct params *params_new(struct pool *pool)
{
    struct params *params = POOL_NEW(pool, struct params, 1);

    params->pool = pool;
    params->index = pool_index(pool);
    return params;
}

static struct params *params_of_notes(struct pool *pool, const struct mocap_header *header,
                                      bool takes_all)
{
    struct params *params = params_new(pool);

    for (int i = 0; i < header->note_count; i++) {
        const struct mocap_note *note = &header->notes[i];
        if (note->type == MOCAP_PARAM && (takes_all || is_standard_param(note->key)))
            params_set(params, param_from_note(pool, note));
    }
    alias_v_names(params);
    return params;
}

struct params *params_of(struct pool *pool, const struct mocap_header *header)
{
    return params_of_notes(pool, header, true);
}

struct params *standard_params_of(const struct mocap_header *header)
{
    return params_of_notes(&clip_pool, header, false);
}

/* The name of a list's part, in capitals. */
static char *key_of(char *key, const char *name, size_t part)
{
    /* At a precision of 0, 0 prints as nothing. */
    snprintf(key, KEY_ROOM, "%s%.0zu", name, part > 1 ? part : 0);
    for (char *p = key; *p; p++)
        if (*p >= 'a' && *p <= 'z')
            *p = (char)(*p - 'a' + 'A');
    return key;
}

static int place_of(const struct params *params, const char *name, size_t part)
{
    char key[KEY_ROOM];
    return mocap_index_find(params->index, key_of(key, name, part));
}

void params_store(const struct params *params, struct mocap_header *header)
{
    int kept = 0;

    for (int i = 0; i < header->note_count; i++) {
        struct mocap_note note = header->notes[i];
        int at = note.type == MOCAP_PARAM ? place_of(params, note.key, 1) : MOCAP_NONE;
        if (at != MOCAP_NONE && !params->items[at]->name)
            continue;
        const char *text =
            at == MOCAP_NONE ? note.text : param_line(params->pool, params->items[at]);
        if (strcmp(text, note.text) != 0)
            note.text = mocap_keep_text(header, text);
        header->notes[kept++] = note;
    }
    header->note_count = kept;
}

struct param *params_part(const struct params *params, const char *name, size_t part)
{
    int at = place_of(params, name, part);
    return at != MOCAP_NONE && params->items[at]->name ? params->items[at] : NULL;
}

struct param *params_find(const struct params *params, const char *name)
{
    return params_part(params, name, 1);
}

static void add_key(struct params *params, const char *name, int place)
{
    char key[KEY_ROOM];
    index_name(params->index, pool_copy_text(params->pool, key_of(key, name, 1)), place);
}

void params_set(struct params *params, struct param param)
{
    int at = place_of(params, param.name, 1);

    if (at == MOCAP_NONE) {
        add_key(params, param.name, at = (int)params->count);
        params->items =
            pool_grow(params->pool, params->items, params->count, sizeof(struct param *));
        params->items[params->count++] = POOL_NEW(params->pool, struct param, 1);
    }
    if (params->items[at]->name)
        param.name = params->items[at]->name;
    *params->items[at] = param;
}

void params_alias(struct params *params, const char *alias, const char *name)
{
    add_key(params, alias, place_of(params, name, 1));
}

double params_number(const struct params *params, const char *name, double fallback)
{
    return param_number(params_find(params, name), 0, fallback);
}

double params_count(const struct params *params, const char *name, double fallback)
{
    double count = params_number(params, name, NAN);

    if (!(count >= INT16_MIN && count <= UINT32_MAX))
        return fallback;
    return floor(count < 0 ? count + UINT16_MAX + 1 : count);
}

const char *params_text(const struct params *params, const char *name)
{
    const char *text = param_text(params_find(params, name), 0);
    return text + strspn(text, " ");
}

struct param params_list(const struct params *params, const char *name)
{
    struct param list = {.name = name};
    const struct param *part;
    size_t total = 0;

    for (size_t n = 1; (part = params_part(params, name, n)); n++)
        total += part->count;
    bool has_texts = total > 0 && params_find(params, name)->type == PARAM_CHAR;
    if (has_texts)
        list.texts = POOL_NEW(params->pool, const char *, total);
    else
        list.numbers = POOL_NEW(params->pool, double, total);
    for (size_t n = 1; (part = params_part(params, name, n)); n++) {
        for (size_t i = 0; i < part->count; i++, list.count++) {
            if (has_texts)
                list.texts[list.count] = param_text(part, i) + strspn(param_text(part, i), " ");
            else
                list.numbers[list.count] = param_number(part, i, NAN);
        }
    }
    return list;
}

static void remove_parts(struct params *params, const char *name, size_t first)
{
    for (struct param *part; (part = params_part(params, name, first)); first++)
        part->name = NULL;
}

void params_remove(struct params *params, const char *name)
{
    remove_parts(params, name, 1);
}

void params_remove_group(struct params *params, const char *prefix)
{
    for (size_t i = 0; i < params->count; i++)
        if (params->items[i]->name && has_prefix(c3d_name_of(params->items[i]->name), prefix))
            params->items[i]->name = NULL;
}

void params_set_number(struct params *params, const char *name, enum param_type type, double value)
{
    double *number = POOL_NEW(params->pool, double, 1);

    *number = value;
    params_set(params, (struct param){.name = name, .type = type, .count = 1, .numbers = number});
}

void params_set_text(struct params *params, const char *name, const char *text)
{
    params_set_texts(params, name, &text, 1);
    params_find(params, name)->dim_count = 1;
}

static void set_list(struct params *params, struct param list, size_t width, size_t count)
{
    int *dims = POOL_NEW(params->pool, int, 2);

    list.dim_count = list.texts || width > 1 ? 2 : 1;
    dims[0] = (int)width;
    dims[list.dim_count - 1] = (int)count;
    list.dims = dims;
    list.is_list = true;
    remove_parts(params, list.name, 2);
    params_set(params, list);
}

void params_set_texts(struct params *params, const char *name, const char **texts, size_t count)
{
    const char **copy = POOL_NEW(params->pool, const char *, count);
    size_t width = 1;

    for (size_t i = 0; i < count; i++) {
        size_t length = strlen(copy[i] = texts[i]);
        width = length > width ? length : width;
    }
    set_list(params, (struct param){name, PARAM_CHAR, .count = count, .texts = copy}, width, count);
}

void params_set_numbers(struct params *params, const char *name, enum param_type type,
                        const double *numbers, size_t per_entry, size_t count)
{
    size_t total = per_entry * count;
    double *copy = POOL_NEW(params->pool, double, total);

    memcpy(copy, numbers, total * sizeof *copy);
    set_list(params, (struct param){name, type, .count = total, .numbers = copy}, per_entry, count);
}
