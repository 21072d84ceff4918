#include "format/vicon/v-section.h"

#include "mocapio/byte-order.h"
#include "tool/message.h"
#include "tool/output.h"

#include <strings.h>

/* The data that fits in a record whatever its name and dimensions. */
enum { MEMBER_ROOM = V_MAX_RECORD - (V_MAX_LABEL + 4) - 2 * PARAM_MAX_DIMS };

uint8_t *v_add_record(struct v_section *section, size_t size)
{
    size_t start = section->size;

    section->size += 2 + size;
    if (section->size > section->capacity) {
        section->capacity = 2 * section->size;
        section->bytes = pool_resize(&clip_pool, section->bytes, section->capacity, 1);
    }
    return set_le16(section->bytes + start, (uint16_t)size);
}

uint8_t *v_set_text(uint8_t *bytes, const char *text)
{
    *bytes = (uint8_t)(strlen(text) + 1);
    return (uint8_t *)stpcpy((char *)bytes + 1, text) + 1;
}

/* Every text needs room for its closing NUL. */
static struct param with_room_for_nuls(struct param param)
{
    int *dims = CLIP_NEW(int, param.dim_count + 1);

    *dims = 1;
    for (int i = 0; i < param.dim_count; i++)
        dims[i] = param.dims[i];
    for (size_t i = 0; param.texts && i < param.count; i++)
        if (strlen(param.texts[i]) >= (size_t)*dims)
            *dims = (int)strlen(param.texts[i]) + 1;
    param.dim_count += param.texts && param.dim_count == 0;
    param.dims = dims;
    return param;
}

void v_add_param_record(struct v_section *section, const struct param *given)
{
    const struct param widened = with_room_for_nuls(*given), *param = &widened;
    size_t head = strlen(param->name) + 4 + 2 * (size_t)param->dim_count;

    if (strlen(param->name) > V_MAX_LABEL || param_data_size(param) > V_MAX_RECORD - head) {
        warning(
            "the parameter '%.80s' is left out: it passes a V-file's limit of %d bytes, "
            "or of %d for a name",
            param->name, V_MAX_RECORD, V_MAX_LABEL);
        return;
    }
    uint8_t *bytes = v_set_text(v_add_record(section, head + param_data_size(param)), param->name);
    *bytes++ = (uint8_t)param->type;
    *bytes++ = (uint8_t)param->dim_count;
    for (int i = 0; i < param->dim_count; i++)
        bytes = set_le16(bytes, (uint16_t)param->dims[i]);
    param_encode(param, '\0', bytes);
}

void v_add_text_record(struct v_section *section, const char *name, const char *text)
{
    int width = (int)strlen(text) + 1;
    v_add_param_record(section, &(struct param){name, PARAM_CHAR, 1, &width, 1, .texts = &text});
}

void v_put_section(const struct v_section *section, const char *name)
{
    uint8_t head[V_SECTION_HEAD] = {0}, terminator[2] = {0};

    stpcpy((char *)set_le32(head, (uint32_t)(section->size + sizeof terminator)), name);
    put_bytes(head, sizeof head);
    put_bytes(section->bytes, section->size);
    put_bytes(terminator, sizeof terminator);
}

/* Of the same type and shape as `shape`, with `per_record` blank values in each record. */
static struct param *add_member(struct v_structure *structure, struct param shape,
                                size_t per_record)
{
    shape.count = per_record * structure->count;
    shape.numbers = shape.type == PARAM_CHAR ? NULL : CLIP_NEW(double, shape.count);
    shape.texts = shape.type == PARAM_CHAR ? CLIP_NEW(const char *, shape.count) : NULL;
    for (size_t i = 0; shape.texts && i < shape.count; i++)
        shape.texts[i] = "";
    structure->members =
        pool_grow(&clip_pool, structure->members, structure->member_count, sizeof shape);
    structure->members[structure->member_count] = shape;
    return &structure->members[structure->member_count++];
}

static struct param *make_member(struct v_structure *structure, const char *name,
                                 enum param_type type, int size)
{
    const struct param *old = v_spend_param(structure->carried, structure->name, name);
    int *dims = CLIP_NEW(int, 1);

    if (type != PARAM_CHAR) {
        *dims = size;
        return add_member(structure, (struct param){name, type, size > 0, .dims = dims},
                          size > 0 ? (size_t)size : 1);
    }
    /* Texts keep the width that they had, and are widened when they are written. */
    *dims = old && old->texts && old->dim_count > 0 && old->dims[0] > 0 ? old->dims[0] : 1;
    return add_member(structure, (struct param){name, type, 1, .dims = dims}, 1);
}

const char **v_add_texts(struct v_structure *structure, const char *member)
{
    return make_member(structure, member, PARAM_CHAR, 0)->texts;
}

double *v_add_numbers(struct v_structure *structure, const char *member, enum param_type type,
                      int size)
{
    return make_member(structure, member, type, size)->numbers;
}

