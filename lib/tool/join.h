/* Emitting clips with equal columns as one, each starting a frame after the one before. */
#ifndef TOOL_JOIN_H
#define TOOL_JOIN_H

#include "mocapio/frame.h"
#include "mocapio/header.h"

/* `expects_events` is for the first clip: later ones may have events, so the rows must wait. */
void join_clip(const struct mocap_header *header, bool expects_events);

/* The time on the joined axis. */
double join_time(double time);

/* Keeps the quaternions of an input frame from changing sign at a seam. */
void join_signs(const struct mocap_header *in, struct mocap_frame *frame);

/* Takes over the clip's events. */
void end_joined_clip(const struct mocap_header *header);

#endif
