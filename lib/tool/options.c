#include "tool/options.h"

#include "mocapio/number.h"
#include "tool/memory.h"
#include "tool/message.h"
#include "tool/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

struct command_line command_line;

static const struct program *program;
static char **unread;       /* the words still to be read */
static const char *letters; /* the rest of a word such as -qe */
static const char *argument;
static char option;

static void print_usage(FILE *file)
{
    fprintf(file,
            "usage: %s %s%s"
            "  -o FILE     write to FILE, which is only replaced on success\n"
            "  -q          no warnings\n"
            "  -W          a warning is a failure\n"
            "See %s(1) and mocap(7).\n",
            program->name, program->usage, program->more_usage ? program->more_usage() : "",
            program->name);
}

static _Noreturn void answer_long_option(const char *word)
{
    if (strcmp(word, "--help") == 0)
        print_usage(stdout);
    else if (strcmp(word, "--version") == 0)
        printf("%s (mocap-tools) %s\n", program->name, PACKAGE_VERSION);
    else
        die_usage("unknown option %s", word);
    if (fflush(stdout) != 0 || ferror(stdout))
        die("standard output: %s", strerror(errno));
    exit(0);
}

/*
 * A closed standard descriptor would go to the next file that is opened, and messages with it. What
 * takes its place fails when it is used, as the closed one would; even as /dev/fd/1.
 */
static void occupy_closed_descriptors(void)
{
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0 &&
            (fd == STDIN_FILENO ? open("/dev/null", O_WRONLY) : open("/", O_RDONLY)) != fd)
            die("descriptor %d is closed, and nothing can take its place: %s", fd, strerror(errno));
}

void start_program(const struct program *started, int argc, char **argv)
{
    program = started;
    reporting.program = program->name;
    if (program->failure_status)
        reporting.failure_status = program->failure_status;
    occupy_closed_descriptors();
    unread = argv + (argc > 0);
    command_line.operands = POOL_NEW(&run_pool, char *, argc + 2);
    catch_signals();
}

static bool find_next_letter(void)
{
    bool only_operands = false;

    while ((!letters || !*letters) && *unread) {
        char *word = *unread++;
        if (only_operands || word[0] != '-' || !word[1])
            command_line.operands[command_line.operand_count++] = word;
        else if (word[1] != '-')
            letters = word + 1;
        else if (word[2])
            answer_long_option(word);
        else
            only_operands = true;
    }
    return letters && *letters;
}

static void take_argument(void)
{
    if (!*letters && !*unread)
        die_usage("-%c needs an argument", option);
    argument = *letters ? letters : *unread++;
    letters = NULL;
}

int next_option(void)
{
    while (find_next_letter()) {
        option = *letters++;
        const char *own = option == ':' ? NULL : strchr(program->options, option);
        if (option == 'o' || (own && own[1] == ':'))
            take_argument();
        if (own)
            return option;
        if (option == 'o' && !*argument)
            bad_argument("a file name");
        else if (option == 'o')
            command_line.output_path = argument;
        else if (option == 'q')
            reporting.is_quiet = true;
        else if (option == 'W')
            reporting.warnings_fail = true;
        else
            die_usage("unknown option -%c", option);
    }
    return 0;
}

void no_options(void)
{
    next_option();
}

char **input_operands(void)
{
    static char standard_input[] = "-";

    if (command_line.operand_count > 0)
        return command_line.operands;
    if (isatty(STDIN_FILENO)) {
        print_usage(stderr);
        exit(2);
    }
    command_line.operands[command_line.operand_count++] = standard_input;
    return command_line.operands;
}

void bad_argument(const char *wanted)
{
    die_usage("-%c '%.200s': expected %s", option, argument, wanted);
}

const char *text_argument(void)
{
    return argument;
}

static double argument_as_number(void)
{
    double value;
    const char *end = mocap_parse_number(argument, &value);

    return end && !*end ? value : NAN;
}

double number_argument(double least, double most)
{
    double value = argument_as_number();

    if (value >= least && value <= most)
        return value;
    if (isinf(least))
        bad_argument("a number");
    bad_argument(isinf(most) ? pool_format(&run_pool, "a number of %g or more", least)
                             : pool_format(&run_pool, "a number from %g to %g", least, most));
}

double positive_argument(void)
{
    double value = argument_as_number();

    if (!(value > 0))
        bad_argument("a number above 0");
    return value;
}

int64_t count_argument(int64_t least, int64_t most)
{
    double value = argument_as_number();

    if (value != floor(value) || value < (double)least || value > (double)most || value >= 0x1p63)
        bad_argument(pool_format(
            &run_pool, "a whole number from %" PRId64 " to the limit of %" PRId64, least, most));
    return (int64_t)value;
}

int64_t limited_argument(int64_t limit)
{
    if (argument_as_number() > (double)limit)
        die("-%c %.200s is past the limit of %" PRId64, option, argument, limit);
    return count_argument(1, limit);
}

struct mocap_rate rate_argument(void)
{
    struct mocap_rate rate;

    if (!mocap_parse_rate(argument, &rate))
        bad_argument(pool_format(
            &run_pool, "a rate such as 30 or 30000/1001, above 0 and up to the limit of %d",
            MOCAP_MAX_RATE));
    return rate;
}

vec3 vector_argument(void)
{
    vec3 vector;

    if (!mocap_parse_vector(argument, &vector))
        bad_argument("three numbers such as 1,0,-2.5");
    return vector;
}

const char *order_argument(void)
{
    char *order = POOL_NEW(&run_pool, char, 4);

    if (!mocap_parse_order(argument, order))
        bad_argument("an Euler order: XYZ, XZY, YXZ, YZX, ZXY or ZYX");
    return order;
}

int word_argument(const char *words)
{
    const char *word = words;

    for (int place = 0; *word; place++) {
        size_t length = strcspn(word, "|");
        if (length == strlen(argument) && strncasecmp(word, argument, length) == 0)
            return place;
        word += length + (word[length] == '|');
    }
    bad_argument(pool_format(&run_pool, "one of %s", words));
}
