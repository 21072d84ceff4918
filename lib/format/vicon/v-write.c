/* A V-file's static area, from the headers of its takes. */
#include "body/stature.h"
#include "format/vicon/v-section.h"
#include "format/vicon/v-take.h"
#include "mocapio/byte-order.h"
#include "mocapio/number.h"
#include "mocapio/reader.h"
#include "mocapio/unicode.h"
#include "tool/choose.h"
#include "tool/output.h"
#include "tool/param/param-clock.h"

#include <float.h>

struct writing {
    const struct v_take *first;
    struct params *carried;
    struct v_section section;
    const char *derived[3];
    int derived_count;
};

/* Different names in the order of their coming, each with what it stands for. */
struct roll {
    struct mocap_index *index;
    struct entry {
        const char *name;
        const struct v_take *take; /* or NULL */
        int item;
    } * entries;
    size_t count;
};

/* Returns the entry that has the name, which is this one if it is the first. */
static struct entry *enrol(struct roll *roll, struct entry entry)
{
    if (!roll->index)
        roll->index = pool_index(&clip_pool);
    size_t at = (size_t)index_name(roll->index, entry.name, (int)roll->count);
    if (at == roll->count) {
        roll->entries = pool_grow(&clip_pool, roll->entries, roll->count, sizeof entry);
        roll->entries[roll->count++] = entry;
    }
    return &roll->entries[at];
}

/* A roll that starts with the records of the carried structure, so that they keep their order. */
static struct roll carried_roll(struct writing *writing, const char *structure, const char *key)
{
    const struct param *names = v_find_param(writing->carried, structure, key);
    struct roll roll = {0};

    for (size_t i = 0; names && i < names->count; i++)
        enrol(&roll, (struct entry){.name = param_text(names, i)});
    return roll;
}

/* With the roll's names as its first member. */
static struct v_structure begin_structure(struct writing *writing, const char *name,
                                          const char *key, const struct roll *roll)
{
    struct v_structure structure = {name, writing->carried, .count = roll->count};

    if (!v_find_param(writing->carried, name, key))
        writing->derived[writing->derived_count++] = name;
    const char **names = v_add_texts(&structure, key);
    for (size_t i = 0; i < roll->count; i++)
        names[i] = roll->entries[i].name;
    return structure;
}

static const char *subject_name(const char *name)
{
    return pool_format(&clip_pool, "%.*s", v_subject_length(name), name);
}

static void add_subjects(struct writing *writing)
{
    struct roll roll = carried_roll(writing, V_SUBJECTS, "Name");

    for (const struct v_take *take = writing->first; take; take = take->next) {
        for (const struct v_take_group *group = take->groups;
             group < take->groups + take->group_count; group++) {
            for (size_t i = 0; i < group->count; i++) {
                if (i > 0 && group->channels[i].entity == group->channels[i - 1].entity)
                    continue;
                struct entry subject = {subject_name(group->channels[i].name), take, group->id};
                struct entry *known = enrol(&roll, subject);
                *known = known->take ? *known : subject;
            }
        }
    }
    struct v_structure structure = begin_structure(writing, V_SUBJECTS, "Name", &roll);
    double *groups = v_add_numbers(&structure, "DatagroupID", PARAM_INT16, 0);
    for (size_t i = 0; i < roll.count; i++)
        groups[i] = roll.entries[i].take ? roll.entries[i].item : MOCAP_NONE;
    v_carry_members(&structure, "Name");
    v_default_member(&structure, "Description", PARAM_CHAR, 0);
    v_add_structure(&writing->section, &structure);
}

static struct roll roll_of_joints(struct writing *writing)
{
    struct roll all = carried_roll(writing, V_SEGMENTS, "Name"), joints = {0};

    for (const struct v_take *take = writing->first; take; take = take->next) {
        for (int i = 0; i < take->header->entity_count; i++) {
            int entity = take->header->parents_first[i];
            struct entry joint = {take->names[entity], take, entity};
            struct entry *known =
                take->header->entities[entity].is_joint ? enrol(&all, joint) : NULL;
            if (known && !known->take)
                *known = joint;
        }
    }
    for (size_t i = 0; i < all.count; i++)
        if (all.entries[i].take)
            enrol(&joints, all.entries[i]);
    return joints;
}

