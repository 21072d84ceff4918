#include "format/vicon/v-take.h"

#include "mocapio/byte-order.h"
#include "tool/output.h"
#include "tool/require.h"

#include <inttypes.h>

#define OFF_GRID 0.02 /* of a frame; more than times with three decimals are off at 30 Hz */

/* An entity's part of the row. */
enum { ROTATION = 0, POSITION = 3, OCCLUDED = 6, POSE_SIZE };

/* The sorts of group, in the order in which they are written. */
enum sort {
    BODIES,
    FLAGS,
    ROTATIONS,
    MARKERS,
    OUTPUTS,
    FORCES,
    ANALOGUE,
    SUFFIXED,
    COLUMNS,
    NO_SORT
};

static const char *const descriptions[NO_SORT] = {
    "Global Bodies", "Occlusion", "Global Rotations", "Markers",      "Model Outputs",
    "Forces",        "Analogue",  "Other DOFs",       V_COLUMNS_GROUP};

static const enum mocap_field vectors[] = {MOCAP_VX, MOCAP_WX, MOCAP_FX, MOCAP_MX};

static bool share_rate(const struct v_take *a, const struct v_take *b)
{
    return (float)mocap_rate(a->header) == (float)mocap_rate(b->header);
}

/* A name that another entity has got already is given a number. */
static void name_entities(struct v_take *take, const char *subject_ending)
{
    const struct mocap_header *header = take->header;
    const char *subject = mocap_meta(header, "subject");

    subject = subject && *subject ? subject : V_DEFAULT_SUBJECT;
    take->entity_by_name = pool_index(&clip_pool);
    for (int i = 0; i < header->entity_count; i++) {
        const char *name = header->entities[i].name;
        int length = v_subject_length(name);
        const char *full =
            length > 0
                ? pool_format(&clip_pool, "%.*s%s%s", length, name, subject_ending, name + length)
                : pool_format(&clip_pool, "%s%s:%s", subject, subject_ending, name);
        take->names[i] = full;
        for (int repeat = 2; index_name(take->entity_by_name, take->names[i], i) != i; repeat++)
            take->names[i] = pool_format(&clip_pool, "%s_%d", full, repeat);
    }
}

/* Groups of one rate are read as one stream, so they cannot have the same columns. */
static const char *find_clash(const struct v_take *take)
{
    for (const struct v_take *other = take->previous; other; other = other->previous) {
        for (int i = 0; share_rate(take, other) && i < take->header->entity_count; i++) {
            int namesake = mocap_index_find(other->entity_by_name, take->names[i]);
            if (namesake != MOCAP_NONE &&
                (take->header->entities[i].kinds & other->header->entities[namesake].kinds))
                return take->names[i];
        }
    }
    return NULL;
}

static int number_of(const struct v_take *take)
{
    int number = 0;

    for (; take; take = take->previous)
        number++;
    return number;
}

/* The plain one, unless an earlier take has it at another rate. */
static const char *describe(const struct v_take *take, enum sort sort)
{
    const char *plain = descriptions[sort], *description = plain;

    for (const struct v_take *other = take->previous; other; other = other->previous) {
        for (size_t i = 0; i < other->group_count; i++) {
            if (strncmp(other->groups[i].description, plain, strlen(plain)) != 0)
                continue;
            if (share_rate(take, other))
                return other->groups[i].description;
            description = NULL;
        }
    }
    return description ? description : pool_format(&clip_pool, "%s %d", plain, number_of(take));
}

size_t v_declaration_size(const struct v_take_group *group)
{
    enum { FIXED_FIELDS = 2 + 1 + 1 + 1 + 4 + 2 };
    return FIXED_FIELDS + strlen(group->description) + 1 + group->label_bytes;
}

static size_t label_bytes(const struct v_take_channel *channel)
{
    size_t length = strlen(channel->name) + strlen(" <>") + strlen(channel->suffix);

    if (length > V_MAX_LABEL)
        die_here("the label of '%.60s...' is longer than a V-file's limit of %d bytes; rename it",
                 channel->name, V_MAX_LABEL);
    return 1 + length + 1;
}

