/* Making one header from another. */
#include "mocapio/header.h"

#include <string.h>

bool mocap_copy_preamble(struct mocap_header *to, const struct mocap_header *from)
{
    to->rate = from->rate;
    to->is_local = from->is_local;
    to->digits = from->digits;
    for (int i = 0; i < from->note_count; i++)
        if (mocap_add_note(to, from->notes[i]) == MOCAP_NONE)
            return false;
    for (int i = 0; i < from->event_count; i++)
        if (mocap_add_event(to, from->events[i]) == MOCAP_NONE)
            return false;
    return true;
}

int mocap_copy_entity(struct mocap_header *to, const struct mocap_entity *from, const char *name)
{
    int entity = mocap_add_entity(to, name);

    if (entity == MOCAP_NONE)
        return MOCAP_NONE;
    struct mocap_entity *copy = &to->entities[entity];
    copy->is_joint = from->is_joint;
    copy->has_offset = from->has_offset;
    copy->has_tip = from->has_tip;
    copy->is_free = from->is_free;
    copy->parent = from->parent;
    copy->offset = from->offset;
    copy->tip = from->tip;
    memcpy(copy->order, from->order, sizeof copy->order);
    if (from->attributes && !(copy->attributes = mocap_keep_text(to, from->attributes)))
        return MOCAP_NONE;
    return entity;
}

bool mocap_copy_entities(struct mocap_header *to, const struct mocap_header *from)
{
    for (int i = 0; i < from->entity_count; i++)
        if (mocap_copy_entity(to, &from->entities[i], from->entities[i].name) == MOCAP_NONE)
            return false;
    return true;
}

int mocap_copy_column(struct mocap_header *to, int entity, const struct mocap_header *from,
                      int column)
{
    int copy = mocap_add_field(to, entity, from->columns[column].field_name);

    if (copy != MOCAP_NONE)
        to->columns[copy].origin = column;
    return copy;
}

struct mocap_header *mocap_header_copy(const struct mocap_header *header)
{
    struct mocap_header *copy = mocap_header_new();
    bool whole = copy && mocap_copy_preamble(copy, header) && mocap_copy_entities(copy, header);

    for (int i = 0; whole && i < header->column_count; i++)
        whole = mocap_copy_column(copy, header->columns[i].entity, header, i) != MOCAP_NONE;
    if (whole && mocap_header_finish(copy))
        return copy;
    mocap_header_free(copy);
    return NULL;
}