static const char *joint_attributes(const struct mocap_entity *joint, double scale)
{
    char tip[3 * MOCAP_NUMBER_ROOM + 16] = "";
    const double v[] = {joint->tip.x, joint->tip.y, joint->tip.z};

    for (int i = 0; joint->has_tip && i < 3; i++)
        *mocap_print_trimmed(stpcpy(tip + strlen(tip), i == 0 ? " tip=" : ","), v[i] * scale, 9) =
            '\0';
    const char *text =
        pool_format(&clip_pool, "%s%s%s%s%s%s", *joint->order ? " order=" : "", joint->order, tip,
                    joint->is_free ? " free" : "", joint->attributes ? " " : "",
                    joint->attributes ? joint->attributes : "");
    return text + (*text != '\0');
}

static vec3 rest_position(const struct mocap_entity *joint, const struct world_change *change)
{
    vec3 offset = vec3_scale(joint->offset, change->scale);

    if (!joint->has_offset || !(vec3_length(offset) < FLT_MAX))
        return VEC3_MISSING;
    return joint->parent == MOCAP_NONE ? mat3_apply(change->matrix, offset) : offset;
}

/* The joints keep their own axes, so it is the roots that turn the rest pose into the file's. */
static void stand_upright(const struct roll *roll, double *orientations)
{
    const struct v_take *take = NULL;
    vec3 turn = VEC3_ZERO;

    for (const struct entry *entry = roll->entries; entry < roll->entries + roll->count; entry++) {
        if (!take || entry->take != take) {
            take = entry->take;
            struct convention rest = {1, rest_up_axis(take->header)};
            turn = quat_to_angle_axis(quat_mul(take->change.turn, change_from_file(rest).turn));
        }
        bool is_root = take->header->entities[entry->item].parent == MOCAP_NONE;
        *orientations++ = is_root ? turn.x : 0;
        *orientations++ = is_root ? turn.y : 0;
        *orientations++ = is_root ? turn.z : 0;
    }
}

static bool is_written(const struct writing *writing, const char *name)
{
    for (const struct v_take *take = writing->first; take; take = take->next)
        if (mocap_index_find(take->entity_by_name, name) != MOCAP_NONE ||
            mocap_find_entity(take->header, name) != MOCAP_NONE)
            return true;
    return false;
}

static void add_segments(struct writing *writing)
{
    struct roll roll = roll_of_joints(writing);

    if (roll.count == 0) {
        params_remove_group(writing->carried, V_SEGMENTS);
        return;
    }
    bool has_orientations = v_find_param(writing->carried, V_SEGMENTS, "Orientation");
    struct v_structure structure = begin_structure(writing, V_SEGMENTS, "Name", &roll);
    const char **parents = v_add_texts(&structure, "ParentID");
    double *position = v_add_numbers(&structure, "Position", PARAM_FLOAT, 3);
    const char **attributes = NULL;
    for (size_t i = 0; i < roll.count; i++) {
        const struct v_take *take = roll.entries[i].take;
        const struct mocap_entity *joint = &take->header->entities[roll.entries[i].item];
        const char *rest = joint_attributes(joint, take->change.scale);
        vec3 offset = rest_position(joint, &take->change);
        parents[i] = joint->parent == MOCAP_NONE ? subject_name(roll.entries[i].name)
                                                 : take->names[joint->parent];
        *position++ = offset.x;
        *position++ = offset.y;
        *position++ = offset.z;
        if (*rest && !attributes)
            attributes = v_add_texts(&structure, V_ATTRIBUTES);
        if (*rest)
            attributes[i] = rest;
    }
    v_carry_members(&structure, "Name");
    v_default_member(&structure, "Description", PARAM_CHAR, 0);
    if (!has_orientations)
        stand_upright(&roll, v_add_numbers(&structure, "Orientation", PARAM_FLOAT, 3));
    v_default_member(&structure, "Orientation", PARAM_FLOAT, 3);
    v_add_structure(&writing->section, &structure);
}

/* Those that are still in the file, as are the segments that they are on. */
static void add_markers(struct writing *writing)
{
    const struct param *parents = v_find_param(writing->carried, V_MARKERS, "ParentID");
    const struct param *names = v_find_param(writing->carried, V_MARKERS, "Name");
    struct roll roll = {0};

    if (!names)
        return;
    for (size_t i = 0; i < names->count; i++) {
        const char *name = param_text(names, i), *parent = param_text(parents, i);
        if (is_written(writing, name) && (!strchr(parent, ':') || is_written(writing, parent)))
            enrol(&roll, (struct entry){.name = name});
    }
    if (roll.count == names->count)
        return;
    struct v_structure structure = begin_structure(writing, V_MARKERS, "Name", &roll);
    v_carry_members(&structure, "Name");
    if (roll.count > 0)
        v_add_structure(&writing->section, &structure);
}

