#include "tool/param/param-lists.h"

#include "tool/choose.h"

#include <string.h>

struct labels labels_of_list(const struct params *params, const char *list, size_t count)
{
    struct param texts = params_list(params, list);
    struct labels labels = {pool_header(params->pool), pool_index(params->pool)};

    for (size_t i = 0; (i < texts.count || i < count) && i < UINT16_MAX; i++) {
        int entity = mocap_add_entity(labels.names, param_text(&texts, i));
        index_name(labels.bare_names, without_subject(labels.names->entities[entity].name), entity);
    }
    return labels;
}

int find_label(struct labels labels, const char *name)
{
    const char *bare = without_subject(name);
    int place = mocap_find_entity(labels.names, name);

    if (place != MOCAP_NONE)
        return place;
    return bare > name ? mocap_find_entity(labels.names, bare)
                       : mocap_index_find(labels.bare_names, name);
}

void reorder_texts(struct params *params, const char *name, const int *sources, size_t count)
{
    struct param before = params_list(params, name);
    const char **texts = POOL_NEW(params->pool, const char *, count);

    for (size_t i = 0; i < count; i++)
        texts[i] = sources[i] == MOCAP_NONE ? "" : param_text(&before, (size_t)sources[i]);
    params_set_texts(params, name, texts, count);
}

void reorder_numbers(struct params *params, const char *name, enum param_type type, double fallback,
                     const int *sources, size_t count)
{
    struct param before = params_list(params, name);
    double *numbers = POOL_NEW(params->pool, double, count);

    for (size_t i = 0; i < count; i++)
        numbers[i] = sources[i] == MOCAP_NONE ? fallback
                                              : param_number(&before, (size_t)sources[i], fallback);
    params_set_numbers(params, name, type, numbers, 1, count);
}

struct renaming {
    struct params *params;
    const struct mocap_header *before, *after;
};

/* A label without a subject stays without the one that the entity had and still has. */
static void rename_list(const struct renaming *renaming, const char *list)
{
    struct labels labels = labels_of_list(renaming->params, list, 0);
    const char **new_names = CLIP_NEW(const char *, labels.names->entity_count);
    const struct mocap_header *before = renaming->before;
    size_t place = 0;

    for (int i = before->entity_count - 1; i >= 0; i--) {
        const char *old = before->entities[i].name, *name = renaming->after->entities[i].name;
        int at = strcmp(old, name) == 0 ? MOCAP_NONE : find_label(labels, old);
        if (at != MOCAP_NONE)
            new_names[at] =
                strcmp(labels.names->entities[at].name, old) != 0 && have_one_subject(old, name)
                    ? without_subject(name)
                    : name;
    }
    struct param *part;
    for (size_t n = 1; (part = params_part(renaming->params, list, n)) && part->texts; n++)
        for (size_t i = 0; i < part->count && place < UINT16_MAX; i++, place++)
            if (new_names[place])
                param_set_text(&clip_pool, part, i, new_names[place]);
}

/* Each text is an entity's name or a subject's, and may be there many times. */
static void rename_references(const struct renaming *renaming, struct mocap_index *subjects,
                              struct param *list)
{
    for (size_t i = 0; list && list->texts && i < list->count; i++) {
        int entity = mocap_find_entity(renaming->before, list->texts[i]);
        int member = mocap_index_find(subjects, list->texts[i]);
        if (entity != MOCAP_NONE) {
            param_set_text(&clip_pool, list, i, renaming->after->entities[entity].name);
        } else if (member != MOCAP_NONE) {
            const char *subject = subject_of(renaming->after->entities[member].name);
            if (*subject)
                param_set_text(&clip_pool, list, i,
                               pool_format(&clip_pool, "%.*s", (int)strlen(subject) - 1, subject));
        }
    }
}

void rename_in_params(struct mocap_header *header, const struct mocap_header *before)
{
    static const char *const lists[] = {"ANALOG:LABELS",    "POINT:LABELS",     "POINT:ANGLES",
                                        "POINT:FORCES",     "POINT:MOMENTS",    "POINT:POWERS",
                                        "POINT:SCALARS",    "POINT:REACTIONS",  "ROTATION:LABELS",
                                        "Marker:Recs:Name", "Segment:Recs:Name"};
    static const char *const references[] = {"Marker:Recs:ParentID", "Segment:Recs:ParentID",
                                             "Subject:Recs:Name", "ANALYSIS:SUBJECTS"};
    struct renaming renaming = {standard_params_of(header), before, header};
    struct mocap_index *subjects = pool_index(&clip_pool);

    if (renaming.params->count == 0)
        return;
    for (int i = 0; i < before->entity_count; i++) {
        const char *subject = subject_of(before->entities[i].name);
        if (*subject)
            index_name(subjects, pool_format(&clip_pool, "%.*s", (int)strlen(subject) - 1, subject),
                       i);
    }
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        rename_list(&renaming, lists[i]);
    for (size_t i = 0; i < COUNT_OF(references); i++)
        rename_references(&renaming, subjects, params_find(renaming.params, references[i]));
    params_store(renaming.params, header);
}

void rewrite_texts(struct mocap_header *header, const char *name,
                   const char *(*change)(const char *text))
{
    struct params *params = standard_params_of(header);
    struct param *list = params_find(params, name);

    for (size_t i = 0; list && list->texts && i < list->count; i++)
        param_set_text(&clip_pool, list, i, change(list->texts[i]));
    params_store(params, header);
}
