#include "format/vicon/v-analogue.h"

#include "format/vicon/v-records.h"
#include "tool/choose.h"

static bool ends_in(const char *label, const char *suffix)
{
    const char *open = strchr(v_label_tail(label), '<');
    return open && strcmp(open, suffix) == 0;
}

/* The list may have the subject or not. A label that is there twice means the one at `place`. */
static int record_named(const struct param *list, const struct mocap_index *records,
                        const char *name, int place)
{
    const char *listed = param_text(list, (size_t)place), *bare = without_subject(name);
    int found = mocap_index_find(records, name);

    if (*listed && (strcmp(listed, name) == 0 || strcmp(listed, bare) == 0))
        return place;
    return found != MOCAP_NONE ? found : mocap_index_find(records, bare);
}

/* By label, or if no label fits by their order. */
static void find_records(const struct v_file *file, struct v_sample *samples)
{
    struct pool *pool = file->params->pool;
    struct param list = params_list(file->params, "ANALOG:LABELS");
    struct mocap_index *records = pool_index(pool);
    int *by_order = POOL_NEW(pool, int, file->channel_count), count = 0;
    bool any_label_fits = false;

    for (size_t i = 0; i < list.count; i++)
        if (*param_text(&list, i))
            index_name(records, list.texts[i], (int)i);
    for (int number = 0; number < file->group_count; number++) {
        const struct v_group *group = &file->groups[number];
        for (int i = 0, at = group->first_channel; i < group->channel_count; i++, at++) {
            const char *label = group->labels[i];
            bool is_binary = ends_in(label, "<B>");
            samples[at] = (struct v_sample){MOCAP_NONE, 0, is_binary ? NAN : 1};
            by_order[at] = MOCAP_NONE;
            if ((!is_binary && !ends_in(label, "<S>")) ||
                has_prefix(group->description, V_COLUMNS_GROUP))
                continue;
            by_order[at] = count++;
            samples[at].record = record_named(
                &list, records,
                pool_format(pool, "%.*s", (int)(v_label_tail(label) - label), label), by_order[at]);
            any_label_fits |= samples[at].record != MOCAP_NONE;
        }
    }
    for (int i = 0; !any_label_fits && i < file->channel_count; i++)
        samples[i].record = by_order[i];
}

const struct v_sample *v_find_samples(const struct v_file *file)
{
    const struct param *scales = v_find_param(file->params, "Analogue:Recs", "Scale");
    const struct param *offsets = v_find_param(file->params, "Analogue:Recs", "Offset");
    struct v_sample *samples = POOL_NEW(file->params->pool, struct v_sample, file->channel_count);

    find_records(file, samples);
    for (struct v_sample *sample = samples; sample < samples + file->channel_count; sample++) {
        if (!isnan(sample->scale) || sample->record == MOCAP_NONE || !(scales || offsets))
            continue;
        sample->offset = param_number(offsets, (size_t)sample->record, 0);
        sample->scale = param_number(scales, (size_t)sample->record, scales ? NAN : 1);
        if (scales && scales->type == PARAM_FLOAT)
            sample->scale = decimal_of_float((float)sample->scale);
    }
    return samples;
}

const char *v_groups_of_plates(const struct v_file *file, const struct v_sample *samples)
{
    struct pool *pool = file->params->pool;
    bool *is_used = POOL_NEW(pool, bool, UINT16_MAX);
    char *ids = pool_alloc(pool, (size_t)file->group_count + 1, sizeof ",65535"), *end = ids;

    for (size_t number = 0; number < plate_count(file->params); number++) {
        struct plate plate = plate_of(file->params, number);
        for (int i = 0; i < MOST_PLATE_CHANNELS; i++)
            if (plate.channels[i] != MOCAP_NONE)
                is_used[plate.channels[i]] = true;
    }
    for (int number = 0; number < file->group_count; number++) {
        const struct v_group *group = &file->groups[number];
        bool has_any = false;
        for (int i = 0; group->is_readable && i < group->channel_count; i++) {
            int record = samples[group->first_channel + i].record;
            has_any |= record != MOCAP_NONE && record < UINT16_MAX && is_used[record];
        }
        if (has_any)
            end = stpcpy(end, pool_format(pool, "%s%d", end > ids ? "," : "", group->id));
    }
    return ids;
}

void v_scale_samples(const struct v_file *file, const struct v_sample *samples, double *channels)
{
    for (int i = 0; i < file->channel_count; i++)
        channels[i] = (channels[i] - samples[i].offset) * samples[i].scale;
}

static void find_baseline(struct reader *reader, const struct v_file *file,
                          const struct v_sample *samples, struct plates *plates)
{
    struct baseline baseline = plates_baseline(plates, 1);
    double *channels = POOL_NEW(reader->pool, double, file->channel_count);
    struct v_records records;

    if (baseline.last < baseline.first)
        return;
    bytes_make_seekable(reader->source);
    v_open_records(&records, reader, file);
    for (int64_t frame, row = 1; v_next_frame(&records, &frame, channels); row++) {
        int64_t number = baseline.counts_rows ? row : frame;
        if (number > baseline.last)
            break;
        v_scale_samples(file, samples, channels);
        if (number >= baseline.first)
            add_to_baseline(plates, channels);
    }
    end_baseline(plates);
    bytes_seek(reader->source, records.start);
}

struct plates *v_plan_plates(struct reader *reader, const struct v_file *file,
                             const struct v_sample *samples)
{
    int *places = POOL_NEW(reader->pool, int, UINT16_MAX);

    for (size_t i = 0; i < UINT16_MAX; i++)
        places[i] = MOCAP_NONE;
    for (int number = file->group_count - 1; number >= 0; number--) {
        const struct v_group *group = &file->groups[number];
        for (int i = group->channel_count - 1; group->is_chosen && i >= 0; i--) {
            const struct v_sample *sample = &samples[group->first_channel + i];
            if (sample->record != MOCAP_NONE && sample->record < UINT16_MAX &&
                !isnan(sample->scale))
                places[sample->record] = group->first_channel + i;
        }
    }
    struct plates *plates = plan_plates(reader, file->params, places, UINT16_MAX);
    find_baseline(reader, file, samples, plates);
    return plates;
}
