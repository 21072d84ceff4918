#include "body/stature.h"
#include "geometry/box.h"
#include "signal/subsample.h"

#define HEIGHT_PER_LEG_AND_TRUNK 1.29
#define LEG_SHARE 0.63     /* of those two together */
#define TRUNK_SHARE 0.74   /* of the way from the hips to the head */
#define WIDEST_SPREAD 1.36 /* a factor on the usual height, within which a unit suits */
#define UPRIGHT 0.5        /* the least upward part of a line that is not lying or hanging */
#define ALONG 0.75         /* the same for another axis to be taken instead */

/* In heights. */
#define ON_THE_FLOOR 0.07
#define HIGHEST_COUCH 0.55

enum up_axis nearest_axis(vec3 v)
{
    if (fabs(v.x) > fmax(fabs(v.y), fabs(v.z)))
        return v.x > 0 ? UP_X : UP_MINUS_X;
    if (fabs(v.z) > fabs(v.y))
        return v.z > 0 ? UP_Z : UP_MINUS_Z;
    return v.y < 0 ? UP_MINUS_Y : UP_Y;
}

static vec3 rest_place(const struct mocap_header *header, int joint)
{
    vec3 place = joint == MOCAP_NONE ? VEC3_MISSING : VEC3_ZERO;

    for (; joint != MOCAP_NONE; joint = header->entities[joint].parent)
        if (header->entities[joint].parent != MOCAP_NONE)
            place = vec3_add(place, header->entities[joint].offset);
    return place;
}

enum up_axis rest_up_axis(const struct mocap_header *header)
{
    struct figure figure = find_figure(header, NULL);
    vec3 up = VEC3_ZERO;

    for (int side = 0; side < BOTH_SIDES; side++)
        up = vec3_add(
            up, vec3_sub(rest_place(header, figure.joints[sided_role(ROLE_LEFT_SHOULDER, side)]),
                         rest_place(header, figure.joints[sided_role(ROLE_LEFT_ANKLE, side)])));
    return nearest_axis(up);
}

static vec3 place_of(const struct figure *figure, const struct mocap_pose *poses, enum role role)
{
    return figure->joints[role] == MOCAP_NONE ? VEC3_MISSING : poses[figure->joints[role]].position;
}

/* Between the two sides, or the one that there is. */
static vec3 middle_of(const struct figure *figure, const struct mocap_pose *poses, enum role left)
{
    vec3 a = place_of(figure, poses, left),
         b = place_of(figure, poses, sided_role(left, RIGHT_SIDE));
    return vec3_is_missing(a) ? b : vec3_is_missing(b) ? a : vec3_lerp(a, b, 0.5);
}

static vec3 hips_of(const struct figure *figure, const struct mocap_pose *poses)
{
    vec3 hips = middle_of(figure, poses, ROLE_LEFT_HIP);
    return vec3_is_missing(hips) ? place_of(figure, poses, ROLE_PELVIS) : hips;
}

static double bone_length(const struct figure *figure, const struct mocap_pose *poses,
                          enum role left)
{
    double lengths[BOTH_SIDES];

    for (int side = 0; side < BOTH_SIDES; side++)
        lengths[side] = vec3_length(vec3_sub(place_of(figure, poses, sided_role(left, side)),
                                             place_of(figure, poses, sided_role(left + 1, side))));
    return (fmin(lengths[0], lengths[1]) + fmax(lengths[0], lengths[1])) / 2;
}

static double height_in(const struct figure *figure, const struct mocap_pose *poses)
{
    double thigh = bone_length(figure, poses, ROLE_LEFT_HIP),
           shin = bone_length(figure, poses, ROLE_LEFT_KNEE);
    double leg = fmin(thigh, shin) + fmax(thigh, shin);
    vec3 hips = hips_of(figure, poses);
    double trunk = vec3_length(vec3_sub(middle_of(figure, poses, ROLE_LEFT_SHOULDER), hips));

    if (isnan(leg))
        leg = vec3_length(vec3_sub(middle_of(figure, poses, ROLE_LEFT_ANKLE), hips));
    if (isnan(trunk))
        trunk = TRUNK_SHARE * vec3_length(vec3_sub(place_of(figure, poses, ROLE_HEAD), hips));
    if (leg < trunk / 2 || leg > 4 * trunk)
        return NAN;
    return HEIGHT_PER_LEG_AND_TRUNK * (isnan(trunk) ? leg / LEG_SHARE
                                       : isnan(leg) ? trunk / (1 - LEG_SHARE)
                                                    : leg + trunk);
}

