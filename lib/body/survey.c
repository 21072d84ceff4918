#include "body/survey.h"

#include "body/stance.h"
#include "tool/memory.h"

struct survey *begin_survey(const struct mocap_header *header)
{
    struct survey *survey = CLIP_NEW(struct survey, 1);

    survey->header = header;
    survey->poses = CLIP_NEW(struct mocap_pose, header->entity_count);
    survey->is_holder = find_holders(header);
    survey->heights.capacity = 512;
    return survey;
}

static double height_of(const struct survey *survey, const double *values)
{
    const struct mocap_header *header = survey->header;
    double low = NAN, high = NAN;

    mocap_get_world_poses(header, values, survey->poses);
    for (int i = 0; i < header->entity_count; i++) {
        struct mocap_pose pose = survey->poses[i];
        if (survey->is_holder[i])
            continue;
        double tip = pose.position.y + quat_rotate(pose.rotation, header->entities[i].tip).y;
        low = fmin(low, fmin(pose.position.y, tip));
        high = fmax(high, fmax(pose.position.y, tip));
    }
    return high - low;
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
    survey->frames++;
    double height = subsample_wants(&survey->heights) ? height_of(survey, values) : NAN;
    if (!isnan(height))
        subsample_keep(&survey->heights, height);
}

double survey_duration(const struct survey *survey)
{
    struct mocap_rate rate = survey->header->rate;
    double span = mocap_snap_time(rate, survey->last_time - survey->first_time);

    return span + (rate.frames > 0 && survey->frames > 0 ? mocap_grid_time(rate, 1) : 0);
}

double survey_height(struct survey *survey)
{
    return subsample_median(&survey->heights);
}