/* Operands that come from one file repeat its events. */
static struct roll roll_of_events(const struct writing *writing)
{
    struct roll roll = {0};

    for (const struct v_take *take = writing->first; take; take = take->next) {
        if (take != writing->first && have_one_source(writing->first->header, take->header))
            continue;
        for (int i = 0; i < take->header->event_count; i++) {
            const char *line = event_identity(&take->header->events[i]);
            const struct entry *known = enrol(&roll, (struct entry){line, take, i});
            if (known->take == take && known->item != i)
                enrol(&roll, (struct entry){pool_format(&clip_pool, "%s\n%d", line, i), take, i});
        }
    }
    return roll;
}

/* Stores an attribute in its member, if it has one that can hold it. */
static bool store_attribute(char *word, const struct param *members, size_t record)
{
    for (size_t i = 0; i < COUNT_OF(v_event_members); i++) {
        size_t length = strlen(v_event_members[i].attribute);
        double number;
        if (strncmp(word, v_event_members[i].attribute, length) != 0)
            continue;
        if (members[i].texts) {
            members[i].texts[record] = mocap_unescape(word + length);
            return true;
        }
        if (!mocap_parse_cell(word + length, strlen(word + length), &number) ||
            number != floor(number) ||
            fabs(number) > (members[i].type == PARAM_BOOL ? 1 : INT16_MAX))
            return false;
        members[i].numbers[record] = number;
        return true;
    }
    return false;
}

/* Returns the attributes that no member holds. */
static const char *store_attributes(const char *attributes, const struct param *members,
                                    size_t record)
{
    char *text = pool_copy_text(&clip_pool, attributes);
    char *rest = pool_alloc(&clip_pool, strlen(text) + 2, 1), *end = rest;

    for (char *word; (word = mocap_next_word(&text));)
        if (!store_attribute(word, members, record))
            end = stpcpy(stpcpy(end, end == rest ? "" : " "), word);
    return rest;
}

/* The contexts that events name must be defined. */
static void add_contexts(struct writing *writing, const struct param *used)
{
    struct roll roll = carried_roll(writing, V_CONTEXTS, "Label");
    size_t defined = roll.count;

    for (size_t i = 0; i < used->count; i++)
        if (*used->texts[i])
            enrol(&roll, (struct entry){.name = used->texts[i]});
    if (roll.count == defined)
        return;
    struct v_structure structure = begin_structure(writing, V_CONTEXTS, "Label", &roll);
    v_carry_members(&structure, "Label");
    v_default_member(&structure, "Description", PARAM_CHAR, 0);
    v_default_member(&structure, "IconId", PARAM_INT16, 0);
    v_default_member(&structure, "Colour", PARAM_INT16, 3);
    v_add_structure(&writing->section, &structure);
}

static void add_events(struct writing *writing)
{
    struct roll roll = roll_of_events(writing);
    struct v_structure structure = {V_EVENTS, writing->carried, .count = roll.count};

    if (roll.count == 0) {
        /* Leftover members go with their events, unless those were never understood. */
        if (!v_find_param(writing->carried, V_EVENTS, NULL))
            v_carry_members(&structure, NULL);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(v_event_members); i++)
        v_default_member(&structure, v_event_members[i].name, v_event_members[i].type, 0);
    const char **labels = v_add_texts(&structure, "Label"), **attributes = NULL;
    double *times = v_add_numbers(&structure, "Time", PARAM_FLOAT, 2);
    for (size_t i = 0; i < roll.count; i++) {
        const struct mocap_event *event =
            &roll.entries[i].take->header->events[roll.entries[i].item];
        const char *rest =
            event->attributes ? store_attributes(event->attributes, structure.members, i) : "";
        if (!(fabs(event->time) < 1e9))
            die("the event '%.80s' is past a V-file's limit of 1e9 seconds", event->label);
        labels[i] = event->label;
        times[2 * i] = trunc(event->time / 60);
        times[2 * i + 1] = event->time - 60 * times[2 * i];
        if (*rest && !attributes)
            attributes = v_add_texts(&structure, V_ATTRIBUTES);
        if (*rest)
            attributes[i] = rest;
    }
    v_carry_members(&structure, NULL);
    v_add_structure(&writing->section, &structure);
    add_contexts(writing, &structure.members[0]);
}

