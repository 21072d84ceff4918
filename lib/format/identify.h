/* Telling formats apart by their content, without consuming it. */
#ifndef FORMAT_IDENTIFY_H
#define FORMAT_IDENTIFY_H

#include "tool/source.h"

/* Bytes of the input, which have no closing NUL. */
struct span {
    const char *start, *end;
};

struct cell_counts {
    int count, numbers;
    int column_names; /* such as Hips.px */
    int dotted_names; /* such as EMG.raw */
    double first;
};

/* One of a file's first lines, without the blanks and the quote that lead it. */
struct probed_line {
    struct span text;
    struct cell_counts spaced, listed;  /* separated by blanks and semicolons; by commas too */
    int numbers;                        /* how many it has if it is only numbers, or else 0 */
    const struct probed_line *previous; /* up to 31 lines back, without comments; then NULL */
};

/* The first line that is like some format decides, in favour of the best likeness. */
enum likeness { UNLIKE, LIKE_BY_HEADING, LIKE_BY_SHAPE, LIKE_BY_KEYWORD };

/*
 * NULL if the content is unknown. What is known but cannot be read, such as a compressed file,
 * ends the program with advice. It waits for no more input than it needs.
 */
const struct format *identify(struct source *source);

static inline size_t span_length(struct span span)
{
    return (size_t)(span.end - span.start);
}

/* These take any case. */
bool span_starts_with(struct span line, const char *text);
bool span_starts_with_word(struct span line, const char *word);
bool span_contains(struct span line, const char *text);
bool starts_json_object(struct span head);
bool has_suffix(const char *name, const char *suffix);

struct cell_counts count_cells(struct span line, const char *separators);

#endif
