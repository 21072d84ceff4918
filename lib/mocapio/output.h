/* Buffered output. The first failure sticks, and later writes are dropped. */
#ifndef MOCAPIO_OUTPUT_H
#define MOCAPIO_OUTPUT_H

#include "mocapio/base.h"

/* The most that can be reserved at once. */
enum { MOCAP_OUTPUT_ROOM = 32 << 10 };

struct mocap_output {
    int fd;
    int error; /* an errno value */
    bool pipe_is_widened;
    size_t length;
    char buffer[128 << 10];
};

void mocap_output_init(struct mocap_output *output, int fd);
bool mocap_output_flush(struct mocap_output *output);
void mocap_output_write(struct mocap_output *output, const void *bytes, size_t count);
void mocap_output_text(struct mocap_output *output, const char *text);

/* See mocap_escape. */
void mocap_output_escaped(struct mocap_output *output, const char *text, const char *also);

/* For printing straight into the buffer: reserve, print, and commit up to the end. */
static inline char *mocap_output_reserve(struct mocap_output *output, size_t count)
{
    if (sizeof output->buffer - output->length < count)
        mocap_output_flush(output);
    return output->buffer + output->length;
}

static inline void mocap_output_commit(struct mocap_output *output, const char *end)
{
    output->length = (size_t)(end - output->buffer);
}

static inline void mocap_output_char(struct mocap_output *output, char c)
{
    *mocap_output_reserve(output, 1) = c;
    output->length++;
}

#endif
