/* The JSON of Azure Kinect's offline processor. Its joints are named last, so the frames wait. */
#include "format/csv/csv-cells.h"
#include "format/json.h"
#include "format/kinect/kinect.h"
#include "tool/spool.h"

#include <string.h>
#include <strings.h>

enum { MOST_BODIES = 400, MOST_TITLE_BYTES = 1000 };

struct sighting {
    int body;
    double positions[REC_JOINTS][3], orientations[REC_JOINTS][4];
};

struct capture {
    double stamp;
    uint64_t sightings, line_number;
};

struct k4abt {
    struct json *json;
    struct spool *captures, *sightings;
    uint64_t sightings_read;
    double wanted_id, ids[MOST_BODIES];
    uint64_t last_seen[MOST_BODIES]; /* the end of that capture in its spool */
    int body_count, joint_count, name_count;
    const char *names[REC_JOINTS];
    struct kinect_stamps stamps;
};

static void scan_joints(struct k4abt *take, double *values, size_t size)
{
    int count = 0;

    for (json_begin_array(take->json); json_element(take->json); values += size) {
        if (++count > REC_JOINTS)
            json_fail(take->json, "there are more joints than the limit of %d", REC_JOINTS);
        json_numbers(take->json, values, size);
    }
    if (take->json->is_cut)
        return;
    if (take->joint_count > 0 && count != take->joint_count)
        json_fail(take->json, "\"%s\" has %d joints, but there were %d before", take->json->key,
                  count, take->joint_count);
    take->joint_count = count;
}

static int place_of_body(struct k4abt *take, double id)
{
    uint64_t capture = spool_size(take->captures) + sizeof(struct capture);
    int body = 0;

    while (body < take->body_count && take->ids[body] != id)
        body++;
    if (body == MOST_BODIES)
        json_fail(take->json, "there are more bodies than the limit of %d; -O body=ID reads one",
                  MOST_BODIES);
    if (take->last_seen[body] == capture)
        json_fail(take->json, "two bodies of this frame have the id %g", id);
    take->body_count += body == take->body_count;
    take->ids[body] = id;
    take->last_seen[body] = capture;
    return body;
}

/* Whether it is kept. */
static bool scan_body(struct k4abt *take)
{
    struct json *json = take->json;
    struct sighting seen = {0};
    bool has_joints = false;
    double id = NAN;

    json_begin_object(json);
    for (const char *key; (key = json_key(json));) {
        bool is_position = strcasecmp(key, "joint_positions") == 0;
        has_joints |= is_position;
        if (is_position)
            scan_joints(take, (double *)seen.positions, 3);
        else if (strcasecmp(key, "joint_orientations") == 0)
            scan_joints(take, (double *)seen.orientations, 4);
        else if (strcasecmp(key, "body_id") == 0)
            id = json_number(json);
        else
            json_skip(json);
    }
    if (!json->is_cut && (isnan(id) || !has_joints))
        json_fail(json, "the body has no \"%s\"", has_joints ? "body_id" : "joint_positions");
    if (json->is_cut || (!isnan(take->wanted_id) && id != take->wanted_id))
        return false;
    seen.body = place_of_body(take, id);
    spool_append(take->sightings, &seen, sizeof seen);
    return true;
}

static void scan_capture(struct reader *reader)
{
    struct k4abt *take = reader->state;
    struct json *json = take->json;
    struct capture capture = {.stamp = NAN};

    json_begin_object(json);
    for (const char *key; (key = json_key(json));)
        if (strcasecmp(key, "bodies") == 0 && json_peek(json) != JSON_NULL)
            for (json_begin_array(json); json_element(json);)
                capture.sightings += scan_body(take);
        else if (strcasecmp(key, "timestamp_usec") == 0)
            capture.stamp = json_number(json);
        else
            json_skip(json);
    if (json->is_cut)
        return;
    if (isnan(capture.stamp) && reader->options->rate.frames == 0)
        json_fail(json, "the frame has no \"timestamp_usec\"; -r states a rate");
    capture.line_number = reader->source->input->line_number;
    spool_append(take->captures, &capture, sizeof capture);
}

static void scan_names(struct reader *reader)
{
    struct k4abt *take = reader->state;

    for (json_begin_array(take->json); json_element(take->json);) {
        if (take->name_count == REC_JOINTS)
            json_fail(take->json, "there are more joints than the limit of %d", REC_JOINTS);
        const char *name = json_string(take->json);
        /* As early versions of the SDK spell it. */
        take->names[take->name_count++] =
            strcmp(name, "SPINE_NAVAL") == 0 ? "SPINE_NAVEL" : pool_copy_text(reader->pool, name);
    }
    if (take->json->is_cut)
        take->name_count = 0;
}

/* The brace that opens the object, which may have a title above it; or NULL. */
static const char *find_start(struct span head)
{
    return memchr(head.start, '{',
                  span_length(head) < MOST_TITLE_BYTES ? span_length(head) : MOST_TITLE_BYTES);
}

static void skip_title(struct source *source)
{
    struct mocap_input *input = source->input;
    size_t count = source_peek(source, MOST_TITLE_BYTES);
    const char *bytes = mocap_input_bytes(input);
    const char *start = find_start((struct span){bytes, bytes + count});
    const char *title = bytes + strspn(bytes, " \t\r\n");

    if (!start || start == title)
        return;
    warn_in_file("skipped '%.*s' above the JSON", (int)strcspn(title, "{\r\n"), title);
    for (const char *p = bytes; p < start; p++)
        input->line_number += *p == '\n';
    input->start += (size_t)(start - bytes);
}

