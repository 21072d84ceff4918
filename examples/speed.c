/*
 * A whole filter on libmocapio: adds a joint's speed as a column.
 *
 *     cc -o speed speed.c $(pkg-config --cflags --libs mocapio)
 *     mocap-cat walk.bvh | ./speed Hips | mocap-select -c scalar | mocap-to-csv
 */
#include <math.h>
#include <mocapio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct mocap_reader *reader;
static struct mocap_writer *writer;

/* Without mocap_write_end, the next stage knows that this one failed. */
static _Noreturn void fail(const char *cause)
{
    fprintf(stderr, "speed: line %llu: %s\n", mocap_reader_line(reader), cause);
    exit(1);
}

static const char *column_name(const char *joint, const char *field)
{
    static char name[2048];

    snprintf(name, sizeof name, "%s.%s", joint, field);
    return name;
}

static void add_speed(const struct mocap_header *in, const char *joint)
{
    struct mocap_header *out = mocap_header_copy(in);
    double *row = calloc((size_t)mocap_column_count(in) + 1, sizeof *row), *values;
    double time, last_time = NAN, last[3] = {0};
    int x = mocap_find_column(in, column_name(joint, "px"));
    int y = mocap_find_column(in, column_name(joint, "py"));
    int z = mocap_find_column(in, column_name(joint, "pz"));

    if (!out || !row)
        fail("out of memory");
    if (x < 0 || y < 0 || z < 0)
        fail("the joint has no position");
    int speed = mocap_add_column(out, column_name(joint, "speed"));
    if (speed < 0)
        fail(mocap_header_error(out));
    mocap_write_header(writer, out);
    while (mocap_read_row(reader, &time, &values) > 0) {
        memcpy(row, values, (size_t)speed * sizeof *row);
        row[speed] =
            hypot(hypot(row[x] - last[0], row[y] - last[1]), row[z] - last[2]) / (time - last_time);
        if (mocap_write_row(writer, time, row) < 0)
            fail(mocap_writer_error(writer));
        memcpy(last, (double[]){row[x], row[y], row[z]}, sizeof last);
        last_time = time;
    }
    free(row);
    mocap_header_free(out);
}

int main(int argc, char **argv)
{
    const struct mocap_header *header;
    int status;

    if (argc != 2) {
        fputs("usage: speed JOINT\n", stderr);
        return 2;
    }
    if (!(reader = mocap_reader_open(0)) || !(writer = mocap_writer_open(1))) {
        perror("speed");
        return 1;
    }
    mocap_reader_tie(reader, writer);
    while ((status = mocap_read_header(reader, &header)) > 0)
        add_speed(header, argv[1]);
    if (status < 0)
        fail(mocap_reader_error(reader));
    if (mocap_write_end(writer) < 0)
        fail(mocap_writer_error(writer));
    mocap_reader_close(reader);
    mocap_writer_close(writer);
    return 0;
}
