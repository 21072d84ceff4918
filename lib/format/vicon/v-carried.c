/* The parameters that a new V-file takes over from the sources of its takes. */
#include "format/vicon/v-take.h"
#include "tool/choose.h"
#include "tool/param/param-names.h"
#include "tool/param/param-plates.h"

#include <string.h>

static void warn_of_clash(const char *name)
{
    warn_once("'%.80s' has a second value, but a V-file keeps only the first", name);
}

static size_t count_entities(const struct v_take *take)
{
    size_t count = 0;

    for (; take; take = take->next)
        count += (size_t)take->header->entity_count;
    return count;
}

static bool has_samples(const struct v_take *take)
{
    for (int i = 0; i < take->header->entity_count; i++)
        if (take->header->entities[i].column[MOCAP_S] != MOCAP_NONE)
            return true;
    return false;
}

static void describe_points(const struct v_take *first, struct params *params)
{
    struct labels known = labels_of_list(params, "POINT:LABELS", 0);
    const char **labels = CLIP_NEW(const char *, count_entities(first));
    const struct output_kind **kinds = CLIP_NEW(const struct output_kind *, count_entities(first));
    bool needs_lists = params_find(params, "POINT:LABELS");
    size_t count = 0;

    for (const struct v_take *take = first; take; take = take->next) {
        for (int i = 0; i < take->header->entity_count; i++) {
            const struct mocap_entity *entity = &take->header->entities[i];
            if (!take->outputs[i] && (!take->is_placed[i] || entity->form))
                continue;
            needs_lists |= take->outputs[i] != NULL;
            labels[count] = label_for(known, take->header, entity->name);
            kinds[count++] = take->outputs[i];
        }
    }
    if (needs_lists)
        relist_points(params, labels, kinds, count);
    else
        list_outputs(params, labels, kinds, count);
}

struct sample {
    const char *label;
    int record; /* in the source's lists, or MOCAP_NONE */
    double *factor;
};

static size_t find_samples(struct v_take *first, struct labels known, struct sample *samples)
{
    size_t count = 0;

    for (struct v_take *take = first; take; take = take->next) {
        take->factors = CLIP_NEW(double, take->header->column_count);
        for (int i = 0; i < take->header->column_count; i++) {
            const char *name = take->header->entities[take->header->columns[i].entity].name;
            take->factors[i] = 1;
            if (take->header->columns[i].field != MOCAP_S)
                continue;
            int record = find_label(known, name);
            samples[count++] =
                (struct sample){record == MOCAP_NONE ? name : known.names->entities[record].name,
                                record, &take->factors[i]};
        }
    }
    return count;
}

/* A V-file that keeps all its channels keeps the order of its records too. */
static struct sample *in_order_of_records(struct sample *samples, size_t count)
{
    struct sample *ordered = CLIP_NEW(struct sample, count);

    for (size_t i = 0; i < count; i++) {
        if ((size_t)samples[i].record >= count || ordered[samples[i].record].label)
            return samples;
        ordered[samples[i].record] = samples[i];
    }
    return ordered;
}

static void describe_channels(struct v_take *first, const struct carried *analog,
                              struct params *params, double scale)
{
    static const char *const optional[] = {"ANALOG:DESCRIPTIONS", "ANALOG:UNITS", "ANALOG:SCALE",
                                           "ANALOG:OFFSET", "FORCE_PLATFORM:USED"};
    struct sample *samples = CLIP_NEW(struct sample, count_entities(first));
    size_t count = find_samples(first, labels_of_list(params, "ANALOG:LABELS", 0), samples);
    const char **labels = CLIP_NEW(const char *, count);

    if (analog->is_from_v)
        samples = in_order_of_records(samples, count);
    for (size_t i = 0; i < count; i++)
        labels[i] = samples[i].label;
    const double *factors = relist_channels(params, labels, count, scale);
    for (size_t i = 0; i < count; i++)
        *samples[i].factor = factors[i];
    if (!analog->is_from_v)
        forget_calibration(params);
    for (size_t i = 0; i < COUNT_OF(optional); i++)
        if (!params_find(analog->params, optional[i]))
            params_remove(params, optional[i]);
}

/* These describe a C3D file's frames, or say what a V-file has structures of its own for. */
static void remove_c3d_layout(struct params *params)
{
    static const char *const names[] = {
        "POINT:USED",        "POINT:FRAMES",       "POINT:LONG_FRAMES",   "POINT:RATE",
        "POINT:DATA_START",  "ANALOG:FORMAT",      "ANALOG:GEN_SCALE",    "TRIAL:ACTUAL_",
        "TRIAL:CAMERA_RATE", "ROTATION:USED",      "ROTATION:DATA_START", "ROTATION:RAT",
        "EVENT:USED",        "EVENT:TIMES",        "EVENT:LABELS",        "EVENT:CONTEXTS",
        "EVENT:SUBJECTS",    "EVENT:DESCRIPTIONS", "EVENT:ICON_IDS",      "EVENT:GENERIC_FLAGS",
        DESCRIPTIONS_PARAM};

    for (size_t i = 0; i < COUNT_OF(names); i++)
        params_remove_group(params, names[i]);
    if (params_count(params, "FORCE_PLATFORM:USED", 1) == 0)
        params_remove_group(params, "FORCE_PLATFORM:");
}

static struct params *under_v_names(const struct params *params)
{
    struct params *renamed = params_new(&clip_pool);

    for (size_t i = 0; i < params->count; i++)
        if (params->items[i]->name)
            params_set(renamed, v_twin_of(*params->items[i]));
    return renamed;
}

struct params *v_carried_params(struct v_take *first)
{
    const struct v_take *sampled = NULL, *posed = NULL;
    struct carried *all = NULL;
    size_t count = 0, analog = 0;
    struct convention convention = first->convention;

    for (const struct v_take *take = first; take; take = take->next, count++) {
        reporting.place = take->place;
        all = pool_grow(&clip_pool, all, count, sizeof *all);
        all[count] = carried_by(take->header);
        if (!sampled && has_samples(take)) {
            sampled = take;
            analog = describes_channels(&all[count]) ? count : 0;
        }
        if (!posed && take->groups[0].channels[0].source >= take->header->column_count)
            posed = take;
    }
    struct params *params = merge_carried(all, count, &all[analog], convention, warn_of_clash);
    describe_points(first, params);
    if (!sampled) {
        warn_of_unread_channels(first->header);
        params_remove_group(params, "ANALOG");
        /* The plates are still where they were. */
        params_remove(params, "FORCE_PLATFORM:CHANNEL");
        params_remove(params, "FORCE_PLATFORM:ZERO");
    } else if (describes_channels(&all[analog])) {
        double hertz = mocap_rate(sampled->header);
        describe_channels(first, &all[analog], params,
                          plates_scale(all, &all[analog], first->convention));
        params_set_number(params, "ANALOG:RATE", PARAM_FLOAT, hertz);
        renumber_baseline(params, &all[analog], (struct frame_span){hertz, 1, INT16_MAX});
    }
    retime_params(params, all, mocap_rate((posed ? posed : first)->header));
    remove_c3d_layout(params);
    return under_v_names(params);
}
