/* A header's events in the order of time. */
#ifndef TOOL_EVENTS_H
#define TOOL_EVENTS_H

#include "mocapio/header.h"

/* Those at the same time keep their order. */
void sort_events(struct mocap_header *header);

/* Whether the glob matches its label, alone or followed by a blank and one of its attributes. */
bool event_matches(const struct mocap_event *event, const char *glob);

#endif
