/* Unix microseconds as ISO 8601, and back, from 1000 to 9999 whatever the size of time_t. */
#ifndef TOOL_ISO_TIME_H
#define TOOL_ISO_TIME_H

#include "tool/memory.h"

/* In UTC, as 2020-03-12T17:18:51.968479Z. NULL if it is out of range. */
const char *iso_time_text(struct pool *pool, double microseconds);

/* The fraction and the zone may be absent; without a zone the time is UTC. */
bool parse_iso_time(const char *text, int64_t *microseconds);

#endif
