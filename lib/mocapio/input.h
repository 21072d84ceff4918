/*
 * Buffered input, under every reader. As text it hides how a file was saved: byte-order marks,
 * UTF-16, any line ends and the DOS end mark.
 */
#ifndef MOCAPIO_INPUT_H
#define MOCAPIO_INPUT_H

#include "mocapio/base.h"

enum mocap_encoding { MOCAP_BYTES, MOCAP_UTF16_LITTLE, MOCAP_UTF16_BIG };

struct mocap_input {
    int fd;
    char *buffer; /* with MOCAP_SLACK bytes before and after */
    size_t capacity, start, end;
    size_t next_lf, next_cr; /* there is none between start and these */
    uint64_t buffer_offset;  /* of buffer[0] in the file */
    uint64_t line_number;
    bool at_end, after_cr, knows_encoding;
    bool is_text; /* a line has been asked for */
    enum mocap_encoding encoding;
    unsigned char *undecoded; /* UTF-16 that is yet to be decoded */
    size_t undecoded_start, undecoded_end;
    void (*before_read)(void *context);
    void *context;
    char error[MOCAP_ERROR_SIZE]; /* empty until something fails */
};

/* Valid until the next call on its input, and free to be changed. It ends with a NUL. */
struct mocap_line {
    char *text;
    size_t length;
    bool has_line_end;
};

void mocap_input_init(struct mocap_input *input, int fd);
void mocap_input_free(struct mocap_input *input);

/* Buffers `count` bytes if there are so many, and returns how many wait at mocap_input_bytes. */
size_t mocap_input_peek(struct mocap_input *input, size_t count);

static inline char *mocap_input_bytes(const struct mocap_input *input)
{
    return input->buffer + input->start;
}

static inline uint64_t mocap_input_offset(const struct mocap_input *input)
{
    return input->buffer_offset + input->start;
}

/* Forgets what is buffered, for a caller that has moved the descriptor to `offset`. */
void mocap_input_restart(struct mocap_input *input, uint64_t offset);

/* From here on, input that starts like UTF-16 is delivered as UTF-8. Reading a line implies it. */
void mocap_input_detect_utf16(struct mocap_input *input);

/* The next line that is not blank, without trailing blanks. False at the end and on error. */
bool mocap_input_line(struct mocap_input *input, struct mocap_line *line);

#endif
