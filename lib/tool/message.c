#include "tool/message.h"

#include "mocapio/unicode.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

enum { MESSAGE_SIZE = 8192, STATUS_WIDTH = 76, USAGE_STATUS = 2 };
enum precision { NOWHERE, IN_FILE, HERE };

struct reporting reporting = {.program = "mocap", .failure_status = 1};

static int status_length;

void clear_status(void)
{
    if (status_length > 0)
        fprintf(stderr, "\r%*s\r", status_length, "");
    status_length = 0;
}

static void describe_place(char *out, size_t size, enum precision precision)
{
    const struct place *place = reporting.place;

    if (!place || precision == NOWHERE)
        *out = '\0';
    else if (precision == HERE && !place->input->is_text)
        snprintf(out, size, "%s: byte %" PRIu64 ": ", place->name, place->offset);
    else if (precision == HERE && place->input->line_number > 0)
        snprintf(out, size, "%s:%" PRIu64 ": ", place->name, place->input->line_number);
    else
        snprintf(out, size, "%s: ", place->name);
}

/* One write, so that the messages of a pipeline's stages do not mix. */
MOCAP_PRINTF(3, 0)
static void say(enum precision precision, const char *label, const char *format, va_list arguments)
{
    static char place[MESSAGE_SIZE / 2], cause[MESSAGE_SIZE / 4], line[MESSAGE_SIZE];
    static char escaped[3 * MESSAGE_SIZE];
    const char *take = reporting.place && precision != NOWHERE ? reporting.place->take : NULL;

    describe_place(place, sizeof place, precision);
    vsnprintf(cause, sizeof cause, format, arguments);
    snprintf(line, sizeof line, "%.64s: %s%.16s%s%s%.1000s%s", reporting.program, place, label,
             cause, take ? " (in the clip from " : "", take ? take : "", take ? ")" : "");
    stpcpy(mocap_escape(escaped, line, ""), "\n");
    clear_status();
    fputs(escaped, stderr);
}

static _Noreturn void give_up(void)
{
    if (reporting.recovery)
        longjmp(*reporting.recovery, 1);
    exit(reporting.failure_status);
}

MOCAP_PRINTF(2, 0)
static void say_warning(enum precision precision, const char *format, va_list arguments)
{
    if (reporting.warnings_fail)
        say(precision, "warning (-W): ", format, arguments);
    else if (!reporting.is_quiet)
        say(precision, "warning: ", format, arguments);
}

#define WITH_ARGUMENTS(call)                                                                       \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        (call);                                                                                    \
        va_end(arguments);                                                                         \
    } while (0)

void die(const char *format, ...)
{
    WITH_ARGUMENTS(say(NOWHERE, "", format, arguments));
    give_up();
}

void die_in_file(const char *format, ...)
{
    WITH_ARGUMENTS(say(IN_FILE, "", format, arguments));
    give_up();
}

void die_here(const char *format, ...)
{
    WITH_ARGUMENTS(say(HERE, "", format, arguments));
    give_up();
}

void die_of_header(const char *cause)
{
    die_here("%s", cause);
}

void die_usage(const char *format, ...)
{
    WITH_ARGUMENTS(say(NOWHERE, "", format, arguments));
    fprintf(stderr, "See '%s --help' for the usage.\n", reporting.program);
    exit(USAGE_STATUS);
}

static void obey_strictness(void)
{
    if (reporting.warnings_fail)
        give_up();
}

void warning(const char *format, ...)
{
    WITH_ARGUMENTS(say_warning(NOWHERE, format, arguments));
    obey_strictness();
}

void warn_in_file(const char *format, ...)
{
    WITH_ARGUMENTS(say_warning(IN_FILE, format, arguments));
    obey_strictness();
}

void warn_here(const char *format, ...)
{
    WITH_ARGUMENTS(say_warning(HERE, format, arguments));
    obey_strictness();
}

void warn_once(const char *format, ...)
{
    static const char *said[64];
    size_t i = 0;

    while (i < COUNT_OF(said) - 1 && said[i] && said[i] != format)
        i++;
    if (said[i] != format || reporting.warnings_fail)
        WITH_ARGUMENTS(say_warning(IN_FILE, format, arguments));
    said[i] = format;
    obey_strictness();
}

void notice(const char *format, ...)
{
    if (!reporting.is_quiet)
        WITH_ARGUMENTS(say(NOWHERE, "", format, arguments));
}

bool status_is_welcome(void)
{
    struct termios terminal;

    /* Without ICANON, a pager or a viewer has the screen. */
    if (reporting.is_quiet || tcgetattr(STDERR_FILENO, &terminal) != 0 ||
        !(terminal.c_lflag & ICANON))
        return false;
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground < 0 || foreground == getpgrp();
}

void show_status(const char *format, ...)
{
    static bool clears_at_exit;
    char text[STATUS_WIDTH], escaped[3 * STATUS_WIDTH];
    size_t prefix = (size_t)snprintf(text, sizeof text, "%.32s: ", reporting.program);

    if (!clears_at_exit)
        clears_at_exit = atexit(clear_status) == 0;
    WITH_ARGUMENTS(vsnprintf(text + prefix, sizeof text - prefix, format, arguments));
    mocap_escape(escaped, text, "");
    status_length = fprintf(stderr, "\r%-*s", status_length, escaped) - 1;
}
