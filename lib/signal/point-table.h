/* The paths of some points through a whole clip, to be read in any order. They wait in TMPDIR. */
#ifndef SIGNAL_POINT_TABLE_H
#define SIGNAL_POINT_TABLE_H

#include "geometry/vector.h"
#include "tool/spool.h"

struct sighting {
    vec3 position; /* may be missing */
    double weight;
};

struct point_table {
    int point_count;
    int64_t row_count;
    struct spool *times, *rows;
    struct sighting *window; /* the rows around the last one that was asked for */
    int64_t window_start, window_end, window_room;
    int64_t last_found;
};

struct point_table *point_table_open(struct pool *pool, int point_count);
void append_points(struct point_table *table, double time, const struct sighting *points);

/* Rows count from 0. The points last until the next call. */
const struct sighting *points_in_row(struct point_table *table, int64_t row);
double time_of_row(struct point_table *table, int64_t row);

/* Of a table that has rows. */
static inline double table_duration(struct point_table *table)
{
    return time_of_row(table, table->row_count - 1) - time_of_row(table, 0);
}

/*
 * On straight lines between two rows, with the lesser weight. They are missing outside the table,
 * and between rows that are further apart than the gap.
 */
void points_at_time(struct point_table *table, double time, double longest_gap,
                    struct sighting *points);

#endif
