/*
 * Some parameters count frames of the file that they came from. They stay so, and a #meta line
 * says how that file's time lies on the stream's.
 */
#ifndef TOOL_PARAM_CLOCK_H
#define TOOL_PARAM_CLOCK_H

#include "mocapio/header.h"

#define CLOCK_KEY "param-clock"
#define FIELD_RATE_KEY "param-rate" /* of a V-file's field numbers */

/* The stream's time is the file's times the stretch, plus the shift. */
struct param_clock {
    double shift, stretch;
};

bool has_timed_params(const struct mocap_header *header);
struct param_clock params_clock(const struct mocap_header *header);

/* For a clip whose times are changed so. */
void move_params_clock(struct mocap_header *header, struct param_clock move);

#endif
