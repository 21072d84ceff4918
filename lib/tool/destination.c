#include "tool/destination.h"

#include "tool/message.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, LONGEST_LINK = 4096 };

static _Noreturn void fail(const struct destination *destination, int error)
{
    die("%s: cannot write: %s", destination->name, strerror(error));
}

static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/* So that the rename replaces the file, and not a link to it. */
static const char *follow_links(struct destination *destination, const char *path)
{
    char target[LONGEST_LINK];

    for (int i = 0; i < MOST_LINKS; i++) {
        ssize_t length = readlink(path, target, sizeof target);
        if (length <= 0)
            return path;
        path = pool_format(&destination->pool, "%.*s%.*s", *target == '/' ? 0 : folder_length(path),
                           path, (int)length, target);
    }
    fail(destination, ELOOP);
}

static int open_temporary(struct destination *destination, const struct stat *old)
{
    const char *path = follow_links(destination, destination->name);
    mode_t mask = umask(0);

    umask(mask);
    if (old && access(path, W_OK) != 0)
        return -1;
    destination->final_path = path;
    int fd = create_unfinished(
        &destination->temporary,
        pool_format(&destination->pool, "%.*s.mocap-XXXXXX", folder_length(path), path));
    /* A file system without modes may refuse, and the data is no worse for it. */
    if (fd >= 0)
        fchmod(fd, old ? old->st_mode & 0777 : 0666 & ~mask);
    return fd;
}

static int open_path(struct destination *destination)
{
    const char *path = destination->name;
    struct stat old;

    if (strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (stat(path, &old) != 0)
        return errno == ENOENT ? open_temporary(destination, NULL) : -1;
    bool names_descriptor = strncmp(path, "/dev/fd/", 8) == 0 || strcmp(path, "/dev/stderr") == 0;
    if (S_ISREG(old.st_mode) && !names_descriptor)
        return open_temporary(destination, &old);
    return open(path, O_WRONLY | O_NOCTTY | (names_descriptor ? O_APPEND : 0));
}

struct destination *destination_open(const char *path)
{
    struct pool pool = {0};
    struct destination *destination = POOL_NEW(&pool, struct destination, 1);
    bool is_standard = !path || strcmp(path, "-") == 0;

    destination->pool = pool;
    destination->name = is_standard ? "standard output" : pool_copy_text(&destination->pool, path);
    int fd = is_standard ? STDOUT_FILENO : open_path(destination);
    if (fd < 0)
        fail(destination, errno);
    mocap_output_init(&destination->output, fd);
    return destination;
}

void destination_check(const struct destination *destination)
{
    if (destination->output.error)
        fail(destination, destination->output.error);
}

void destination_commit(struct destination *destination)
{
    mocap_output_flush(&destination->output);
    destination_check(destination);
    /* Network file systems report a full disk only now. */
    if (close(destination->output.fd) != 0 && errno != EINTR)
        fail(destination, errno);
    if (destination->final_path) {
        if (rename(destination->temporary.path, destination->final_path) != 0)
            fail(destination, errno);
        forget_unfinished(&destination->temporary);
    }
    struct pool pool = destination->pool;
    pool_empty(&pool);
}
