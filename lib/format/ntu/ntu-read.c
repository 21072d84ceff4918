/* NTU RGB+D .skeleton files: the bodies that a Kinect v2 saw, side by side. */
#include "format/ntu/ntu-scan.h"
#include "mocapio/number.h"
#include "tool/stem.h"

#include <string.h>

enum { NTU_RATE = 30 };

// clang-format off
static const struct {
    const char *name;
    int parent;
} joints[NTU_JOINTS] = {
    {"SpineBase", MOCAP_NONE}, {"SpineMid", 0}, {"Neck", 20}, {"Head", 2},
    {"ShoulderLeft", 20}, {"ElbowLeft", 4}, {"WristLeft", 5}, {"HandLeft", 6},
    {"ShoulderRight", 20}, {"ElbowRight", 8}, {"WristRight", 9}, {"HandRight", 10},
    {"HipLeft", 0}, {"KneeLeft", 12}, {"AnkleLeft", 13}, {"FootLeft", 14},
    {"HipRight", 0}, {"KneeRight", 16}, {"AnkleRight", 17}, {"FootRight", 18},
    {"SpineShoulder", 1},
    {"HandTipLeft", 7}, {"ThumbLeft", 7}, {"HandTipRight", 11}, {"ThumbRight", 11}};
// clang-format on

struct ntu {
    struct ntu_take take;
    int slots[NTU_MOST_BODIES]; /* each body's place in a row, which may be past its end */
    int slot_count;
    uint64_t offset; /* of the next sighting */
};

/* The sum of the deviations of x, y and z, by which the usual loaders choose. */
static double activity(const struct ntu_body *body)
{
    vec3 mean = vec3_scale(body->sum, 1 / body->count);
    vec3 square = vec3_scale(body->squares, 1 / body->count);

    return body->count == 0 ? -1
                            : sqrt(fmax(square.x - mean.x * mean.x, 0)) +
                                  sqrt(fmax(square.y - mean.y * mean.y, 0)) +
                                  sqrt(fmax(square.z - mean.z * mean.z, 0));
}

static int rank_by_activity(const struct ntu_take *take, int body)
{
    double own = activity(&take->bodies[body]);
    int rank = 0;

    for (int i = 0; i < take->body_count; i++)
        rank += i < body ? activity(&take->bodies[i]) >= own : activity(&take->bodies[i]) > own;
    return rank;
}

/* 0 if all are wanted. */
static int wanted_bodies(const struct reader *reader)
{
    const char *text = reader_setting(reader, "bodies");
    double count = 0;

    if (text && !(mocap_parse_cell(text, strlen(text), &count) && count >= 1 &&
                  count <= NTU_MOST_BODIES && count == floor(count)))
        die_usage("-O bodies needs a count from 1 to %d, as in bodies=2", NTU_MOST_BODIES);
    return (int)count;
}

static void add_body(struct reader *reader, const char *prefix)
{
    struct mocap_header *header = reader->header;
    int first = header->entity_count;

    for (int i = 0; i < NTU_JOINTS; i++) {
        int joint = mocap_add_joint(
            header, pool_format(reader->pool, "%s%s", prefix, joints[i].name), MOCAP_NONE);
        header->entities[joint].is_free = true;
        mocap_add_position(header, joint);
        mocap_add_rotation(header, joint, MOCAP_QUAT);
        mocap_add_fields(header, joint, MOCAP_C, 1);
    }
    for (int i = 1; i < NTU_JOINTS; i++)
        header->entities[first + i].parent = first + joints[i].parent;
}

/* From a name such as S001C002P003R002A013. */
static void add_labels(struct reader *reader)
{
    static const char *const keys[] = {"setup", "camera", "performer", "repetition", "action"};
    const char *name = stem_of(reader->pool, reader->source->place.name);
    int numbers[COUNT_OF(keys)];

    for (size_t i = 0; i < COUNT_OF(keys); i++, name += 4) {
        if (*name != "SCPRA"[i] || strspn(name + 1, "0123456789") != 3)
            return;
        numbers[i] = (name[1] - '0') * 100 + (name[2] - '0') * 10 + (name[3] - '0');
    }
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        mocap_set_meta(reader->header, keys[i], pool_format(reader->pool, "%d", numbers[i]));
    mocap_set_meta(reader->header, "label",
                   pool_format(reader->pool, "%d", numbers[COUNT_OF(keys) - 1] - 1));
}

static bool read_header(struct reader *reader)
{
    struct ntu *ntu = reader->state;
    const struct ntu_take *take = &ntu->take;
    int wanted = wanted_bodies(reader);

    scan_ntu(reader, &ntu->take);
    if (take->body_count == 0 && take->frame_count > 0)
        warn_in_file("no frame has a body, so all values are missing");
    for (int i = 0; i < take->body_count; i++)
        ntu->slots[i] = wanted ? rank_by_activity(take, i) : i;
    ntu->slot_count = wanted ? wanted : take->body_count > 1 ? take->body_count : 1;
    for (int i = 1; i <= ntu->slot_count; i++)
        add_body(reader, ntu->slot_count > 1 ? pool_format(reader->pool, "Body%d:", i) : "");
    add_labels(reader);
    reader->header->rate = (struct mocap_rate){NTU_RATE, 1};
    return true;
}

static bool read_frame(struct reader *reader)
{
    struct ntu *ntu = reader->state;
    struct ntu_sighting seen;

    if (reader->frames_read == ntu->take.frame_count)
        return false;
    reader->time = (double)reader->frames_read / NTU_RATE;
    for (int i = 0; i < reader->header->column_count; i++)
        reader->values[i] = NAN;
    for (; ntu->offset < spool_size(ntu->take.sightings); ntu->offset += sizeof seen) {
        spool_read(ntu->take.sightings, ntu->offset, &seen, sizeof seen);
        if (seen.frame > reader->frames_read)
            break;
        ptrdiff_t slot = ntu->slots[seen.body];
        if (slot < ntu->slot_count)
            memcpy(reader->values + slot * NTU_BODY_SIZE, seen.values, sizeof seen.values);
    }
    return true;
}

static bool is_count(const struct probed_line *line)
{
    return line && line->numbers == 1 && line->listed.first == floor(line->listed.first);
}

/* A body's line below two counts. Its id alone would pass for the stamp of a .rec file. */
static enum likeness judge_line(const struct probed_line *line)
{
    return line->numbers == 10 && is_count(line->previous) && is_count(line->previous->previous)
               ? LIKE_BY_KEYWORD
               : UNLIKE;
}

const struct format ntu_format = {.name = "ntu",
                                  .alias = "skeleton",
                                  .judge_line = judge_line,
                                  .suffix_rule = SUFFIX_IS_LAST_RESORT,
                                  .convention = {1, UP_Y},
                                  .is_of_device = true,
                                  .state_size = sizeof(struct ntu),
                                  .settings = "bodies",
                                  .read_header = read_header,
                                  .read_frame = read_frame};
