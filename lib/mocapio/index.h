/* A hash table from names to numbers, so that no look-up is slowed by a wide header. */
#ifndef MOCAPIO_INDEX_H
#define MOCAPIO_INDEX_H

#include "mocapio/base.h"

/* All zeros is an empty index. It borrows the names. */
struct mocap_index {
    struct mocap_slot {
        const char *name;
        int number;
    } * slots;
    size_t capacity, count;
};

/* The name must be new. False when memory runs out. */
bool mocap_index_add(struct mocap_index *index, const char *name, int number);

/* MOCAP_NONE when absent. */
int mocap_index_find(const struct mocap_index *index, const char *name);
void mocap_index_free(struct mocap_index *index);

#endif
