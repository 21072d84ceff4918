#include "retarget/target.h"

#include "body/skeletons.h"
#include "retarget/postures.h"
#include "retarget/t-pose.h"
#include "tool/require.h"
#include "tool/signals.h"

#include <string.h>
#include <unistd.h>

#define LONGEST_LOOK 120 /* seconds */

struct figure require_figure(const struct pose_samples *samples, const struct role_map *map,
                             char option)
{
    struct figure figure = find_posed_figure(samples->header, map, sampled_rows(samples));
    const char *lacking = lacking_role(&figure);

    if (lacking)
        die_in_file(
            "there is no human figure with a %s here; if there should be, give -%c a map with "
            "lines such as '%s NAME', as mocap-roles prints them",
            lacking, option, lacking);
    if (figure.is_quadruped)
        warn_once(
            "the figure seems to be an animal, whose limbs are treated as a person's; -%c "
            "gives their roles",
            option);
    return figure;
}

bool add_zero_pose(struct pose_samples *samples, const struct figure *figure)
{
    struct mocap_pose *poses = CLIP_NEW(struct mocap_pose, samples->header->entity_count);
    struct pose_samples zero = {samples->header, 1, .poses = poses, .ends_at_rest = true};

    get_zero_poses(samples->header, poses);
    if (!is_rest_pose(find_humanoid(figure, &zero), poses))
        return false;
    memcpy(add_rest_sample(samples), poses, (size_t)samples->header->entity_count * sizeof *poses);
    return true;
}

static bool is_on_skeleton(const struct mocap_header *header, const struct mocap_header *skeleton)
{
    for (int i = 0; i < skeleton->entity_count; i++) {
        const struct mocap_entity *known = &skeleton->entities[i];
        int joint = mocap_find_entity(header, known->name);
        if (joint == MOCAP_NONE || !header->entities[joint].form ||
            (known->parent != MOCAP_NONE &&
             !(vec3_length(vec3_sub(header->entities[joint].offset, known->offset)) < 1e-5)))
            return false;
    }
    return true;
}

void add_known_rest_pose(struct pose_samples *samples)
{
    const struct mocap_header *header = samples->header;
    const struct skeleton *skeleton = NULL;

    for (size_t i = 0; (skeleton = skeleton_number(i)); i++)
        if (mocap_find_entity(header, skeleton->joints[0].name) != MOCAP_NONE &&
            is_on_skeleton(header, skeleton_header(&clip_pool, skeleton)))
            break;
    if (!skeleton)
        return;
    const struct mocap_header *known = skeleton_header(&clip_pool, skeleton);
    struct mocap_pose *poses = CLIP_NEW(struct mocap_pose, known->entity_count),
                      *rest = add_rest_sample(samples);
    pose_skeleton(skeleton, poses);
    get_zero_poses(header, rest);
    for (int i = 0; i < known->entity_count; i++)
        rest[mocap_find_entity(header, known->entities[i].name)] = poses[i];
}

static void sample_file(struct target *target, const char *path, const struct read_options *options,
                        double seconds)
{
    struct reader *reader = reader_open(&run_pool, path, options);
    const struct mocap_header *header = reader_clip(reader);
    struct mocap_pose *poses = CLIP_NEW(struct mocap_pose, header->entity_count);

    require_world_poses(header);
    header = pool_header_copy(&run_pool, header);
    target->start = new_samples(&run_pool, header, MOST_SAMPLES);
    target->whole = new_samples(&run_pool, header, MOST_SAMPLES);
    for (struct mocap_frame *frame; (frame = reader_frame(reader));) {
        if (reader->source->is_regular && has_spanned(&target->whole, frame->time, LONGEST_LOOK))
            break;
        get_joint_poses(header, mocap_values(frame), poses);
        if (!has_spanned(&target->start, frame->time, seconds))
            offer_sample(&target->start, frame->time, poses);
        offer_sample(&target->whole, frame->time, poses);
    }
    let_interrupt_pass(false);
}

/* A file of one row, such as a character's, shows its rest pose in that. */
static void find_rest_pose(struct target *target)
{
    struct pose_samples *samples = &target->whole;

    if (samples->count == 1 &&
        is_rest_pose(find_humanoid(&target->figure, samples), sample_poses(samples, 0)))
        samples->ends_at_rest = true;
    else if (!add_zero_pose(samples, &target->figure) && samples->count == 0)
        die_in_file("there are no rows, and the offsets alone do not make a standing figure");
}

struct target read_target(const char *name, const struct read_options *options,
                          const struct role_map *map, double seconds)
{
    const struct skeleton *skeleton = find_skeleton(name);
    struct target target = {0};

    if (skeleton) {
        target.whole = new_samples(&run_pool, skeleton_header(&run_pool, skeleton), MOST_SAMPLES);
        pose_skeleton(skeleton, add_rest_sample(&target.whole));
        target.turns_at_bone_end = skeleton->turns_at_bone_end;
    } else if (!strpbrk(name, "./-") && access(name, F_OK) != 0) {
        die("%s is no file, and no built-in skeleton: " SKELETON_NAMES, name);
    } else {
        sample_file(&target, name, options, seconds);
    }
    target.figure = require_figure(&target.whole, map, 'M');
    if (!skeleton)
        find_rest_pose(&target);
    if (!(find_humanoid(&target.figure, &target.whole)->leg_length > 0))
        die_in_file("the figure is never seen, so its bones have no lengths");
    pool_empty(&clip_pool);
    return target;
}

/* A take that has the source's motion shows best how the two rigs correspond. */
const struct humanoid *target_humanoid(const struct target *target, const struct humanoid *source,
                                       const struct pose_samples *source_samples)
{
    const struct pose_samples *samples = &target->whole;
    struct humanoid *body = find_humanoid(&target->figure, samples);

    if (!source_samples->ends_at_rest && target->start.count > 0 &&
        is_same_motion(body, &target->start, source, source_samples))
        body = find_humanoid(&target->figure, samples = &target->start);
    find_t_pose(body, samples);
    body->turns_at_bone_end |= target->turns_at_bone_end;
    return body;
}
