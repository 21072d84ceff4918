/*
 * measure ROUNDS COMMAND...: runs the shell commands in turn, ROUNDS times over, so that all meet
 * the same load. For each it prints the median wall time in seconds, the median of its time over
 * the first one's in the same round, and the peak resident megabytes of its largest process.
 */
#include "mocapio/now.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_ROUNDS = 99, MOST_COMMANDS = 8 };

static double time_command(const char *command, long *peak_kilobytes)
{
    struct rusage usage;
    int status;
    double start = seconds_now();
    pid_t child = fork();

    if (child == 0) {
        execl("/bin/sh", "sh", "-c", command, (char *)NULL);
        _exit(127);
    }
    if (child < 0 || wait4(child, &status, 0, &usage) < 0 || status != 0) {
        fprintf(stderr, "measure: this failed: %s\n", command);
        exit(1);
    }
    if (usage.ru_maxrss > *peak_kilobytes)
        *peak_kilobytes = usage.ru_maxrss;
    return seconds_now() - start;
}

static int compare(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values, long count)
{
    qsort(values, (size_t)count, sizeof *values, compare);
    return values[count / 2];
}

int main(int argc, char **argv)
{
    static double times[MOST_COMMANDS][MOST_ROUNDS], ratios[MOST_COMMANDS][MOST_ROUNDS];
    static long peaks[MOST_COMMANDS];
    long rounds = argc > 2 ? strtol(argv[1], NULL, 10) : 0, commands = argc - 2;

    if (rounds < 1 || rounds > MOST_ROUNDS || commands > MOST_COMMANDS)
        return 2;
    for (long round = 0; round < rounds; round++) {
        for (long i = 0; i < commands; i++) {
            times[i][round] = time_command(argv[i + 2], &peaks[i]);
            ratios[i][round] = times[i][round] / times[0][round];
        }
    }
    for (long i = 0; i < commands; i++)
        printf("%.4f %.5f %.1f\n", median(times[i], rounds), median(ratios[i], rounds),
               (double)peaks[i] / 1024);
    return 0;
}
