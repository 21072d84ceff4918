/* The moment of a clip's time 0 on the clocks that recorded it, which can line takes up. */
#ifndef TOOL_START_TIME_H
#define TOOL_START_TIME_H

#include "mocapio/frame.h"
#include "mocapio/header.h"

/* SKEL's two clocks, in milliseconds: a column, and the #meta key of the device's at time 0. */
#define SYSTEM_TIME "system_time.s"
#define DEVICE_STAMP "kinect_stamp"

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

/* The number in #meta kinect_stamp, or NaN. */
double device_stamp(const struct mocap_header *header);
void set_device_stamp(struct mocap_header *header, double stamp);

/* Whether the header has that, or #meta start. */
bool has_recorded_start(const struct mocap_header *header);

/* For a clip that has these seconds added to its times: keeps them, events and parameters true. */
void shift_clip(struct mocap_header *header, double seconds);

#endif
