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

/* Only root may give a file away, but a member of its group may keep that. */
static bool keep_owner(int fd, const struct stat *old)
{
    return fchown(fd, old->st_uid, old->st_gid) == 0 || fchown(fd, (uid_t)-1, old->st_gid) == 0;
}

static int open_temporary(struct destination *destination, const char *path, const struct stat *old)
{
    mode_t mask = umask(0);

    umask(mask);
    if (old && access(path, W_OK) != 0)
        return -1;
    destination->final_path = path;
    int fd = create_unfinished(
        &destination->temporary,
        pool_format(&destination->pool, "%.*s.mocap-XXXXXX", folder_length(path), path));
    /* A file system without owners or modes may refuse, and the data is no worse for it. */
    if (fd >= 0 && old)
        keep_owner(fd, old);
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
        return errno == ENOENT ? open_temporary(destination, follow_links(destination, path), NULL)
                               : -1;
    bool names_descriptor = strncmp(path, "/dev/fd/", 8) == 0 || strcmp(path, "/dev/stderr") == 0;
    if (S_ISREG(old.st_mode) && !names_descriptor)
        return open_temporary(destination, follow_links(destination, path), &old);
    return open(path, O_WRONLY | O_NOCTTY | (names_descriptor ? O_APPEND : 0));
}

static struct destination *new_destination(const char *name)
{
    struct pool pool = {0};
    struct destination *destination = POOL_NEW(&pool, struct destination, 1);

    destination->pool = pool;
    destination->name = pool_copy_text(&destination->pool, name);
    return destination;
}

static struct destination *start_writing(struct destination *destination, int fd)
{
    if (fd < 0)
        fail(destination, errno);
    mocap_output_init(&destination->output, fd);
    return destination;
}

struct destination *destination_open(const char *path)
{
    bool is_standard = !path || strcmp(path, "-") == 0;
    struct destination *destination = new_destination(is_standard ? "standard output" : path);

    return start_writing(destination, is_standard ? STDOUT_FILENO : open_path(destination));
}

struct destination *destination_create(const char *path, bool replaces)
{
    struct destination *destination = new_destination(path);

    destination->spares_old = !replaces;
    return start_writing(destination, open_temporary(destination, destination->name, NULL));
}

static bool have_same_bytes(const char *first_path, const char *second_path)
{
    FILE *first = fopen(first_path, "rb"), *second = fopen(second_path, "rb");
    char ours[BUFSIZ], theirs[BUFSIZ];
    bool are_same = first && second;

    for (size_t count = 1; are_same && count > 0;) {
        count = fread(ours, 1, sizeof ours, first);
        are_same = fread(theirs, 1, sizeof theirs, second) == count &&
                   memcmp(ours, theirs, count) == 0 && !ferror(first) && !ferror(second);
    }
    if (first)
        fclose(first);
    if (second)
        fclose(second);
    return are_same;
}

/* Unlike a rename, a link cannot replace what another process has just put there. */
static void name_without_replacing(struct destination *destination)
{
    const char *temporary = destination->temporary.path, *path = destination->final_path;
    struct stat old;

    if (link(temporary, path) != 0) {
        bool exists = lstat(path, &old) == 0;
        if (exists && !(S_ISREG(old.st_mode) && have_same_bytes(temporary, path)))
            die("%s is there already, with other content; choose another folder, or replace it "
                "with -R",
                path);
        /* Some file systems have no links. */
        if (!exists && rename(temporary, path) != 0)
            fail(destination, errno);
    }
    unlink(temporary);
}

void destination_check(const struct destination *destination)
{
    if (destination->output.error)
        fail(destination, destination->output.error);
}

/* Or a crash could keep the rename but not the data, and so lose both the old file and the new. */
static void sync_before_replacing(const struct destination *destination)
{
    struct stat old;

    if (!destination->final_path || destination->spares_old ||
        lstat(destination->final_path, &old) != 0)
        return;
    if (fsync(destination->output.fd) != 0 && errno != EINVAL && errno != ENOTSUP)
        fail(destination, errno);
}

void destination_commit(struct destination *destination)
{
    mocap_output_flush(&destination->output);
    destination_check(destination);
    sync_before_replacing(destination);
    /* Network file systems report a full disk only now. */
    if (close(destination->output.fd) != 0 && errno != EINTR)
        fail(destination, errno);
    if (destination->final_path) {
        if (destination->spares_old)
            name_without_replacing(destination);
        else if (rename(destination->temporary.path, destination->final_path) != 0)
            fail(destination, errno);
        forget_unfinished(&destination->temporary);
    }
    struct pool pool = destination->pool;
    pool_empty(&pool);
}
