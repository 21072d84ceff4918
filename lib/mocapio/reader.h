/* The stream's reader, as the programs see it. */
#ifndef MOCAPIO_READER_H
#define MOCAPIO_READER_H

#include "mocapio/frame.h"
#include "mocapio/header.h"
#include "mocapio/input.h"

enum { MOCAP_MAX_TITLE_LINES = 5 }; /* above #mocap */

enum mocap_fault {
    MOCAP_NO_FAULT,
    MOCAP_BAD_STREAM,
    MOCAP_CUT_STREAM, /* all was well until the input ended */
};

struct mocap_reader {
    struct mocap_input input;
    struct mocap_header *header;
    struct mocap_frame frame;
    enum { MOCAP_AT_START, MOCAP_IN_CLIP, MOCAP_AFTER_MORE, MOCAP_AFTER_END } state;
    char separator; /* a tab, or what a spreadsheet made of it */
    double *values; /* the frame's room */
    uint32_t *ends; /* the frame's */
    char *tidy_row; /* an untidy row, rewritten */
    size_t tidy_size;
    void (*on_title)(const char *line);   /* a line above #mocap, which is skipped */
    void (*on_comment)(const char *line); /* an unknown # line among the rows */
    enum mocap_fault fault;
    char error[MOCAP_ERROR_SIZE];
};

/* As mocap_read_row, but leaves the row in reader->frame without converting it. */
int mocap_read_frame(struct mocap_reader *reader);

/* The text after "#keyword" and blanks if the line starts so, in any case, or else NULL. */
char *mocap_after_keyword(char *line, const char *keyword);

/* Whether the line is one that only a header can have. */
bool mocap_is_header_line(char *line);

/* Takes in one such line, or an unknown one. The #time line completes the header. */
bool mocap_parse_header_line(struct mocap_header *header, char *line);

/* Cuts off and returns the next word of *text, or NULL. */
char *mocap_next_word(char **text);

/*
 * Cuts off and returns the next cell of *text, without its quotes and the blanks around it. After
 * the last cell *text is NULL.
 */
char *mocap_next_cell(char **text, char separator);

#endif
