/* One row. From a stream it stays text until somebody asks for its values. */
#ifndef MOCAPIO_FRAME_H
#define MOCAPIO_FRAME_H

#include "mocapio/base.h"

struct mocap_frame {
    double time;
    int column_count;
    double *values; /* use mocap_values */
    bool has_values;
    bool is_retimed; /* the text still has the old time */
    /* Checked numbers with single tabs between them, the time first; or NULL. */
    const char *text;
    const uint32_t *ends; /* ends[0] is where the time ends, and ends[c + 1] column c */
};

/* The caller may change them, but that does not change the text. */
double *mocap_values(struct mocap_frame *frame);

#endif
