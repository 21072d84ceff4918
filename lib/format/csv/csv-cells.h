/* The cells of a table's line, and what the names in its heading stand for. */
#ifndef FORMAT_CSV_CELLS_H
#define FORMAT_CSV_CELLS_H

#include "tool/memory.h"

/* All zeros is empty. The cells are copies, which last until the next split. */
struct csv_cells {
    char **items;
    size_t count;
    char *text;
    size_t text_room, item_room;
};

/* A blank as the separator stands for any run of them. */
void split_cells(struct pool *pool, struct csv_cells *cells, const char *line, char separator);

/* Tab, semicolon, comma or blank. */
char table_separator(const char *line, bool is_numbers);

/* Whether the line names columns in our way. It is left split into `cells`. */
bool split_heading(struct pool *pool, struct csv_cells *cells, const char *line);

bool names_time(const char *name);

/* What pandas and R call their row numbers, also after reading them back. */
bool names_row_number(const char *name);

/* A number, a truth value as 1 or 0, or anything that stands for a missing value. */
bool parse_table_cell(const char *cell, double *value);

#endif
