#include "tool/excerpt.h"

#include "tool/emit.h"
#include "tool/message.h"

#include <inttypes.h>

struct excerpt begin_excerpt(const struct choice *choice, struct mocap_header *header)
{
    mocap_keep_events(header, choice->start, choice->end);
    return (struct excerpt){choice, header, .first_time = INFINITY, .end_time = INFINITY};
}

void emit_excerpt_header(const struct excerpt *excerpt)
{
    if (excerpt->header->event_count > 0 && chooses_rows(excerpt->choice))
        hold_header(excerpt->header);
    else
        emit_header(excerpt->header);
}

bool excerpt_takes(struct excerpt *excerpt, double time)
{
    const struct choice *choice = excerpt->choice;
    int64_t row = ++excerpt->rows_seen;

    if (row - 1 == choice->last_row)
        excerpt->end_time = time;
    if (row < choice->first_row || row > choice->last_row || time < choice->start ||
        time >= choice->end)
        return false;
    if (excerpt->rows_kept++ == 0)
        excerpt->first_time = row == 1 ? -INFINITY : time;
    return true;
}

bool excerpt_is_over(const struct excerpt *excerpt)
{
    return excerpt->rows_seen > excerpt->choice->last_row;
}

void end_excerpt(struct excerpt *excerpt)
{
    if (excerpt->rows_kept == 0 && excerpt->rows_seen > 0)
        warn_in_file("none of the %" PRId64 " rows is in the chosen range", excerpt->rows_seen);
    if (chooses_rows(excerpt->choice))
        mocap_keep_events(excerpt->header, excerpt->first_time - SAME_TIME,
                          excerpt->end_time - SAME_TIME);
}
