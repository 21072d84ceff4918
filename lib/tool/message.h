/* Errors and warnings. Whatever they quote is made harmless to a terminal. */
#ifndef TOOL_MESSAGE_H
#define TOOL_MESSAGE_H

#include "mocapio/input.h"

#include <setjmp.h>

/* Where the input stands: "name:line", or "name: byte N" where the input is not text. */
struct place {
    const char *name;
    const struct mocap_input *input;
    uint64_t offset;
    const char *take; /* a stream's #meta source, or NULL */
};

struct reporting {
    const char *program;
    int failure_status;
    bool is_quiet, warnings_fail;
    const struct place *place; /* of the input last read, or NULL */
    jmp_buf *recovery;         /* if set, a failure jumps there instead of exiting */
};

extern struct reporting reporting;

/* The plain forms name no place, _in_file the input's name, and _here its line or byte too. */
_Noreturn void die(const char *format, ...) MOCAP_PRINTF(1, 2);
_Noreturn void die_in_file(const char *format, ...) MOCAP_PRINTF(1, 2);
_Noreturn void die_here(const char *format, ...) MOCAP_PRINTF(1, 2);
_Noreturn void die_usage(const char *format, ...) MOCAP_PRINTF(1, 2);

void warning(const char *format, ...) MOCAP_PRINTF(1, 2);
void warn_in_file(const char *format, ...) MOCAP_PRINTF(1, 2);
void warn_here(const char *format, ...) MOCAP_PRINTF(1, 2);

/* As warn_in_file, but once in a run for each format string, however many clips there are. */
void warn_once(const char *format, ...) MOCAP_PRINTF(1, 2);

/* Information that is no warning: -q silences it, and -W lets it be. */
void notice(const char *format, ...) MOCAP_PRINTF(1, 2);

/* A line on standard error that the next one, a message or the program's end replaces. */
void show_status(const char *format, ...) MOCAP_PRINTF(1, 2);
void clear_status(void);

/* Whether standard error is a terminal that a status line would not disturb. */
bool status_is_welcome(void);

/* For mocap_header.on_error. */
_Noreturn void die_of_header(const char *cause);

#endif
