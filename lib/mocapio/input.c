#include "mocapio/input.h"

#include "mocapio/fields.h"
#include "mocapio/unicode.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK = 128 << 10, DOS_END_MARK = 0x1a };

void mocap_input_init(struct mocap_input *input, int fd)
{
    *input = (struct mocap_input){.fd = fd};
}

void mocap_input_free(struct mocap_input *input)
{
    if (input->buffer)
        free(input->buffer - MOCAP_SLACK);
    free(input->undecoded);
}

void mocap_input_restart(struct mocap_input *input, uint64_t offset)
{
    input->start = input->end = input->next_lf = input->next_cr = 0;
    input->buffer_offset = offset;
    input->at_end = false;
}

static bool fail(struct mocap_input *input, const char *cause)
{
    snprintf(input->error, sizeof input->error, "%s", cause);
    input->at_end = true;
    return false;
}

static size_t read_some(struct mocap_input *input, void *bytes, size_t room)
{
    if (input->before_read)
        input->before_read(input->context);
    for (;;) {
        ssize_t count = read(input->fd, bytes, room);
        if (count >= 0)
            return (size_t)count;
        if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = input->fd, .events = POLLIN}, 1, -1);
        else if (errno != EINTR)
            return fail(input, strerror(errno));
    }
}

static uint32_t utf16_unit(const struct mocap_input *input, size_t at)
{
    const unsigned char *b = input->undecoded + at;
    return (uint32_t)(input->encoding == MOCAP_UTF16_BIG ? b[0] << 8 | b[1] : b[1] << 8 | b[0]);
}

static size_t decode_utf16(struct mocap_input *input, char *out, size_t room)
{
    size_t at = input->undecoded_start, end = input->undecoded_end, length = 0;

    for (; at + 2 <= end && length + 4 <= room; at += 2) {
        uint32_t code = utf16_unit(input, at);
        if (code >> 10 == 0xd800 >> 10) {
            if (at + 4 > end)
                break;
            uint32_t low = utf16_unit(input, at + 2);
            if (low >> 10 == 0xdc00 >> 10) {
                code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
                at += 2;
            }
        }
        length += mocap_encode_utf8(out + length, code >> 11 == 0xd800 >> 11 ? 0xfffd : code);
    }
    input->undecoded_start = at;
    return length;
}

static size_t read_utf16(struct mocap_input *input, char *out, size_t room)
{
    size_t length;

    while ((length = decode_utf16(input, out, room)) == 0) {
        size_t left = input->undecoded_end - input->undecoded_start;
        memmove(input->undecoded, input->undecoded + input->undecoded_start, left);
        size_t count = read_some(input, input->undecoded + left, CHUNK - left);
        input->undecoded_start = 0;
        input->undecoded_end = left + count;
        if (count == 0)
            return left > 0 && fail(input, "the UTF-16 text is cut inside a character");
    }
    return length;
}

static bool make_room(struct mocap_input *input)
{
    size_t start = input->start;

    if (start > 0) {
        memmove(input->buffer, input->buffer + start, input->end - start);
        input->next_lf -= input->next_lf < start ? input->next_lf : start;
        input->next_cr -= input->next_cr < start ? input->next_cr : start;
        input->buffer_offset += start;
        input->end -= start;
        input->start = 0;
    }
    if (input->capacity - input->end >= CHUNK / 2)
        return true;
    size_t capacity = input->capacity ? input->capacity + input->capacity / 2 : CHUNK;
    char *block = realloc(input->buffer ? input->buffer - MOCAP_SLACK : NULL,
                          MOCAP_SLACK + capacity + MOCAP_SLACK);
    if (!block)
        return fail(input, "out of memory");
    memset(block, 0, MOCAP_SLACK);
    input->buffer = block + MOCAP_SLACK;
    input->capacity = capacity;
    return true;
}

