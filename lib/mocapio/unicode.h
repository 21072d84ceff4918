/* Names and other text: UTF-8 inside, %XX escapes in the stream and on a terminal. */
#ifndef MOCAPIO_UNICODE_H
#define MOCAPIO_UNICODE_H

#include "mocapio/base.h"

/* Writes one to four bytes and returns their count. */
size_t mocap_encode_utf8(char *out, uint32_t code);

/* The length of the valid character at `text`, or 0. */
size_t mocap_utf8_length(const char *text);
bool mocap_is_utf8(const char *text);

/* Converts from Windows-1252. `out` needs three bytes for each of `text`, and one. */
void mocap_from_code_page(char *out, const char *text);

#define MOCAP_NAME_ESCAPES "% ,="
#define MOCAP_TEXT_ESCAPES "%"

/*
 * Writes control characters, bytes that are not UTF-8 and those in `also` as %XX, and returns
 * the end, where it puts a NUL. `out` needs three bytes for each of `text`, and one.
 */
char *mocap_escape(char *out, const char *text, const char *also);

/* In place. A % that does not start an escape stays as it is. */
char *mocap_unescape(char *text);

#endif
