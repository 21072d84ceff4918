/* A file that appears under its name only once it is whole. */
#ifndef TOOL_DESTINATION_H
#define TOOL_DESTINATION_H

#include "mocapio/output.h"
#include "tool/memory.h"
#include "tool/signals.h"

struct destination {
    const char *name;
    const char *final_path; /* NULL for standard output, devices and FIFOs */
    bool spares_old;        /* a file of that name is not to be replaced */
    struct unfinished_file temporary;
    struct pool pool;
    struct mocap_output output;
};

/* NULL and "-" are standard output. */
struct destination *destination_open(const char *path);

/*
 * For a name that the data has chosen: always a plain file, and never through a link. Unless it
 * `replaces`, committing fails where something of that name has other content.
 */
struct destination *destination_create(const char *path, bool replaces);

/* Ends the program if a write has failed. */
void destination_check(const struct destination *destination);

/* Flushes, closes, gives the file its name, and frees the destination. */
void destination_commit(struct destination *destination);

#endif
