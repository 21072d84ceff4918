/*
 * The other plain yardsticks, which work on standard input:
 *   plain reprint       a stream through strtod and printf
 *   plain dump          a stream's rows as binary doubles
 *   plain print FIELDS  those doubles through printf, so many a row
 */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_FIELDS = 100001 };

static double values[MOST_FIELDS];

static void print_row(size_t count)
{
    for (size_t i = 0; i < count; i++)
        printf("%.6f%c", values[i], i + 1 < count ? '\t' : '\n');
}

static void read_stream(bool dumps)
{
    char *line = NULL;
    size_t size = 0;

    while (getline(&line, &size, stdin) > 0) {
        size_t count = 0;
        for (char *p = line; *line != '#' && *p != '\n' && count < MOST_FIELDS;)
            values[count++] = strtod(p, &p);
        if (dumps)
            fwrite(values, sizeof *values, count, stdout);
        else if (count > 0)
            print_row(count);
        else
            fputs(line, stdout);
    }
    free(line);
}

int main(int argc, char **argv)
{
    size_t fields = argc == 3 ? strtoul(argv[2], NULL, 10) : 0;

    if (argc == 2)
        read_stream(strcmp(argv[1], "dump") == 0);
    else if (fields == 0 || fields > MOST_FIELDS)
        return 2;
    while (fields > 0 && fread(values, sizeof *values, fields, stdin) == fields)
        print_row(fields);
    return 0;
}
