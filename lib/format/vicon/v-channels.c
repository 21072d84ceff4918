#include "format/vicon/v-channels.h"

#include <string.h>

static const char *const suffixes[V_OTHER_ROLE] = {
    "A-X", "A-Y", "A-Z", "T-X", "T-Y", "T-Z", "P-X", "P-Y", "P-Z", "p-X",
    "p-Y", "p-Z", "a-X", "a-Y", "a-Z", "t-X", "t-Y", "t-Z", "a-A", "a-B",
    "a-H", "F-X", "F-Y", "F-Z", "M-X", "M-Y", "M-Z", "S",   "B",   "O"};

struct labelling {
    struct reader *reader;
    struct v_channels channels;
    struct mocap_index *columns; /* NAME.FIELD so far, to the first such channel */
    int *repeats;                /* by channel */
};

/* A label taken apart. */
struct tag {
    char *name;
    const char *field;
    enum v_role role;
};

static enum v_role role_of(const char *suffix)
{
    enum v_role role = 0;

    while (role < V_OTHER_ROLE &&
           (*suffix != *suffixes[role] || strcmp(suffix, suffixes[role]) != 0))
        role++;
    return role;
}

/* An unknown suffix must not pass for a field that has a meaning. */
static const char *field_for(struct pool *pool, char *suffix)
{
    for (char *dot = suffix; (dot = strchr(dot, '.'));)
        *dot = '_';
    for (size_t i = 0; i < COUNT_OF(mocap_field_names); i++)
        if (strcmp(suffix, mocap_field_names[i]) == 0)
            return pool_format(pool, "%s_", suffix);
    return suffix;
}

static struct tag parse_label(struct pool *pool, const char *label, bool names_column)
{
    struct tag tag = {pool_copy_text(pool, label), "s", V_SCALED};
    char *tail = tag.name + (v_label_tail(label) - label);

    if (!*tail)
        return tag;
    char *suffix = strchr(tail, '<') + 1;
    suffix[strlen(suffix) - 1] = *tail = '\0';
    tag.role = role_of(suffix);
    if (tag.role != V_SCALED)
        tag.field = tag.role == V_OTHER_ROLE ? field_for(pool, suffix) : suffix;
    char *dot = names_column && tag.role == V_SCALED ? strrchr(tag.name, '.') : NULL;
    if (dot && dot[1]) {
        *dot = '\0';
        tag.field = dot + 1;
        tag.role = V_OTHER_ROLE;
    }
    return tag;
}

/* The second channel with one label goes to NAME_2, and so on. */
static int entity_for(struct labelling *labelling, struct tag tag, int channel)
{
    struct pool *pool = labelling->reader->pool;
    const char *name = *tag.name ? tag.name : "unnamed", *base = name;
    int first =
        index_name(labelling->columns, pool_format(pool, "%s.%s", name, tag.field), channel);

    for (int found = first; found != channel;) {
        name = pool_format(pool, "%s_%d", base, ++labelling->repeats[first] + 1);
        found =
            index_name(labelling->columns, pool_format(pool, "%s.%s", name, tag.field), channel);
    }
    return mocap_entity_named(labelling->reader->header, name);
}

/* There is always one more, for the next entity and for those without channels. */
static void add_spare_owner(struct labelling *labelling)
{
    struct v_channels *channels = &labelling->channels;

    channels->owners = pool_grow(labelling->reader->pool, channels->owners,
                                 (size_t)channels->owner_count, sizeof *channels->owners);
    struct v_owner *spare = &channels->owners[channels->owner_count];
    spare->first = MOCAP_NONE;
    for (size_t i = 0; i < COUNT_OF(spare->by_role); i++)
        spare->by_role[i] = MOCAP_NONE;
}

static void attach(struct labelling *labelling, int number)
{
    struct v_channels *channels = &labelling->channels;
    const struct v_channel *channel = &channels->items[number];

    if (channel->entity == channels->owner_count) {
        channels->owner_count++;
        add_spare_owner(labelling);
    }
    struct v_owner *owner = &channels->owners[channel->entity];
    *(owner->first == MOCAP_NONE ? &owner->first : &channels->items[owner->last].next) = number;
    owner->last = number;
    if (channel->role != V_OTHER_ROLE)
        owner->by_role[channel->role] = number;
}

static void label_group(struct labelling *labelling, const struct v_group *group)
{
    bool names_columns = strncmp(group->description, V_COLUMNS_GROUP, strlen(V_COLUMNS_GROUP)) == 0;
    struct tag previous = {0};
    int entity = MOCAP_NONE;

    for (int i = 0; i < group->channel_count; i++) {
        struct tag tag = parse_label(labelling->reader->pool, group->labels[i], names_columns);
        int number = group->first_channel + i;
        /* Several groups may flag one body, so a repeated flag is no new entity. */
        if (tag.role != V_OCCLUDED)
            entity = entity_for(labelling, tag, number);
        else if (group->only_hides)
            entity = mocap_find_entity(labelling->reader->header, tag.name);
        else if (!previous.name || strcmp(tag.name, previous.name) != 0)
            entity = mocap_entity_named(labelling->reader->header, tag.name);
        previous = tag;
        if (entity == MOCAP_NONE)
            continue;
        labelling->channels.items[number] =
            (struct v_channel){entity,
                               tag.role,
                               tag.field,
                               MOCAP_NONE,
                               .is_float = group->type == PARAM_FLOAT,
                               .is_used = group->only_hides,
                               .scale = NAN};
        attach(labelling, number);
    }
}

