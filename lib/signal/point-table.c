#include "signal/point-table.h"

#include <string.h>

enum { WINDOW_BYTES = 32 << 10 };

static size_t row_size(const struct point_table *table)
{
    return (size_t)table->point_count * sizeof(struct sighting);
}

struct point_table *point_table_open(struct pool *pool, int point_count)
{
    struct point_table *table = POOL_NEW(pool, struct point_table, 1);

    *table = (struct point_table){point_count, .times = spool_open(pool), .rows = spool_open(pool)};
    table->window_room = 2 + (int64_t)(WINDOW_BYTES / (row_size(table) + 1));
    table->window = POOL_NEW(pool, struct sighting, table->window_room * point_count);
    return table;
}

void append_points(struct point_table *table, double time, const struct sighting *points)
{
    spool_append(table->times, &time, sizeof time);
    spool_append(table->rows, points, row_size(table));
    table->row_count++;
}

const struct sighting *points_in_row(struct point_table *table, int64_t row)
{
    if (row < table->window_start || row >= table->window_end) {
        int64_t behind = table->window_room / 4, start = row > behind ? row - behind : 0;
        int64_t end = start + table->window_room;
        table->window_start = start;
        table->window_end = end < table->row_count ? end : table->row_count;
        spool_peek(table->rows, (uint64_t)start * row_size(table), table->window,
                   (size_t)(table->window_end - start) * row_size(table));
    }
    return table->window + (row - table->window_start) * table->point_count;
}

double time_of_row(struct point_table *table, int64_t row)
{
    double time;

    spool_read(table->times, (uint64_t)row * sizeof time, &time, sizeof time);
    return time;
}

static bool is_before(struct point_table *table, int64_t row, double time)
{
    return row < 0 || (row < table->row_count && time_of_row(table, row) < time);
}

/* The first row at or after that time, or row_count. It is fastest near the last answer. */
static int64_t row_from_time(struct point_table *table, double time)
{
    int64_t low = table->last_found - 1, high = table->last_found;

    for (int64_t stride = 1; !is_before(table, low, time); stride *= 2) {
        high = low;
        low -= stride;
    }
    for (int64_t stride = 1; is_before(table, high, time); stride *= 2) {
        low = high;
        high += stride;
    }
    while (high - low > 1) {
        int64_t middle = low + (high - low) / 2;
        *(is_before(table, middle, time) ? &low : &high) = middle;
    }
    return table->last_found = high;
}

void points_at_time(struct point_table *table, double time, double longest_gap,
                    struct sighting *points)
{
    int64_t row = row_from_time(table, time - SAME_TIME);
    double before = row > 0 ? time_of_row(table, row - 1) : NAN;
    double after = row < table->row_count ? time_of_row(table, row) : NAN;

    if (after <= time + SAME_TIME) {
        memcpy(points, points_in_row(table, row), row_size(table));
    } else if (after - before <= longest_gap) {
        double share = (time - before) / (after - before);
        memcpy(points, points_in_row(table, row - 1), row_size(table));
        const struct sighting *next = points_in_row(table, row);
        for (int i = 0; i < table->point_count; i++)
            points[i] = (struct sighting){vec3_lerp(points[i].position, next[i].position, share),
                                          fmin(points[i].weight, next[i].weight)};
    } else {
        for (int i = 0; i < table->point_count; i++)
            points[i] = (struct sighting){VEC3_MISSING, 0};
    }
}
