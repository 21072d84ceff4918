/* The moment of a clip's time 0 on the clocks that recorded it, which can line takes up. */
#ifndef TOOL_START_TIME_H
#define TOOL_START_TIME_H

#include "mocapio/frame.h"
#include "mocapio/header.h"

/* In seconds, or NaN where the clip does not say. */
struct start_time {
    double calendar; /* since 1970: #meta start */
    double system;   /* since whenever the recording computer counts from: system_time.s */
};

/* `first_row` may be NULL. */
struct start_time clip_start(const struct mocap_header *header, struct mocap_frame *first_row);

/* What to add to a take's times to put it on the reference's clock; NaN if they share none. */
double start_offset(struct start_time reference, struct start_time take);

/* The same, but takes that share no clock end the program, in the current input's name. */
double required_start_offset(struct start_time reference, struct start_time take);

/* Whether that offset would pair other rows: it is over half of the reference's period. */
bool offset_matters(const struct mocap_header *reference, double offset);

/* Keeps #meta start true for a clip that has these seconds added to its times. */
void shift_start(struct mocap_header *header, double seconds);

#endif
