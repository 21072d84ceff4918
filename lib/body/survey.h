/* What a pass over a clip's frames shows: their count, span, gaps and the figure's height. */
#ifndef BODY_SURVEY_H
#define BODY_SURVEY_H

#include "geometry/pose.h"
#include "mocapio/frame.h"
#include "signal/subsample.h"

struct survey {
    const struct mocap_header *header;
    int64_t frames, missing_values;
    double first_time, last_time;
    struct mocap_pose *poses;
    const bool *is_holder;
    struct subsample heights;
};

/* It lasts for the clip. */
struct survey *begin_survey(const struct mocap_header *header);
void survey_frame(struct survey *survey, struct mocap_frame *frame);

/* From the first row to the last, and with a rate one period more. */
double survey_duration(const struct survey *survey);

/* The median, over frames, from the lowest point to the highest, End Sites included; or NaN. */
double survey_height(struct survey *survey);

#endif
