#include "format/vicon/v.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

const struct v_event_member v_event_members[5] = {{"Context", "context=", PARAM_CHAR},
                                                  {"Subject", "subject=", PARAM_CHAR},
                                                  {"Description", "description=", PARAM_CHAR},
                                                  {"IconId", "icon=", PARAM_INT16},
                                                  {"GenericFlag", "generic=", PARAM_BOOL}};

static struct param *find(const struct params *params, const char *structure, const char *member)
{
    char name[V_MAX_LABEL + 1];

    snprintf(name, sizeof name, "%s%s%s", structure, member ? ":" : "", member ? member : "");
    return params_find(params, name);
}

const struct param *v_find_param(const struct params *params, const char *structure,
                                 const char *member)
{
    return find(params, structure, member);
}

const struct param *v_spend_param(struct params *params, const char *structure, const char *member)
{
    struct param *found = find(params, structure, member);

    if (found)
        found->is_spent = true;
    return found;
}

size_t v_record_count(const struct params *params, const char *structure,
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
