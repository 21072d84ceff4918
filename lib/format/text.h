/* Scanning a text format, however a locale or a spreadsheet has spelled it. */
#ifndef FORMAT_TEXT_H
#define FORMAT_TEXT_H

#include "tool/source.h"

#define TEXT_PADDING " \t;,\""

/* All zeros but for the source and a pool is a scanner at the start. */
struct text {
    struct source *source;
    struct pool *pool;
    struct mocap_line line;
    size_t trimmed_cells; /* the most empty cells that the line can have had at its end */
    uint64_t skipped_lines, skipped_bytes; /* without content, just above it */
    bool is_pushed_back;
    bool joins_quoted_lines; /* a cell in quotes may have line breaks */
    char *joined;
    uint32_t *ends;
    size_t ends_capacity;
};

/*
 * The next line with any content, or NULL at the end. Blanks and empty cells at its end are
 * trimmed. It may be changed, and lasts until the next one.
 */
char *text_line(struct text *text);

/* How many rows of so many empty cells text_line has just passed over. */
uint64_t text_empty_rows(const struct text *text, size_t width);

/* Excel's sep= line, or one that starts with # other than as a cell of #REF! or ##### does. */
bool is_comment_line(const char *line);

/* As text_line, but passes over comments. */
char *text_row(struct text *text);

/* The first line that is mostly numbers. Titles and headings above it get one warning. */
char *text_first_row(struct text *text);

/* Whether most of the line's cells are numbers, other than the 0,1,2... that pandas heads with. */
bool is_row_of_numbers(const char *line);

/* Has the next text_line give the same line again, which must be unchanged. */
void text_push_back(struct text *text);

/* Whether the line has no line end, so that a fault in it may be a cut. */
static inline bool text_may_be_cut(const struct text *text)
{
    return !text->line.has_line_end;
}

/*
 * Reads the rest of the current line from `from` as numbers, stores up to `most`, and returns how
 * many there are. They may be separated by blanks, commas or semicolons, be quoted, have decimal
 * commas, be NaN in any spelling or an empty cell, and have lost the blank before a minus.
 * Anything else ends the program, except at a possible cut, where it is left uncounted.
 */
size_t text_numbers(struct text *text, const char *from, double *values, size_t most);

/*
 * Whether the line has no line end, and its last number from `from` on is plainly shorter than the
 * file writes them: -7. among whole decimals, or 1.25 where all others are padded like 3.500000.
 */
bool text_stops_in_number(const struct text *text, const char *from);

/* The opposite: at a possible cut, the last three numbers have equally many decimals. */
bool text_ends_like_the_rest(const struct text *text);

#define CUT_NUMBER "the last row stops inside a number"

/* Whether the first cell is a number, so that the line is no title or heading. */
bool starts_with_number(const char *line);

/* One whole cell as a number or NaN. Anything else ends the program, naming `what` it should be. */
double cell_number(const char *cell, const char *what);
double span_number(const char *cell, size_t length, const char *what);

/*
 * The marks in a row's numbers, starting as zeros. 1,055 beside 0.25 is more likely a thousand than
 * one, so check_marks ends the program for it. The cells must last until then.
 */
struct marks {
    bool is_decimal[2]; /* the point, and the comma */
    const char *doubtful[2];
};

void note_mark(struct marks *marks, const char *cell, size_t length);
void check_marks(const struct marks *marks);

/* Which of tab, semicolon and comma separates the cells of this heading, for mocap_next_cell. */
char separator_of(const char *heading);

/* Past blanks, quotes and separators, but not past the comma of ,5. */
char *skip_padding(const char *text);

/* Past a keyword in any case and the padding after it, or NULL if that is not the next word. */
char *after_word(const char *text, const char *keyword);

#endif
