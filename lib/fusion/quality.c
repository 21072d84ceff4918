#include "fusion/quality.h"

#include <string.h>

#define SKATING_HEIGHT 0.05
#define SKATING_SPEED 0.5

void restart_derivatives(struct derivatives *point)
{
    for (int order = 0; order < DERIVATIVES; order++) {
        point->of_order[order] = VEC3_MISSING;
        point->times[order] = NAN;
    }
}

void advance_derivatives(struct derivatives *point, double time, vec3 position)
{
    struct derivatives old = *point;

    point->of_order[0] = position;
    point->times[0] = time;
    for (int order = 1; order < DERIVATIVES; order++) {
        point->times[order] = old.times[order - 1];
        point->of_order[order] =
            vec3_scale(vec3_sub(point->of_order[order - 1], old.of_order[order - 1]),
                       order / (time - point->times[order]));
    }
}

static void push_step(struct skating *skating, const struct toe_step toes[2], struct mean *ratio)
{
    const struct toe_step *middle = skating->steps[SKATING_SPAN / 2];
    bool skates = false;

    memmove(skating->steps[1], skating->steps[0], sizeof skating->steps - sizeof skating->steps[0]);
    memcpy(skating->steps[0], toes, sizeof skating->steps[0]);
    for (int side = 0; side < 2; side++) {
        double sum = 0;
        for (int i = 0; i < SKATING_SPAN; i++)
            sum += skating->steps[i][side].speed;
        skates |= middle[side].is_low && middle[side].speed > SKATING_SPEED &&
                  sum / SKATING_SPAN > SKATING_SPEED;
    }
    if (middle[0].is_known || middle[1].is_known)
        add_to_mean(ratio, skates);
}

void note_toes(struct skating *skating, const struct derivatives toes[2], struct mean *ratio)
{
    struct toe_step steps[2] = {0};

    for (int side = 0; side < 2; side++) {
        const struct derivatives *toe = &toes[side];
        vec3 velocity = toe->of_order[VELOCITY];
        double height = toe->of_order[0].y,
               before = height - velocity.y * (toe->times[0] - toe->times[1]);
        if (!vec3_is_missing(velocity))
            steps[side] = (struct toe_step){hypot(velocity.x, velocity.z), true,
                                            fmax(height, before) < SKATING_HEIGHT};
    }
    push_step(skating, steps, ratio);
}

void end_skating(struct skating *skating, struct mean *ratio)
{
    for (int i = 0; i < SKATING_SPAN / 2; i++)
        push_step(skating, (const struct toe_step[2]){0}, ratio);
}
