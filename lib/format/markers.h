/* A clip as the lab formats hold it: points in the world, with a row for every period. */
#ifndef FORMAT_MARKERS_H
#define FORMAT_MARKERS_H

#include "mocapio/frame.h"
#include "tool/memory.h"
#include "tool/world.h"

struct markers {
    const struct mocap_header *header;
    int count;
    int *entities;
    double *coordinates; /* x, y and z of each, in the file's unit and axes; all or none are nan */
    struct world_change change;
    struct mocap_pose *poses;
};

struct markers plan_markers(struct pool *pool, const struct mocap_header *header,
                            struct convention convention);

/* Fills in the coordinates. Without a frame they are all missing. */
void locate_markers(struct markers *markers, struct mocap_frame *frame);

/* Warns once of the columns that are not among the `kept` (by column), and of a hierarchy. */
void warn_of_lost_columns(const struct mocap_header *header, const bool *kept, const char *format);

struct row_grid {
    struct mocap_rate rate;
    double start;
    int64_t rows; /* so far, absent ones included */
};

/* A clip without a rate ends the program. */
struct row_grid start_row_grid(const struct mocap_header *header, const char *format);

/* Counts the row, and returns how many are absent just before it. It must be on the grid. */
int64_t rows_absent_before(struct row_grid *grid, double time);

#endif
