#include "format/vicon/v-skeleton.h"

#include "mocapio/unicode.h"

#include <string.h>
#include <strings.h>

/* A segment that is a joint already stays as it is. */
static void add_segment(struct reader *reader, struct v_skeleton *skeleton,
                        struct v_segment segment)
{
    struct mocap_header *header = reader->header;

    segment.entity = mocap_entity_named(header, segment.name);
    if (header->entities[segment.entity].is_joint)
        return;
    if (*segment.attributes) {
        char name[3 * MOCAP_MAX_NAME + 1];
        mocap_escape(name, header->entities[segment.entity].name, MOCAP_NAME_ESCAPES);
        mocap_parse_header_line(
            header, pool_format(reader->pool, "#joint %s %s", name, segment.attributes));
    }
    struct mocap_entity *joint = &header->entities[segment.entity];
    joint->is_joint = true;
    joint->has_offset = isfinite(vec3_length(segment.position));
    joint->offset = joint->has_offset ? segment.position : VEC3_ZERO;
    skeleton->segments =
        pool_grow(reader->pool, skeleton->segments, skeleton->count, sizeof segment);
    skeleton->segments[skeleton->count++] = segment;
}

static int prefix_length(const char *name)
{
    return strchr(name, ':') ? v_subject_length(name) + 1 : 0;
}

/* Vicon's programs name a VSK after its subject. Returns that subject's prefix, or NULL. */
static const char *owner_of(struct reader *reader, const char *path)
{
    const char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path,
               *dot = strrchr(base, '.');
    const char *prefix =
        pool_format(reader->pool, "%.*s:", dot ? (int)(dot - base) : (int)strlen(base), base);

    for (int i = 0; i < reader->header->entity_count; i++)
        if (strncasecmp(reader->header->entities[i].name, prefix, strlen(prefix)) == 0)
            return prefix;
    return NULL;
}

/* To its owner, or else to each subject that has a body of it. */
static void apply_vsk(struct reader *reader, struct v_skeleton *skeleton, const char *path)
{
    struct pool *pool = reader->pool;
    struct v_skeleton vsk = vsk_read(pool, path);
    struct mocap_index *names = pool_index(pool);
    const char *owner = owner_of(reader, path);

    reporting.place = &reader->source->place;
    for (size_t i = 0; i < vsk.count; i++)
        index_name(names, mocap_keep_text(reader->header, vsk.segments[i].name), 0);
    for (int i = 0, count = reader->header->entity_count; i < count; i++) {
        const char *name = reader->header->entities[i].name;
        int length = prefix_length(name);
        if (reader->header->entities[i].is_joint ||
            mocap_index_find(names, name + length) == MOCAP_NONE ||
            (owner && strncasecmp(name, owner, strlen(owner)) != 0))
            continue;
        for (size_t at = 0; at < vsk.count; at++) {
            struct v_segment segment = vsk.segments[at];
            segment.name = pool_format(pool, "%.*s%s", length, name,
                                       mocap_keep_text(reader->header, segment.name));
            if (*segment.parent)
                segment.parent = pool_format(pool, "%.*s%s", length, name,
                                             mocap_keep_text(reader->header, segment.parent));
            add_segment(reader, skeleton, segment);
        }
    }
    if (skeleton->count == 0)
        die_in_file(
            "none of the segments of %s, such as '%s', is among the bodies read; "
            "give the VSK of this take's subject",
            path, vsk.segments[0].name);
}

static bool read_segments(struct reader *reader, struct v_skeleton *skeleton, struct params *params,
                          const char *structure)
{
    const struct param *names = v_find_param(params, structure, "Name"),
                       *parents = v_find_param(params, structure, "ParentID"),
                       *positions = v_find_param(params, structure, "Position"),
                       *orientations = v_find_param(params, structure, "Orientation"),
                       *freedoms = v_find_param(params, structure, "DOFs"),
                       *attributes = v_spend_param(params, structure, V_ATTRIBUTES);

    for (size_t i = 0, count = v_record_count(params, structure, names); i < count; i++)
        if (*param_text(names, i))
            add_segment(reader, skeleton,
                        (struct v_segment){
                            .name = param_text(names, i),
                            .parent = param_text(parents, i),
                            .attributes = param_text(attributes, i),
                            .position = param_vector(positions, i, NAN),
                            .orientation = quat_from_angle_axis(param_vector(orientations, i, 0)),
                            .is_rigid = param_number(freedoms, i, 0) == 0});
    return names;
}

static int parent_of(struct reader *reader, const struct v_segment *segment)
{
    const char *name = segment->name, *parent = segment->parent;
    size_t length = (size_t)v_subject_length(name);

    if (!*parent || (strlen(parent) == length && strncmp(parent, name, length) == 0))
        return MOCAP_NONE;
    int entity = mocap_find_entity(reader->header, parent);
    if (entity == MOCAP_NONE)
        entity = mocap_find_entity(
            reader->header, pool_format(reader->pool, "%.*s%s", prefix_length(name), name, parent));
    if (entity == MOCAP_NONE && strchr(parent, ':'))
        die_in_file(
            "the parent of the segment '%s' is '%s', which the file does not have; "
            "give the hierarchy with -s FILE.vsk",
            name, parent);
    return entity;
}

struct v_skeleton v_read_skeleton(struct reader *reader, struct params *params)
{
    struct v_skeleton skeleton = {0};

    if (reader->options->skeleton)
        apply_vsk(reader, &skeleton, reader->options->skeleton);
    for (int part = 1; read_segments(reader, &skeleton, params,
                                     v_structure_part(reader->pool, V_SEGMENTS, part));)
        part++;
    for (size_t i = 0; i < skeleton.count; i++) {
        int parent = parent_of(reader, &skeleton.segments[i]);
        reader->header->entities[skeleton.segments[i].entity].parent = parent;
        if (parent != MOCAP_NONE)
            reader->header->entities[parent].is_joint = true;
    }
    mocap_header_finish(reader->header);
    return skeleton;
}
