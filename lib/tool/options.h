/* The command line: getopt's syntax, with options also allowed after the operands. */
#ifndef TOOL_OPTIONS_H
#define TOOL_OPTIONS_H

#include "mocapio/header.h"

struct program {
    const char *name;
    const char *options; /* as for getopt, without the -o, -q and -W that all have */
    /* What follows "usage: NAME ", a line on the job, and a line for each option. */
    const char *usage;
    const char *(*more_usage)(void); /* optional: lines that are worked out */
    int failure_status;              /* 1 unless given */
};

struct command_line {
    const char *output_path; /* -o, or NULL */
    char **operands;         /* ends with NULL */
    int operand_count;
};

extern struct command_line command_line;

void start_program(const struct program *started, int argc, char **argv);

/* The next of the program's own option letters, or 0. Deals with the shared and the unknown. */
int next_option(void);

/* For a program without options of its own. */
void no_options(void);

/* The current option's argument. A bad one is a usage error that repeats it and the range. */
const char *text_argument(void);
double number_argument(double least, double most);
double positive_argument(void);
int64_t count_argument(int64_t least, int64_t most);
struct mocap_rate rate_argument(void);
vec3 vector_argument(void);           /* 1,0,-2.5 */
const char *order_argument(void);     /* ZXY, in either case */
int word_argument(const char *words); /* its place in a list such as "local|world" */
_Noreturn void bad_argument(const char *wanted);

/* A count from 1. To pass one of our own limits is no bad usage, but a failure. */
int64_t limited_argument(int64_t limit);

/* The operands, or "-" if there are none. If that is a terminal, prints the usage and exits. */
char **input_operands(void);

#endif
