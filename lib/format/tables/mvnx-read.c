/* Xsens MVNX: XML with a list of segments, and their world poses in each frame. */
#include "format/kinect/kinect.h"
#include "format/tables/table-clock.h"
#include "format/text.h"
#include "format/xml.h"
#include "mocapio/number.h"
#include "tool/choose.h"
#include "tool/iso-time.h"

#include <string.h>

enum { MOST_POINTS = 100000 };
enum { POSITION, ORIENTATION, QUANTITIES };

/* The body and each hand have lists of their own. */
static const struct {
    const char *segments, *quantities[QUANTITIES];
} sets[] = {{"segments", {"position", "orientation"}},
            {"fingerTrackingSegmentsLeft", {"positionFingersLeft", "orientationFingersLeft"}},
            {"fingerTrackingSegmentsRight", {"positionFingersRight", "orientationFingersRight"}}};

static const int sizes[QUANTITIES] = {3, 4};

struct segment_set {
    int first, count; /* entities */
    double *numbers[QUANTITIES];
    bool is_in_frame[QUANTITIES], has_columns[QUANTITIES];
};

struct mvnx {
    struct xml *xml;
    struct segment_set sets[COUNT_OF(sets)], *open_set;
    struct table_clock clock;
    double milliseconds, date; /* of the frame last scanned */
    bool has_frame_waiting;

    struct mocap_index *point_names; /* as SEGMENT/POINT */
    vec3 *points;
    const char *point_name, *parent_connector;
};

static void read_numbers(struct xml *xml, const char *name, double *numbers, int wanted)
{
    int count = 0;

    for (const char *p = xml_text(xml), *end; *p; p = end + strspn(end, " "), count++) {
        double value;
        if (!(end = mocap_parse_number(p, &value)) || (*end && *end != ' ')) {
            end = p + strcspn(p, " ");
            value = span_number(p, (size_t)(end - p), "a finite number");
        }
        if (count < wanted)
            numbers[count] = value;
    }
    if (count != wanted && !xml->is_cut)
        die_here("<%s> has %d numbers where %d belong", name, count, wanted);
}

static double number_attribute(struct xml *xml, const char *name, const char *what)
{
    const char *text = xml_attribute(xml, name);
    return text && *text ? cell_number(text, what) : NAN;
}

static const char *label_of(struct xml *xml)
{
    const char *label = xml_attribute(xml, "label");
    return label ? label : "";
}

static void add_segment(struct reader *reader)
{
    struct mvnx *mvnx = reader->state;
    struct segment_set *set = mvnx->open_set;
    int joint = mocap_add_joint(reader->header, label_of(mvnx->xml), MOCAP_NONE);

    if (set->count++ == 0)
        set->first = joint;
    if (joint != set->first + set->count - 1)
        die_here("there is a second list of the same segments");
}

static void add_point(struct reader *reader)
{
    struct mvnx *mvnx = reader->state;
    size_t count = mvnx->point_names->count;
    double at[3] = {0};

    if (count == MOST_POINTS)
        die_here("there are more points than the limit of %d", MOST_POINTS);
    read_numbers(mvnx->xml, "pos_b", at, 3);
    mvnx->points = pool_grow(reader->pool, mvnx->points, count, sizeof *mvnx->points);
    mvnx->points[count] = (vec3){at[0], at[1], at[2]};
    index_name(mvnx->point_names, mvnx->point_name, (int)count);
    mvnx->point_name = NULL;
}

/* A connector is SEGMENT/POINT. The point is missing if the file does not place it. */
static int find_connector(struct reader *reader, const char *connector, vec3 *point)
{
    struct mvnx *mvnx = reader->state;
    int found = mocap_index_find(mvnx->point_names, connector);
    const char *name = pool_format(reader->pool, "%.*s", (int)strcspn(connector, "/"), connector);
    int segment = mocap_find_entity(reader->header, name);

    if (segment == MOCAP_NONE)
        die_here("a joint connects '%.200s', which is no segment", name);
    *point = found == MOCAP_NONE ? VEC3_MISSING : mvnx->points[found];
    return segment;
}

