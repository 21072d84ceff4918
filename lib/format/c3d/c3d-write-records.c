/* Writing the linked records of a C3D file's parameter section. */
#include "format/c3d/c3d-write.h"
#include "tool/choose.h"
#include "tool/message.h"

#include <float.h>
#include <string.h>
#include <strings.h>

#define SPARE_GROUP "OTHER" /* for a name without one */

enum {
    SECTION_HEAD = 4,
    MOST_BLOCKS = 255,
    MOST_GROUPS = 127,
    LONGEST_NAME = 127,
    LONGEST_DATA = INT16_MAX - 16 - C3D_MAX_DIM,
    LONGEST_PART = 32000,
    RECORD_ROOM = INT16_MAX + 2 * LONGEST_NAME + 16,
};

static const char *const needed_groups[] = {"POINT", "ANALOG", "FORCE_PLATFORM", "TRIAL"};

struct section {
    uint8_t *bytes, *end;
    const char *groups[MOST_GROUPS];
    int group_count;
    struct param descriptions;
    struct mocap_index *described;
};

static bool fits_a_word(const struct param *param)
{
    for (size_t i = 0; i < param->count; i++)
        if (param->numbers[i] != floor(param->numbers[i]) || fabs(param->numbers[i]) > INT16_MAX)
            return false;
    return true;
}

/* A V-file has more types. */
static enum param_type nearest_type(const struct param *param)
{
    switch (param->type) {
    case PARAM_STRUCT:
        return PARAM_INT16;
    case PARAM_BOOL:
        return PARAM_BYTE;
    case PARAM_INT32:
        return fits_a_word(param) ? PARAM_INT16 : PARAM_FLOAT;
    case PARAM_DOUBLE:
        return PARAM_FLOAT;
    default:
        return param->type;
    }
}

static bool fits_a_record(const struct param *param)
{
    for (int i = 0; i < param->dim_count; i++)
        if (param->dims[i] > C3D_MAX_DIM)
            return false;
    for (size_t i = 0; param->type == PARAM_FLOAT && i < param->count; i++)
        if (isfinite(param->numbers[i]) && fabs(param->numbers[i]) > FLT_MAX * (1 + 1e-8))
            return false;
    return param->dim_count <= C3D_MAX_DIMS && param_data_size(param) <= LONGEST_DATA;
}

static const char *description_of(const struct section *section, const char *name)
{
    int place = mocap_index_find(section->described, name);
    const char *text = place == MOCAP_NONE ? "" : param_text(&section->descriptions, (size_t)place);

    return strlen(text) <= C3D_MAX_DIM ? text : "";
}

/* Leaves `size` bytes for the type, dimensions and values, and returns where they are. */
static uint8_t *add_record(struct section *section, int id, const char *name, size_t size,
                           const char *description)
{
    size_t length = strlen(name), described = strlen(description);

    *section->end++ = (uint8_t)length;
    *section->end++ = (uint8_t)id;
    memcpy(section->end, name, length);
    uint8_t *data = set_le16(section->end + length, (uint16_t)(2 + size + 1 + described));
    data[size] = (uint8_t)described;
    section->end = data + size + 1;
    while (*description)
        *section->end++ = (uint8_t)*description++;
    return data;
}

/* The group's number, after writing its record if it is new; 0 if there are too many. */
static int group_id(struct section *section, const char *group)
{
    for (int i = 0; i < section->group_count; i++)
        if (strcasecmp(section->groups[i], group) == 0)
            return i + 1;
    if (section->group_count == MOST_GROUPS)
        return 0;
    section->groups[section->group_count++] = group;
    add_record(section, -section->group_count, group, 0, description_of(section, group));
    return section->group_count;
}

/* Returns where its values are, or NULL if C3D cannot hold it. */
static uint8_t *put_parameter(struct section *section, struct param param)
{
    const char *colon = strchr(param.name, ':'), *name = colon ? colon + 1 : param.name;
    const char *group =
        colon ? pool_format(&run_pool, "%.*s", (int)(colon - param.name), param.name) : SPARE_GROUP;
    int id;

    param.type = nearest_type(&param);
    if (!*name || !*group || strlen(name) > LONGEST_NAME || strlen(group) > LONGEST_NAME ||
        !fits_a_record(&param) || (id = group_id(section, group)) == 0)
        return NULL;
    uint8_t *out =
        add_record(section, id, name, 2 + (size_t)param.dim_count + param_data_size(&param),
                   description_of(section, param.name));
    *out++ = param.type == PARAM_CHAR ? UINT8_MAX : (uint8_t)param_type_size(param.type);
    *out++ = (uint8_t)param.dim_count;
    for (int i = 0; i < param.dim_count; i++)
        *out++ = (uint8_t)param.dims[i];
    param_encode(&param, ' ', out);
    return out;
}

