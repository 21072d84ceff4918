#include "signal/curve.h"

#include "geometry/pose.h"
#include "tool/memory.h"
#include "tool/require.h"

#include <string.h>

enum curve_type column_type(const struct mocap_header *header, int column)
{
    const struct mocap_column *own = &header->columns[column];

    if (own->kind != MOCAP_SCALAR)
        return own->kind == MOCAP_CONF ? CURVE_CONFIDENCE : CURVE_SIGNAL;
    const char *name = without_subject(own->name);
    if (strcmp(own->field_name, CONTACT_FIELD) == 0 || strcmp(name, "frame_id.s") == 0)
        return CURVE_LABEL;
    if (strcmp(own->field_name, "residual") == 0 || strcmp(own->field_name, "cameras") == 0)
        return CURVE_SIGHTING;
    return own->field != MOCAP_S || strcmp(name, "system_time.s") == 0 ? CURVE_OPAQUE
                                                                       : CURVE_SIGNAL;
}

struct grouping {
    struct curves curves;
    bool *is_wanted; /* for each column, until it is in a curve */
};

static void add_group(struct grouping *grouping, enum curve_type type,
                      const struct mocap_entity *entity, enum mocap_field first, int size)
{
    const int *columns = entity->column + first;

    if (!grouping->is_wanted[*columns])
        return;
    grouping->curves.items[grouping->curves.count++] =
        (struct curve){type, mocap_kind_of(first), entity, columns, size};
    for (int i = 0; i < size; i++)
        grouping->is_wanted[columns[i]] = false;
}

static void add_groups(struct grouping *grouping, const struct mocap_entity *entity)
{
    static const enum mocap_field vectors[] = {MOCAP_PX, MOCAP_VX, MOCAP_WX, MOCAP_FX, MOCAP_MX};

    if (entity->form)
        add_group(grouping, CURVE_ROTATION, entity, mocap_first_field(entity->form),
                  mocap_form_size(entity->form));
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        if (mocap_vector_size(entity, vectors[i]) == 3)
            add_group(grouping, vectors[i] == MOCAP_PX ? CURVE_POSITION : CURVE_SIGNAL, entity,
                      vectors[i], 3);
}

struct curves choose_curves(const struct choice *choice, const struct mocap_header *header)
{
    struct entity_list chosen = choose_entities(choice, header);
    bool *is_chosen = CLIP_NEW(bool, header->entity_count), wants_any = false;
    int *numbers = CLIP_NEW(int, header->column_count);
    struct grouping grouping = {{CLIP_NEW(struct curve, header->column_count), 0},
                                CLIP_NEW(bool, header->column_count)};

    for (int i = 0; i < chosen.count; i++) {
        is_chosen[chosen.entities[i]] = true;
        if (choice->kinds & MOCAP_ROT)
            require_whole_rotation(&header->entities[chosen.entities[i]]);
    }
    for (int i = 0; i < header->column_count; i++) {
        const struct mocap_column *column = &header->columns[i];
        grouping.is_wanted[i] = is_chosen[column->entity] && (column->kind & choice->kinds);
        wants_any |= grouping.is_wanted[i];
        numbers[i] = i;
    }
    if (!wants_any && header->column_count > 0)
        die_of_empty_choice(header);
    for (int i = 0; i < header->entity_count; i++)
        add_groups(&grouping, &header->entities[header->parents_first[i]]);
    for (int i = 0; i < header->column_count; i++)
        if (grouping.is_wanted[i])
            grouping.curves.items[grouping.curves.count++] =
                (struct curve){column_type(header, i), header->columns[i].kind,
                               &header->entities[header->columns[i].entity], &numbers[i], 1};
    return grouping.curves;
}
