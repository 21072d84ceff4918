#include "tool/readiness.h"

#include "tool/message.h"

#include <math.h>
#include <sys/select.h>

static void add_descriptor(fd_set *set, int fd)
{
    if (fd >= FD_SETSIZE)
        die("more files are open than the limit of %d", FD_SETSIZE);
    if (fd >= 0)
        FD_SET(fd, set);
}

bool can_write(int fd)
{
    fd_set set;

    FD_ZERO(&set);
    add_descriptor(&set, fd);
    return select(fd + 1, NULL, &set, NULL, &(struct timeval){0}) != 0;
}

void wait_to_read(const int *fds, bool *is_readable, size_t count, double seconds)
{
    int milliseconds = (int)ceil(1000 * seconds);
    struct timeval timeout = {milliseconds / 1000, (suseconds_t)(milliseconds % 1000) * 1000};
    fd_set set;

    FD_ZERO(&set);
    for (size_t i = 0; i < count; i++)
        add_descriptor(&set, fds[i]);
    bool has_any = select(FD_SETSIZE, &set, NULL, NULL, &timeout) > 0;
    for (size_t i = 0; i < count; i++)
        is_readable[i] = has_any && fds[i] >= 0 && FD_ISSET(fds[i], &set);
}
