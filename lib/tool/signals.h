/* What signals do: remove unfinished files, and let Ctrl-C drain a live pipeline. */
#ifndef TOOL_SIGNALS_H
#define TOOL_SIGNALS_H

#include <stdbool.h>

/* A file that must not outlive a failure, whether that is an exit or a signal. */
struct unfinished_file {
    const char *path;
    struct unfinished_file *next;
};

/* Signals that were ignored from the start stay so. */
void catch_signals(void);

/* Creates a file from a mkstemp template that stays valid. Returns the descriptor, or -1. */
int create_unfinished(struct unfinished_file *file, char *path_template);
void forget_unfinished(struct unfinished_file *file);

/*
 * While this is on, the first SIGINT is let pass, because the start of the pipeline got it too
 * and will end the stream properly. Turning it off acts on one that has passed.
 */
void let_interrupt_pass(bool on);

/* Called before a signal ends the program, so it must be async-signal-safe. */
void on_fatal_signal(void (*clean_up)(void));

#endif
