/* CSV and TSV: a row of names, then the numbers as the stream has them. */
#ifndef FORMAT_CSV_WRITE_H
#define FORMAT_CSV_WRITE_H

#include "mocapio/frame.h"
#include "mocapio/header.h"
#include "mocapio/output.h"

/* Writes a name that no spreadsheet can take for a formula. Such escapes are %XX. */
void put_csv_name(const char *name, char separator);
void print_csv_text(struct mocap_output *out, const char *text, char separator);

/* Writes a frame's time and values, and the line end. Without text, `header` gives the digits. */
void put_csv_row(const struct mocap_header *header, struct mocap_frame *frame, char separator);

#endif
