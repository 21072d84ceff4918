/* How far two takes of one motion are apart, and how smooth each is. */
#include "body/roles.h"
#include "format/csv/csv-write.h"
#include "fusion/matching.h"
#include "fusion/quality.h"
#include "geometry/rigid-fit.h"
#include "signal/track-set.h"
#include "tool/tool.h"

static const struct program program = {
    .name = "mocap-compare",
    .options = "g:Jj:m:x:",
    .usage =
        "[-J] [-g seconds] [-m map] [-j names] [-x names] first second\n"
        "Print the errors between two takes at the first one's rows, and each one's jitter and "
        "skating.\n"
        "  -J          a table with a line for each joint\n"
        "  -g SECONDS  the longest gap to interpolate (1.5 periods, or 0.25 without a "
        "rate)\n" MATCH_USAGE
        "  -j NAMES    only these of the first take's joints: globs with commas between them\n"
        "  -x NAMES    not these\n"};

enum {
    MPJPE,
    PA_MPJPE,
    PELVIS_MPJPE,
    VELOCITY_ERROR,
    ACCELERATION_ERROR,
    ROTATION_ERROR,
    JITTER,
    SKATING = JITTER + 2,
    FIGURES = SKATING + 2
};

static const char *const names[FIGURES] = {
    "mpjpe",          "pa-mpjpe",     "pelvis-mpjpe",  "velocity-error", "acceleration-error",
    "rotation-error", "jitter-first", "jitter-second", "skating-first",  "skating-second"};

static struct choice choice = CHOICE_OF_ALL;
static struct name_map map;
static double stated_gap = NAN;
static bool lists_joints;
static struct track_set set;
static struct mean totals[FIGURES];

struct joint {
    struct mean figures[SKATING];
    struct derivatives error, paths[2];
};

static struct clip {
    struct matches matches;
    struct joint *joints;
    struct take {
        struct figure figure;
        struct mocap_pose *poses;
        struct derivatives toes[BOTH_SIDES];
        struct skating skating;
    } takes[2];
    int64_t rows_compared;
} clip;

static void note(int joint, int figure, double value)
{
    add_to_mean(&clip.joints[joint].figures[figure], value);
    add_to_mean(&totals[figure], value);
}

static struct mocap_pose pose_of(int joint, int side)
{
    return clip.takes[side].poses[clip.matches.items[joint].entities[side]];
}

static vec3 place_of(const struct take *take, enum role role)
{
    int entity = take->figure.joints[role];

    return entity == MOCAP_NONE ? VEC3_MISSING : take->poses[entity].position;
}

/* Between the hips, unless both takes have a pelvis. */
static vec3 pelvis_of(const struct take *take)
{
    if (clip.takes[0].figure.joints[ROLE_PELVIS] != MOCAP_NONE &&
        clip.takes[1].figure.joints[ROLE_PELVIS] != MOCAP_NONE)
        return place_of(take, ROLE_PELVIS);
    return vec3_lerp(place_of(take, ROLE_LEFT_HIP), place_of(take, ROLE_RIGHT_HIP), 0.5);
}

/* The rounding of the times would show in the derivatives, as would a gap. */
static void follow(const struct track *track, struct derivatives *point, vec3 position)
{
    if (!track_interpolates(track))
        restart_derivatives(point);
    advance_derivatives(point,
                        mocap_snap_time(track->header->rate, track->next->time - track->first_time),
                        position);
}

/* On the take's own rows, since interpolation would smooth it. */
static void pass_own_row(int side)
{
    struct track *track = &set.tracks[side];
    struct take *take = &clip.takes[side];

    mocap_get_world_poses(track->header, mocap_values(track->next), take->poses);
    for (int i = 0; i < clip.matches.count; i++) {
        struct derivatives *path = &clip.joints[i].paths[side];
        follow(track, path, pose_of(i, side).position);
        note(i, JITTER + side, vec3_length(path->of_order[JERK]));
    }
    for (int foot = LEFT_SIDE; foot < BOTH_SIDES; foot++)
        follow(track, &take->toes[foot], place_of(take, sided_role(ROLE_LEFT_TOE, foot)));
    note_toes(&take->skating, take->toes, &totals[SKATING + side]);
    pass_row(track);
}

