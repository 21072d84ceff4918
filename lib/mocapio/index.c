#include "mocapio/index.h"

#include <stdlib.h>
#include <string.h>

static struct mocap_slot *slot_of(const struct mocap_index *index, const char *name)
{
    uint32_t hash = 2166136261U; /* FNV-1a */

    for (const unsigned char *p = (const unsigned char *)name; *p; p++)
        hash = (hash ^ *p) * 16777619U;
    for (size_t at = hash ^ hash >> 16;; at++) {
        struct mocap_slot *slot = &index->slots[at & (index->capacity - 1)];
        if (!slot->name || strcmp(slot->name, name) == 0)
            return slot;
    }
}

bool mocap_index_add(struct mocap_index *index, const char *name, int number)
{
    if (index->count >= index->capacity / 2) {
        struct mocap_index larger = *index;
        larger.capacity = index->capacity ? index->capacity * 4 : 128;
        larger.slots = calloc(larger.capacity, sizeof *larger.slots);
        if (!larger.slots)
            return false;
        for (size_t i = 0; i < index->capacity; i++)
            if (index->slots[i].name)
                *slot_of(&larger, index->slots[i].name) = index->slots[i];
        free(index->slots);
        *index = larger;
    }
    *slot_of(index, name) = (struct mocap_slot){name, number};
    index->count++;
    return true;
}

int mocap_index_find(const struct mocap_index *index, const char *name)
{
    const struct mocap_slot *slot = index->capacity ? slot_of(index, name) : NULL;
    return slot && slot->name ? slot->number : MOCAP_NONE;
}

void mocap_index_free(struct mocap_index *index)
{
    free(index->slots);
    *index = (struct mocap_index){0};
}
