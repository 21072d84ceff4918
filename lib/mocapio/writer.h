/* The stream's writer, as the programs see it. */
#ifndef MOCAPIO_WRITER_H
#define MOCAPIO_WRITER_H

#include "mocapio/frame.h"
#include "mocapio/header.h"
#include "mocapio/output.h"

struct mocap_writer {
    struct mocap_output *output; /* normally own_output */
    bool has_clip;
    int digits, time_digits;
    double last_time;
    /* Neighbouring columns that are written alike. */
    struct mocap_run {
        int first, count, origin;
        bool is_exact;
    } * runs;
    int run_count;
    char error[MOCAP_ERROR_SIZE];
    struct mocap_output own_output;
};

/* The two halves of mocap_write_header, for a header that is only complete after its rows. */
int mocap_plan_rows(struct mocap_writer *writer, const struct mocap_header *header);
int mocap_print_header(struct mocap_writer *writer, const struct mocap_header *header);

/*
 * As mocap_write_row, except that columns with an origin are taken from `input`: as text if it
 * has text, which is faster and loses nothing.
 */
int mocap_write_frame(struct mocap_writer *writer, double time, const double *values,
                      struct mocap_frame *input);

/* The decimals of the time column, which a low #digits does not reduce. */
int mocap_time_digits(const struct mocap_header *header);

#endif
