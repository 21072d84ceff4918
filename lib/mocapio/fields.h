/* The loops over the fields of a whole row, where the time goes. See cpu.h. */
#ifndef MOCAPIO_FIELDS_H
#define MOCAPIO_FIELDS_H

#include "mocapio/base.h"

/* These loops may touch so many elements before and after a line, and after a list of ends. */
enum { MOCAP_SLACK = 64 };

/*
 * Finds where each field ends, provided that all are plain numbers (-12.5, 7, .25) with one
 * separator between them, or several if `padded`. Returns their count, or 0 for any other line
 * and for more than `most` fields.
 */
size_t mocap_split_plain(const char *line, size_t length, char separator, bool padded,
                         uint32_t *ends, size_t most);

/* Converts fields that mocap_split_plain found; the first starts at line[start]. */
void mocap_parse_plain(const char *line, uint32_t start, const uint32_t *ends, size_t count,
                       double *values);

/* Prints a tab and mocap_print_fixed's text for each value. Returns the end. */
char *mocap_print_fields(char *out, const double *values, size_t count, int decimals);

void mocap_replace_tabs(char *out, const char *text, size_t length, char separator);

#endif
