/* Moments by column name, and the table of mocap-stat(1) that holds them. */
#ifndef SIGNAL_STATISTICS_H
#define SIGNAL_STATISTICS_H

#include "signal/moments.h"
#include "tool/source.h"

/* All zeros is empty. It lasts as long as the program. */
struct statistics {
    struct mocap_header *header; /* the columns as first seen, their space and Euler orders */
    struct moments *moments;     /* for each column */
};

/* Ends the program if a column of that name means something else in the statistics. */
void require_same_meaning(const struct statistics *statistics, const struct mocap_header *in,
                          int column, int place);

/* The place of each of the clip's columns, with new ones added. It lasts for the clip. */
const int *place_columns(struct statistics *statistics, const struct mocap_header *in);

/* Whether a table starts here. Nothing is consumed. */
bool has_statistics(struct source *source);

/* Adds all the tables that the source holds. */
void merge_statistics(struct statistics *statistics, struct source *source);

void put_statistics(const struct statistics *statistics);

#endif
