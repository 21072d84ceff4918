#include "tool/require.h"

#include "geometry/pose.h"
#include "tool/memory.h"
#include "tool/message.h"

#include <string.h>

void require_whole_rotation(const struct mocap_entity *entity)
{
    int count = 0;

    for (enum mocap_field field = MOCAP_QW; field <= MOCAP_R33; field++)
        count += entity->column[field] != MOCAP_NONE;
    if (count > 0 && entity->form == MOCAP_NO_ROTATION)
        die_here("'%s' has only a part of a rotation; keep all of its columns or none",
                 entity->name);
    if (count != mocap_form_size(entity->form))
        die_here("'%s' has columns of more than one rotation form; keep one", entity->name);
    if (entity->form == MOCAP_EULER && !*entity->order)
        die_here("'%s' has Euler angles, but no #joint line with their order=", entity->name);
}

void require_whole_rotations(const struct mocap_header *header)
{
    for (int i = 0; i < header->entity_count; i++)
        require_whole_rotation(&header->entities[i]);
}

void require_whole_vector(const struct mocap_entity *entity, enum mocap_field first)
{
    if (mocap_vector_size(entity, first) % 3 != 0)
        die_here("'%s' has only some of %s, %s and %s; keep all three or none", entity->name,
                 mocap_field_names[first], mocap_field_names[first + 1],
                 mocap_field_names[first + 2]);
}

void require_whole_vectors(const struct mocap_header *header, enum mocap_field first)
{
    for (int i = 0; i < header->entity_count; i++)
        require_whole_vector(&header->entities[i], first);
}

void require_carrier(const struct mocap_header *header, int ancestor,
                     const struct mocap_entity *descendant)
{
    const struct mocap_entity *carrier = &header->entities[ancestor];
    bool has_place = carrier->has_position ||
                     (header->is_local && (carrier->has_offset || carrier->parent == MOCAP_NONE));

    if (!carrier->form || (descendant->has_position && !has_place))
        die_here(
            "the pose of '%s' depends on the %s of '%s', which is not in the stream; "
            "keep it, or change the space before it is dropped",
            descendant->name, carrier->form ? "position" : "rotation", carrier->name);
    require_whole_rotation(carrier);
}

void require_other_space(const struct mocap_header *header)
{
    refuse_scores_of(header, MOCAP_POS | MOCAP_ROT);
    require_whole_vectors(header, MOCAP_PX);
    require_whole_rotations(header);
    for (int i = 0; i < header->entity_count; i++) {
        const struct mocap_entity *entity = &header->entities[i];
        int up = entity->has_position || entity->form ? entity->parent : MOCAP_NONE;
        /* An ancestor has its own turn, in which it asks for all that it has itself. */
        for (; up != MOCAP_NONE; up = header->entities[up].parent) {
            require_carrier(header, up, entity);
            if (!entity->has_position || header->entities[up].has_position)
                break;
        }
    }
}

void require_world_poses(const struct mocap_header *header)
{
    if (header->is_local) {
        require_other_space(header);
    } else {
        require_whole_vectors(header, MOCAP_PX);
        require_whole_rotations(header);
    }
}

void require_rate(const struct mocap_header *header, const char *for_what)
{
    if (header->rate.frames == 0)
        die_here(
            "the stream has no #rate, and %s needs regular time; put mocap-resample -r RATE first",
            for_what);
}

void require_same_columns(const struct mocap_header *first, const struct mocap_header *header,
                          const char *for_what)
{
    if (header->is_local != first->is_local)
        die_here("this clip's space is not the first clip's, and %s needs one; use mocap-space",
                 for_what);
    if (header->column_count != first->column_count)
        die_here(
            "this clip has %d columns and the first has %d, but %s needs the same columns; "
            "choose them with mocap-select",
            header->column_count, first->column_count, for_what);
    for (int i = 0; i < header->column_count; i++) {
        const struct mocap_entity *ours = &first->entities[first->columns[i].entity];
        const struct mocap_entity *theirs = &header->entities[header->columns[i].entity];
        if (strcmp(header->columns[i].name, first->columns[i].name) != 0)
            die_here(
                "this clip has the column %s where the first has %s, but %s needs the same "
                "columns; choose and order them with mocap-select -j",
                header->columns[i].name, first->columns[i].name, for_what);
        if (ours->form == MOCAP_EULER && strcmp(ours->order, theirs->order) != 0)
            die_here(
                "'%s' has another Euler order than in the first clip, and %s needs one; "
                "use mocap-rot",
                ours->name, for_what);
    }
}

int score_stem(const struct mocap_column *column)
{
    int stem = (int)strlen(column->field_name) - (int)strlen(SCORE_SUFFIX);

    return stem > 0 && strcmp(column->field_name + stem, SCORE_SUFFIX) == 0 ? stem : 0;
}

static enum mocap_kind kind_of_stem(const char *field, int length)
{
    enum mocap_field known = 0;

    while (known < MOCAP_OTHER_FIELD &&
           (strncmp(field, mocap_field_names[known], (size_t)length) != 0 ||
            mocap_field_names[known][length]))
        known++;
    return mocap_kind_of(known);
}

const struct mocap_column *find_score(const struct mocap_header *header, unsigned kinds)
{
    for (int i = 0; i < header->column_count; i++) {
        const struct mocap_column *column = &header->columns[i];
        int stem = column->field == MOCAP_OTHER_FIELD ? score_stem(column) : 0;
        if (stem > 0 && (kind_of_stem(column->field_name, stem) & kinds))
            return column;
    }
    return NULL;
}

void refuse_scores_of(const struct mocap_header *header, unsigned kinds)
{
    const struct mocap_column *score = find_score(header, kinds);

    if (score)
        die_here("columns such as %s are normalised; put mocap-normalize -i -s STATISTICS first",
                 score->name);
}

void refuse_scores(const struct mocap_header *header)
{
    refuse_scores_of(header, MOCAP_ALL_KINDS);
}

/* Empty for none. */
static const char *counted(int count, const char *noun)
{
    return count == 0 ? "" : pool_format(&clip_pool, "%d %s%s", count, noun, count == 1 ? "" : "s");
}

void warn_of_lost_notes(const struct mocap_header *header, const char *format)
{
    int parameters = 0;

    for (int i = 0; i < header->note_count; i++)
        parameters += header->notes[i].type == MOCAP_PARAM;
    const char *events = counted(header->event_count, "event");
    const char *others = counted(parameters, "parameter");
    if (*events || *others)
        warn_once("%s cannot hold the %s%s%s, which %s left out", format, events,
                  *events && *others ? " and " : "", others,
                  header->event_count + parameters == 1 ? "is" : "are");
}
