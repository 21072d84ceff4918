/* The first seconds of a foreign file, which show whether its unit and up axis are the right ones.
 */
#ifndef FORMAT_FIRST_LOOK_H
#define FORMAT_FIRST_LOOK_H

#include "body/pose-samples.h"
#include "tool/world.h"

#define FIRST_LOOK 2.0 /* seconds */

struct first_look {
    struct pose_samples samples;
    struct mocap_pose *poses;
    double next_time, end_time;
};

struct first_look begin_first_look(struct pool *pool, const struct mocap_header *header);

/* Says whether that was the last row that it needs. */
bool look_at_row(struct first_look *look, double time, const double *values);

/*
 * The convention that suits the figure, where the rows were read by `used`. What is not in doubt
 * stays. The unit is NaN if no usual one will do.
 */
struct doubts {
    bool of_unit, of_axis;
};
struct verdict {
    struct convention convention;
    double height; /* as read */
};
struct verdict judge_first_look(struct first_look *look, struct convention used,
                                struct doubts doubts);

/* One warning that names the options, if the verdict is not `used`. */
void warn_of_convention(struct verdict verdict, struct convention used);

#endif