static void join_segments(struct reader *reader)
{
    struct mvnx *mvnx = reader->state;
    vec3 in_parent, in_child;
    int parent = find_connector(reader, mvnx->parent_connector, &in_parent);
    struct mocap_entity *child =
        &reader->header->entities[find_connector(reader, xml_text(mvnx->xml), &in_child)];

    child->parent = parent;
    child->has_offset = !vec3_is_missing(in_parent) && vec3_length(in_child) < 1e-5;
    child->is_free = !child->has_offset;
    child->offset = child->has_offset ? in_parent : VEC3_ZERO;
    mvnx->parent_connector = NULL;
}

static void take_subject(struct reader *reader)
{
    struct xml *xml = ((struct mvnx *)reader->state)->xml;
    const char *rate = xml_attribute(xml, "frameRate");

    if (rate)
        take_stated_rate(reader, rate);
    if (*label_of(xml))
        mocap_set_meta(reader->header, "subject", label_of(xml));
}

static void take_header_tag(struct reader *reader)
{
    struct mvnx *mvnx = reader->state;
    const struct mocap_header *header = reader->header;
    struct xml *xml = mvnx->xml;

    for (size_t i = 0; i < COUNT_OF(sets); i++)
        if (xml_is_tag(xml, sets[i].segments))
            mvnx->open_set = &mvnx->sets[i];
    if (xml_is_tag(xml, "subject"))
        take_subject(reader);
    else if (mvnx->open_set &&
             (xml_is_tag(xml, "segment") || xml_is_tag(xml, "fingerTrackingSegment")))
        add_segment(reader);
    else if (header->entity_count > 0 && xml_is_tag(xml, "point"))
        mvnx->point_name =
            pool_format(reader->pool, "%s/%.200s", header->entities[header->entity_count - 1].name,
                        label_of(xml));
    else if (mvnx->point_name && (xml_is_tag(xml, "pos_b") || xml_is_tag(xml, "pos_s")))
        add_point(reader);
    else if (xml_is_tag(xml, "connector1"))
        mvnx->parent_connector = pool_format(reader->pool, "%.2000s", xml_text(xml));
    else if (mvnx->parent_connector && xml_is_tag(xml, "connector2"))
        join_segments(reader);
}

static void take_frame_tag(struct mvnx *mvnx)
{
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        struct segment_set *set = &mvnx->sets[i];
        for (int k = 0; k < QUANTITIES; k++) {
            if (set->count > 0 && xml_is_tag(mvnx->xml, sets[i].quantities[k]) &&
                !xml_is_empty_element(mvnx->xml)) {
                read_numbers(mvnx->xml, sets[i].quantities[k], set->numbers[k],
                             set->count * sizes[k]);
                set->is_in_frame[k] = true;
            }
        }
    }
}

/* The next frame that is no calibration pose. */
static bool scan_frame(struct reader *reader)
{
    struct mvnx *mvnx = reader->state;
    struct xml *xml = mvnx->xml;
    bool is_inside = false;

    for (size_t i = 0; i < COUNT_OF(sets); i++)
        memset(mvnx->sets[i].is_in_frame, 0, sizeof mvnx->sets[i].is_in_frame);
    while (xml_next_tag(xml)) {
        if (is_inside && xml_is_tag(xml, "/frame"))
            return true;
        if (xml_is_tag(xml, "frame") || xml_is_tag(xml, "/frames")) {
            if (is_inside)
                die_here("the frame before this has no </frame>");
            if (*xml->tag.text == '/')
                return false;
            const char *type = xml_attribute(xml, "type");
            is_inside = !type || has_prefix(type, "normal");
            mvnx->milliseconds = number_attribute(xml, "time", "a time");
            mvnx->date = number_attribute(xml, "ms", "a time");
            if (is_inside && xml_is_empty_element(xml))
                return true;
        } else if (is_inside) {
            take_frame_tag(mvnx);
        }
    }
    return reader_cut(reader, "there is no </frames>");
}

/* An export may leave out either quantity. The first frame tells. */
static void add_columns(struct reader *reader, struct segment_set *set)
{
    struct mvnx *mvnx = reader->state;

    for (int k = 0; k < QUANTITIES; k++)
        set->has_columns[k] = set->is_in_frame[k] || !mvnx->has_frame_waiting;
    for (int i = set->first; i < set->first + set->count; i++) {
        if (set->has_columns[POSITION])
            mocap_add_position(reader->header, i);
        if (set->has_columns[ORIENTATION])
            mocap_add_rotation(reader->header, i, MOCAP_QUAT);
    }
}

