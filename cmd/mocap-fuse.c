/* One skeleton from several devices' takes of the same motion. */
#include "fusion/matching.h"
#include "fusion/vote.h"
#include "signal/track-set.h"
#include "tool/tool.h"

#include <string.h>

static const struct program program = {
    .name = "mocap-fuse",
    .options = "d:g:m:",
    .usage =
        "[-d metres] [-g seconds] [-m map] file ...\n"
        "Make one skeleton from registered takes, with the first one's joints and clock.\n"
        "  -d METRES   devices agree up to this distance, and are outvoted from twice it (0.06)\n"
        "  -g SECONDS  the longest gap to interpolate (1.5 periods, or 0.25 without a "
        "rate)\n" MATCH_USAGE};

#define LEAST_WEIGHT 1e-6 /* a guess is better than nothing */

static struct name_map map;
static double tolerance = 0.06, stated_gap = NAN;
static struct track_set set;

struct device {
    const struct mocap_header *header;
    struct match
        *matches; /* for each entity of the first; its own is MOCAP_NONE if there is none */
    const double *values;
    struct mocap_pose *poses;
    int64_t votes, losses;
};

static struct clip {
    struct mocap_header *out;
    struct device *devices;
    struct opinion *opinions;
    struct mocap_pose *fused, *written;
    struct mocap_trail *trails;
    double *values;
} clip;

static struct device device_of(const struct track *track)
{
    const struct mocap_header *first = set.tracks->header;
    struct device device = {track->header, CLIP_NEW(struct match, first->entity_count),
                            .poses = CLIP_NEW(struct mocap_pose, track->header->entity_count)};

    reporting.place = &track->source->place;
    struct matches matches =
        match_joints(first, track->header, &map, &(struct choice)CHOICE_OF_ALL);
    for (int i = 0; i < first->entity_count; i++)
        device.matches[i] = (struct match){{i, track == set.tracks ? i : MOCAP_NONE}, true};
    for (int i = 0; track != set.tracks && i < matches.count; i++)
        device.matches[matches.items[i].entities[0]] = matches.items[i];
    return device;
}

static void begin_clip(void)
{
    const struct mocap_header *first = set.tracks->header;
    int count = first->entity_count;

    clip = (struct clip){header_with_columns(first),           CLIP_NEW(struct device, set.count),
                         CLIP_NEW(struct opinion, set.count),  CLIP_NEW(struct mocap_pose, count),
                         CLIP_NEW(struct mocap_pose, count),   CLIP_NEW(struct mocap_trail, count),
                         CLIP_NEW(double, first->column_count)};
    for (int i = 0; i < set.count; i++)
        clip.devices[i] = device_of(&set.tracks[i]);
    for (int i = 0; i < count; i++) {
        struct mocap_entity *entity = &clip.out->entities[i];
        /* Means of positions do not keep a bone's length. */
        entity->is_free |= set.count > 1 && entity->parent != MOCAP_NONE && entity->has_position;
        clip.fused[i] = (struct mocap_pose){VEC3_MISSING, QUAT_MISSING};
    }
    recompute_kinds(clip.out, MOCAP_ALL_KINDS);
    emit_header(clip.out);
}

static double confidence_of(const struct device *device, int joint, enum mocap_kind kind)
{
    return confidence_in(&device->header->entities[device->matches[joint].entities[1]], kind,
                         device->values);
}

static struct opinion position_from(const struct device *device, int joint)
{
    int own = device->matches[joint].entities[1];

    if (own == MOCAP_NONE)
        return (struct opinion){{VEC3_MISSING, QUAT_MISSING}, 0};
    bool is_seen = !vec3_is_missing(device->poses[own].position);
    return (struct opinion){device->poses[own],
                            is_seen ? fmax(confidence_of(device, joint, MOCAP_POS), LEAST_WEIGHT)
                                    : 0};
}

/* A joint that has slipped, or is the other side's, has no say in the rotation either. */
static double rotation_weight(struct device *device, int joint, const struct opinion *opinion)
{
    bool has_voted = !vec3_is_missing(opinion->pose.position),
         has_lost = has_voted && opinion->weight == 0;

    device->votes += has_voted;
    device->losses += has_lost;
    if (!device->matches[joint].is_namesake || quat_is_missing(opinion->pose.rotation))
        return 0;
    return has_lost ? LEAST_WEIGHT * LEAST_WEIGHT
                    : fmax(confidence_of(device, joint, MOCAP_ROT), LEAST_WEIGHT);
}

/* The highest among the devices that have counted. */
static void put_confidence(int joint, enum mocap_kind kind, int column)
{
    double highest = NAN;

    for (int i = 0; column != MOCAP_NONE && i < set.count; i++)
        if (clip.opinions[i].weight > 0)
            highest = fmax(highest, confidence_of(&clip.devices[i], joint, kind));
    if (!isnan(highest))
        clip.values[column] = highest;
}

static void fuse_joint(int joint)
{
    struct mocap_pose *pose = &clip.fused[joint];
    const int *columns = clip.out->entities[joint].column;

    for (int i = 0; i < set.count; i++)
        clip.opinions[i] = position_from(&clip.devices[i], joint);
    pose->position = vote_on_position(clip.opinions, set.count, pose->position, tolerance);
    put_confidence(joint, MOCAP_POS, columns[MOCAP_C]);
    for (int i = 0; i < set.count; i++)
        clip.opinions[i].weight = rotation_weight(&clip.devices[i], joint, &clip.opinions[i]);
    pose->rotation = vote_on_rotation(clip.opinions, set.count, pose->rotation);
    put_confidence(joint, MOCAP_ROT, columns[MOCAP_RC]);
}

static void emit_row(double time)
{
    const struct mocap_header *out = clip.out;

    for (int i = 0; i < set.count; i++) {
        struct device *device = &clip.devices[i];
        device->values = track_row(&set.tracks[i], time);
        mocap_get_world_poses(device->header, device->values, device->poses);
    }
    memcpy(clip.values, clip.devices->values, (size_t)out->column_count * sizeof *clip.values);
    for (int i = 0; i < out->entity_count; i++)
        fuse_joint(i);
    memcpy(clip.written, clip.fused, (size_t)out->entity_count * sizeof *clip.written);
    if (out->is_local)
        mocap_poses_to_local(out, clip.written);
    mocap_put_poses(out, clip.written, clip.trails, clip.values);
    emit_values(time, clip.values);
}

static void warn_of_strangers(void)
{
    for (int i = 0; i < set.count; i++) {
        const struct device *device = &clip.devices[i];
        if (!overlaps_first(&set, &set.tracks[i]))
            warn_in_file("its times do not overlap the first input's; put mocap-register first");
        else if (2 * device->losses > device->votes)
            warn_in_file(
                "it is outvoted for %.0f%% of its joints; put mocap-register first, or raise -d",
                100 * (double)device->losses / (double)device->votes);
    }
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 'd')
            tolerance = positive_argument();
        else if (option == 'g')
            stated_gap = number_argument(0, INFINITY);
        else
            read_name_map(&map, text_argument());
    }
    set = open_track_set();
    set.fills_gaps = true;
    while (find_next_clips(&set)) {
        begin_clip();
        begin_tracks(&set, stated_gap);
        while (next_shared_time(&set))
            emit_row(set.time);
        warn_of_strangers();
    }
    return finish_output();
}