static vec3 line_of(const struct figure *figure, const struct mocap_pose *poses)
{
    vec3 top = middle_of(figure, poses, ROLE_LEFT_SHOULDER),
         feet = middle_of(figure, poses, ROLE_LEFT_ANKLE);
    vec3 hips = hips_of(figure, poses);

    if (vec3_is_missing(top))
        top = place_of(figure, poses, ROLE_HEAD);
    return vec3_normalize(
        vec3_sub(vec3_is_missing(top) ? hips : top, vec3_is_missing(feet) ? hips : feet));
}

static double lowest_along(const struct figure *figure, const struct mocap_pose *poses, vec3 axis)
{
    double lowest = NAN;

    for (enum role role = 0; role < ROLE_COUNT; role++)
        lowest = fmin(lowest, vec3_dot(place_of(figure, poses, role), axis));
    return lowest;
}

/* Someone who lies down or stands on the hands is along another axis too, and the floor tells. */
static bool stands_along(const struct figure *figure, const struct pose_samples *samples,
                         struct stature stature)
{
    vec3 axis = change_to_file((struct convention){1, stature.up}).matrix.y;
    double feet = NAN, lowest = NAN, near = ON_THE_FLOOR * stature.height;
    struct box hips = EMPTY_BOX;

    for (int i = 0; i < samples->count; i++) {
        const struct mocap_pose *poses = sample_poses(samples, i);
        feet = fmin(feet, lowest_along(figure, poses, axis));
        lowest = fmin(lowest, lowest_along(figure, poses, (vec3){0, 1, 0}));
        hips = box_with(hips, hips_of(figure, poses));
    }
    if (stature.up == UP_MINUS_Y)
        return fabs(lowest) > 2 * near;
    if (hips.low.y < near / 8 || hips.high.y > HIGHEST_COUCH * stature.height ||
        box_size(hips).y > 3 * near)
        return true;
    bool is_on_floor = hips.low.y > near / 3 && hips.high.y < 1.5 * near;
    return stature.up == UP_Z && fabs(feet) < near && !is_on_floor;
}

bool has_stature(const struct figure *figure)
{
    return figure->is_found ||
           (!figure->is_quadruped && figure->joints[ROLE_PELVIS] != MOCAP_NONE &&
            figure->joints[ROLE_HEAD] != MOCAP_NONE &&
            first_role(figure, ROLES(ROLE_LEFT_ANKLE, ROLE_RIGHT_ANKLE)) != MOCAP_NONE);
}

struct stature measure_stature(const struct pose_samples *samples, bool has_own_axes)
{
    struct figure figure = find_posed_figure(samples->header, NULL, sampled_rows(samples));
    double values[MOST_SAMPLES + 1];
    struct subsample heights = {.values = values};
    vec3 sum = VEC3_ZERO;
    int lines = 0, upright_lines = 0;

    for (int i = 0; has_stature(&figure) && i < samples->count; i++) {
        vec3 line = line_of(&figure, sample_poses(samples, i));
        if ((values[heights.count] = height_in(&figure, sample_poses(samples, i))) > 0)
            heights.count++;
        if (vec3_is_missing(line))
            continue;
        sum = vec3_add(sum, line);
        lines++;
        upright_lines += line.y > UPRIGHT;
    }
    struct stature stature = {subsample_median(&heights), nearest_axis(sum)};
    /* The first row may be a T-pose that was added in other axes. */
    if (samples->ends_at_rest || upright_lines > (lines > 4) + lines / 4 || !(stature.height > 0) ||
        !(mat3_apply(change_from_file((struct convention){1, stature.up}).matrix, sum).y >
          ALONG * lines) ||
        !((has_own_axes && rest_up_axis(samples->header) == stature.up) ||
          stands_along(&figure, samples, stature)))
        stature.up = UP_Y;
    return stature;
}

bool is_human_height(double metres)
{
    return metres > 0.9 && metres < 2.6;
}

double unit_for_height(double height)
{
    static const double units[] = {1, 0.1, 0.01, 0.001, 0.0254, 0.056444, 0.3048};
    double best = 0;

    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (fabs(log(height * units[i] / USUAL_HEIGHT)) < log(WIDEST_SPREAD) &&
            (best == 0 ||
             fabs(log(height * units[i] / USUAL_HEIGHT)) < fabs(log(height * best / USUAL_HEIGHT))))
            best = units[i];
    return best;
}
