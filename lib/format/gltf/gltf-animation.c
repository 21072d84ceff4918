/* A clip's frames, turned into one array for each property of each node. */
#include "format/gltf/gltf-write.h"
#include "tool/message.h"

enum { BLOCK_BYTES = 1 << 20, LARGEST_KEY = 16 };

enum property { TIME, TRANSLATION, ROTATION, SCALE };

static const struct {
    const char *path, *interpolation;
    enum glb_element element;
} properties[] = {[TIME] = {NULL, NULL, GLB_TIME},
                  [TRANSLATION] = {"translation", "LINEAR", GLB_VECTOR},
                  [ROTATION] = {"rotation", "LINEAR", GLB_QUATERNION},
                  [SCALE] = {"scale", "STEP", GLB_VECTOR}};

/* What does not vary still gets one key, so that no pose is left over from another clip. */
struct track {
    enum property property;
    int joint;
    bool varies;
    struct glb_array array; /* its offset moves on as keys are stored */
    uint8_t *block, *end;   /* the keys that are yet to be stored */
    quat last_rotation;
};

/* The first two tracks are the times of all frames, and of the first alone. */
enum { ALL_TIMES, FIRST_TIME, FIRST_CHANNEL };

struct animation {
    struct gltf *gltf;
    struct rig *rig;
    struct track *tracks;
    int track_count;
    int64_t frames_in_block;
};

static void add_track(struct animation *animation, enum property property, int joint, bool varies)
{
    const struct rig *rig = animation->rig;
    struct glb_range span = {.high = {varies ? (float)(rig->last_time - rig->first_time) : 0}};
    enum glb_element element = properties[property].element;
    uint8_t *block = pool_alloc(&clip_pool, varies ? (size_t)animation->frames_in_block : 1,
                                glb_element_size(element));

    animation->tracks[animation->track_count++] = (struct track){
        property,
        joint,
        varies,
        glb_add_array(animation->gltf->glb, element, varies ? (uint64_t)rig->frame_count : 1,
                      property == TIME ? &span : NULL),
        block,
        block,
        QUAT_IDENTITY};
}

static void add_tracks_of(struct animation *animation, int number)
{
    const struct rig_joint *joint = &animation->rig->joints[number];

    add_track(animation, TRANSLATION, number, joint->moves);
    add_track(animation, ROTATION, number, joint->has_rotation || joint->is_aimed);
    if (stands_alone(joint))
        add_track(animation, SCALE, number, joint->has_gap);
    else if (joint->has_gap || is_never_seen(joint))
        warn_once(
            "'%s' has gaps, in which such joints keep their last pose; mocap-fill can close them",
            joint->entity->name);
}

static void add_key(const struct animation *animation, struct track *track, float time)
{
    const struct rig_joint *joint = &animation->rig->joints[track->joint];
    struct mocap_pose pose = rig_change_pose(&animation->gltf->change, joint, joint->local);

    if (track->property == TIME) {
        track->end = set_le_float(track->end, time);
    } else if (track->property == TRANSLATION) {
        track->end = set_le_vector(track->end, pose.position);
    } else if (track->property == ROTATION) {
        quat q = track->last_rotation = quat_near(pose.rotation, track->last_rotation);
        track->end = set_le_float(set_le_vector(track->end, (vec3){q.x, q.y, q.z}), (float)q.w);
    } else {
        track->end = set_le_vector(track->end, joint->is_lost ? VEC3_ZERO : (vec3){1, 1, 1});
    }
}

static void store_block(struct glb *glb, struct track *track)
{
    size_t size = (size_t)(track->end - track->block);

    glb_store(glb, track->array.offset, track->block, size);
    track->array.offset += size;
    track->end = track->block;
}

static void store_keys(const struct animation *animation)
{
    struct rig *rig = animation->rig;
    float previous = -1;

    for (int64_t frame = 0; frame < rig->frame_count; frame++) {
        double exact = rig_pose(rig, frame) - rig->first_time;
        float time = (float)exact;
        if (time <= previous)
            die_in_file(
                "%g s into the clip, two rows are closer than the limit of glTF's 7 digits; "
                "cut it with mocap-window, or lower the rate with mocap-resample",
                exact);
        previous = time;
        bool is_full = (frame + 1) % animation->frames_in_block == 0;
        for (int i = 0; i < animation->track_count; i++) {
            struct track *track = &animation->tracks[i];
            if (track->varies || frame == 0)
                add_key(animation, track, time);
            if (is_full || frame + 1 == rig->frame_count)
                store_block(animation->gltf->glb, track);
        }
    }
}

static void describe(const struct animation *animation, int first_node, const char *name)
{
    struct glb *glb = animation->gltf->glb;
    const struct track *tracks = animation->tracks;

    glb_start_item(glb, GLB_ANIMATIONS);
    glb_format(glb, GLB_ANIMATIONS, "{\"name\":");
    glb_string(glb, GLB_ANIMATIONS, name);
    for (int i = FIRST_CHANNEL; i < animation->track_count; i++)
        glb_format(glb, GLB_ANIMATIONS, "%s{\"input\":%d,\"output\":%d,\"interpolation\":\"%s\"}",
                   i == FIRST_CHANNEL ? ",\"samplers\":[" : ",",
                   tracks[tracks[i].varies ? ALL_TIMES : FIRST_TIME].array.accessor,
                   tracks[i].array.accessor, properties[tracks[i].property].interpolation);
    for (int i = FIRST_CHANNEL; i < animation->track_count; i++)
        glb_format(glb, GLB_ANIMATIONS,
                   "%s{\"sampler\":%d,\"target\":{\"node\":%d,\"path\":\"%s\"}}",
                   i == FIRST_CHANNEL ? "],\"channels\":[" : ",", i - FIRST_CHANNEL,
                   first_node + tracks[i].joint, properties[tracks[i].property].path);
    glb_format(glb, GLB_ANIMATIONS, "]}");
}

void gltf_add_animation(struct gltf *gltf, struct rig *rig, int first_node, const char *name)
{
    int most_tracks = FIRST_CHANNEL + 3 * rig->joint_count;
    int64_t frames_that_fit = BLOCK_BYTES / LARGEST_KEY / most_tracks + 1;
    struct animation animation = {
        gltf, rig, CLIP_NEW(struct track, most_tracks),
        .frames_in_block = frames_that_fit < rig->frame_count ? frames_that_fit : rig->frame_count};

    if (rig->last_time - rig->first_time > 1e9)
        die_in_file("the clip lasts longer than the limit of 1e9 s");
    add_track(&animation, TIME, 0, true);
    add_track(&animation, TIME, 0, false);
    for (int i = 0; i < rig->joint_count; i++)
        add_tracks_of(&animation, i);
    store_keys(&animation);
    describe(&animation, first_node, name);
}