static bool fill(struct mocap_input *input)
{
    if (input->at_end || !make_room(input))
        return false;
    char *out = input->buffer + input->end;
    size_t room = input->capacity - input->end;
    size_t count =
        input->encoding == MOCAP_BYTES ? read_some(input, out, room) : read_utf16(input, out, room);
    input->end += count;
    input->at_end = count == 0;
    memset(input->buffer + input->end, 0, MOCAP_SLACK);
    return count > 0;
}

size_t mocap_input_peek(struct mocap_input *input, size_t count)
{
    while (input->end - input->start < count && fill(input))
        continue;
    return input->end - input->start;
}

static enum mocap_encoding encoding_of(const unsigned char *b)
{
    if ((b[0] == 0xff && b[1] == 0xfe) || (b[0] && !b[1] && b[2] && !b[3]))
        return MOCAP_UTF16_LITTLE;
    if ((b[0] == 0xfe && b[1] == 0xff) || (!b[0] && b[1] && !b[2] && b[3]))
        return MOCAP_UTF16_BIG;
    return MOCAP_BYTES;
}

void mocap_input_detect_utf16(struct mocap_input *input)
{
    if (input->knows_encoding)
        return;
    input->knows_encoding = true;
    size_t count = mocap_input_peek(input, 4);
    if (count < 4)
        return;
    input->encoding = encoding_of((const unsigned char *)mocap_input_bytes(input));
    if (input->encoding == MOCAP_BYTES)
        return;
    input->undecoded = malloc(count + CHUNK);
    if (input->undecoded) {
        memcpy(input->undecoded, mocap_input_bytes(input), count);
        input->undecoded_end = count;
    }
    mocap_input_restart(input, 0);
    if (!input->undecoded)
        fail(input, "out of memory");
}

/* Remembers how far it has looked, so that a file without one of the line ends is searched once. */
static size_t find_next(const struct mocap_input *input, char c, size_t *from)
{
    if (*from < input->start)
        *from = input->start;
    if (*from < input->end && input->buffer[*from] != c) {
        const char *found = memchr(input->buffer + *from, c, input->end - *from);
        *from = found ? (size_t)(found - input->buffer) : input->end;
    }
    return *from;
}

static bool next_line(struct mocap_input *input, struct mocap_line *line)
{
    size_t stop;

    for (;;) {
        size_t lf = find_next(input, '\n', &input->next_lf);
        size_t cr = find_next(input, '\r', &input->next_cr);
        stop = lf < cr ? lf : cr;
        if (stop - input->start > MOCAP_MAX_LINE) {
            input->line_number++;
            snprintf(input->error, sizeof input->error,
                     "the line is longer than the limit of %d bytes", MOCAP_MAX_LINE);
            return false;
        }
        if (stop < input->end || input->at_end)
            break;
        fill(input);
    }
    if (input->error[0] || input->start == input->end)
        return false;

    *line = (struct mocap_line){mocap_input_bytes(input), stop - input->start, stop < input->end};
    /* The rest of CR LF or CR CR LF comes back as empty lines, which do not count. */
    bool rest_of_line_end =
        input->after_cr && line->length == 0 &&
        (input->buffer[stop] == '\n' || (input->buffer[stop + 1] == '\n' && line->has_line_end));
    input->line_number += !rest_of_line_end;
    input->after_cr = input->buffer[stop] == '\r';
    input->start = stop + line->has_line_end;
    return true;
}

bool mocap_input_line(struct mocap_input *input, struct mocap_line *line)
{
    input->is_text = true;
    mocap_input_detect_utf16(input);
    while (next_line(input, line)) {
        /* Joined files have their marks in the middle. */
        while (line->length > 0 && line->text[0] == DOS_END_MARK) {
            line->text++;
            line->length--;
        }
        while (line->length >= 3 && memcmp(line->text, "\xef\xbb\xbf", 3) == 0) {
            line->text += 3;
            line->length -= 3;
        }
        while (line->length > 0 && (is_blank(line->text[line->length - 1]) ||
                                    line->text[line->length - 1] == DOS_END_MARK))
            line->length--;
        line->text[line->length] = '\0';
        if (line->length > 0)
            return true;
    }
    return false;
}