static void compare_row(double time)
{
    struct rigid_fit pairs = {0};

    for (int side = 0; side < 2; side++)
        mocap_get_world_poses(set.tracks[side].header, track_row(&set.tracks[side], time),
                              clip.takes[side].poses);
    for (int i = 0; i < clip.matches.count; i++)
        add_point_pair(&pairs, pose_of(i, 1).position, pose_of(i, 0).position, 1);
    struct similarity fit = fitted_similarity(&pairs);
    vec3 pelvis_error = vec3_sub(pelvis_of(&clip.takes[1]), pelvis_of(&clip.takes[0]));
    bool is_compared = pairs.weight > 0;

    for (int i = 0; i < clip.matches.count; i++) {
        struct mocap_pose first = pose_of(i, 0), second = pose_of(i, 1);
        vec3 error = vec3_sub(second.position, first.position);
        struct derivatives *path = &clip.joints[i].error;
        follow(set.tracks, path, error);
        note(i, MPJPE, vec3_length(error));
        if (pairs.weight >= 3)
            note(i, PA_MPJPE,
                 vec3_distance(similarity_apply(&fit, second.position), first.position));
        note(i, PELVIS_MPJPE, vec3_distance(error, pelvis_error));
        note(i, VELOCITY_ERROR, vec3_length(path->of_order[VELOCITY]));
        note(i, ACCELERATION_ERROR, vec3_length(path->of_order[ACCELERATION]));
        if (clip.matches.items[i].is_namesake && !quat_is_missing(first.rotation) &&
            !quat_is_missing(second.rotation)) {
            note(i, ROTATION_ERROR, quat_angle_between(first.rotation, second.rotation));
            is_compared = true;
        }
    }
    clip.rows_compared += is_compared;
}

static void compare_clips(void)
{
    struct track *first = &set.tracks[0], *second = &set.tracks[1];

    clip = (struct clip){.matches = match_joints(first->header, second->header, &map, &choice)};
    clip.joints = CLIP_NEW(struct joint, clip.matches.count);
    for (int side = 0; side < 2; side++) {
        const struct mocap_header *header = set.tracks[side].header;
        clip.takes[side].figure = find_figure(header, NULL);
        clip.takes[side].poses = CLIP_NEW(struct mocap_pose, header->entity_count);
    }
    begin_tracks(&set, stated_gap);
    for (; first->next; pass_own_row(0)) {
        while (second->next && second->next->time < first->next->time - SAME_INSTANT)
            pass_own_row(1);
        compare_row(first->next->time);
    }
    while (second->next)
        pass_own_row(1);
    for (int side = 0; side < 2; side++)
        end_skating(&clip.takes[side].skating, &totals[SKATING + side]);
    if (clip.rows_compared == 0)
        die("no joint is seen in both takes at the same time; put mocap-register first");
}

static void put_figure(struct mean mean)
{
    if (mean.count > 0)
        put_format("\t%.6f", mean_value(mean));
    else
        put_text("\tnan");
}

static void put_joints(bool has_heading)
{
    for (int figure = 0; has_heading && figure < SKATING; figure++)
        put_format("%s\t%s%s", figure == 0 ? "first\tsecond" : "", names[figure],
                   figure == SKATING - 1 ? "\n" : "");
    for (int i = 0; i < clip.matches.count; i++) {
        for (int side = 0; side < 2; side++) {
            put_text(side == 0 ? "" : "\t");
            put_csv_name(
                set.tracks[side].header->entities[clip.matches.items[i].entities[side]].name, '\t');
        }
        for (int figure = 0; figure < SKATING; figure++)
            put_figure(clip.joints[i].figures[figure]);
        put_text("\n");
    }
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 'J')
            lists_joints = true;
        else if (option == 'g')
            stated_gap = number_argument(0, INFINITY);
        else if (option == 'm')
            read_name_map(&map, text_argument());
        else
            choice_option(&choice, option);
    }
    if (command_line.operand_count != 2)
        die_usage("it takes two inputs, of which one may be - for standard input");
    set = open_track_set();
    for (bool is_first = true; find_next_clips(&set); is_first = false) {
        compare_clips();
        if (lists_joints)
            put_joints(is_first);
    }
    for (int figure = 0; !lists_joints && figure < FIGURES; figure++) {
        put_text(names[figure]);
        put_figure(totals[figure]);
        put_text("\n");
    }
    return commit_output();
}
