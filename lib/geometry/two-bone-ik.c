#include "geometry/two-bone-ik.h"

#include "geometry/rotation-fit.h"

struct two_bone_turns solve_two_bones(vec3 upper, vec3 lower, vec3 hinge, vec3 goal)
{
    /* The law of cosines, for the part of the lower bone that lies in the hinge's plane. */
    double along = vec3_dot(upper, lower), across = vec3_dot(vec3_cross(upper, lower), hinge);
    double cosine = (vec3_dot(goal, goal) - vec3_dot(upper, upper) - vec3_dot(lower, lower)) /
                    (2 * hypot(along, across));
    double change = acos(fmax(-1, fmin(1, cosine))) - atan2(across, along);
    quat bend = quat_from_angle_axis(vec3_scale(hinge, change));
    quat swing = swing_between(vec3_add(upper, quat_rotate(bend, lower)), goal);

    return (struct two_bone_turns){swing, quat_mul(swing, bend)};
}
