/* Memory that cannot fail, is zeroed, and is freed together with the rest of its pool. */
#ifndef TOOL_MEMORY_H
#define TOOL_MEMORY_H

#include "mocapio/header.h"

/* All zeros is an empty pool. */
struct pool {
    struct pool_item *items;
};

/* Emptied before each clip. */
extern struct pool clip_pool;

/* For what lasts as long as the program. */
extern struct pool run_pool;

void *pool_alloc(struct pool *pool, size_t count, size_t size);

/* As realloc, for NULL or a block of this pool. */
void *pool_resize(struct pool *pool, void *block, size_t count, size_t size);

/* Makes room for element `count` of an array that has grown by this function alone. */
void *pool_grow(struct pool *pool, void *array, size_t count, size_t size);

char *pool_copy_text(struct pool *pool, const char *text);
char *pool_format(struct pool *pool, const char *format, ...) MOCAP_PRINTF(2, 3);

/* Has release(object) called when the pool is emptied, latest first. */
void pool_defer(struct pool *pool, void (*release)(void *), void *object);
void pool_empty(struct pool *pool);

/* An empty header, or a copy, whose failures end the program. */
struct mocap_header *pool_header(struct pool *pool);
struct mocap_header *pool_header_copy(struct pool *pool, const struct mocap_header *header);

struct mocap_index *pool_index(struct pool *pool);

/* The number that the name has, which is `number` if the name is new. The name is borrowed. */
int index_name(struct mocap_index *index, const char *name, int number);

#define POOL_NEW(pool, type, count) ((type *)pool_alloc(pool, (size_t)(count), sizeof(type)))
#define CLIP_NEW(type, count) POOL_NEW(&clip_pool, type, count)

#endif
