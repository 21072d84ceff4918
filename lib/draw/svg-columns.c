/* Choosing the columns of a plot. */
#include "draw/svg.h"

#include "mocapio/unicode.h"
#include "tool/memory.h"
#include "tool/message.h"

#include <string.h>

enum { MOST_COLUMNS = 64 };

/* The glob may match a column or its entity. */
static void add_matches(const struct mocap_header *header, const char *glob, bool *is_open,
                        struct svg_columns *columns)
{
    bool has_match = false;

    for (int i = 0; i < header->column_count; i++) {
        const struct mocap_column *column = &header->columns[i];
        if (!is_named(glob, column->name) && !is_named(glob, header->entities[column->entity].name))
            continue;
        if (is_open[i])
            columns->numbers[columns->count++] = i;
        is_open[i] = false;
        has_match = true;
    }
    if (has_match || header->column_count == 0)
        return;
    /* If the entity is what is wrong, this names the nearest ones. */
    struct patterns entity = {0};
    const char *dot = strrchr(glob, '.');
    if (*glob && dot != glob && !strchr(glob, ','))
        add_patterns(&entity,
                     dot ? pool_format(&clip_pool, "%.*s", (int)(dot - glob), glob) : glob);
    struct entity_list near = match_entities(&entity, header);
    int example = 0;
    while (near.count > 0 && example < header->column_count - 1 &&
           header->columns[example].entity != near.entities[0])
        example++;
    die_here("'%.200s' matches no column; they have names such as %.200s", glob,
             header->columns[example].name);
}

struct svg_columns svg_choose_columns(const struct mocap_header *header,
                                      const struct choice *choice, const char *globs)
{
    struct entity_list entities = choose_entities(choice, header);
    struct svg_columns columns = {CLIP_NEW(int, header->column_count), 0};
    bool *is_chosen = CLIP_NEW(bool, header->entity_count);
    bool *is_open = CLIP_NEW(bool, header->column_count);

    for (int i = 0; i < entities.count; i++)
        is_chosen[entities.entities[i]] = true;
    for (int i = 0; i < header->column_count; i++)
        is_open[i] =
            is_chosen[header->columns[i].entity] && header->columns[i].kind & choice->kinds;
    for (char *rest = pool_copy_text(&clip_pool, globs), *glob; (glob = rest);) {
        if ((rest = strchr(glob, ',')))
            *rest++ = '\0';
        add_matches(header, mocap_unescape(glob), is_open, &columns);
    }
    if (columns.count == 0)
        die_of_empty_choice(header);
    if (columns.count > MOST_COLUMNS) {
        warn_once("of %d columns only the limit of %d are plotted; choose some with -P, -j or -c",
                  columns.count, MOST_COLUMNS);
        columns.count = MOST_COLUMNS;
    }
    return columns;
}