static size_t record_size(size_t channel_count)
{
    return V_RECORD_HEAD + sizeof(double) * channel_count;
}

/* Channels that stay together, in the last group of their sort or in a new one if that is full. */
static void add_channels(struct v_take *take, enum sort sort, const struct v_take_channel *channels,
                         size_t count)
{
    struct v_take_group *group =
        take->group_count > 0 ? &take->groups[take->group_count - 1] : NULL;
    size_t bytes = 0;

    for (size_t i = 0; i < count; i++)
        bytes += label_bytes(&channels[i]);
    if (!group ||
        strncmp(group->description, descriptions[sort], strlen(descriptions[sort])) != 0 ||
        v_declaration_size(group) + bytes > V_MAX_RECORD ||
        record_size(group->count + count) > V_MAX_RECORD) {
        if (take->next_id == V_MAX_GROUPS)
            die_here("there would be more data groups than the limit of %d", V_MAX_GROUPS);
        take->groups = pool_grow(&clip_pool, take->groups, take->group_count, sizeof *group);
        group = &take->groups[take->group_count++];
        *group = (struct v_take_group){.id = take->next_id++, .description = describe(take, sort)};
    }
    for (size_t i = 0; i < count; i++) {
        group->channels = pool_grow(&clip_pool, group->channels, group->count, sizeof *channels);
        group->channels[group->count++] = channels[i];
    }
    group->label_bytes += bytes;
}

static void add_pose(struct v_take *take, enum sort sort, int entity)
{
    static const char *const body[POSE_SIZE] = {"A-X", "A-Y", "A-Z", "T-X", "T-Y", "T-Z", "O"};
    static const char *const marker[POSE_SIZE] = {[POSITION] = "P-X", "P-Y", "P-Z", "O"};
    static const struct {
        bool is_placed, turns;
        int first, end;
    } parts[] = {[BODIES] = {true, true, ROTATION, OCCLUDED},
                 [FLAGS] = {true, true, OCCLUDED, POSE_SIZE},
                 [ROTATIONS] = {false, true, ROTATION, POSITION},
                 [MARKERS] = {true, false, POSITION, POSE_SIZE}};
    struct v_take_channel channels[POSE_SIZE];
    size_t count = 0;

    if (parts[sort].is_placed != take->is_placed[entity] ||
        parts[sort].turns != (take->header->entities[entity].form != MOCAP_NO_ROTATION))
        return;
    for (int i = parts[sort].first; i < parts[sort].end; i++)
        channels[count++] =
            (struct v_take_channel){take->names[entity], sort == MARKERS ? marker[i] : body[i],
                                    entity, take->header->column_count + POSE_SIZE * entity + i};
    add_channels(take, sort, channels, count);
}

static enum sort sort_of(const struct mocap_header *header, const struct mocap_column *column)
{
    const char *field = column->field_name;

    if (column->kind & (MOCAP_POS | MOCAP_ROT))
        return NO_SORT;
    if (column->kind == MOCAP_VEL && header->is_local &&
        header->entities[column->entity].parent != MOCAP_NONE) {
        warn_once("velocities in a parent's frame are left out; compute them in world space");
        return NO_SORT;
    }
    if (column->kind == MOCAP_FORCE)
        return FORCES;
    if (column->field == MOCAP_S)
        return ANALOGUE;
    /* What a V-file gave as a suffix, such as a-H, C-1 or E, goes back as one. */
    bool is_suffix = strcmp(field, "E") == 0 || (field[1] == '-' && !strpbrk(field, "<>") &&
                                                 strchr("AaCEeFfMmPpTt", field[0]));
    return is_suffix ? SUFFIXED : COLUMNS;
}

static void add_column(struct v_take *take, enum sort sort, int number)
{
    static const char *const forces[] = {"F-X", "F-Y", "F-Z", "M-X", "M-Y", "M-Z"};
    const struct mocap_column *column = &take->header->columns[number];
    struct v_take_channel channel = {take->names[column->entity], "S", column->entity, number};

    if (sort == FORCES)
        channel.suffix = forces[column->field - MOCAP_FX];
    else if (sort == SUFFIXED)
        channel.suffix = column->field_name;
    else if (sort == COLUMNS)
        channel.name = pool_format(&clip_pool, "%s.%s", channel.name, column->field_name);
    add_channels(take, sort, &channel, 1);
}

