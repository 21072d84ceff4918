#include "format/vicon/v-static.h"

#include "format/bytes.h"
#include "tool/param/param-names.h"

#include <strings.h>

enum {
    MOST_PARAMETER_BYTES = 8 << 20,
    PARAMETER_OVERHEAD = 80, /* so that their number is bounded too */
    MOST_CHANNELS = 2 * MOCAP_MAX_COLUMNS,
};

/* What is left of a record. Going past its end gives zeros, and is remembered. */
struct fields {
    const uint8_t *at, *end;
    bool has_overrun;
};

/* Things of one sort that were passed over, for one warning. */
struct tally {
    int count;
    const char *first;
};

struct scan {
    struct reader *reader;
    struct v_file *file;
    size_t parameter_bytes;
    struct tally unknown_sections, unknown_types, repeated_names;
};

static void count_in(struct scan *scan, struct tally *tally, const char *name)
{
    if (tally->count == 0)
        tally->first = pool_copy_text(scan->reader->pool, name);
    tally->count += tally->count < INT32_MAX;
}

static void warn_of(struct tally tally, const char *what, const char *why)
{
    if (tally.count > 0)
        warn_in_file("skipped the %s '%s'%s %s", what, tally.first,
                     tally.count > 1 ? " and others" : "", why);
}

static const uint8_t *take(struct fields *fields, size_t count)
{
    static const uint8_t zeros[UINT8_MAX];

    if (count > (size_t)(fields->end - fields->at)) {
        fields->has_overrun = true;
        fields->at = fields->end;
        return zeros;
    }
    fields->at += count;
    return fields->at - count;
}

static char *take_text(struct pool *pool, struct fields *fields)
{
    size_t length = *take(fields, 1);
    return memcpy(pool_alloc(pool, length + 1, 1), take(fields, length), length);
}

static void read_parameter(struct scan *scan, struct fields fields)
{
    struct pool *pool = scan->reader->pool;

    scan->parameter_bytes += (size_t)(fields.end - fields.at) + PARAMETER_OVERHEAD;
    if (scan->parameter_bytes > MOST_PARAMETER_BYTES)
        die_here("the parameters take more than the limit of %d bytes", MOST_PARAMETER_BYTES);
    struct param param = {.name = take_text(pool, &fields)};
    unsigned type = *take(&fields, 1);
    if (type >= PARAM_TYPE_COUNT) {
        count_in(scan, &scan->unknown_types, param.name);
        return;
    }
    param.type = type;
    param.dim_count = *take(&fields, 1);
    int *dims = POOL_NEW(pool, int, param.dim_count);
    for (int i = 0; i < param.dim_count; i++)
        dims[i] = get_le16(take(&fields, 2));
    param.dims = dims;
    const uint8_t *data = take(&fields, param_data_size(&param));
    if (fields.has_overrun)
        die_here("the parameter '%s' needs more bytes than its record has: the file is damaged",
                 param.name);
    param_decode(pool, &param, data);
    if (params_find(scan->file->params, param.name))
        count_in(scan, &scan->repeated_names, param.name);
    else
        params_set(scan->file->params, param);
}

/* The bytes that are left after the labels, if the rate has this size; or -1. */
static ptrdiff_t spare_bytes(struct fields fields, size_t rate_size)
{
    take(&fields, rate_size);
    unsigned count = get_le16(take(&fields, 2));
    for (unsigned i = 0; i < count && !fields.has_overrun; i++)
        take(&fields, *take(&fields, 1));
    return fields.has_overrun ? -1 : fields.end - fields.at;
}

/* A float cannot hold the rates of NTSC video or thirds, but it tells which was meant. */
static struct mocap_rate rate_meant(double hertz)
{
    double ntsc = 1000 * round(hertz * 1.001), thirds = round(hertz * 3);

    if (!(hertz > 0 && hertz <= MOCAP_MAX_RATE) || hertz == floor(hertz))
        return (struct mocap_rate){hertz, 1};
    if ((float)(ntsc / 1001) == (float)hertz)
        return (struct mocap_rate){ntsc, 1001};
    if ((float)(thirds / 3) == (float)hertz)
        return (struct mocap_rate){thirds, 3};
    return (struct mocap_rate){(float)hertz == hertz ? decimal_of_float((float)hertz) : hertz, 1};
}

/* The specification has a float, and Vicon Blade a double. */
static struct mocap_rate take_rate(struct fields *fields)
{
    if (spare_bytes(*fields, 4) != 0 && spare_bytes(*fields, 8) == 0)
        return rate_meant(double_of_bits(get_le64(take(fields, 8))));
    return rate_meant(float_of_bits(get_le32(take(fields, 4))));
}

