/* Writing a frame stream to the program's output. */
#ifndef TOOL_EMIT_H
#define TOOL_EMIT_H

#include "mocapio/frame.h"
#include "mocapio/header.h"

/* Headers to change and emit. They last until the next clip; copied columns have their origin. */
struct mocap_header *header_with_columns(const struct mocap_header *in);
struct mocap_header *header_without_columns(const struct mocap_header *in);

/* Says whether there was one. */
bool remove_meta(struct mocap_header *header, const char *key);

/* Marks the columns of these kinds as computed anew, so that they are not copied. */
void recompute_kinds(struct mocap_header *header, unsigned kinds);

/* Names for -o that do not suit a stream. The table of formats supplies them; NULL ends them. */
extern const struct foreign_suffix {
    const char *suffix, *writer;
} foreign_suffixes[];

/* Starts a clip. */
void emit_header(struct mocap_header *header);

/* Starts a clip whose rows wait in TMPDIR, so that its events may change until release_header. */
void hold_header(struct mocap_header *header);
void release_header(void);

/* Goes on with the same clip, whose columns now have the origins that this header gives. */
void continue_clip(const struct mocap_header *header);

/* A row whose columns all have their origin in `input`. */
void emit_copy(double time, struct mocap_frame *input);

/* A row from `values`, which are in the order of the emitted header. */
void emit_values(double time, const double *values);

/* Columns with an origin from `input`, and the others from `values`. */
void emit_mixed(double time, const double *values, struct mocap_frame *input);

/* Passes on an unknown # line from among the rows, if a stream is being written. */
void emit_comment(const char *line);

/* Writes #end if there was a clip, and commits the output. Returns 0, for main. */
int finish_output(void);

#endif