static void scan_file(struct reader *reader)
{
    struct k4abt *take = reader->state;
    struct json *json = take->json = json_open(reader->pool, reader->source);
    bool has_frames = false;

    json->survives_cut = true;
    skip_title(reader->source);
    json_begin_object(json);
    for (const char *key; (key = json_key(json));) {
        if (strcasecmp(key, "frames") == 0) {
            has_frames = true;
            for (json_begin_array(json); json_element(json);)
                scan_capture(reader);
        } else if (strcasecmp(key, "joint_names") == 0) {
            scan_names(reader);
        } else {
            json_skip(json);
        }
    }
    json_end(json);
    if (json->is_cut)
        reader_cut(reader, "the JSON stops before its end");
    if (!has_frames)
        die_in_file("there are no \"frames\", as Azure Kinect's offline processor writes them");
}

static void settle_names(struct k4abt *take)
{
    if (take->name_count == 0 && (take->joint_count == 0 || take->joint_count == REC_JOINTS))
        for (; take->name_count < REC_JOINTS; take->name_count++)
            take->names[take->name_count] = rec_joints[take->name_count].name;
    if (take->joint_count > 0 && take->joint_count != take->name_count)
        die_in_file("the bodies have %d joints, but \"joint_names\" has %d", take->joint_count,
                    take->name_count);
}

/* Early versions have fewer joints, so each hangs from its nearest ancestor that is there. */
static void add_body(struct reader *reader, const char *prefix)
{
    const struct k4abt *take = reader->state;
    struct mocap_header *header = reader->header;
    int entities[REC_JOINTS];

    for (int i = 0; i < REC_JOINTS; i++)
        entities[i] = MOCAP_NONE;
    for (int i = 0; i < take->name_count; i++) {
        const char *name = take->names[i];
        int joint =
            mocap_add_joint(header, pool_format(reader->pool, "%s%s", prefix, name), MOCAP_NONE);
        int known = find_kinect_joint(&rec_rig, name, strlen(name));
        header->entities[joint].is_free = true;
        mocap_add_position(header, joint);
        mocap_add_rotation(header, joint, MOCAP_QUAT);
        if (known != MOCAP_NONE)
            entities[known] = joint;
    }
    for (int i = 0; i < REC_JOINTS; i++) {
        int parent = rec_joints[i].parent;
        while (parent != MOCAP_NONE && entities[parent] == MOCAP_NONE)
            parent = rec_joints[parent].parent;
        if (entities[i] != MOCAP_NONE && parent != MOCAP_NONE)
            header->entities[entities[i]].parent = entities[parent];
    }
}

static bool read_header(struct reader *reader)
{
    struct k4abt *take = reader->state;
    const char *wanted = reader_setting(reader, "body");

    take->wanted_id = NAN;
    if (wanted && (!parse_table_cell(wanted, &take->wanted_id) || isnan(take->wanted_id)))
        die_usage("-O body needs the number of a body_id, as in body=1");
    take->captures = spool_open(reader->pool);
    take->sightings = spool_open(reader->pool);
    scan_file(reader);
    settle_names(take);
    if (take->body_count == 0 && wanted)
        die_in_file("no body has the id %s", wanted);
    if (take->body_count == 0 && spool_size(take->captures) > 0)
        warn_in_file("no frame has a body, so all values are missing");
    if (take->body_count <= 1)
        add_body(reader, "");
    for (int i = 0; take->body_count > 1 && i < take->body_count; i++)
        add_body(reader, pool_format(reader->pool, "Body%.15g:", take->ids[i]));
    return true;
}

static bool read_frame(struct reader *reader)
{
    struct k4abt *take = reader->state;
    struct capture capture;
    struct sighting seen;
    uint64_t offset = (uint64_t)reader->frames_read * sizeof capture;

    if (offset == spool_size(take->captures))
        return false;
    spool_read(take->captures, offset, &capture, sizeof capture);
    reader->source->input->line_number = capture.line_number;
    reader->time = kinect_time(reader, &take->stamps, capture.stamp, 1e6);
    for (int i = 0; i < reader->header->column_count; i++)
        reader->values[i] = NAN;
    for (; capture.sightings > 0; capture.sightings--) {
        spool_read(take->sightings, take->sightings_read++ * sizeof seen, &seen, sizeof seen);
        double *out = reader->values + (ptrdiff_t)seen.body * take->name_count * KINECT_POSE_SIZE;
        for (int i = 0; i < take->name_count; i++) {
            const double *p = seen.positions[i], *q = seen.orientations[i];
            out = store_kinect_pose(out, tracked_position((vec3){p[0], p[1], p[2]}),
                                    (quat){q[0], q[1], q[2], q[3]});
        }
    }
    return true;
}

static bool has_signature(struct span head)
{
    if (!(head.start = find_start(head)))
        return false;
    for (head.start++; head.start < head.end && strchr(" \t\r\n", *head.start);)
        head.start++;
    return span_starts_with(head, "\"") &&
           (span_contains(head, "\"bone_list\"") || span_contains(head, "\"k4abt_sdk_version\"") ||
            span_contains(head, "\"joint_orientations\""));
}

const struct format k4abt_format = {.name = "k4abt",
                                    .has_signature = has_signature,
                                    .convention = {0.001, UP_MINUS_Y},
                                    .is_of_device = true,
                                    .state_size = sizeof(struct k4abt),
                                    .settings = "body",
                                    .read_header = read_header,
                                    .read_frame = read_frame};
