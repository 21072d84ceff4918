/* A table with a line for each clip of an array, from which its labels can be made. */
#ifndef FORMAT_CLIP_TABLE_H
#define FORMAT_CLIP_TABLE_H

#include "mocapio/header.h"

/* The cells are separated by commas if the name ends in .csv, and otherwise by tabs. */
struct clip_table *open_clip_table(const char *path);

/* `start` is the time of the first row, or NaN. */
void add_to_clip_table(struct clip_table *table, const struct mocap_header *header, double start,
                       uint64_t length);
void commit_clip_table(struct clip_table *table);

#endif
