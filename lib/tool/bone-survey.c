#include "tool/bone-survey.h"

#include "tool/memory.h"

#include <stdlib.h>

static void sample_length(struct bone_survey *survey, double length, size_t capacity)
{
    if (survey->length_count == capacity) {
        survey->length_count /= 2;
        survey->halvings++;
        for (size_t i = 0; i < survey->length_count; i++)
            survey->lengths[i] = survey->lengths[2 * i];
    }
    survey->lengths[survey->length_count++] = length;
}

void survey_bone(struct bone_survey *survey, struct mocap_pose parent, vec3 position,
                 size_t capacity)
{
    vec3 bone = vec3_sub(position, parent.position);
    double length = vec3_length(bone);

    if (isnan(length))
        return;
    if (survey->count == 0) {
        survey->first = bone;
        survey->shortest = length;
        survey->lengths = CLIP_NEW(double, capacity);
    }
    survey->shortest = fmin(survey->shortest, length);
    survey->longest = fmax(survey->longest, length);
    if (length > 0 && !quat_is_missing(parent.rotation)) {
        vec3 direction = quat_rotate(quat_inverse(parent.rotation), vec3_scale(bone, 1 / length));
        survey->direction_sum = vec3_add(survey->direction_sum, direction);
        survey->direction_count++;
    }
    if (survey->count++ % (INT64_C(1) << survey->halvings) == 0)
        sample_length(survey, length, capacity);
}

static int compare_lengths(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double typical_length(struct bone_survey *survey)
{
    qsort(survey->lengths, survey->length_count, sizeof *survey->lengths, compare_lengths);
    return survey->lengths[survey->length_count / 2];
}
