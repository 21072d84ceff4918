#include "draw/camera.h"

#include "mocapio/number.h"
#include "tool/options.h"

#include <strings.h>

/* As shares of a figure's size: feet sink a little into a real floor, and a leap stays near it. */
#define DEEPEST_FEET 0.15
#define HIGHEST_LEAP 1.0

struct view view_argument(void)
{
    static const struct {
        const char *name;
        double turn, tilt;
    } views[] = {{"front", 0, 0},   {"back", 180, 0}, {"left", 90, 0},
                 {"right", -90, 0}, {"side", -90, 0}, {"top", 0, 90}};
    double turn = 0, tilt = 15;

    for (size_t i = 0; i < COUNT_OF(views); i++)
        if (strcasecmp(text_argument(), views[i].name) == 0)
            return (struct view){views[i].turn * DEGREE, views[i].tilt * DEGREE};
    const char *end = mocap_parse_number(text_argument(), &turn);
    if (end && *end == ',')
        end = mocap_parse_number(end + 1, &tilt);
    if (!end || *end || fabs(turn) > 360 || fabs(tilt) > 90)
        bad_argument("front, back, left, right, top, or degrees round (to 360) and up (to 90)");
    return (struct view){turn * DEGREE, tilt * DEGREE};
}

struct camera camera_for(struct view view, double heading)
{
    double turn = view.turn + (isnan(heading) ? 0 : round(heading / (PI / 2)) * (PI / 2));
    vec3 right = {cos(turn), 0, -sin(turn)};
    vec3 eyeward = {sin(turn) * cos(view.tilt), sin(view.tilt), cos(turn) * cos(view.tilt)};

    return (struct camera){mat3_transpose((mat3){right, vec3_cross(right, eyeward), eyeward}),
                           .scale = 1};
}

double floor_under(double lowest, double size)
{
    return lowest < -DEEPEST_FEET * size || lowest > HIGHEST_LEAP * size ? lowest : 0;
}

double round_step(double least)
{
    double power = pow(10, floor(log10(least))), share = least / power;

    return power * (share <= 1 ? 1 : share <= 2 ? 2 : share <= 5 ? 5 : 10);
}
