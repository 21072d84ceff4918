#include "format/reference.h"

#include "format/column-list.h"
#include "format/euler-order.h"
#include "tool/signals.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#define ROUNDING_OF_SQUARED_LENGTH 4e-6
#define LARGEST_LIKELY_STRETCH 1.5

/* What is left of a name after R's make.names and a change of case. */
static char *loosen(char *name)
{
    for (char *p = name; *p; p++)
        if (*p >= 'A' && *p <= 'Z')
            *p = (char)(*p - 'A' + 'a');
        else if (!is_digit(*p) && !(*p >= 'a' && *p <= 'z') && (unsigned char)*p < 0x80)
            *p = '.';
    return name;
}

/* Names that become alike are left out. */
static void index_loose_names(struct pool *pool, struct reference *reference)
{
    const struct mocap_header *header = reference->header;
    struct mocap_index *firsts = pool_index(pool);
    const char **names = POOL_NEW(pool, const char *, header->entity_count);

    for (int i = 0; i < header->entity_count; i++) {
        const char *name = loosen(pool_copy_text(pool, header->entities[i].name));
        int first = index_name(firsts, name, i);
        names[first] = first == i ? name : NULL;
    }
    for (int i = 0; i < header->entity_count; i++)
        if (names[i])
            index_name(reference->loose_names, names[i], i);
}

static const struct mocap_header *built_in_header(struct pool *pool, const char *name,
                                                  struct reference *reference)
{
    struct stat status;

    /* A file of that name comes first. A folder named smpl is common, and is no skeleton. */
    if (stat(name, &status) != 0 || S_ISDIR(status.st_mode))
        reference->built_in = find_skeleton(name);
    if (!reference->built_in)
        return NULL;
    struct mocap_header *header = skeleton_header(pool, reference->built_in);
    for (int i = 0; i < header->entity_count; i++)
        mocap_add_position(header, i);
    return header;
}

const struct reference *open_reference(struct reader *reader)
{
    static const struct read_options by_content = {.lists_groups = true};
    struct reference *reference = POOL_NEW(reader->pool, struct reference, 1);
    const char *path = reader->options->skeleton;

    reference->loose_names = pool_index(reader->pool);
    if (!path)
        return reference;
    if (strcmp(path, "-") == 0 && reader->source->is_standard_input)
        die_in_file("the values and the header of -s cannot both come from standard input");
    reference->header = read_column_list(reader->pool, path, &reference->lists_time);
    reference->knows_space = reference->is_list = reference->header;
    if (!reference->header)
        reference->header = built_in_header(reader->pool, path, reference);
    if (!reference->header) {
        struct reader *other = reference->reader = reader_open(reader->pool, path, &by_content);
        reference->header = reader_clip(other);
        reference->knows_space = other->format == &stream_format;
        reader->has_foreign_reference = !reference->knows_space;
        let_interrupt_pass(false);
    }
    reporting.place = &reader->source->place;
    index_loose_names(reader->pool, reference);
    return reference;
}

struct mocap_header *header_from_reference(const struct reader *reader,
                                           const struct reference *reference, struct pool *pool)
{
    struct mocap_header *header = pool_header(pool);
    struct world_change outward = change_to_file(reader_convention(reader));

    if (reference->header) {
        mocap_copy_preamble(header, reference->header);
        mocap_copy_entities(header, reference->header);
        change_header(&outward, header);
    }
    return header;
}

static int find_loosely(const struct reference *reference, const char *name)
{
    char loose[MOCAP_MAX_NAME + 2];

    if (strlen(name) >= sizeof loose)
        return MOCAP_NONE;
    loosen(memcpy(loose, name, strlen(name) + 1));
    int entity = mocap_index_find(reference->loose_names, loose);
    /* R puts an X before a name that does not start with a letter. */
    return entity == MOCAP_NONE && *name == 'X' && loose[1] < 'a'
               ? mocap_index_find(reference->loose_names, loose + 1)
               : entity;
}

static const char *known_spelling(const char *field)
{
    for (int i = 0; i < MOCAP_OTHER_FIELD; i++)
        if (strcasecmp(field, mocap_field_names[i]) == 0)
            return mocap_field_names[i];
    return field;
}

int add_reference_column(const struct reference *reference, struct mocap_header *header, char *name)
{
    char *dot = strrchr(name, '.');
    const char *field = "s";

    if (reference->header && mocap_find_column(reference->header, name) != MOCAP_NONE)
        return mocap_add_column(header, name);
    if (dot && dot > name && dot[1]) {
        *dot = '\0';
        field = known_spelling(dot + 1);
    }
    int entity = mocap_find_entity(header, name);
    if (entity == MOCAP_NONE)
        entity = find_loosely(reference, name);
    if (entity == MOCAP_NONE)
        entity = mocap_add_entity(header, name);
    int column = mocap_add_field(header, entity, field);
    if (reference->header && entity >= reference->header->entity_count &&
        (header->columns[column].kind & (MOCAP_POS | MOCAP_ROT)))
        warn_once("'%s' is not in the file of -s, so it is no part of the skeleton", name);
    return column;
}

