#include "tool/spool.h"

#include "tool/message.h"
#include "tool/output.h"
#include "tool/signals.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PAGE = 256 << 10 };

/* Two pages, so that going backwards by records that straddle them does not thrash. */
struct spool {
    int fd;
    uint64_t size;
    struct page *recent;
    struct page {
        uint64_t start;
        bool is_dirty;
        char *bytes;
    } pages[2];
};

static const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

void die_of_temporary_file(int error)
{
    die("%s: cannot use a temporary file: %s; set TMPDIR to a folder with room", temporary_folder(),
        strerror(error));
}

int open_temporary_file(void)
{
    struct pool pool = {0};
    struct unfinished_file file;
    int fd = create_unfinished(&file, pool_format(&pool, "%s/mocap-XXXXXX", temporary_folder()));
    int error = errno;

    if (fd >= 0) {
        unlink(file.path);
        forget_unfinished(&file);
    }
    pool_empty(&pool);
    if (fd < 0)
        die_of_temporary_file(error);
    return fd;
}

void write_temporary_file(int fd, uint64_t offset, const void *bytes, size_t count)
{
    for (size_t done = 0; done < count;) {
        ssize_t part = pwrite(fd, (const char *)bytes + done, count - done, (off_t)(offset + done));
        if (part < 0)
            die_of_temporary_file(errno);
        done += (size_t)part;
    }
}

static void close_spool(void *object)
{
    const struct spool *spool = object;

    free(spool->pages[0].bytes);
    if (spool->fd >= 0)
        close(spool->fd);
}

struct spool *spool_open(struct pool *pool)
{
    struct spool *spool = POOL_NEW(pool, struct spool, 1);

    spool->fd = -1;
    spool_clear(spool);
    pool_defer(pool, close_spool, spool);
    /* Not from the pool, whose zeroing would cost a short clip more than its rows. */
    if (!(spool->pages[0].bytes = malloc(COUNT_OF(spool->pages) * PAGE)))
        die("out of memory");
    spool->pages[1].bytes = spool->pages[0].bytes + PAGE;
    return spool;
}

void spool_clear(struct spool *spool)
{
    spool->size = 0;
    spool->recent = spool->pages;
    for (size_t i = 0; i < COUNT_OF(spool->pages); i++) {
        spool->pages[i].start = i * PAGE;
        spool->pages[i].is_dirty = false;
    }
}

uint64_t spool_size(const struct spool *spool)
{
    return spool->size;
}

static size_t bytes_in_page(const struct spool *spool, uint64_t start)
{
    return start >= spool->size         ? 0
           : spool->size - start < PAGE ? (size_t)(spool->size - start)
                                        : PAGE;
}

static struct page *page_at(struct spool *spool, uint64_t offset)
{
    uint64_t start = offset - offset % PAGE;

    if (spool->recent->start != start)
        spool->recent = &spool->pages[spool->recent == spool->pages];
    struct page *page = spool->recent;
    if (page->start == start)
        return page;
    if (spool->fd < 0)
        spool->fd = open_temporary_file();
    if (page->is_dirty)
        write_temporary_file(spool->fd, page->start, page->bytes,
                             bytes_in_page(spool, page->start));
    size_t count = bytes_in_page(spool, start);
    errno = EIO;
    if (count > 0 && pread(spool->fd, page->bytes, count, (off_t)start) != (ssize_t)count)
        die_of_temporary_file(errno);
    page->start = start;
    page->is_dirty = false;
    return page;
}

static size_t part_in_page(uint64_t offset, size_t count)
{
    size_t room = PAGE - (size_t)(offset % PAGE);
    return count < room ? count : room;
}

void spool_overwrite(struct spool *spool, uint64_t offset, const void *bytes, size_t count)
{
    for (size_t done = 0, part; done < count; done += part, offset += part) {
        struct page *page = page_at(spool, offset);
        part = part_in_page(offset, count - done);
        memcpy(page->bytes + offset % PAGE, (const char *)bytes + done, part);
        page->is_dirty = true;
        if (offset + part > spool->size)
            spool->size = offset + part;
    }
}

void spool_append(struct spool *spool, const void *bytes, size_t count)
{
    spool_overwrite(spool, spool->size, bytes, count);
}

void spool_read(struct spool *spool, uint64_t offset, void *bytes, size_t count)
{
    for (size_t done = 0, part; done < count; done += part, offset += part) {
        part = part_in_page(offset, count - done);
        memcpy((char *)bytes + done, page_at(spool, offset)->bytes + offset % PAGE, part);
    }
}

void spool_peek(const struct spool *spool, uint64_t offset, void *bytes, size_t count)
{
    for (size_t done = 0, part; done < count; done += part, offset += part) {
        uint64_t start = offset - offset % PAGE;
        const struct page *page = &spool->pages[spool->pages[0].start != start];
        part = part_in_page(offset, count - done);
        errno = EIO;
        if (page->start == start)
            memcpy((char *)bytes + done, page->bytes + offset % PAGE, part);
        else if (pread(spool->fd, (char *)bytes + done, part, (off_t)offset) != (ssize_t)part)
            die_of_temporary_file(errno);
    }
}

void put_spool_from(struct spool *spool, uint64_t offset)
{
    for (size_t part; offset < spool->size; offset += part) {
        part = part_in_page(offset, bytes_in_page(spool, offset));
        put_bytes(page_at(spool, offset)->bytes + offset % PAGE, part);
        check_output();
    }
}

void put_spool(struct spool *spool)
{
    put_spool_from(spool, 0);
}
