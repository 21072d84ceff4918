/* Checking the hierarchy, and ordering it. */
#include "mocapio/header.h"

#include <stdlib.h>

/* Lists the entity after those of its ancestors that are not listed yet. */
static bool list_with_ancestors(struct mocap_header *header, int entity, int *depths, int *listed)
{
    int chain[MOCAP_MAX_DEPTH], length = 0, top = entity;

    for (; top != MOCAP_NONE && depths[top] == 0 && length < MOCAP_MAX_DEPTH;
         top = header->entities[top].parent) {
        depths[top] = MOCAP_NONE;
        chain[length++] = top;
    }
    int depth = top == MOCAP_NONE ? 0 : depths[top];
    if (depth == MOCAP_NONE) {
        mocap_header_fail(header, "the joint '%.200s' is its own ancestor",
                          header->entities[top].name);
        return false;
    }
    if (depth + length > MOCAP_MAX_DEPTH || (depth == 0 && top != MOCAP_NONE)) {
        mocap_header_fail(header, "the joint '%.200s' is nested deeper than the limit of %d",
                          header->entities[entity].name, MOCAP_MAX_DEPTH);
        return false;
    }
    while (length > 0) {
        depths[chain[--length]] = ++depth;
        header->parents_first[(*listed)++] = chain[length];
    }
    return true;
}

bool mocap_header_finish(struct mocap_header *header)
{
    size_t count = (size_t)header->entity_count + 1;
    int *depths = calloc(count, sizeof *depths), listed = 0;

    free(header->parents_first);
    header->parents_first = calloc(count, sizeof *header->parents_first);
    if (!depths || !header->parents_first) {
        free(depths);
        mocap_header_fail(header, "out of memory");
        return false;
    }
    /* on_error need not return, and would leave `depths` behind. */
    void (*on_error)(const char *) = header->on_error;
    bool sound = true;
    header->on_error = NULL;
    for (int entity = 0; sound && entity < header->entity_count; entity++)
        sound = list_with_ancestors(header, entity, depths, &listed);
    header->on_error = on_error;
    free(depths);
    if (!sound && on_error)
        on_error(header->error);
    return sound;
}
