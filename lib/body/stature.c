#include "body/stature.h"

static enum up_axis nearest_axis(vec3 v)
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
