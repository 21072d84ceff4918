#include "format/model-outputs.h"

#include "format/identify.h"

#include <string.h>

enum { REACTIONS = 4 };

const struct output_kind output_kinds[OUTPUT_KINDS] = {
    {"POINT:ANGLES", {"angle_x", "angle_y", "angle_z"}},
    {"POINT:FORCES", {"force_x", "force_y", "force_z"}},
    {"POINT:MOMENTS", {"moment_x", "moment_y", "moment_z"}},
    {"POINT:POWERS", {"power_x", "power_y", "power_z"}},
    [REACTIONS] = {"POINT:REACTIONS", {"reaction_x", "reaction_y", "reaction_z"}},
    {"POINT:SCALARS", {"scalar_x", "scalar_y", "scalar_z"}}};

struct listed_outputs find_listed_outputs(const struct params *params)
{
    struct listed_outputs listed;

    for (size_t i = 0; i < OUTPUT_KINDS; i++)
        listed.labels[i] = labels_of_list(params, output_kinds[i].list, 0);
    return listed;
}

/* A reaction is listed once for its force X.F, its moment X.M and its point X.P. */
static const char *listed_name(struct pool *pool, size_t kind, const char *name)
{
    bool is_part = kind == REACTIONS && (has_suffix(name, ".F") || has_suffix(name, ".M"));
    return is_part ? pool_format(pool, "%.*s", (int)strlen(name) - 2, name) : name;
}

const struct output_kind *listed_kind(const struct listed_outputs *listed, const char *name)
{
    for (size_t i = 0; i < OUTPUT_KINDS; i++)
        if (find_label(listed->labels[i], name) != MOCAP_NONE ||
            find_label(listed->labels[i], listed_name(&clip_pool, i, name)) != MOCAP_NONE)
            return &output_kinds[i];
    return NULL;
}

static bool has_fields(const struct mocap_header *header, const char *name,
                       const char *const *fields, int *columns)
{
    for (int i = 0; i < 3; i++)
        if ((columns[i] = mocap_find_column(
                 header, pool_format(&clip_pool, "%s.%s", name, fields[i]))) == MOCAP_NONE)
            return false;
    return true;
}

const struct output_kind *find_output_columns(const struct listed_outputs *listed,
                                              const struct mocap_header *header, int entity,
                                              int columns[3])
{
    const struct mocap_entity *owner = &header->entities[entity];

    if (!(owner->kinds & MOCAP_SCALAR) || owner->column[MOCAP_S] != MOCAP_NONE)
        return NULL;
    for (size_t i = 0; i < OUTPUT_KINDS; i++)
        if (has_fields(header, owner->name, output_kinds[i].fields, columns))
            return &output_kinds[i];
    /* Those that a V-file has as markers keep their suffixes as fields. */
    return has_fields(header, owner->name, (const char *const[]){"P-X", "P-Y", "P-Z"}, columns)
               ? listed_kind(listed, owner->name)
               : NULL;
}

void list_outputs(struct params *params, const char *const *labels,
                  const struct output_kind *const *kinds, size_t count)
{
    const char **names = POOL_NEW(params->pool, const char *, count);

    for (size_t kind = 0; kind < OUTPUT_KINDS; kind++) {
        struct mocap_index *seen = pool_index(params->pool);
        int found = 0;
        for (size_t i = 0; i < count; i++) {
            if (kinds[i] != &output_kinds[kind])
                continue;
            names[found] = listed_name(params->pool, kind, labels[i]);
            found += index_name(seen, names[found], found) == found;
        }
        if (found > 0 || params_find(params, output_kinds[kind].list))
            params_set_texts(params, output_kinds[kind].list, names, (size_t)found);
    }
}