/* Indexes a list of labels, each with this ending, by their place in it. */
static void index_labels(struct reader *reader, struct mocap_index *index, const struct param *list,
                         const char *ending)
{
    for (size_t i = 0; list && i < list->count; i++)
        if (*param_text(list, i))
            index_name(index,
                       mocap_keep_text(reader->header,
                                       pool_format(reader->pool, "%s%s", list->texts[i], ending)),
                       (int)i);
}

/* Such a list may have the subject in its labels or not. */
static int find_label(const struct mocap_index *index, const char *name)
{
    int found = mocap_index_find(index, name);
    return found == MOCAP_NONE && strchr(name, ':') ? mocap_index_find(index, strchr(name, ':') + 1)
                                                    : found;
}

static void mark_model_outputs(struct reader *reader, const struct v_params *params,
                               struct v_channels *channels)
{
    static const char *const lists[][2] = {{"Angles", ""},     {"Scalars", ""}, {"Powers", ""},
                                           {"Forces", ""},     {"Moments", ""}, {"Reactions", ".F"},
                                           {"Reactions", ".M"}};
    struct mocap_index *outputs = pool_index(reader->pool);

    for (size_t i = 0; i < COUNT_OF(lists); i++)
        index_labels(reader, outputs, v_find_param(params, "Point", lists[i][0]), lists[i][1]);
    for (int i = 0; i < channels->owner_count; i++)
        channels->owners[i].is_model_output =
            find_label(outputs, reader->header->entities[i].name) != MOCAP_NONE;
}

/* Whether the record at the channel's own place has its label, which others may have too. */
static bool is_in_place(struct reader *reader, const struct param *list, int place,
                        const char *label)
{
    const char *name = pool_format(reader->pool, "%.*s", (int)(v_label_tail(label) - label), label);
    const char *listed = param_text(list, (size_t)place), *colon = strchr(name, ':');

    return *listed && (strcmp(listed, name) == 0 || (colon && strcmp(listed, colon + 1) == 0));
}

/* For each channel its record in Analogue:Recs: by label, or if no label fits by their order. */
static const int *find_analogue_records(struct reader *reader, const struct v_file *file,
                                        const struct v_channels *channels)
{
    const struct param *list = v_find_param(&file->params, "Analogue:Recs", "Label");
    struct mocap_index *labels = pool_index(reader->pool);
    int *by_label = POOL_NEW(reader->pool, int, file->channel_count);
    int *by_order = POOL_NEW(reader->pool, int, file->channel_count), count = 0;
    bool any_label_fits = false;

    index_labels(reader, labels, list, "");
    for (int number = 0; number < file->group_count; number++) {
        const struct v_group *group = &file->groups[number];
        for (int i = 0, at = group->first_channel; i < group->channel_count; i++, at++) {
            const char *suffix = strchr(v_label_tail(group->labels[i]), '<');
            int entity = channels->items[at].entity;
            if (!suffix || (strcmp(suffix, "<B>") != 0 && strcmp(suffix, "<S>") != 0))
                continue;
            by_order[at] = count++;
            if (entity == MOCAP_NONE)
                by_label[at] = MOCAP_NONE;
            else if (is_in_place(reader, list, by_order[at], group->labels[i]))
                by_label[at] = by_order[at];
            else
                by_label[at] = find_label(labels, reader->header->entities[entity].name);
            any_label_fits |= by_label[at] != MOCAP_NONE;
        }
    }
    return any_label_fits ? by_label : by_order;
}

static void scale_binary_samples(struct reader *reader, const struct v_file *file,
                                 struct v_channels *channels)
{
    const struct param *scales = v_find_param(&file->params, "Analogue:Recs", "Scale");
    const struct param *offsets = v_find_param(&file->params, "Analogue:Recs", "Offset");
    const int *records = scales || offsets ? find_analogue_records(reader, file, channels) : NULL;

    for (int i = 0; records && i < file->channel_count; i++) {
        struct v_channel *channel = &channels->items[i];
        if (channel->role != V_BINARY || records[i] == MOCAP_NONE)
            continue;
        channel->offset = param_number(offsets, (size_t)records[i], 0);
        channel->scale = param_number(scales, (size_t)records[i], scales ? NAN : 1);
        if (scales && scales->type == PARAM_FLOAT)
            channel->scale = decimal_of_float((float)channel->scale);
    }
}

struct v_channels v_read_labels(struct reader *reader, const struct v_file *file)
{
    struct labelling labelling = {
        .reader = reader,
        .channels.items = POOL_NEW(reader->pool, struct v_channel, file->channel_count),
        .columns = pool_index(reader->pool),
        .repeats = POOL_NEW(reader->pool, int, file->channel_count),
    };
    struct v_channels *channels = &labelling.channels;

    add_spare_owner(&labelling);
    for (int i = 0; i < file->channel_count; i++)
        channels->items[i].entity = MOCAP_NONE;
    for (int only_hides = 0; only_hides <= 1; only_hides++)
        for (int i = 0; i < file->group_count; i++)
            if (file->groups[i].is_chosen && file->groups[i].only_hides == only_hides)
                label_group(&labelling, &file->groups[i]);
    mark_model_outputs(reader, &file->params, channels);
    scale_binary_samples(reader, file, channels);
    return *channels;
}

const struct v_owner *v_owner_of(const struct v_channels *channels, int entity)
{
    return &channels->owners[entity < channels->owner_count ? entity : channels->owner_count];
}

bool v_has_any(const struct v_owner *owner, enum v_role first, enum v_role end)
{
    for (enum v_role role = first; role < end; role++)
        if (owner->by_role[role] != MOCAP_NONE)
            return true;
    return false;
}
