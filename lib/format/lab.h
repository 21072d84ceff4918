/* What the two lab formats, C3D and TRC, share: rates, units and marks for gaps. */
#ifndef FORMAT_LAB_H
#define FORMAT_LAB_H

#include "format/format.h"
#include "tool/param/param-world.h"

/* The rate that a float or a few decimals stand for: 30000/1001 for 29.97003. */
struct mocap_rate rate_of_hertz(double hertz);

/* The inverse of lab_unit_named. Without a usual name: NULL, or the number with a warning. */
const char *usual_unit_name(double unit);
const char *lab_unit_name(struct pool *pool, double unit);

/* Sets the reader's unit from the file's word for it, which stands in `where`. */
void take_lab_unit(struct reader *reader, const char *name, const char *where);

/* Some programs write a gap as (0, 0, 0), which may also be a true position. */
struct origin_rule {
    bool is_gap; /* -O zero-gaps */
    bool has_warned;
};

struct origin_rule origin_rule_of(const struct reader *reader);

/* The slow part of put_marker, for a position whose coordinates are all equal. */
bool is_gap_mark(const struct reader *reader, struct origin_rule *rule, int column, double value);

/* Stores a position in the frame from `column` on, or nan if any part of it marks a gap. */
static inline void put_marker(struct reader *reader, struct origin_rule *rule, int column, vec3 at)
{
    double *out = reader->values + column;

    if (!isfinite(at.x + at.y + at.z) ||
        (at.x == at.y && at.x == at.z && is_gap_mark(reader, rule, column, at.x)))
        at = VEC3_MISSING;
    out[0] = at.x;
    out[1] = at.y;
    out[2] = at.z;
}

#endif