/* The specification has them as translations, which the lists of Point tell apart. */
static void add_model_output(struct v_take *take, const struct listed_outputs *listed, int entity,
                             bool *is_taken)
{
    static const char *const suffixes[] = {"T-X", "T-Y", "T-Z"};
    struct v_take_channel channels[3];
    int columns[3];

    if (take->is_placed[entity] || take->header->entities[entity].form)
        return;
    take->outputs[entity] = find_output_columns(listed, take->header, entity, columns);
    if (!take->outputs[entity] ||
        sort_of(take->header, &take->header->columns[*columns]) == SUFFIXED)
        return;
    for (int i = 0; i < 3; i++) {
        channels[i] = (struct v_take_channel){take->names[entity], suffixes[i], entity, columns[i]};
        is_taken[columns[i]] = true;
    }
    add_channels(take, OUTPUTS, channels, 3);
}

static void plan_groups(struct v_take *take)
{
    const struct mocap_header *header = take->header;
    struct listed_outputs listed = find_listed_outputs(standard_params_of(header));
    bool *is_taken = CLIP_NEW(bool, header->column_count);

    for (int i = 0; i < header->entity_count; i++) {
        int entity = header->parents_first[i];
        const struct mocap_entity *joint = &header->entities[entity];
        /* In local space, a joint that only turns stands at its offset. */
        take->is_placed[entity] =
            joint->has_position || (header->is_local && joint->form && joint->is_joint &&
                                    (joint->parent == MOCAP_NONE ||
                                     (joint->has_offset && take->is_placed[joint->parent])));
    }
    for (enum sort sort = BODIES; sort <= MARKERS; sort++)
        for (int i = 0; i < header->entity_count; i++)
            add_pose(take, sort, header->parents_first[i]);
    for (int i = 0; i < header->entity_count; i++)
        add_model_output(take, &listed, i, is_taken);
    for (enum sort sort = FORCES; sort < NO_SORT; sort++)
        for (int i = 0; i < header->column_count; i++)
            if (!is_taken[i] && sort_of(header, &header->columns[i]) == sort)
                add_column(take, sort, i);
    if (take->group_count == 0)
        die_here("the stream has no columns to write");
}

struct v_take *v_take_new(const struct mocap_header *header, struct convention convention,
                          struct v_take *previous)
{
    struct v_take *take = CLIP_NEW(struct v_take, 1);

    convention = convention_or(convention, (struct convention)V_CONVENTION);
    require_rate(header, "a V-file");
    require_world_poses(header);
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        require_whole_vectors(header, vectors[i]);
    *take = (struct v_take){
        .place = reporting.place,
        .header = header,
        .convention = convention,
        .change = change_to_file(convention),
        .outputs = CLIP_NEW(const struct output_kind *, header->entity_count),
        .previous = previous,
        .names = CLIP_NEW(const char *, header->entity_count),
        .next_id = previous ? previous->next_id : 0,
        .is_placed = CLIP_NEW(bool, header->entity_count),
        .poses = CLIP_NEW(struct mocap_pose, header->entity_count),
        .row = CLIP_NEW(double, header->column_count + POSE_SIZE * header->entity_count),
    };
    if (previous)
        previous->next = take;
    name_entities(take, "");
    const char *clash = find_clash(take);
    if (clash) {
        warn_in_file(
            "an earlier operand has '%s' at this rate too, so the subjects of this one end in _%d",
            clash, number_of(take));
        name_entities(take, pool_format(&clip_pool, "_%d", number_of(take)));
    }
    plan_groups(take);
    return take;
}

