/* The rows that -f and -t choose, with the events that fall among them. */
#ifndef TOOL_EXCERPT_H
#define TOOL_EXCERPT_H

#include "tool/choose.h"

struct excerpt {
    const struct choice *choice;
    struct mocap_header *header;
    int64_t rows_seen, rows_kept;
    double first_time, end_time;
};

struct excerpt begin_excerpt(const struct choice *choice, struct mocap_header *header);

/* Emits the header, or holds it until release_header if only the rows can tell which events stay.
 */
void emit_excerpt_header(const struct excerpt *excerpt);

/* Counts a row, and says whether to emit it. */
bool excerpt_takes(struct excerpt *excerpt, double time);

/* Whether a row after the last chosen one has been seen. */
bool excerpt_is_over(const struct excerpt *excerpt);

void end_excerpt(struct excerpt *excerpt);

#endif
