/* The whole screen and the keyboard, handed back on every way out, and for Ctrl-Z. */
#ifndef DRAW_TERMINAL_H
#define DRAW_TERMINAL_H

#include <stdbool.h>

/* Other keys are their characters. */
enum { NO_KEY, KEY_UP = 256, KEY_DOWN, KEY_RIGHT, KEY_LEFT, KEY_HOME, KEY_END, KEY_HANG_UP };

/*
 * Takes the terminal that is the program's output. Messages wait until it is handed back, as
 * they would vanish with the screen. Returns the keyboard's descriptor, or -1 if there is none.
 */
int take_terminal(void);
void release_terminal(void);

/* Call it often. It stops the program if Ctrl-Z was typed, and says whether it has been stopped. */
bool obey_job_control(void);

/* The output's size if it is a terminal, or else COLUMNS and LINES, or else 80 by 24. */
void terminal_size(int *columns, int *rows, int largest);

/* The next key that has been typed, without waiting. */
int next_key(void);

/* Writes a row, counted from 0, unless it has that text already. */
void show_row(int row, const char *text);

/* For when the screen may no longer have what was written. */
void forget_rows(void);

#endif
