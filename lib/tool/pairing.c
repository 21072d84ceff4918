#include "tool/pairing.h"

#include "tool/choose.h"
#include "tool/memory.h"

static int *match_names(const struct mocap_header *ours, const struct mocap_header *theirs,
                        bool by_bare_names)
{
    int *twins = CLIP_NEW(int, ours->entity_count);
    struct mocap_header *bare = pool_header(&clip_pool);

    for (int i = 0; by_bare_names && i < theirs->entity_count; i++)
        mocap_add_entity(bare, without_subject(theirs->entities[i].name));
    for (int i = 0; i < ours->entity_count; i++) {
        twins[i] = mocap_find_entity(theirs, ours->entities[i].name);
        if (twins[i] == MOCAP_NONE)
            twins[i] = mocap_find_entity(bare, without_subject(ours->entities[i].name));
    }
    return twins;
}

static void mark_pose(bool *is_paired, const struct mocap_entity *entity, enum mocap_kind kind)
{
    enum mocap_field first = kind == MOCAP_POS ? MOCAP_PX : mocap_first_field(entity->form);

    for (int i = 0; i < (kind == MOCAP_POS ? 3 : mocap_form_size(entity->form)); i++)
        is_paired[entity->column[(int)first + i]] = true;
}

static bool has_whole(const struct mocap_entity *entity, enum mocap_kind kind)
{
    if (kind == MOCAP_POS)
        return entity->has_position;
    return entity->form && (entity->form != MOCAP_EULER || *entity->order);
}

struct pairing pair_headers(const struct mocap_header *first, const struct mocap_header *second,
                            bool by_bare_names)
{
    const int *twins = match_names(first, second, by_bare_names);
    struct pairing pairing = {
        CLIP_NEW(struct pair, first->column_count),
        0,
        {CLIP_NEW(bool, first->column_count), CLIP_NEW(bool, second->column_count)}};

    for (int i = 0; i < first->entity_count; i++) {
        for (enum mocap_kind kind = MOCAP_POS; twins[i] != MOCAP_NONE && kind <= MOCAP_ROT;
             kind++) {
            const struct mocap_entity *ours = &first->entities[i],
                                      *theirs = &second->entities[twins[i]];
            if (!has_whole(ours, kind) || !has_whole(theirs, kind))
                continue;
            pairing.pairs[pairing.count++] = (struct pair){kind, true, {i, twins[i]}, ours->name};
            mark_pose(pairing.is_paired[0], ours, kind);
            mark_pose(pairing.is_paired[1], theirs, kind);
        }
    }
    for (int i = 0; i < first->column_count; i++) {
        const struct mocap_column *column = &first->columns[i];
        if (pairing.is_paired[0][i] || twins[column->entity] == MOCAP_NONE)
            continue;
        const char *owner = second->entities[twins[column->entity]].name;
        int twin =
            mocap_find_column(second, pool_format(&clip_pool, "%s.%s", owner, column->field_name));
        if (twin == MOCAP_NONE)
            continue;
        pairing.pairs[pairing.count++] =
            (struct pair){column->kind, false, {i, twin}, column->name};
        pairing.is_paired[0][i] = pairing.is_paired[1][twin] = true;
    }
    return pairing;
}