void add_reference_columns(const struct reference *reference, struct mocap_header *header)
{
    const struct mocap_header *from = reference->header;

    for (int i = 0; i < from->column_count; i++)
        mocap_add_field(header, from->columns[i].entity, from->columns[i].field_name);
}

bool reference_fits(const struct reference *reference, uint64_t width, bool with_time)
{
    return width == (uint64_t)reference->header->column_count + with_time &&
           (!reference->is_list || with_time == reference->lists_time);
}

void warn_of_unlisted_time(const struct reference *reference)
{
    if (!reference->lists_time)
        warn_once("there is one column more than in the file of -s; the first is taken for time");
}

void refuse_width(const struct reader *reader, const struct reference *reference, const char *found)
{
    die_in_file(
        "%s, but %s has %d columns; -s needs the file from mocap-to-npy -l, or a stream that has "
        "been through the same filters as the values",
        found, reader->options->skeleton, reference->header->column_count + reference->lists_time);
}

/* Sums over the bones with an offset and a position. The arrays go by is_local. */
struct evidence {
    double rest, length[2], misfit[2];
};

static struct evidence weigh_bones(const struct mocap_header *header, const double *row)
{
    struct evidence sums = {0};

    for (int i = 0; i < header->entity_count; i++) {
        const struct mocap_entity *joint = &header->entities[i];
        if (joint->parent == MOCAP_NONE || !joint->has_offset || !joint->has_position ||
            !header->entities[joint->parent].has_position)
            continue;
        vec3 place = mocap_get_vector(joint, MOCAP_PX, row);
        vec3 above = mocap_get_vector(&header->entities[joint->parent], MOCAP_PX, row);
        double rest = vec3_length(joint->offset), span = vec3_length(vec3_sub(place, above));
        if (isnan(span))
            continue;
        sums.rest += rest;
        sums.length[false] += span;
        sums.length[true] += vec3_length(place);
        sums.misfit[false] += fabs(span - rest);
        sums.misfit[true] += vec3_length(vec3_sub(place, joint->offset));
    }
    return sums;
}

static bool has_bare_rotation(const struct mocap_header *header)
{
    for (int i = 0; i < header->entity_count; i++)
        if (header->entities[i].parent != MOCAP_NONE && header->entities[i].form &&
            !header->entities[i].has_position)
            return true;
    return false;
}

void settle_space(const struct reader *reader, const struct reference *reference,
                  struct mocap_header *header, const double *first_row)
{
    const char *stated = reader_setting(reader, "space");
    struct evidence bones = weigh_bones(header, first_row);
    double misfit = bones.misfit[header->is_local];

    if (stated) {
        header->is_local = strcasecmp(stated, "local") == 0;
        if (!header->is_local && strcasecmp(stated, "world") != 0)
            die_in_file("-O space is local or world, not '%s'", stated);
    } else if (misfit > 4 * bones.misfit[!header->is_local] && misfit > bones.rest / 20) {
        header->is_local = !header->is_local;
        warn_once(
            "the positions only fit the skeleton in %s space, and are read so; -O space "
            "states it",
            header->is_local ? "local" : "world");
    } else if (bones.rest == 0 && !reference->knows_space && has_bare_rotation(header)) {
        warn_once(
            "nothing shows the space of the rotations, so they are taken to be in the world; "
            "state it with -O space=local or -O space=world");
    }
    double stretch = bones.length[header->is_local] / bones.rest;
    if (stretch > LARGEST_LIKELY_STRETCH || (stretch > 0 && stretch < 1 / LARGEST_LIKELY_STRETCH))
        warn_once(
            "the bones are %.3g times as long as in the file of -s; state the values' unit "
            "with -u, or give -s a stream that mocap-cat has read with the right options",
            stretch);
    settle_euler_order(header, first_row, reader->has_foreign_reference);
}

void normalize_quaternions(const struct mocap_header *header, double *values)
{
    for (int i = 0; i < header->entity_count; i++) {
        const int *column = header->entities[i].column + MOCAP_QW;
        double square = 0;
        if (header->entities[i].form != MOCAP_QUAT)
            continue;
        for (int k = 0; k < 4; k++)
            square += values[column[k]] * values[column[k]];
        if (fabs(square - 1) <= ROUNDING_OF_SQUARED_LENGTH)
            continue;
        for (int k = 0; k < 4; k++)
            values[column[k]] = isnormal(square) ? values[column[k]] / sqrt(square) : NAN;
    }
}