/* How many entries of a list go in one record. */
static size_t entries_in_part(const struct param *list)
{
    size_t entries = (size_t)list->dims[list->dim_count - 1];

    for (size_t i = 0; list->texts && i < list->count; i++)
        if (strlen(list->texts[i]) > C3D_MAX_DIM)
            die("'%.40s...' is longer than the limit of %d bytes in C3D's %s; shorten it",
                list->texts[i], C3D_MAX_DIM, list->name);
    size_t most = entries > 0 ? LONGEST_PART / (param_data_size(list) / entries) : 1;
    return most < C3D_MAX_DIM ? most : C3D_MAX_DIM;
}

/* Leaves the first part in its place, and adds NAME2, NAME3... */
static void split_list(struct params *params, struct param *first)
{
    const struct param list = *first;
    size_t most = entries_in_part(&list), entries = (size_t)list.dims[list.dim_count - 1];

    if (entries <= most || (list.texts && list.dim_count == 1))
        return;
    for (size_t done = 0, per_entry = list.count / entries; done < entries; done += most) {
        size_t count = entries - done < most ? entries - done : most;
        int *dims = POOL_NEW(&run_pool, int, 2);
        dims[0] = list.dims[0];
        dims[list.dim_count - 1] = (int)count;
        struct param part = {list.name,
                             list.type,
                             list.dim_count,
                             dims,
                             count * per_entry,
                             list.texts ? NULL : list.numbers + done * per_entry,
                             .texts = list.texts ? list.texts + done : NULL};
        if (done > 0)
            part.name = pool_format(&run_pool, "%s%zu", list.name, done / most + 1);
        params_set(params, part);
    }
}

/* With the two zeros that end the list. */
static size_t blocks_used(const struct section *section)
{
    return ((size_t)(section->end - section->bytes) + 2 + C3D_BLOCK - 1) / C3D_BLOCK;
}

uint8_t *c3d_encode_section(struct params *params, size_t *size)
{
    struct section section = {.bytes =
                                  pool_alloc(&run_pool, 1, MOST_BLOCKS * C3D_BLOCK + RECORD_ROOM)};
    const char *first_lost = NULL;
    uint8_t *data_start = NULL;
    size_t lost = 0;

    section.end = section.bytes + SECTION_HEAD;
    section.descriptions = params_list(params, DESCRIPTIONS_PARAM);
    section.described = pool_index(&run_pool);
    for (size_t i = 0; i + 1 < section.descriptions.count; i += 2)
        index_name(section.described, param_text(&section.descriptions, i), (int)i + 1);
    /* The groups that the file needs come first, so that they never lack a number. */
    for (size_t i = 0; i < COUNT_OF(needed_groups); i++)
        group_id(&section, needed_groups[i]);
    if (params_find(params, "EVENT:USED"))
        group_id(&section, "EVENT");
    params_set_number(params, "POINT:DATA_START", PARAM_INT16, 0);
    for (size_t i = 0; i < params->count; i++)
        if (params->items[i]->name && params->items[i]->is_list)
            split_list(params, params->items[i]);
    for (size_t i = 0; i < params->count; i++) {
        if (!params->items[i]->name || has_prefix(params->items[i]->name, DESCRIPTIONS_PARAM))
            continue;
        uint8_t *values = put_parameter(&section, *params->items[i]);
        if (!values && lost++ == 0)
            first_lost = params->items[i]->name;
        if (params->items[i] == params_find(params, "POINT:DATA_START"))
            data_start = values;
        if (blocks_used(&section) > MOST_BLOCKS)
            die("the labels, events and parameters are past the limit of %d bytes in C3D; "
                "mocap-select leaves fewer",
                MOST_BLOCKS * C3D_BLOCK);
    }
    if (lost > 0)
        warning("%zu of the parameters, such as %.200s, are too large for C3D and are left out",
                lost, first_lost);
    size_t blocks = blocks_used(&section);
    memcpy(section.bytes, (uint8_t[]){1, C3D_MAGIC, (uint8_t)blocks, C3D_INTEL}, SECTION_HEAD);
    if (data_start)
        set_le16(data_start, (uint16_t)(C3D_SECTION_BLOCK + blocks));
    *size = blocks * C3D_BLOCK;
    return section.bytes;
}