/* With several, the labels tell whose each channel is. */
static bool has_one_subject(const struct v_take *first)
{
    const char *sole = NULL;

    for (const struct v_take *take = first; take; take = take->next) {
        const char *subject = mocap_meta(take->header, "subject");
        if (sole && subject && strcmp(sole, subject) != 0)
            return false;
        sole = subject ? subject : sole;
    }
    return true;
}

/* The parameters are now in the file's own time and world, so what said otherwise goes. */
static bool is_left_out(const struct writing *writing, const char *key)
{
    static const char *const spent[] = {"source",  CLOCK_KEY,  FIELD_RATE_KEY,
                                        SCALE_KEY, UNREAD_KEY, UNREAD_GROUP_KEY};

    for (size_t i = 0; i < COUNT_OF(spent); i++)
        if (strcmp(key, spent[i]) == 0)
            return true;
    return strcmp(key, "subject") == 0 && !has_one_subject(writing->first);
}

/* Of several notes with one key, the first counts. */
static void gather_notes(struct writing *writing)
{
    struct roll metas = {0};

    for (const struct v_take *take = writing->first; take; take = take->next) {
        reporting.place = take->place;
        for (int i = 0; i < take->header->note_count; i++) {
            const struct mocap_note *note = &take->header->notes[i];
            if (note->type == MOCAP_UNKNOWN_LINE) {
                warn_once("a V-file cannot hold lines such as '%.60s', which are left out",
                          note->text);
                continue;
            }
            if (note->type != MOCAP_META || is_left_out(writing, note->key))
                continue;
            const struct entry *first = enrol(&metas, (struct entry){note->key, take, i});
            const struct mocap_note *kept = &first->take->header->notes[first->item];
            if (kept == note)
                v_add_text_record(&writing->section,
                                  pool_format(&clip_pool, V_META "%s", note->key), note->text);
            else if (strcmp(kept->text, note->text) != 0 && strcmp(note->key, "subject") != 0)
                warn_once("'%.80s' has a second value, but a V-file keeps only the first",
                          note->key);
        }
    }
}

static void put_parameters(struct v_take *first)
{
    struct writing writing = {first, .carried = v_carried_params(first)};

    gather_notes(&writing);
    add_subjects(&writing);
    add_segments(&writing);
    add_markers(&writing);
    add_events(&writing);
    v_spend_param(writing.carried, V_DERIVED, NULL);
    for (size_t i = 0; i < writing.carried->count; i++)
        if (writing.carried->items[i]->name && !writing.carried->items[i]->is_spent)
            v_add_param_record(&writing.section, writing.carried->items[i]);
    if (writing.derived_count > 0)
        v_add_param_record(&writing.section,
                           &(struct param){V_DERIVED, PARAM_CHAR, 2,
                                           (const int[]){sizeof V_CONTEXTS, writing.derived_count},
                                           (size_t)writing.derived_count,
                                           .texts = writing.derived});
    v_put_section(&writing.section, "PARAMETER");
}

static void declare_group(struct v_section *section, const struct v_take_group *group, double rate)
{
    uint8_t *bytes = v_add_record(section, v_declaration_size(group));

    bytes = v_set_text(set_le16(bytes, (uint16_t)group->id), group->description);
    *bytes++ = PARAM_DOUBLE;
    *bytes++ = sizeof(double);
    bytes = set_le16(set_le_float(bytes, (float)rate), (uint16_t)group->count);
    for (size_t i = 0; i < group->count; i++) {
        char label[V_MAX_LABEL + 1];
        stpcpy(
            stpcpy(stpcpy(stpcpy(label, group->channels[i].name), " <"), group->channels[i].suffix),
            ">");
        bytes = v_set_text(bytes, label);
    }
}

void v_put_static(struct v_take *first)
{
    static const uint8_t magic[] = {'V', '#', 1, 0}, terminator[V_SECTION_HEAD];
    struct v_section groups = {0};

    for (const struct v_take *take = first; take; take = take->next)
        for (size_t i = 0; i < take->group_count; i++)
            declare_group(&groups, &take->groups[i], mocap_rate(take->header));
    put_bytes(magic, sizeof magic);
    put_parameters(first);
    v_put_section(&groups, "DATAGROUP");
    put_bytes(terminator, sizeof terminator);
}
