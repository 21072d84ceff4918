/* Other programs' columns for the time: frame numbers, and stamps in any unit. */
#ifndef FORMAT_CSV_TIMES_H
#define FORMAT_CSV_TIMES_H

#include "format/csv/csv-cells.h"
#include "format/timeline.h"

/* All zeros is our own time column, or none. */
struct foreign_clock {
    enum { OWN_TIME, TIMES, STAMPS, FRAME_NUMBERS } kind; /* stamps start anywhere */
    double ticks;                                         /* in a second; 0 if not known */
};

bool names_clock(const char *name);

/* Renames the best such column to time. */
struct foreign_clock respell_clock(struct pool *pool, struct csv_cells *names);

/* As settle_rate. It turns the timeline's values into seconds. */
void settle_foreign_rate(struct reader *reader, struct foreign_clock clock,
                         struct timeline *timeline);

#endif