/* Counting from the first row keeps a start halfway between two frames from rounding both ways. */
static void number_frame(struct v_take *take, double time)
{
    double rate = mocap_rate(take->header);

    if (!take->has_started) {
        take->first_time = time;
        take->first_index = round(time * rate);
    }
    double index = take->first_index + round((time - take->first_time) * rate);
    if (!(fabs(index) < INT32_MAX))
        die_here("the time %.6f is past a V-file's limit of %" PRId32
                 " frames; start the clip nearer to 0",
                 time, INT32_MAX);
    if (take->has_started && index + 1 <= take->frame)
        die_here("two rows fall on frame %" PRId32
                 ", so they are not at the #rate; "
                 "put mocap-resample -r RATE first",
                 take->frame);
    if (fabs(time * rate - index) > OFF_GRID + 1e-6 * rate)
        warn_once(
            "a V-file's frames lie on a grid from time 0, so rows are moved to the nearest; "
            "the first by %.6f s; mocap-resample -z lays its rows on that grid",
            index / rate - time);
    take->frame = (int32_t)index + 1;
    take->has_started = true;
}

static void set_vector(double *out, vec3 v)
{
    out[0] = v.x;
    out[1] = v.y;
    out[2] = v.z;
}

static void convert_pose(struct v_take *take, int entity, double *out)
{
    struct mocap_pose pose = change_pose(&take->change, take->poses[entity]);
    bool is_occluded = take->is_placed[entity] && vec3_is_missing(pose.position);
    bool turns = !quat_is_missing(pose.rotation);

    if (is_occluded && turns)
        warn_once(
            "a V-file flags a whole body as occluded, so the rotation of '%s' is lost "
            "where its position is missing",
            take->header->entities[entity].name);
    /* NaN has many bit patterns, and equal input is to give equal bytes. */
    set_vector(out + ROTATION, is_occluded ? VEC3_ZERO
                               : turns     ? quat_to_angle_axis(pose.rotation)
                                           : VEC3_MISSING);
    set_vector(out + POSITION, is_occluded ? VEC3_ZERO : pose.position);
    out[OCCLUDED] = is_occluded;
}

static void convert_vectors(struct v_take *take, const struct mocap_entity *entity)
{
    for (size_t i = 0; i < COUNT_OF(vectors); i++) {
        if (entity->column[vectors[i]] == MOCAP_NONE)
            continue;
        bool has_length = vectors[i] == MOCAP_VX || vectors[i] == MOCAP_MX;
        vec3 v = mat3_apply(take->change.matrix, mocap_get_vector(entity, vectors[i], take->row));
        mocap_put_vector(entity, vectors[i], has_length ? vec3_scale(v, take->change.scale) : v,
                         take->row);
    }
}

void v_take_frame(struct v_take *take, struct mocap_frame *frame)
{
    const struct mocap_header *header = take->header;

    number_frame(take, frame->time);
    memcpy(take->row, mocap_values(frame), (size_t)header->column_count * sizeof(double));
    for (int i = 0; take->factors && i < header->column_count; i++)
        take->row[i] *= take->factors[i];
    mocap_get_world_poses(header, take->row, take->poses);
    for (int i = 0; i < header->entity_count; i++) {
        if (header->entities[i].kinds & (MOCAP_POS | MOCAP_ROT))
            convert_pose(take, i, take->row + header->column_count + POSE_SIZE * i);
        if (header->entities[i].kinds & (MOCAP_VEL | MOCAP_FORCE))
            convert_vectors(take, &header->entities[i]);
    }
}

void v_put_frame(const struct v_take *take)
{
    struct mocap_output *out = output();

    for (size_t i = 0; i < take->group_count; i++) {
        const struct v_take_group *group = &take->groups[i];
        size_t size = record_size(group->count);
        uint8_t *bytes = (uint8_t *)mocap_output_reserve(out, size);
        bytes = set_le16(set_le16(bytes, (uint16_t)(size - 2)), (uint16_t)group->id);
        bytes = set_le32(bytes, (uint32_t)take->frame);
        for (size_t at = 0; at < group->count; at++)
            bytes = set_le_double(bytes, take->row[group->channels[at].source]);
        mocap_output_commit(out, (const char *)bytes);
    }
}