static bool read_header(struct reader *reader)
{
    struct mvnx *mvnx = reader->state;
    struct xml *xml = mvnx->xml = xml_open(reader->pool, reader->source);
    int tags = 0;

    xml->survives_cut = true;
    mvnx->point_names = pool_index(reader->pool);
    for (; xml_next_tag(xml) && !xml_is_tag(xml, "frames"); tags++) {
        if (tags == MOST_POINTS)
            die_here("there is no <frames> within the limit of %d tags", MOST_POINTS);
        take_header_tag(reader);
    }
    if (tags == 0 || xml->is_cut || !xml_is_tag(xml, "frames"))
        die_here("the file ends before <frames>: it is cut, or no MVNX file");
    if (reader->header->entity_count == 0)
        die_here("there is no <segment> above the frames");
    for (size_t i = 0; i < COUNT_OF(sets); i++)
        for (int k = 0; k < QUANTITIES; k++)
            mvnx->sets[i].numbers[k] =
                POOL_NEW(reader->pool, double, mvnx->sets[i].count *sizes[k]);
    mvnx->has_frame_waiting = !xml_is_empty_element(xml) && scan_frame(reader);
    for (size_t i = 0; i < COUNT_OF(sets); i++)
        add_columns(reader, &mvnx->sets[i]);
    if (reader->header->column_count == 0)
        die_here("the frame has no <position> or <orientation>; export the take with them");
    const char *start = iso_time_text(reader->pool, (mvnx->date - mvnx->milliseconds) * 1000);
    if (mvnx->date > 1e11 && start)
        mocap_set_meta(reader->header, "start", start);
    mvnx->clock.rate = reader->header->rate;
    return true;
}

static void store_set(struct reader *reader, const struct segment_set *set)
{
    for (int k = 0; k < QUANTITIES; k++)
        if (set->is_in_frame[k] && !set->has_columns[k])
            die_here("this frame has a position or orientation that the first one lacks");
    for (ptrdiff_t i = 0; i < set->count; i++) {
        const struct mocap_entity *segment = &reader->header->entities[set->first + i];
        const double *p = set->numbers[POSITION] + 3 * i, *q = set->numbers[ORIENTATION] + 4 * i;
        double pose[KINECT_POSE_SIZE];
        store_kinect_pose(
            pose, set->is_in_frame[POSITION] ? (vec3){p[0], p[1], p[2]} : VEC3_MISSING,
            set->is_in_frame[ORIENTATION] ? (quat){q[0], q[1], q[2], q[3]} : QUAT_MISSING);
        if (set->has_columns[POSITION])
            memcpy(reader->values + segment->column[MOCAP_PX], pose, 3 * sizeof *pose);
        if (set->has_columns[ORIENTATION])
            memcpy(reader->values + segment->column[MOCAP_QW], pose + 3, 4 * sizeof *pose);
    }
}

static bool read_frame(struct reader *reader)
{
    struct mvnx *mvnx = reader->state;

    if (reader->frames_read == 0 ? !mvnx->has_frame_waiting : !scan_frame(reader)) {
        while (xml_next_tag(mvnx->xml))
            if (xml_is_tag(mvnx->xml, "subject"))
                warn_once("only the first subject is read; export a file for each");
        return false;
    }
    reader->time = snap_to_rate(&mvnx->clock, mvnx->milliseconds / 1000);
    for (size_t i = 0; i < COUNT_OF(sets); i++)
        store_set(reader, &mvnx->sets[i]);
    return true;
}

static bool has_signature(struct span head)
{
    head.start = memchr(head.start, '<', span_length(head) < 1000 ? span_length(head) : 1000);
    return head.start && (span_starts_with(head, "<?xml") || span_starts_with(head, "<mvnx")) &&
           span_contains(head, "<mvnx");
}

const struct format mvnx_format = {.name = "mvnx",
                                   .has_signature = has_signature,
                                   .suffix_rule = SUFFIX_IS_LAST_RESORT,
                                   .convention = {1, UP_Z},
                                   .state_size = sizeof(struct mvnx),
                                   .read_header = read_header,
                                   .read_frame = read_frame};
