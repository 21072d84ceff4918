#include "tool/memory.h"

#include "tool/message.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct pool_item {
    struct pool_item *next, *previous;
    void (*release)(void *);
    void *object;
    size_t size;
    max_align_t block[];
};

struct pool clip_pool, run_pool;

static _Noreturn void out_of_memory(void)
{
    die_in_file("out of memory: the input needs more than this process's limit allows");
}

static size_t size_with_item(size_t count, size_t size)
{
    if (size > 0 && count > (SIZE_MAX / 2 - sizeof(struct pool_item)) / size)
        out_of_memory();
    return sizeof(struct pool_item) + count * size;
}

static void link_neighbours(struct pool *pool, struct pool_item *item)
{
    *(item->previous ? &item->previous->next : &pool->items) = item;
    if (item->next)
        item->next->previous = item;
}

void *pool_alloc(struct pool *pool, size_t count, size_t size)
{
    struct pool_item *item = calloc(1, size_with_item(count, size));

    if (!item)
        out_of_memory();
    item->next = pool->items;
    item->size = count * size;
    link_neighbours(pool, item);
    return item->block;
}

void *pool_resize(struct pool *pool, void *block, size_t count, size_t size)
{
    if (!block)
        return pool_alloc(pool, count, size);
    struct pool_item *item =
        realloc((char *)block - offsetof(struct pool_item, block), size_with_item(count, size));
    if (!item)
        out_of_memory();
    link_neighbours(pool, item);
    if (count * size > item->size)
        memset((char *)item->block + item->size, 0, count * size - item->size);
    item->size = count * size;
    return item->block;
}

void *pool_grow(struct pool *pool, void *array, size_t count, size_t size)
{
    bool is_full = (count & (count - 1)) == 0;
    return is_full ? pool_resize(pool, array, count ? 2 * count : 1, size) : array;
}

char *pool_copy_text(struct pool *pool, const char *text)
{
    size_t size = strlen(text) + 1;
    return memcpy(pool_alloc(pool, size, 1), text, size);
}

char *pool_format(struct pool *pool, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = pool_alloc(pool, size, 1);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void pool_defer(struct pool *pool, void (*release)(void *), void *object)
{
    pool_alloc(pool, 0, 0);
    pool->items->release = release;
    pool->items->object = object;
}

void pool_empty(struct pool *pool)
{
    for (struct pool_item *item = pool->items, *next; item; item = next) {
        next = item->next;
        if (item->release)
            item->release(item->object);
        free(item);
    }
    pool->items = NULL;
}

static void free_header(void *header)
{
    mocap_header_free(header);
}

static struct mocap_header *adopt_header(struct pool *pool, struct mocap_header *header)
{
    if (!header)
        out_of_memory();
    header->on_error = die_of_header;
    pool_defer(pool, free_header, header);
    return header;
}

struct mocap_header *pool_header(struct pool *pool)
{
    return adopt_header(pool, mocap_header_new());
}

struct mocap_header *pool_header_copy(struct pool *pool, const struct mocap_header *header)
{
    return adopt_header(pool, mocap_header_copy(header));
}

static void free_index(void *index)
{
    mocap_index_free(index);
}

struct mocap_index *pool_index(struct pool *pool)
{
    struct mocap_index *index = POOL_NEW(pool, struct mocap_index, 1);

    pool_defer(pool, free_index, index);
    return index;
}

int index_name(struct mocap_index *index, const char *name, int number)
{
    int known = mocap_index_find(index, name);

    if (known == MOCAP_NONE && !mocap_index_add(index, name, number))
        out_of_memory();
    return known == MOCAP_NONE ? number : known;
}
