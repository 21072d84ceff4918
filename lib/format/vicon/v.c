#include "format/vicon/v.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

const struct v_event_member v_event_members[5] = {{"Context", "context=", PARAM_CHAR},
                                                  {"Subject", "subject=", PARAM_CHAR},
                                                  {"Description", "description=", PARAM_CHAR},
                                                  {"IconId", "icon=", PARAM_INT16},
                                                  {"GenericFlag", "generic=", PARAM_BOOL}};

static char *to_lower_case(char *text)
{
    for (char *p = text; *p; p++)
        if (*p >= 'A' && *p <= 'Z')
            *p += 'a' - 'A';
    return text;
}

const struct param *v_add_param(struct v_params *params, const struct param *param)
{
    if (!params->index)
        params->index = pool_index(params->pool);
    size_t at =
        (size_t)index_name(params->index, to_lower_case(pool_copy_text(params->pool, param->name)),
                           (int)params->count);
    if (at < params->count)
        return &params->items[at].param;
    params->items = pool_grow(params->pool, params->items, params->count, sizeof *params->items);
    params->items[params->count++].param = *param;
    return NULL;
}

static struct v_param *find(const struct v_params *params, const char *structure,
                            const char *member)
{
    char name[V_MAX_LABEL + 1];

    if (!params->index)
        return NULL;
    snprintf(name, sizeof name, "%s%s%s", structure, member ? ":" : "", member ? member : "");
    int at = mocap_index_find(params->index, to_lower_case(name));
    return at == MOCAP_NONE ? NULL : &params->items[at];
}

const struct param *v_find_param(const struct v_params *params, const char *structure,
                                 const char *member)
{
    const struct v_param *found = find(params, structure, member);
    return found ? &found->param : NULL;
}

const struct param *v_spend_param(struct v_params *params, const char *structure,
                                  const char *member)
{
    struct v_param *found = find(params, structure, member);

    if (!found)
        return NULL;
    found->is_spent = true;
    return &found->param;
}

size_t v_record_count(const struct v_params *params, const char *structure,
                      const struct param *member)
{
    size_t count = member ? member->count : 0;
    double declared = param_number(v_find_param(params, structure, NULL), 0, INFINITY);

    return declared >= 0 && declared < (double)count ? (size_t)declared : count;
}

bool v_belongs_to(const char *name, const char *structure)
{
    size_t length = strlen(structure);

    if (strncasecmp(name, structure, length) != 0)
        return false;
    length += strspn(name + length, "0123456789");
    return !name[length] || name[length] == ':';
}

const char *v_structure_part(struct pool *pool, const char *structure, int part)
{
    return part == 1 ? structure : pool_format(pool, "%s%d", structure, part);
}

int v_subject_length(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? (int)(colon - name) : 0;
}
