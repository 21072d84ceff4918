#include "format/carried.h"

#include "tool/choose.h"
#include "tool/message.h"
#include "tool/param/param-names.h"
#include "tool/param/param-plates.h"

#include <string.h>

struct carried carried_by(const struct mocap_header *header)
{
    struct params *all = params_of(&run_pool, header);
    struct carried carried = {header, .params = params_new(&run_pool)};

    for (size_t i = 0; i < all->count; i++) {
        struct param param = *all->items[i];
        param.name = c3d_name_of(param.name);
        /* With both names, the first to be asked for counts. */
        if (params_find(all, param.name) == all->items[i])
            params_set(carried.params, param);
    }
    carried.is_from_v =
        !params_find(all, "POINT:RATE") &&
        (params_find(all, "ForcePlatform:Recs") || params_find(all, "Analogue:Recs:Label"));
    return carried;
}

bool describes_channels(const struct carried *carried)
{
    return params_find(carried->params, "ANALOG:USED") ||
           params_find(carried->params, "ANALOG:LABELS");
}

/* Filters move the plates of the stream that has the points, and the channels know nothing of it.
 */
static bool places_plates(const struct carried *first, const struct carried *analog)
{
    size_t count = params_list(first->params, "FORCE_PLATFORM:CORNERS").count;
    return count > 0 && analog &&
           count == params_list(analog->params, "FORCE_PLATFORM:CORNERS").count;
}

static struct world_change change_for(const struct carried *carried, struct convention convention)
{
    struct convention own = params_convention(carried->params, carried->header);
    struct world_change change = change_after(change_from_file(own), change_to_file(convention));

    return world_change_of(own.unit / convention.unit,
                           own.up == convention.up ? QUAT_IDENTITY : change.turn, VEC3_ZERO);
}

double plates_scale(const struct carried *first, const struct carried *analog,
                    struct convention convention)
{
    return change_for(places_plates(first, analog) ? first : analog, convention).scale;
}

static bool have_same_values(const struct param *a, const struct param *b)
{
    for (size_t i = 0; i < a->count; i++)
        if (strcmp(param_text(a, i), param_text(b, i)) != 0 ||
            islessgreater(param_number(a, i, 0), param_number(b, i, 0)))
            return false;
    return a->count == b->count;
}

/* NULL if it may come from any of them. */
static const struct carried *owner_of(const char *name, const struct carried *first,
                                      const struct carried *analog)
{
    if (has_prefix(name, "FORCE_PLATFORM:CORNERS") || has_prefix(name, "FORCE_PLATFORM:ORIGIN"))
        return places_plates(first, analog) ? first : analog;
    if (has_prefix(name, "ANALOG") || has_prefix(name, "FORCE_PLATFORM:"))
        return analog;
    return has_prefix(name, "POINT:") ? first : NULL;
}

/* Filters rewrite these in the one stream that they change, or the writer makes them anew. */
static bool may_differ(const char *name)
{
    return is_standard_param(name) || has_prefix(name, "EVENT:") ||
           has_prefix(name, DESCRIPTIONS_PARAM);
}

struct params *merge_carried(const struct carried *all, size_t count, const struct carried *analog,
                             struct convention convention, void (*on_clash)(const char *name))
{
    struct params *params = params_new(&run_pool);

    for (const struct carried *carried = all; carried < all + count; carried++) {
        struct world_change change = change_for(carried, convention);
        move_geometry(carried->params, &change);
        for (size_t i = 0; i < carried->params->count; i++) {
            const struct param *param = carried->params->items[i];
            const struct carried *owner = owner_of(param->name, all, analog);
            const struct param *earlier = params_find(params, param->name);
            if (owner && owner != carried)
                continue;
            if (!earlier)
                params_set(params, *param);
            else if (!may_differ(param->name) && !have_same_values(earlier, param))
                on_clash(param->name);
        }
    }
    if (places_plates(all, analog) && plate_count(all->params) == 0)
        params_set_number(params, "FORCE_PLATFORM:USED", PARAM_INT16, 0);
    return params;
}

bool have_one_source(const struct mocap_header *first, const struct mocap_header *second)
{
    const char *sources[] = {mocap_meta(first, "source"), mocap_meta(second, "source")};
    /* Standard input has no name, but a C3D file's events are also among its parameters. */
    const char *times[] = {mocap_find_note(first, MOCAP_PARAM, "EVENT:TIMES"),
                           mocap_find_note(second, MOCAP_PARAM, "EVENT:TIMES")};

    if (times[0] && times[1])
        return strcmp(times[0], times[1]) == 0;
    return sources[0] && sources[1] && strcmp(sources[0], sources[1]) == 0;
}

const char *event_identity(const struct mocap_event *event)
{
    return pool_format(&run_pool, "%.6f\n%s\n%s", event->time, event->label,
                       event->attributes ? event->attributes : "");
}

const char *label_for(struct labels known, const struct mocap_header *header, const char *name)
{
    const char *subject = mocap_meta(header, "subject"), *bare = without_subject(name);

    subject = subject ? subject : "Subject";
    bool is_added = strncmp(name, subject, strlen(subject)) == 0 &&
                    bare == name + strlen(subject) + 1 &&
                    mocap_find_entity(known.names, name) == MOCAP_NONE &&
                    mocap_find_entity(known.names, bare) != MOCAP_NONE &&
                    mocap_find_entity(header, bare) == MOCAP_NONE;
    return is_added ? bare : name;
}

void relist_points(struct params *params, const char **labels,
                   const struct output_kind *const *kinds, size_t count)
{
    struct labels known = labels_of_list(params, "POINT:LABELS", 0);
    int *sources = POOL_NEW(&run_pool, int, count);

    for (size_t i = 0; i < count; i++)
        sources[i] = find_label(known, labels[i]);
    params_set_texts(params, "POINT:LABELS", labels, count);
    reorder_texts(params, "POINT:DESCRIPTIONS", sources, count);
    list_outputs(params, labels, kinds, count);
}
