/* Vicon's skeleton files: XML, with nested Segment elements whose numbers may be parameters. */
#include "format/vicon/v-skeleton.h"
#include "format/xml.h"
#include "mocapio/number.h"
#include "tool/choose.h"

#include <string.h>

enum { MOST_PARAMETERS = 100000 };

/* A segment's vectors wait as text, because a parameter may be defined after its use. */
struct vectors {
    const char *position, *orientation, *axes;
};

struct vsk {
    struct pool *pool;
    struct xml *xml;
    struct v_skeleton skeleton;
    struct vectors *vectors;
    size_t open[MOCAP_MAX_DEPTH], depth;
    struct mocap_index *parameters;
    const char **values;
};

/* The value of the current tag's attribute, or the fallback. */
static const char *attribute(const struct vsk *vsk, const char *name, const char *fallback)
{
    const char *value = xml_attribute(vsk->xml, name);
    return value ? pool_copy_text(vsk->pool, value) : fallback;
}

static void add_parameter(struct vsk *vsk)
{
    size_t count = vsk->parameters->count;

    if (count == MOST_PARAMETERS)
        die_here("there are more parameters than the limit of %d", MOST_PARAMETERS);
    vsk->values = pool_grow(vsk->pool, vsk->values, count, sizeof *vsk->values);
    vsk->values[count] = attribute(vsk, "VALUE", "");
    index_name(vsk->parameters, attribute(vsk, "NAME", ""), (int)count);
}

static void open_segment(struct vsk *vsk)
{
    struct v_skeleton *skeleton = &vsk->skeleton;
    struct v_segment segment = {.name = attribute(vsk, "NAME", ""), .parent = "", .attributes = ""};

    if (!*segment.name)
        die_here("a Segment has no NAME");
    if (vsk->depth == MOCAP_MAX_DEPTH || skeleton->count == MOCAP_MAX_ENTITIES)
        die_here("the segments pass the limit of %d, or of %d levels", MOCAP_MAX_ENTITIES,
                 MOCAP_MAX_DEPTH);
    if (vsk->depth > 0)
        segment.parent = skeleton->segments[vsk->open[vsk->depth - 1]].name;
    skeleton->segments = pool_grow(vsk->pool, skeleton->segments, skeleton->count, sizeof segment);
    vsk->vectors = pool_grow(vsk->pool, vsk->vectors, skeleton->count, sizeof *vsk->vectors);
    vsk->vectors[skeleton->count] = (struct vectors){
        .position = attribute(vsk, "POSITION", NULL),
        .orientation = attribute(vsk, "ORIENTATION", "0 0 0"),
    };
    if (!xml_is_empty_element(vsk->xml))
        vsk->open[vsk->depth++] = skeleton->count;
    skeleton->segments[skeleton->count++] = segment;
}

static bool is_set(const char *vector)
{
    return vector[strspn(vector, "0.- ")];
}

/* Nexus keeps a segment's rest pose in its joint. The template inside that is not calibrated. */
static void place_by_joint(const struct vsk *vsk, struct vectors *vectors)
{
    vectors->position = attribute(vsk, "PRE-POSITION", vectors->position);
    vectors->orientation = attribute(vsk, "PRE-ORIENTATION", vectors->orientation);
    if (is_set(attribute(vsk, "POST-POSITION", "")) ||
        is_set(attribute(vsk, "POST-ORIENTATION", "")))
        warn_once("POST-POSITION and POST-ORIENTATION are left out of the skeleton");
}

static void describe_joint(struct vsk *vsk, struct v_segment *segment, struct vectors *vectors)
{
    if (has_prefix(vsk->xml->tag.text, "Joint") && !xml_is_tag(vsk->xml, "JointTemplate"))
        place_by_joint(vsk, vectors);
    if (xml_is_tag(vsk->xml, "JointDummy")) {
        segment->is_rigid = true;
    } else if (xml_is_tag(vsk->xml, "JointFree") && *segment->parent) {
        segment->attributes = "free";
    } else if (xml_is_tag(vsk->xml, "JointHinge")) {
        vectors->axes = attribute(vsk, "AXIS", NULL);
        segment->axis_count = vectors->axes ? 1 : 0;
    } else if (xml_is_tag(vsk->xml, "JointHardySpicer")) {
        vectors->axes = attribute(vsk, "AXIS-PAIR", NULL);
        segment->axis_count = vectors->axes ? 2 : 0;
    }
}

