/* Reading the linked records of a C3D file's parameter section. */
#include "format/bytes.h"
#include "format/c3d/c3d-file.h"

#include <string.h>

enum { MOST_BYTES = 2 << 20, GROUP_IDS = 129, LINK_SIZE = 2 };

struct section {
    struct source *source;
    struct pool *pool;
    enum c3d_processor processor;
    uint64_t end;
    const char *groups[GROUP_IDS];
    struct record {
        int group;
        struct param param; /* without the group in its name; a group's own has no name */
        const char *description;
    } * records;
    size_t count;
};

/* NULL if they reach past the section. */
static const uint8_t *take(struct section *section, size_t count)
{
    uint64_t at = bytes_offset(section->source);
    return at + count <= section->end ? bytes_take(section->source, count) : NULL;
}

static bool read_values(struct section *section, struct param *param)
{
    const uint8_t *bytes = take(section, param_data_size(param));

    if (!bytes)
        return false;
    param_decode(section->pool, param, bytes);
    /* That has read them as an Intel's. */
    for (size_t i = 0; section->processor != C3D_INTEL && i < param->count; i++)
        if (param->type == PARAM_FLOAT)
            param->numbers[i] = c3d_float(section->processor, bytes + 4 * i);
        else if (param->type == PARAM_INT16)
            param->numbers[i] = (int16_t)c3d_word(section->processor, bytes + 2 * i);
    return true;
}

static void add_record(struct section *section, int group, struct param param)
{
    section->records =
        pool_grow(section->pool, section->records, section->count, sizeof *section->records);
    section->records[section->count++] = (struct record){group, param, ""};
}

static bool read_parameter(struct section *section, int group, const char *name)
{
    static const enum param_type by_size[] = {
        [1] = PARAM_BYTE, [2] = PARAM_INT16, [4] = PARAM_FLOAT};
    const uint8_t *bytes = take(section, 2);

    if (!bytes || bytes[1] > C3D_MAX_DIMS ||
        (bytes[0] != UINT8_MAX && bytes[0] != 1 && bytes[0] != 2 && bytes[0] != 4))
        return false;
    int *dims = POOL_NEW(section->pool, int, bytes[1]);
    struct param param = {.name = name,
                          .type = bytes[0] == UINT8_MAX ? PARAM_CHAR : by_size[bytes[0]],
                          .dim_count = bytes[1],
                          .dims = dims};
    if (!(bytes = take(section, (size_t)param.dim_count)))
        return false;
    for (int i = 0; i < param.dim_count; i++)
        dims[i] = bytes[i];
    if (!read_values(section, &param))
        return false;
    add_record(section, group, param);
    return true;
}

/* As much of it as lies before the next record. */
static void read_description(struct section *section, uint64_t start, uint64_t next)
{
    char text[C3D_MAX_DIM + 2] = "";
    size_t room = next - start < sizeof text ? (size_t)(next - start) : sizeof text - 1;

    bytes_read_at(section->source, start, text, room);
    int length = (uint8_t)*text;
    while (length > 0 && (uint8_t)text[length] <= ' ')
        length--;
    section->records[section->count - 1].description =
        pool_format(section->pool, "%.*s", length, text + 1);
}

/* The link counts, unless it points into its own record, outside, or has its bytes swapped. */
static uint64_t next_record(struct section *section, uint64_t link_at, uint16_t link)
{
    uint64_t values_end = bytes_offset(section->source), linked = link_at + link;
    const uint8_t *description_length = take(section, 1);
    uint64_t parsed_end = description_length ? values_end + 1 + *description_length : section->end;
    uint16_t swapped = (uint16_t)(link << 8 | link >> 8);

    if (linked < values_end || linked > section->end ||
        (section->processor == C3D_MIPS && link_at + swapped == parsed_end))
        return parsed_end;
    return linked;
}

/* Returns where the next one starts, or the section's end. */
static uint64_t read_record(struct section *section, uint64_t at)
{
    bytes_seek(section->source, at);
    const uint8_t *bytes = take(section, 2);
    if (!bytes || bytes[0] == 0 || bytes[1] == 0)
        return section->end;
    int id = bytes[1] > INT8_MAX ? bytes[1] - 256 : bytes[1];
    size_t length = bytes[0] > INT8_MAX ? 256U - bytes[0] : bytes[0];
    char *name = POOL_NEW(section->pool, char, length + 1);

    if ((bytes = take(section, length + LINK_SIZE))) {
        uint16_t link = c3d_word(section->processor, bytes + length);
        memcpy(name, bytes, length);
        for (size_t end = strlen(name); end > 0 && name[end - 1] == ' ';)
            name[--end] = '\0';
        if (id < 0 && !section->groups[-id])
            section->groups[-id] = name;
        if (id < 0)
            add_record(section, -id, (struct param){0});
        if (id < 0 || read_parameter(section, id, name)) {
            uint64_t values_end = bytes_offset(section->source);
            uint64_t next = link == 0 ? section->end : next_record(section, at + 2 + length, link);
            if (next > values_end)
                read_description(section, values_end, next);
            return next;
        }
    }
    section->source->place.offset = at;
    warn_here("the parameter '%.40s' is damaged; it and any after it are not read", name);
    return section->end;
}

void c3d_read_records(struct reader *reader, struct c3d_file *file, uint64_t start, uint64_t end)
{
    struct section section = {reader->source, reader->pool, file->processor, .end = end};

    if (end > start + MOST_BYTES)
        section.end = start + MOST_BYTES;
    for (uint64_t at = start; at < section.end;) {
        if (at - start > MOST_BYTES / 2)
            die_here("the parameters are longer than the limit of %d bytes", MOST_BYTES / 2);
        at = read_record(&section, at);
    }
    /* Only now are all groups known: a parameter may come before its own. */
    const char **described = POOL_NEW(reader->pool, const char *, 2 * section.count);
    size_t count = 0;
    for (struct record *record = section.records; record < section.records + section.count;
         record++) {
        const char *name = section.groups[record->group];
        if (!name)
            name = pool_format(reader->pool, "GROUP%d", record->group);
        if (record->param.name) {
            name = record->param.name =
                pool_format(reader->pool, "%s:%s", name, record->param.name);
            param_to_header(reader->pool, reader->header, &record->param);
            params_set(file->params, record->param);
        }
        if (*record->description && 2 * count < PARAM_MAX_DIM) {
            described[count++] = name;
            described[count++] = record->description;
        }
    }
    if (count > 0) {
        params_set_texts(file->params, DESCRIPTIONS_PARAM, described, count);
        param_to_header(reader->pool, reader->header,
                        params_find(file->params, DESCRIPTIONS_PARAM));
    }
}
