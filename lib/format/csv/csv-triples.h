/* Other programs' names for coordinates: three columns that differ only in x, y and z. */
#ifndef FORMAT_CSV_TRIPLES_H
#define FORMAT_CSV_TRIPLES_H

#include "format/csv/csv-cells.h"
#include "format/format.h"

/* Triples may be anything, so they are only positions once -O points, -u or -a says so. */
enum points_choice { POINTS_UNSTATED, POINTS_WANTED, POINTS_DECLINED };
enum points_choice points_choice(const struct reader *reader);

bool has_triples(const struct csv_cells *names);

/* As has_triples, for telling formats apart. */
bool span_has_triples(struct span line);

/*
 * Gives the triples the names of the stream, if they are wanted as points, and says whether it has.
 * `unit` gets the metres in the unit that they name, if any.
 */
bool respell_triples(const struct reader *reader, struct pool *pool, struct csv_cells *names,
                     double *unit);

#endif