static const struct param *member_named(const struct v_structure *structure, const char *name)
{
    for (size_t i = 0; i < structure->member_count; i++)
        if (strcasecmp(structure->members[i].name, name) == 0)
            return &structure->members[i];
    return NULL;
}

void v_default_member(struct v_structure *structure, const char *member, enum param_type type,
                      int size)
{
    if (!member_named(structure, member))
        make_member(structure, member, type, size);
}

/* For each record, the one that it was in the carried structure, or MOCAP_NONE. */
static const int *match_records(const struct v_structure *structure, const char *key,
                                size_t *old_count)
{
    const struct param *old = key ? v_find_param(structure->carried, structure->name, key) : NULL;
    const struct param *keys = key ? member_named(structure, key) : NULL;
    struct mocap_index *places = pool_index(&clip_pool);
    int *sources = CLIP_NEW(int, structure->count);

    *old_count = old ? old->count : structure->count;
    for (size_t i = 0; old && i < old->count; i++)
        index_name(places, param_text(old, i), (int)i);
    for (size_t i = 0; i < structure->count; i++)
        sources[i] = old ? mocap_index_find(places, param_text(keys, i)) : (int)i;
    return sources;
}

static void carry_member(struct v_structure *structure, struct param old, const int *sources,
                         size_t old_count, bool is_count_sure)
{
    size_t per_record = old.count / old_count;

    /* A single record may do without the last dimension. */
    if (old.dim_count > (old.type == PARAM_CHAR) &&
        (size_t)old.dims[old.dim_count - 1] == old_count)
        old.dim_count--;
    else if (old_count > 1 || (!is_count_sure && old.count > 1))
        per_record = 0;
    if (per_record == 0 || per_record * structure->count > MOCAP_MAX_HEADER ||
        old.dim_count == PARAM_MAX_DIMS) {
        warning("the parameter '%s' is left out: it no longer has a value for each record",
                old.name);
        return;
    }
    old.name += strlen(structure->name) + 1;
    struct param *member = add_member(structure, old, per_record);
    for (size_t i = 0; i < member->count; i++) {
        if (sources[i / per_record] == MOCAP_NONE)
            continue;
        size_t source = (size_t)sources[i / per_record] * per_record + i % per_record;
        if (member->texts)
            member->texts[i] = old.texts[source];
        else if (member->numbers)
            member->numbers[i] = old.numbers[source];
    }
}

void v_carry_members(struct v_structure *structure, const char *key)
{
    size_t old_count;
    const int *sources = match_records(structure, key, &old_count);

    v_spend_param(structure->carried, structure->name, NULL);
    for (size_t i = 0; i < structure->carried->count; i++) {
        struct param *item = structure->carried->items[i];
        if (!item->name || item->is_spent || !v_belongs_to(item->name, structure->name))
            continue;
        item->is_spent = true;
        if (old_count > 0 && item->name[strlen(structure->name)] == ':')
            carry_member(structure, *item, sources, old_count, key != NULL);
    }
}

/* The member with room for its longest text and a NUL, and for a last dimension. */
static struct param with_own_dims(struct param member, int **dims)
{
    *dims = CLIP_NEW(int, member.dim_count + 1);
    for (int i = 0; i < member.dim_count; i++)
        (*dims)[i] = member.dims[i];
    for (size_t i = 0; member.texts && member.dim_count > 0 && i < member.count; i++)
        if (strlen(member.texts[i]) >= (size_t) * *dims)
            **dims = (int)strlen(member.texts[i]) + 1;
    member.dims = *dims;
    return member;
}

static void add_slice(struct v_section *section, const char *structure, struct param member,
                      size_t first, size_t count, size_t per_record)
{
    member.name = pool_format(&clip_pool, "%s:%s", structure, member.name);
    member.dim_count++;
    member.count = count * per_record;
    if (member.texts)
        member.texts += first * per_record;
    else
        member.numbers += first * per_record;
    v_add_param_record(section, &member);
}

void v_add_structure(struct v_section *section, const struct v_structure *structure)
{
    struct param *members = CLIP_NEW(struct param, structure->member_count);
    int **dims = CLIP_NEW(int *, structure->member_count), part = 1;
    size_t most = MEMBER_ROOM;

    for (size_t i = 0; i < structure->member_count; i++) {
        members[i] = with_own_dims(structure->members[i], &dims[i]);
        size_t fitting = MEMBER_ROOM / param_data_size(&members[i]);
        most = fitting > 0 && fitting < most ? fitting : most;
    }
    for (size_t first = 0; first < structure->count; first += most) {
        const char *name = v_structure_part(&clip_pool, structure->name, part++);
        size_t count = structure->count - first < most ? structure->count - first : most;
        v_add_param_record(section, &(struct param){name, PARAM_STRUCT, .count = 1,
                                                    .numbers = &(double){(double)count}});
        for (size_t i = 0; i < structure->member_count; i++) {
            dims[i][members[i].dim_count] = (int)count;
            add_slice(section, name, members[i], first, count, members[i].count / structure->count);
        }
    }
}
