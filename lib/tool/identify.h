/* Telling formats apart by their content, without consuming it. */
#ifndef TOOL_IDENTIFY_H
#define TOOL_IDENTIFY_H

#include "tool/source.h"

struct file_type {
    const char *format;      /* as for mocap-cat -F */
    const char *description; /* "a BVH file" */
};

/*
 * NULL if the content is unknown. What is known but cannot be read, such as a compressed file,
 * ends the program with advice. It waits for no more input than it needs.
 */
const struct file_type *identify(struct source *source);

/* Only that refusal, for a file whose format is given. */
void require_readable(struct source *source);

#endif
