#include "body/side-map.h"

#include "mocapio/unicode.h"
#include "tool/choose.h"
#include "tool/name-map.h"

#include <string.h>
#include <strings.h>

struct side_pair {
    const char *names[2];
    enum reflection reflection;
};

static const char *const reflection_names[] = {"", "x", "y", "z", "xyz"};

static enum reflection reflection_named(const char *name)
{
    for (enum reflection reflection = REFLECT_UNKNOWN; reflection <= REFLECT_XYZ; reflection++)
        if (strcasecmp(name, reflection_names[reflection]) == 0)
            return reflection;
    die_here("'%.40s' is not x, y, z or xyz; write a blank in a name as %%20", name);
}

static void add_pair(struct side_map *map, const char *cells[MAP_CELLS])
{
    struct side_pair pair = {{cells[0], cells[1]}, reflection_named(cells[2])};

    if (!*cells[1] || *cells[3])
        die_here("expected two names, and perhaps their axes");
    if (map->count == MOCAP_MAX_ENTITIES)
        die_here("there are more pairs than the limit of %d", MOCAP_MAX_ENTITIES);
    for (int side = 0; side < 2; side++) {
        int known = index_name(&map->index, pair.names[side], 2 * map->count + side);
        /* A pair may be listed both ways round. */
        if (known / 2 < map->count &&
            strcmp(map->pairs[known / 2].names[!(known % 2)], pair.names[!side]) != 0)
            die_here("'%.200s' has another partner above", pair.names[side]);
    }
    map->pairs = pool_grow(&run_pool, map->pairs, (size_t)map->count, sizeof pair);
    map->pairs[map->count++] = pair;
}

void read_side_map(struct side_map *map, const char *path)
{
    struct source *source = source_open_companion(&clip_pool, path);

    for (const char *cells[MAP_CELLS]; read_map_line(source, cells);)
        add_pair(map, cells);
    pool_empty(&clip_pool);
}

static const char *escaped(const char *name)
{
    char *text = CLIP_NEW(char, 3 * strlen(name) + 1);

    mocap_escape(text, name, MOCAP_NAME_ESCAPES ";#\"");
    return text;
}

void show_side_map(const struct mocap_header *header, const struct side *sides,
                   const enum reflection *reflections)
{
    for (int i = 0; i < header->entity_count; i++)
        if (sides[i].partner >= i && header->entities[i].kinds)
            notice("%s %s %s", escaped(header->entities[i].name),
                   escaped(header->entities[sides[i].partner].name),
                   reflection_names[reflections[i]]);
}

void apply_side_map(const struct side_map *map, const struct mocap_header *header,
                    struct side *sides, enum reflection *reflections)
{
    int used = 0;

    for (int i = 0; i < header->entity_count; i++) {
        const char *name = header->entities[i].name, *listed = name;
        int place = mocap_index_find(&map->index, listed);
        if (place == MOCAP_NONE)
            place = mocap_index_find(&map->index, listed = without_subject(name));
        if (place == MOCAP_NONE || sides[i].is_stated)
            continue;
        const struct side_pair *pair = &map->pairs[place / 2];
        const char *other = pool_format(&clip_pool, "%.*s%s", (int)(listed - name), name,
                                        pair->names[!(place % 2)]);
        int partner = mocap_find_entity(header, other);
        if (partner == MOCAP_NONE)
            die_here("the map pairs '%.200s' with '%.200s', which is not in the stream", name,
                     other);
        if (sides[partner].is_stated)
            die_here("the map gives '%.200s' two partners", other);
        sides[i] = (struct side){.partner = partner, .is_stated = true};
        sides[partner] = (struct side){.partner = i, .is_stated = true};
        reflections[i] = reflections[partner] = pair->reflection;
        used++;
    }
    if (map->count > 0 && used == 0)
        warn_once("none of the map's names is in the stream");
}
