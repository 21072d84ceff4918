/* The parameters that count frames, for a new C3D or V-file. */
#include "format/carried.h"
#include "mocapio/number.h"
#include "tool/message.h"
#include "tool/param/param-clock.h"
#include "tool/param/param-plates.h"

#define SAME_FRAME 1e-3 /* of a period */

/* The number in the new file of a frame of the old one. It need not be whole. */
static double renumbered(struct param_clock clock, double frame, double old_hertz, double hertz)
{
    return 1 + (clock.shift + clock.stretch * (frame - 1) / old_hertz) * hertz;
}

/* C3D counts frames from the file's first, and a V-file its analog samples from time 0. */
void renumber_baseline(struct params *params, const struct carried *analog, struct frame_span span)
{
    const struct param *start = params_find(analog->params, "TRIAL:ACTUAL_START_FIELD");
    struct frame_range zero = plate_zero(analog->params);
    struct param_clock clock = params_clock(analog->header);
    double old_hertz =
        params_number(analog->params, analog->is_from_v ? "ANALOG:RATE" : "POINT:RATE", NAN);
    double before = analog->is_from_v ? 0 : fmax((double)param_long(start), 1) - 1;

    if (zero.last < zero.first)
        return;
    double first = ceil(renumbered(clock, before + zero.first, old_hertz, span.hertz) - SAME_FRAME);
    double end =
        floor(renumbered(clock, before + zero.last + 1, old_hertz, span.hertz) + SAME_FRAME);
    first = fmax(first - (double)span.first, 0) + 1;
    double last = fmin(end - (double)span.first, (double)span.count);
    bool is_there = old_hertz > 0 && first <= last && last <= INT16_MAX;
    params_set_numbers(params, "FORCE_PLATFORM:ZERO", PARAM_INT16,
                       (double[]){is_there ? first : 0, is_there ? last : 0}, 1, 2);
}

/* False if one falls between two of the new frames. */
static bool renumber_fields(struct param *fields, struct param_clock clock, double old_hertz,
                            double hertz)
{
    for (size_t i = 0; fields && fields->numbers && i < fields->count; i++) {
        double field = renumbered(clock, fields->numbers[i], old_hertz, hertz);
        if (!(fabs(field - round(field)) < SAME_FRAME && fabs(field) < INT32_MAX))
            return false;
        fields->numbers[i] = round(field);
        fields->type = PARAM_INT32;
    }
    return true;
}

void retime_params(struct params *params, const struct carried *first, double hertz)
{
    struct param_clock clock = params_clock(first->header);
    struct param *delays = params_find(params, "POINT:MOVIE_DELAY");
    const char *stated = mocap_meta(first->header, FIELD_RATE_KEY);
    double old_hertz = params_number(first->params, "POINT:RATE", hertz);

    if (stated)
        mocap_parse_number(stated, &old_hertz);
    for (size_t i = 0; delays && delays->type == PARAM_FLOAT && i < delays->count; i++)
        delays->numbers[i] = (float)(clock.shift + clock.stretch * delays->numbers[i]);
    if (clock.shift == 0 && fabs(clock.stretch * hertz / old_hertz - 1) < 1e-6)
        return;
    if (params_number(params, "TIMECODE:USED", 0) > 0 ||
        !renumber_fields(params_find(params, "Timecode:Recs:FieldNumber"), clock, old_hertz,
                         hertz)) {
        warning("the timecodes are left out, as the frames that they name are gone");
        params_remove_group(params, "TIMECODE:");
    }
}
