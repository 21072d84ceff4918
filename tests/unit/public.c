/* Every promise of mocapio.h that examples/speed.c does not use. Writes a stream of one row. */
#include <math.h>
#include <mocapio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) ((condition) ? (void)0 : (fputs(#condition "\n", stderr), exit(1)))

static void check_header(struct mocap_header *header)
{
    CHECK(mocap_rate(header) == 0);
    CHECK(mocap_set_rate(header, -1, 1) == -1 && *mocap_header_error(header));
    CHECK(mocap_set_rate(header, 25, 2) == 0 && mocap_rate(header) == 12.5);
    CHECK(!mocap_meta(header, "subject"));
    CHECK(mocap_set_meta(header, "subject", "Bob") == 0);
    CHECK(mocap_set_meta(header, "subject", "Ann\n") == 0);
    CHECK(strcmp(mocap_meta(header, "subject"), "Ann\n") == 0);
    CHECK(mocap_add_column(header, "Left Leg.px") == 0 && mocap_add_column(header, "emg.s") == 1);
    CHECK(mocap_add_column(header, "emg.s") == -1 && mocap_add_column(header, "bare") == -1);
    CHECK(mocap_column_count(header) == 2 && mocap_find_column(header, "emg.px") == -1);
    CHECK(strcmp(mocap_column_name(header, 0), "Left Leg.px") == 0);
    CHECK(!mocap_column_name(header, 2));
}

int main(void)
{
    const double row[] = {0.25, NAN};
    struct mocap_header *header = mocap_header_new();
    struct mocap_writer *writer = mocap_writer_open(1), *broken = mocap_writer_open(-1);

    check_header(header);
    CHECK(mocap_write_header(writer, header) == 0 && mocap_write_row(writer, 1, row) == 0);
    CHECK(mocap_writer_flush(writer) == 0 && mocap_write_end(writer) == 0);
    CHECK(mocap_write_row(writer, 2, row) == -1 && strstr(mocap_writer_error(writer), "header"));
    CHECK(mocap_write_header(broken, header) == 0 && mocap_write_row(broken, 1, row) == 0);
    CHECK(mocap_write_row(broken, 1, row) == -1 && strstr(mocap_writer_error(broken), "rise"));
    CHECK(mocap_write_end(broken) == -1);
    mocap_writer_close(broken);
    mocap_writer_close(writer);
    mocap_header_free(header);
    return 0;
}
