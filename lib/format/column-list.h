/*
 * The side file of an array: a column's name on each line, and below them the # lines of the
 * stream's header, which say what the columns mean.
 */
#ifndef FORMAT_COLUMN_LIST_H
#define FORMAT_COLUMN_LIST_H

#include "mocapio/output.h"
#include "tool/memory.h"

void write_column_list(struct mocap_output *out, const struct mocap_header *header, bool has_time);

/* NULL if the file is something else. The header lasts until the pool is emptied. */
const struct mocap_header *read_column_list(struct pool *pool, const char *path, bool *has_time);

#endif
