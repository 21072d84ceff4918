/* The rows of a table as numbers, however a spreadsheet has saved them. */
#ifndef FORMAT_TABLE_ROWS_H
#define FORMAT_TABLE_ROWS_H

#include "format/csv/csv-cells.h"
#include "format/format.h"
#include "format/text.h"
#include "tool/spool.h"

struct table_rows {
    struct reader *reader;
    struct text text;
    struct csv_cells cells;
    char separator;  /* a blank stands for any run of them */
    bool has_tuples; /* a cell holds several numbers, with commas between them */

    /* By cell. Only those that are used must be numbers. */
    size_t width;
    double *numbers;
    bool *is_used;
    bool *may_end_before; /* where a row may stop early, as a spreadsheet drops empty cells */
    bool may_run_on;      /* past the last cell */
    bool has_warned;
    uint32_t *ends;

    struct spool *kept; /* lines that wait to be read again */
    uint64_t replayed, last_line_number;
    bool is_replaying;
    char *copy;
    size_t copy_room;
};

void open_rows(struct table_rows *rows, struct reader *reader);
void set_row_width(struct table_rows *rows, size_t width);

/* The next line that is no comment, or NULL. */
char *next_table_line(struct table_rows *rows);

/* For a header, which must go on: the end of the file is an error that names what is missing. */
char *next_header_line(struct table_rows *rows, const char *what);

/* The line's cells, which last until the next line is split or parsed. */
const struct csv_cells *split_line(struct table_rows *rows, const char *line);

/* Cells of their own, which last for the file. */
struct csv_cells copy_cells(const struct table_rows *rows, const char *line);

/* "" past the last one. */
static inline const char *cell_at(const struct csv_cells *cells, size_t index)
{
    return index < cells->count ? cells->items[index] : "";
}

/* The number in one of the current line's first cells, or NaN. */
double leading_number(struct table_rows *rows, size_t index);

/* Looking ahead: the lines that are kept come again after replay_lines, and then the rest. */
void keep_line(struct table_rows *rows);
void forget_lines(struct table_rows *rows);
void replay_lines(struct table_rows *rows);

/* Fills in the numbers from the current line. False at a cut. */
bool parse_table_row(struct table_rows *rows);

#endif
