#include "format/bytes.h"

#include "tool/spool.h"

#include <errno.h>
#include <unistd.h>

static size_t peek(struct source *source, size_t count)
{
    size_t available = mocap_input_peek(source->input, count);

    reporting.place = &source->place;
    source_check(source);
    return available;
}

const uint8_t *bytes_take(struct source *source, size_t count)
{
    source->place.offset = bytes_offset(source);
    /* Even for no bytes there must be a buffer to point into. */
    if (peek(source, count > 0 || source->input->buffer ? count : 1) < count)
        return NULL;
    source->input->start += count;
    return (const uint8_t *)mocap_input_bytes(source->input) - count;
}

bool bytes_are_left(struct source *source)
{
    return peek(source, 1) > 0;
}

void bytes_seek(struct source *source, uint64_t offset)
{
    struct mocap_input *input = source->input;

    source->place.offset = offset;
    if (offset >= input->buffer_offset && offset - input->buffer_offset <= input->end) {
        input->start = (size_t)(offset - input->buffer_offset);
        return;
    }
    if (lseek(input->fd, (off_t)(offset < source->size ? offset : source->size), SEEK_SET) < 0)
        die_here("cannot seek: %s", strerror(errno));
    mocap_input_restart(input, offset);
}

bool bytes_skip(struct source *source, uint64_t count)
{
    if (source->is_regular) {
        uint64_t at = bytes_offset(source), left = at < source->size ? source->size - at : 0;
        bytes_seek(source, at + (count < left ? count : left));
        return count <= left;
    }
    for (size_t available; count > 0 && (available = peek(source, 1)) > 0;) {
        size_t part = count < available ? (size_t)count : available;
        bytes_take(source, part);
        count -= part;
    }
    return count == 0;
}

void bytes_make_seekable(struct source *source)
{
    uint64_t start = bytes_offset(source);

    if (source->is_regular)
        return;
    int copy = open_temporary_file();
    source->size = start;
    for (size_t count; (count = peek(source, 1)) > 0; source->size += count)
        write_temporary_file(copy, source->size, bytes_take(source, count), count);
    if (dup2(copy, source->input->fd) < 0 || lseek(source->input->fd, (off_t)start, SEEK_SET) < 0)
        die_of_temporary_file(errno);
    close(copy);
    source->is_regular = true;
    source->place.offset = start;
    mocap_input_restart(source->input, start);
}

size_t bytes_read_at(struct source *source, uint64_t offset, void *bytes, size_t count)
{
    size_t done = 0;

    source->place.offset = offset;
    while (done < count && offset < source->size) {
        ssize_t part =
            pread(source->input->fd, (char *)bytes + done, count - done, (off_t)(offset + done));
        if (part < 0)
            die_here("%s", strerror(errno));
        if (part == 0)
            break;
        done += (size_t)part;
    }
    return done;
}
