#include "tool/output.h"

#include "tool/destination.h"
#include "tool/message.h"
#include "tool/options.h"

#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

static struct destination *destination;

struct mocap_output *output(void)
{
    if (!destination)
        destination = destination_open(command_line.output_path);
    return &destination->output;
}

bool output_is_terminal(void)
{
    return destination && isatty(destination->output.fd);
}

struct mocap_output *binary_output(void)
{
    if (isatty(output()->fd))
        die_usage("the output is binary and would go to a terminal; use -o FILE or a pipe");
    return output();
}

void put_bytes(const void *bytes, size_t count)
{
    mocap_output_write(output(), bytes, count);
}

void put_text(const char *text)
{
    mocap_output_text(output(), text);
}

void put_harmless(const char *text)
{
    mocap_output_escaped(output(), text, "");
}

void put_format(const char *format, ...)
{
    char *text = mocap_output_reserve(output(), MOCAP_OUTPUT_ROOM);
    va_list arguments;

    va_start(arguments, format);
    int length = vsnprintf(text, MOCAP_OUTPUT_ROOM, format, arguments);
    va_end(arguments);
    if (length < 0 || length >= MOCAP_OUTPUT_ROOM)
        die_in_file("a piece of text is longer than the limit of %d bytes", MOCAP_OUTPUT_ROOM - 1);
    mocap_output_commit(output(), text + length);
}

void check_output(void)
{
    if (destination)
        destination_check(destination);
}

void flush_output(void)
{
    /* Nobody is waiting for a file that has no name yet. */
    if (destination && !destination->final_path)
        mocap_output_flush(&destination->output);
    check_output();
}

int commit_output(void)
{
    output();
    destination_commit(destination);
    destination = NULL;
    return 0;
}