static void take_tag(struct vsk *vsk)
{
    if (xml_is_tag(vsk->xml, "Parameter") || xml_is_tag(vsk->xml, "StaticParameter")) {
        add_parameter(vsk);
    } else if (xml_is_tag(vsk->xml, "Segment")) {
        open_segment(vsk);
    } else if (xml_is_tag(vsk->xml, "/Segment")) {
        if (vsk->depth == 0)
            die_here("</Segment> closes no segment");
        vsk->depth--;
    } else if (vsk->depth > 0) {
        size_t current = vsk->open[vsk->depth - 1];
        describe_joint(vsk, &vsk->skeleton.segments[current], &vsk->vectors[current]);
    }
}

/* A number, a parameter, or minus a parameter; a name may have a minus of its own. */
static double value_of(const struct vsk *vsk, const char *word, const char *segment)
{
    int parameter = mocap_index_find(vsk->parameters, word);
    bool is_negated = parameter == MOCAP_NONE && *word == '-';
    double value;

    if (is_negated)
        parameter = mocap_index_find(vsk->parameters, word + 1);
    const char *text = parameter != MOCAP_NONE && vsk->values ? vsk->values[parameter] : word;
    if (!mocap_parse_cell(text, strlen(text), &value) || isnan(value))
        die_in_file(
            "'%.200s' in the segment '%.200s' is neither a number nor a Parameter with a VALUE",
            word, segment);
    return is_negated && parameter != MOCAP_NONE ? -value : value;
}

static void parse_vectors(const struct vsk *vsk, const char *text, const char *segment,
                          vec3 *vectors, int count)
{
    char *rest = pool_copy_text(vsk->pool, text);
    double v[6];
    int found = 0;

    for (const char *word; found <= 3 * count && (word = mocap_next_word(&rest)); found++)
        if (found < 3 * count)
            v[found] = value_of(vsk, word, segment);
    if (found != 3 * count)
        die_in_file("'%.200s' in the segment '%.200s' is not %d values", text, segment, 3 * count);
    for (int i = 0; i < found; i += 3)
        vectors[i / 3] = (vec3){v[i], v[i + 1], v[i + 2]};
}

static void resolve(const struct vsk *vsk, struct v_segment *segment, const struct vectors *vectors)
{
    vec3 orientation;

    segment->position = VEC3_MISSING;
    if (vectors->position)
        parse_vectors(vsk, vectors->position, segment->name, &segment->position, 1);
    parse_vectors(vsk, vectors->orientation, segment->name, &orientation, 1);
    segment->orientation = quat_from_angle_axis(orientation);
    if (segment->axis_count > 0)
        parse_vectors(vsk, vectors->axes, segment->name, segment->axes, segment->axis_count);
}

struct v_skeleton vsk_read(struct pool *pool, const char *path)
{
    struct vsk vsk = {.pool = pool,
                      .xml = xml_open(pool, source_open_companion(pool, path)),
                      .parameters = pool_index(pool)};

    while (xml_next_tag(vsk.xml))
        take_tag(&vsk);
    if (vsk.depth > 0)
        die_here("the file is cut inside the segment '%.200s'",
                 vsk.skeleton.segments[vsk.open[vsk.depth - 1]].name);
    if (vsk.skeleton.count == 0)
        die_in_file("there is no Segment element; -s takes the VSK file that goes with a V-file");
    for (size_t i = 0; i < vsk.skeleton.count; i++)
        resolve(&vsk, &vsk.skeleton.segments[i], &vsk.vectors[i]);
    return vsk.skeleton;
}
