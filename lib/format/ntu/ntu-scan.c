#include "format/ntu/ntu-scan.h"

#include "format/text.h"

#include <inttypes.h>
#include <string.h>

enum { BODY_FIELDS = 10, JOINT_FIELDS = 12, QUATERNION = 7, STATE = 11, TRACKED = 2 };

struct scan {
    struct reader *reader;
    struct ntu_take *take;
    struct text text;
    int body_count; /* with those of a frame that is not yet whole */
};

/* False if the file is cut. */
static bool read_numbers(struct scan *scan, double *numbers, size_t wanted, const char *what)
{
    const char *line = text_row(&scan->text);
    size_t count = line ? text_numbers(&scan->text, line, numbers, wanted) : 0;

    if (!line || (count < wanted && text_may_be_cut(&scan->text)))
        return false;
    if (count != wanted)
        die_here(
            "the line has %zu numbers, but here an NTU file has %s, which has %zu; "
            "a line may have been lost or added above it, or a count is wrong",
            count, what, wanted);
    return true;
}

static bool read_count(struct scan *scan, double *count, const char *what)
{
    if (!read_numbers(scan, count, 1, what))
        return false;
    if (!(*count >= 0) || *count != floor(*count))
        die_here("%g cannot be %s", *count, what);
    return true;
}

static int body_of_line(struct scan *scan)
{
    struct ntu_take *take = scan->take;
    char *id = skip_padding(scan->text.line.text);
    int body = 0;

    id[strcspn(id, " \t;\"") < strlen(id) ? strcspn(id, " \t;\"") : strcspn(id, ",")] = '\0';
    for (; body < scan->body_count; body++) {
        if (strcmp(id, take->bodies[body].id) != 0)
            continue;
        if (take->bodies[body].last_frame < take->frame_count)
            break;
        warn_once(
            "two bodies in a frame have the id %.40s, so only their order tells them apart; "
            "a spreadsheet may have rounded the ids",
            id);
    }
    if (body == NTU_MOST_BODIES)
        die_here("the file has more than the limit of %d bodies", NTU_MOST_BODIES);
    if (body == scan->body_count)
        take->bodies[scan->body_count++].id = pool_copy_text(scan->reader->pool, id);
    take->bodies[body].last_frame = take->frame_count;
    return body;
}

static void count_position(struct ntu_body *body, vec3 p)
{
    if (vec3_is_missing(p))
        return;
    body->count++;
    body->sum = vec3_add(body->sum, p);
    body->squares = vec3_add(body->squares, (vec3){p.x * p.x, p.y * p.y, p.z * p.z});
}

static bool read_body(struct scan *scan)
{
    struct ntu_sighting sighting = {.frame = scan->take->frame_count};
    double v[JOINT_FIELDS], joints, *out = sighting.values;
    const double *q = v + QUATERNION;

    if (!read_numbers(scan, v, BODY_FIELDS, "the line of a body"))
        return false;
    sighting.body = body_of_line(scan);
    if (!read_count(scan, &joints, "the count of joints") || text_may_be_cut(&scan->text))
        return false;
    if (joints != NTU_JOINTS)
        die_here("the body has %g joints, but those of a Kinect v2 have %d", joints, NTU_JOINTS);
    for (int i = 0; i < NTU_JOINTS; i++) {
        if (!read_numbers(scan, v, JOINT_FIELDS, "the line of a joint"))
            return false;
        if (v[STATE] < 0 || v[STATE] > TRACKED)
            die_here("the tracking state is %g, but it can only be 0, 1 or 2", v[STATE]);
        vec3 position = tracked_position((vec3){v[0], v[1], v[2]});
        count_position(&scan->take->bodies[sighting.body], position);
        out = store_kinect_pose(out, position, (quat){q[0], q[1], q[2], q[3]});
        *out++ = v[STATE] / TRACKED;
    }
    spool_append(scan->take->sightings, &sighting, sizeof sighting);
    return true;
}

static bool read_bodies(struct scan *scan)
{
    double count;

    if (!read_count(scan, &count, "the count of bodies"))
        return false;
    for (int i = 0; i < count; i++)
        if (!read_body(scan))
            return false;
    return true;
}

void scan_ntu(struct reader *reader, struct ntu_take *take)
{
    struct scan scan = {reader, take, .text = {.source = reader->source, .pool = reader->pool}};
    double declared = 0;

    take->sightings = spool_open(reader->pool);
    if (text_first_row(&scan.text))
        text_push_back(&scan.text);
    if (!read_count(&scan, &declared, "the count of frames"))
        die_here("there is no count of frames, with which an NTU file starts");
    reader_declare_frames(reader, declared);
    for (; text_row(&scan.text); take->frame_count++) {
        text_push_back(&scan.text);
        if (!read_bodies(&scan)) {
            reader_cut(reader, "frame %" PRId64 " is not whole", take->frame_count + 1);
            return;
        }
        take->body_count = scan.body_count;
    }
    if (take->frame_count < reader->declared_frames)
        reader_cut(reader, "there are %" PRId64 " of the %" PRId64 " frames", take->frame_count,
                   reader->declared_frames);
}
