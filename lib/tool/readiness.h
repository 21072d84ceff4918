/* Whether descriptors are ready. These use select, as poll fails on terminals under macOS. */
#ifndef TOOL_READINESS_H
#define TOOL_READINESS_H

#include "mocapio/base.h"

/* Whether a write would not wait. One that would fail does not. */
bool can_write(int fd);

/* Until one can be read, a signal comes or the time is up. A negative one is never readable. */
void wait_to_read(const int *fds, bool *is_readable, size_t count, double seconds);

#endif
