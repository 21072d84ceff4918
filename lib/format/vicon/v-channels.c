#include "format/vicon/v-channels.h"

#include <string.h>

static const char *const suffixes[V_OTHER_ROLE] = {
    "A-X", "A-Y", "A-Z", "T-X", "T-Y", "T-Z", "P-X", "P-Y", "P-Z", "p-X",
    "p-Y", "p-Z", "a-X", "a-Y", "a-Z", "t-X", "t-Y", "t-Z", "a-A", "a-B",
    "a-H", "F-X", "F-Y", "F-Z", "M-X", "M-Y", "M-Z", "S",   "B",   "O"};

struct labelling {
    struct reader *reader;
    struct v_channels channels;
    const struct v_sample *samples;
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

/* The specification's own example has A-TX for A <T-X>. */
static struct tag with_bare_suffix(struct pool *pool, struct tag tag)
{
    char *dash = strrchr(tag.name, '-');

    if (dash && dash > tag.name && strlen(dash) == 3 && strchr("ATP", dash[1]) &&
        strchr("XYZ", dash[2])) {
        tag.field = pool_format(pool, "%c-%c", dash[1], dash[2]);
        tag.role = role_of(tag.field);
        *dash = '\0';
    }
    return tag;
}

static struct tag parse_label(struct pool *pool, const char *label, bool names_column)
{
    struct tag tag = {pool_copy_text(pool, label), "s", V_SCALED};
    char *tail = tag.name + (v_label_tail(label) - label);

    if (!*tail)
        return with_bare_suffix(pool, tag);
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
                               .sample = labelling->samples[number]};
        attach(labelling, number);
    }
}

static void describe_owners(const struct mocap_header *header, const struct params *params,
                            struct v_channels *channels)
{
    struct listed_outputs outputs = find_listed_outputs(params);
    struct labels markers = labels_of_list(params, "Marker:Recs:Name", 0);
    const struct param *parents = params_find(params, "Marker:Recs:ParentID");

    for (int i = 0; i < channels->owner_count; i++) {
        const char *name = header->entities[i].name;
        channels->owners[i].output = listed_kind(&outputs, name);
        channels->owners[i].segment = param_text(parents, (size_t)find_label(markers, name));
    }
}

struct v_channels v_read_labels(struct reader *reader, const struct v_file *file,
                                const struct v_sample *samples)
{
    struct labelling labelling = {
        .reader = reader,
        .samples = samples,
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
    describe_owners(reader->header, file->params, channels);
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
