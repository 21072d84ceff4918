/* Names made from the names of files. */
#ifndef TOOL_STEM_H
#define TOOL_STEM_H

#include "tool/memory.h"

/* A path without its folders, in either system's spelling, and without its suffix. */
char *stem_of(struct pool *pool, const char *path);

/* The start of any text as part of a file's name that is safe in a path, a shell and a Makefile. */
char *tame_name(struct pool *pool, const char *text);

#endif
