/* The options that set and delete a header's #meta and #param lines, and add events. */
#ifndef TOOL_HEADER_EDIT_H
#define TOOL_HEADER_EDIT_H

#include "mocapio/header.h"

#define NOTE_EDIT_USAGE                                                                            \
    "  -M KEY=TEXT set a #meta line\n"                                                             \
    "  -D KEY      delete the #meta lines that match this glob\n"                                  \
    "  -P NAME=VALUE  set a #param line: a number, a text, or TYPE DIMS VALUES\n"                  \
    "  -X NAME     delete the #param lines that match this glob\n"                                 \
    "  -e TIME:LABEL  add an event, on the input's time axis\n"

/* All zeros is no edit. */
struct note_edits {
    struct note_edit *items;
    size_t count;
};

/* Takes in the current option, which is one of those. */
void note_edit_option(struct note_edits *edits, int option);

/* In the order of the options. */
void edit_notes(struct note_edits *edits, struct mocap_header *header);

/* Warns of deletions that have matched nothing. */
void warn_of_idle_edits(const struct note_edits *edits);

/* The current option's argument without its escapes. */
const char *name_argument(void);

/* What comes before the first separator in the current option's argument; *rest is what follows. */
char *pair_argument(char separator, const char *wanted, char **rest);

#endif
