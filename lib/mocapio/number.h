/* Numbers to and from text: libc's results, in any locale, in a fraction of its time. */
#ifndef MOCAPIO_NUMBER_H
#define MOCAPIO_NUMBER_H

#include "mocapio/base.h"

/* The most that a printer writes. Printers return the end of their text, add no NUL, and may
 * scribble on the rest of the room. */
enum { MOCAP_NUMBER_ROOM = 336 };

extern const double mocap_powers_of_ten[23];

/* Reads the finite decimal number that text starts with. Returns its end, or NULL. */
const char *mocap_parse_number(const char *text, double *value);

/* Reads a whole cell, which may also have a decimal comma or be any spelling of NaN. */
bool mocap_parse_cell(const char *text, size_t length, double *value);

/* As %.*f, except that zero has no sign and whatever is not finite is "nan". */
char *mocap_print_fixed(char *out, double value, int decimals);

/* As mocap_print_fixed, without trailing zeros. */
char *mocap_print_trimmed(char *out, double value, int decimals);

/* As few digits as read back as the same value, give or take one. */
char *mocap_print_exact(char *out, double value);

/* A tab and that text for each value. */
char *mocap_print_exact_fields(char *out, const double *values, size_t count);

#endif
