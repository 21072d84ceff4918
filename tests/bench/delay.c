/*
 * delay COUNT PIPELINE: serves frames at 120 Hz on the loopback port in $PORT, and prints the
 * median and the 99th percentile of the milliseconds until each one's row leaves the pipeline.
 */
#include "neuron/server.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { RATE = 120, MOST_FRAMES = 100000 };

static struct neuron_server server = {.wake_fd = -1};

static int by_size(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double time_frame(FILE *rows, uint32_t index)
{
    static struct neuron_frame frame = {NEURON_BINARY_1_1, .count = NEURON_DISPLACEMENT_VALUES};
    static uint8_t bytes[NEURON_MAX_STRING];
    static char line[1 << 16];

    frame.index = index;
    for (int i = 0; i < frame.count; i++)
        frame.values[i] = 10 * sin(i + index / 50.0);
    size_t size = neuron_encode_frame(bytes, &frame);
    double start = seconds_now();
    neuron_server_send(&server, bytes, size);
    do
        if (!fgets(line, sizeof line, rows))
            exit(1);
    while (*line == '#');
    double delay = seconds_now() - start;
    neuron_server_attend(&server, start + 1.0 / RATE);
    return 1000 * delay;
}

int main(int argc, char **argv)
{
    static double delays[MOST_FRAMES];
    struct neuron_address address = {"127.0.0.1", 0};
    size_t count = argc == 3 ? strtoul(argv[1], NULL, 10) : 0;
    char port[16];

    if (count < 1 || count > MOST_FRAMES || !neuron_server_listen(&server, &address))
        return 2;
    snprintf(port, sizeof port, "%d", address.port);
    setenv("PORT", port, 1);
    FILE *rows = popen(argv[2], "r");
    neuron_server_attend(&server, seconds_now() + 10);
    if (!rows || server.client_count == 0)
        return 1;
    for (size_t i = 0; i < count; i++)
        delays[i] = time_frame(rows, (uint32_t)i);
    neuron_server_close(&server, 0);
    while (getc(rows) != EOF)
        continue;
    qsort(delays, count, sizeof *delays, by_size);
    printf("%.3f %.3f\n", delays[count / 2], delays[count * 99 / 100]);
    return pclose(rows) != 0;
}
