/* Tables and arrays hold only numbers. What these mean comes from the reference skeleton of -s. */
#ifndef FORMAT_REFERENCE_H
#define FORMAT_REFERENCE_H

#include "body/skeletons.h"
#include "format/format.h"

/* For struct format. */
#define REFERENCE_SETTINGS "space"

struct reference {
    const struct mocap_header *header; /* NULL without -s */
    bool is_list, lists_time;          /* a side file says whether the first column is the time */
    bool knows_space;                  /* as a stream does; a foreign file is always in the world */
    const struct skeleton *built_in;   /* if -s names one, and no file; its columns are positions */
    struct reader *reader;             /* of its file, unless that is a list */
    struct mocap_index *loose_names;
};

/* It lasts for the file. */
const struct reference *open_reference(struct reader *reader);

/* The reference's header without columns, in the file's unit and axes; or else an empty one. */
struct mocap_header *header_from_reference(const struct reader *reader,
                                           const struct reference *reference, struct pool *pool);

/* Adds a column by a name that R or a spreadsheet may have respelled. Returns its number. */
int add_reference_column(const struct reference *reference, struct mocap_header *header,
                         char *name);
void add_reference_columns(const struct reference *reference, struct mocap_header *header);

/* Whether nameless rows of this width are the reference's columns, with or without the time first.
 */
bool reference_fits(const struct reference *reference, uint64_t width, bool with_time);
void warn_of_unlisted_time(const struct reference *reference);
_Noreturn void refuse_width(const struct reader *reader, const struct reference *reference,
                            const char *found);

/*
 * Sets the header's space, by -O space, or by the first row if that contradicts the reference.
 * Then the Euler order, which can only be judged in a known space.
 */
void settle_space(const struct reader *reader, const struct reference *reference,
                  struct mocap_header *header, const double *first_row);

/* Edited and generated quaternions get unit length. Those that have it keep their digits. */
void normalize_quaternions(const struct mocap_header *header, double *values);

#endif
