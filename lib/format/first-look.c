#include "format/first-look.h"

#include "body/stature.h"
#include "format/lab.h"

#include <ctype.h>

enum { ROWS_A_SECOND = 8 };

struct first_look begin_first_look(struct pool *pool, const struct mocap_header *header)
{
    return (struct first_look){new_samples(pool, header, 2 * ROWS_A_SECOND),
                               POOL_NEW(pool, struct mocap_pose, header->entity_count), -INFINITY,
                               INFINITY};
}

bool look_at_row(struct first_look *look, double time, const double *values)
{
    if (time >= look->next_time) {
        get_joint_poses(look->samples.header, values, look->poses);
        offer_sample(&look->samples, time, look->poses);
        look->next_time = time + 1.0 / ROWS_A_SECOND;
    }
    /* Nobody may be in view yet. */
    if (isinf(look->end_time) &&
        (look->samples.count > 0 || look->samples.header->column_count == 0))
        look->end_time = time + FIRST_LOOK;
    return time >= look->end_time;
}

static enum up_axis axis_in_file(enum up_axis seen, struct convention used)
{
    vec3 up = change_to_file((struct convention){1, seen}).matrix.y;
    return nearest_axis(mat3_apply(change_to_file(used).matrix, up));
}

struct verdict judge_first_look(struct first_look *look, struct convention used,
                                struct doubts doubts)
{
    if (look->samples.count == 0)
        get_zero_poses(look->samples.header, add_rest_sample(&look->samples));
    struct stature stature = measure_stature(&look->samples, used.up == UP_Y);
    struct verdict verdict = {used, stature.height};

    if (doubts.of_axis && stature.up != UP_Y)
        verdict.convention.up = axis_in_file(stature.up, used);
    if (doubts.of_unit && stature.height > 0 && !is_human_height(stature.height)) {
        double unit = unit_for_height(stature.height / used.unit);
        verdict.convention.unit = unit > 0 ? unit : NAN;
    }
    return verdict;
}

void warn_of_convention(struct verdict verdict, struct convention used)
{
    const char *faults = "", *options = "";
    double unit = verdict.convention.unit;

    if (unit != used.unit) {
        const char *name = usual_unit_name(unit);
        faults = pool_format(&clip_pool, "measures %.3g m", verdict.height);
        options = name
                      ? pool_format(&clip_pool, " -u %s", name)
                      : pool_format(&clip_pool, " -u %.5g",
                                    isnan(unit) ? used.unit * USUAL_HEIGHT / verdict.height : unit);
    }
    if (verdict.convention.up != used.up) {
        const char *name = axis_name(verdict.convention.up);
        faults = pool_format(&clip_pool, "%s%sis not upright", faults, *faults ? " and " : "");
        options = pool_format(&clip_pool, "%s -a %s%c", options, *name == '-' ? "-" : "",
                              tolower(name[1]));
    }
    if (*faults)
        warn_in_file("the figure %s; if that is wrong, read the file with%s", faults, options);
}
