#include "mocapio/output.h"

#include "mocapio/unicode.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

/* Enough for stages to run side by side, yet small against a user's quota under make -j. */
enum { WIDE_PIPE = 512 << 10 };

void mocap_output_init(struct mocap_output *output, int fd)
{
    output->fd = fd;
    output->error = 0;
    output->pipe_is_widened = false;
    output->length = 0;
}

/* Only bulk output gets here, so a live stream cannot queue up more delay than before. */
static void widen_pipe(struct mocap_output *output)
{
#ifdef F_SETPIPE_SZ
    fcntl(output->fd, F_SETPIPE_SZ, WIDE_PIPE);
#endif
    output->pipe_is_widened = true;
}

bool mocap_output_flush(struct mocap_output *output)
{
    if (output->length >= MOCAP_OUTPUT_ROOM && !output->pipe_is_widened)
        widen_pipe(output);
    for (size_t done = 0; done < output->length && !output->error;) {
        ssize_t count = write(output->fd, output->buffer + done, output->length - done);
        if (count >= 0)
            done += (size_t)count;
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = output->fd, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            output->error = errno;
    }
    output->length = 0;
    return !output->error;
}

void mocap_output_write(struct mocap_output *output, const void *bytes, size_t count)
{
    const char *rest = bytes;

    while (count > 0) {
        char *out = mocap_output_reserve(output, 1);
        size_t room = sizeof output->buffer - output->length, part = count < room ? count : room;
        memcpy(out, rest, part);
        output->length += part;
        rest += part;
        count -= part;
    }
}

void mocap_output_text(struct mocap_output *output, const char *text)
{
    mocap_output_write(output, text, strlen(text));
}

void mocap_output_escaped(struct mocap_output *output, const char *text, const char *also)
{
    char piece[1024];

    while (*text) {
        size_t length = strnlen(text, sizeof piece - 4);
        /* Keep the bytes of a character together. */
        while (length < sizeof piece - 1 && (text[length] & 0xc0) == 0x80)
            length++;
        memcpy(piece, text, length);
        piece[length] = '\0';
        char *out = mocap_output_reserve(output, 3 * length + 1);
        mocap_output_commit(output, mocap_escape(out, piece, also));
        text += length;
    }
}
