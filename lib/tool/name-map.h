/* The file of -m: two names on each line. */
#ifndef TOOL_NAME_MAP_H
#define TOOL_NAME_MAP_H

#include "tool/source.h"

enum { MAP_CELLS = 4 };

/*
 * The next line's first cells, without escapes, in UTF-8 and in run_pool; "" where it has no more.
 * Tabs, semicolons, commas, = or blanks separate them. Lines that start with # are skipped.
 */
bool read_map_line(struct source *source, const char *cells[MAP_CELLS]);

/* All zeros is empty. It lasts as long as the program. */
struct name_map {
    const char **new_names;
    struct mocap_index index; /* from the old names */
};

/* False if the old name has another new one already. It borrows the names. */
bool add_renaming(struct name_map *map, const char *old_name, const char *new_name);

/* Before the first clip. */
void read_name_map(struct name_map *map, const char *path);

#endif
