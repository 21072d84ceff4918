/* From a V-file's channels to the stream's columns, with all poses in the world. */
#ifndef FORMAT_V_COLUMNS_H
#define FORMAT_V_COLUMNS_H

#include "format/vicon/v-channels.h"
#include "format/vicon/v-skeleton.h"

struct v_columns;

/* Adds the columns to the header. */
struct v_columns *v_plan_columns(struct reader *reader, struct v_channels channels,
                                 struct v_skeleton skeleton);

/* `channels` has the values of all groups, and is changed. */
void v_fill_columns(struct v_columns *columns, double *channels, double *values);

#endif
