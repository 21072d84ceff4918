/* Tables and arrays hold only numbers. What these mean is borrowed from the file of -s. */
#ifndef FORMAT_BORROW_H
#define FORMAT_BORROW_H

#include "format/format.h"

/* For struct format. */
#define BORROW_SETTINGS "space"

struct lender {
    const struct mocap_header *header; /* NULL without -s */
    bool is_list, lists_time;          /* a side file says whether the first column is the time */
    bool knows_space;                  /* as a stream does; a foreign file is always in the world */
    struct mocap_index *loose_names;
};

/* It lasts for the file. */
const struct lender *open_lender(struct reader *reader);

/* The lender's header without columns, in the file's unit and axes; or else an empty one. */
struct mocap_header *borrow_header(const struct reader *reader, const struct lender *lender,
                                   struct pool *pool);

/* Adds a column by a name that R or a spreadsheet may have respelled. Returns its number. */
int borrow_column(const struct lender *lender, struct mocap_header *header, char *name);
void borrow_all_columns(const struct lender *lender, struct mocap_header *header);

/* Whether nameless rows of this width are the lender's columns, with or without the time first. */
bool lender_fits(const struct lender *lender, uint64_t width, bool with_time);
void warn_of_unlisted_time(const struct lender *lender);
_Noreturn void refuse_width(const struct reader *reader, const struct lender *lender,
                            const char *found);

/*
 * Sets the header's space, by -O space, or by the first row if that contradicts the lender.
 * Then the Euler order, which can only be judged in a known space.
 */
void settle_space(const struct reader *reader, const struct lender *lender,
                  struct mocap_header *header, const double *first_row);

/* Edited and generated quaternions get unit length. Those that have it keep their digits. */
void mend_quaternions(const struct mocap_header *header, double *values);

#endif
