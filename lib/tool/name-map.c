#include "tool/name-map.h"

#include "mocapio/unicode.h"

#include <string.h>

static const char *next_name(char **rest, char separator)
{
    while (*rest) {
        char *cell = mocap_unescape(mocap_next_cell(rest, separator));
        if (!*cell)
            continue;
        if (mocap_is_utf8(cell))
            return pool_copy_text(&run_pool, cell);
        char *converted = POOL_NEW(&run_pool, char, 3 * strlen(cell) + 1);
        mocap_from_code_page(converted, cell);
        return converted;
    }
    return "";
}

static char separator_in(const char *line)
{
    for (const char *separator = "\t;,="; *separator; separator++)
        if (strchr(line, *separator))
            return *separator;
    return ' ';
}

bool read_map_line(struct source *source, const char *cells[MAP_CELLS])
{
    for (struct mocap_line line; mocap_input_line(source->input, &line);) {
        char *text = line.text + strspn(line.text, " \t"), separator = separator_in(text);
        char first = text[strspn(text, "\";,")];
        if (first == '#' || first == '\0')
            continue;
        for (int i = 0; i < MAP_CELLS; i++)
            cells[i] = next_name(&text, separator);
        return true;
    }
    source_check(source);
    return false;
}

bool add_renaming(struct name_map *map, const char *old_name, const char *new_name)
{
    int earlier = mocap_index_find(&map->index, old_name);
    size_t count = map->index.count;

    if (earlier != MOCAP_NONE)
        return strcmp(map->new_names[earlier], new_name) == 0;
    if (count == MOCAP_MAX_ENTITIES)
        die_here("there are more pairs of names than the limit of %d", MOCAP_MAX_ENTITIES);
    index_name(&map->index, old_name, (int)count);
    map->new_names = pool_grow(&run_pool, map->new_names, count, sizeof *map->new_names);
    map->new_names[count] = new_name;
    return true;
}

void read_name_map(struct name_map *map, const char *path)
{
    struct source *source = source_open_companion(&clip_pool, path);

    for (const char *cells[MAP_CELLS]; read_map_line(source, cells);) {
        if (!*cells[1] || *cells[2])
            die_here(
                "the line does not have two names; separate names that have blanks with a tab");
        if (!add_renaming(map, cells[0], cells[1]))
            die_here("'%.200s' is on an earlier line too, with another name; keep one", cells[0]);
    }
    pool_empty(&clip_pool);
}
