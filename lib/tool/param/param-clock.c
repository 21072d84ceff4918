#include "tool/param/param-clock.h"

#include "mocapio/number.h"
#include "tool/param/param-plates.h"

bool has_timed_params(const struct mocap_header *header)
{
    const struct params *params = standard_params_of(header);
    struct frame_range zero = plate_zero(params);

    return (plate_count(params) > 0 && zero.first <= zero.last) ||
           params_find(params, "Timecode:Recs:FieldNumber") ||
           params_number(params, "TIMECODE:USED", 0) > 0 ||
           params_find(params, "POINT:MOVIE_DELAY");
}

struct param_clock params_clock(const struct mocap_header *header)
{
    const char *text = mocap_meta(header, CLOCK_KEY);
    struct param_clock clock;

    if (text && (text = mocap_parse_number(text, &clock.shift)) && *text == ' ' &&
        mocap_parse_number(text + 1, &clock.stretch) && clock.stretch > 0)
        return clock;
    return (struct param_clock){0, 1};
}

void move_params_clock(struct mocap_header *header, struct param_clock move)
{
    struct param_clock clock = params_clock(header);

    if ((move.shift != 0 || move.stretch != 1) && has_timed_params(header))
        mocap_set_meta(header, CLOCK_KEY,
                       pool_format(&clip_pool, "%.15g %.15g",
                                   clock.shift * move.stretch + move.shift,
                                   clock.stretch * move.stretch));
}
