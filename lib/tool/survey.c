#include "tool/survey.h"

#include "tool/memory.h"

#include <stdlib.h>

struct survey *begin_survey(const struct mocap_header *header)
{
    struct survey *survey = CLIP_NEW(struct survey, 1);

    survey->header = header;
    survey->poses = CLIP_NEW(struct mocap_pose, header->entity_count);
    survey->stride = 1;
    return survey;
}

static double height_of(const struct survey *survey, const double *values)
{
    const struct mocap_header *header = survey->header;
    double low = NAN, high = NAN;

    mocap_get_world_poses(header, values, survey->poses);
    for (int i = 0; i < header->entity_count; i++) {
        struct mocap_pose pose = survey->poses[i];
        double tip = pose.position.y + quat_rotate(pose.rotation, header->entities[i].tip).y;
        low = fmin(low, fmin(pose.position.y, tip));
        high = fmax(high, fmax(pose.position.y, tip));
    }
    return high - low;
}

static void sample_height(struct survey *survey, const double *values)
{
    double height = height_of(survey, values);

    if (isnan(height))
        return;
    if (survey->height_count == SURVEY_SAMPLES) {
        survey->height_count /= 2;
        survey->stride *= 2;
        for (size_t i = 0; i < survey->height_count; i++)
            survey->heights[i] = survey->heights[2 * i];
    }
    survey->heights[survey->height_count++] = height;
}

void survey_frame(struct survey *survey, struct mocap_frame *frame)
{
    const double *values = mocap_values(frame);
    int missing = 0;

    if (survey->frames == 0)
        survey->first_time = frame->time;
    survey->last_time = frame->time;
    for (int i = 0; i < frame->column_count; i++)
        missing += isnan(values[i]) != 0;
    survey->missing_values += missing;
    if (survey->frames++ % survey->stride == 0)
        sample_height(survey, values);
}

double survey_duration(const struct survey *survey)
{
    struct mocap_rate rate = survey->header->rate;
    double span = mocap_snap_time(rate, survey->last_time - survey->first_time);

    return span + (rate.frames > 0 && survey->frames > 0 ? mocap_grid_time(rate, 1) : 0);
}

static int compare_numbers(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double survey_height(struct survey *survey)
{
    qsort(survey->heights, survey->height_count, sizeof *survey->heights, compare_numbers);
    return survey->height_count > 0 ? survey->heights[survey->height_count / 2] : NAN;
}
