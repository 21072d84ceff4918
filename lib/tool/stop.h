/* For a program without an end of input: SIGINT and SIGTERM ask it to finish properly. */
#ifndef TOOL_STOP_H
#define TOOL_STOP_H

#include <stdbool.h>

/*
 * Returns a descriptor that can be read once a stop has been asked for. A further signal, a moment
 * later, ends the program in the usual way.
 */
int catch_stop_requests(void);
bool stop_is_requested(void);

#endif
