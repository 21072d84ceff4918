/* The program's output: standard output, or the file of -o. */
#ifndef TOOL_OUTPUT_H
#define TOOL_OUTPUT_H

#include "mocapio/output.h"

/* Opens it on first use. Write errors are noticed at each read of input and at the end. */
struct mocap_output *output(void);

/* The same, but a terminal is a usage error. */
struct mocap_output *binary_output(void);

void put_bytes(const void *bytes, size_t count);
void put_text(const char *text);
void put_format(const char *format, ...) MOCAP_PRINTF(1, 2);

/* Users' text, with control characters as %XX. */
void put_harmless(const char *text);

void check_output(void);
void flush_output(void);
bool output_is_terminal(void);

/* Call it once all has gone well. Returns 0, for main. */
int commit_output(void);

#endif
