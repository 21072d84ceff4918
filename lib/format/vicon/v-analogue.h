/* A V-file's analogue channels, and the force plates that are made of them. */
#ifndef FORMAT_V_ANALOGUE_H
#define FORMAT_V_ANALOGUE_H

#include "format/plates.h"
#include "format/vicon/v-static.h"

struct v_sample {
    int record;           /* in Analogue:Recs, or MOCAP_NONE */
    double offset, scale; /* the scale of a binary sample is NaN if it is not known */
};

/* One for each channel of all groups. */
const struct v_sample *v_find_samples(const struct v_file *file);

/* The groups that have the plates' channels, as -g would name them. */
const char *v_groups_of_plates(const struct v_file *file, const struct v_sample *samples);

/* Of the chosen groups. The source stays at the first record. */
struct plates *v_plan_plates(struct reader *reader, const struct v_file *file,
                             const struct v_sample *samples);

void v_scale_samples(const struct v_file *file, const struct v_sample *samples, double *channels);

#endif