static void add_group(struct pool *pool, struct v_file *file, struct v_group group)
{
    if (v_group_of(file, (unsigned)group.id) != MOCAP_NONE)
        die_here("two data groups have the ID %d: the file is damaged", group.id);
    if (file->group_count == V_MAX_GROUPS)
        die_here("there are more data groups than the limit of %d", V_MAX_GROUPS);
    if ((file->channel_count += group.channel_count) > MOST_CHANNELS)
        die_here("there are more channels than the limit of %d", MOST_CHANNELS);
    if ((size_t)group.id >= file->id_count) {
        file->id_count = 2 * (size_t)group.id + 1;
        file->group_by_id = pool_resize(pool, file->group_by_id, file->id_count, sizeof(int));
    }
    file->groups = pool_grow(pool, file->groups, (size_t)file->group_count, sizeof group);
    file->groups[file->group_count++] = group;
    file->group_by_id[group.id] = file->group_count;
}

static void read_group(struct scan *scan, struct fields fields)
{
    struct pool *pool = scan->reader->pool;
    struct v_group group = {.id = get_le16(take(&fields, 2)),
                            .first_channel = scan->file->channel_count};

    group.description = take_text(pool, &fields);
    unsigned type = *take(&fields, 1);
    size_t width = *take(&fields, 1);
    group.rate = take_rate(&fields);
    for (unsigned count = get_le16(take(&fields, 2)); count > 0 && !fields.has_overrun; count--) {
        group.labels =
            pool_grow(pool, group.labels, (size_t)group.channel_count, sizeof *group.labels);
        group.labels[group.channel_count++] = take_text(pool, &fields);
    }
    if (fields.has_overrun)
        die_here("the labels of data group %d do not end with its record: the file is damaged",
                 group.id);
    if (type > PARAM_STRUCT && type < PARAM_TYPE_COUNT) {
        group.type = type;
        width = width > 0 ? width : param_type_size(group.type);
        group.is_readable = width == param_type_size(group.type);
    }
    group.record_size = V_RECORD_HEAD + width * (size_t)group.channel_count;
    add_group(pool, scan->file, group);
}

static _Noreturn void die_of_cut(void)
{
    die_here("the file is cut in its static area, before any frame");
}

static const uint8_t *take_or_die(struct source *source, size_t count)
{
    const uint8_t *bytes = bytes_take(source, count);

    if (!bytes)
        die_of_cut();
    return bytes;
}

/* Returns how much of the section is left: its buffer. */
static uint32_t read_records(struct scan *scan, uint32_t left,
                             void (*read_record)(struct scan *, struct fields))
{
    while (left >= 2) {
        uint32_t length = get_le16(take_or_die(scan->reader->source, 2));
        left -= 2;
        if (length == 0)
            break;
        if (length > left)
            die_here("a record is longer than the rest of its section: the file is damaged");
        const uint8_t *bytes = take_or_die(scan->reader->source, length);
        read_record(scan, (struct fields){bytes, bytes + length, false});
        left -= length;
    }
    return left;
}

static bool read_section(struct scan *scan)
{
    const uint8_t *head = take_or_die(scan->reader->source, V_SECTION_HEAD);
    uint32_t left = get_le32(head);
    char name[V_SECTION_HEAD] = "";

    memcpy(name, head + 4, V_SECTION_HEAD - 4);
    /* The length alone marks the terminator, but before any group a name shows an empty section. */
    if (left == 0)
        return *name && scan->file->group_count == 0;
    if (strcasecmp(name, "PARAMETER") == 0)
        left = read_records(scan, left, read_parameter);
    else if (strcasecmp(name, "DATAGROUP") == 0)
        left = read_records(scan, left, read_group);
    else
        count_in(scan, &scan->unknown_sections, name);
    if (!bytes_skip(scan->reader->source, left))
        die_of_cut();
    return true;
}

void v_read_static(struct reader *reader, struct v_file *file)
{
    struct scan scan = {.reader = reader, .file = file};
    const uint8_t *magic = take_or_die(reader->source, 4);

    if (memcmp(magic, "V#", 2) != 0)
        die_here("this is not a V-file, which starts with 'V#'");
    if (get_le16(magic + 2) != 1)
        warn_in_file("this is a V-file of version %d; it is read as version 1",
                     get_le16(magic + 2));
    file->params = params_new(reader->pool);
    while (read_section(&scan))
        continue;
    alias_v_names(file->params);
    if (file->group_count == 0 && bytes_are_left(reader->source))
        die_here("there is no DATAGROUP section to say what the frames hold: the file is damaged");
    warn_of(scan.unknown_sections, "section", "of unknown content");
    warn_of(scan.unknown_types, "parameter", "of unknown type");
    warn_of(scan.repeated_names, "repeated parameter", "after its first value");
}

const char *v_label_tail(const char *label)
{
    const char *end = label + strlen(label), *open = strrchr(label, '<');

    if (!open || end[-1] != '>' || end - open < 3)
        return end;
    return open > label && open[-1] == ' ' ? open - 1 : open;
}
