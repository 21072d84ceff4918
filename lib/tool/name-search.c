#include "tool/name-search.h"

#include "tool/memory.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

/* A whole name, or what follows one of its colons. */
struct tail {
    const char *text;
    int entity;
};

struct name_search {
    struct tail *tails; /* sorted, so that those which start as a glob does stand together */
    size_t count;
    struct entity_list found;
};

static int by_text(const void *first, const void *second)
{
    return strcmp(((const struct tail *)first)->text, ((const struct tail *)second)->text);
}

static int by_number(const void *first, const void *second)
{
    return *(const int *)first - *(const int *)second;
}

struct name_search *begin_name_search(const struct mocap_header *header)
{
    struct name_search *search = CLIP_NEW(struct name_search, 1);

    for (int i = 0; i < header->entity_count; i++) {
        for (const char *text = header->entities[i].name;; text++) {
            search->tails =
                pool_grow(&clip_pool, search->tails, search->count, sizeof *search->tails);
            search->tails[search->count++] = (struct tail){text, i};
            if (!(text = strchr(text, ':')))
                break;
        }
    }
    if (search->count > 0)
        qsort(search->tails, search->count, sizeof *search->tails, by_text);
    search->found.entities = CLIP_NEW(int, 2 * search->count);
    return search;
}

static void add_matches(struct name_search *search, const char *glob)
{
    size_t literal = strcspn(glob, "*?[\\"), at = 0;
    size_t compared = glob[literal] ? literal : literal + 1;

    for (size_t end = search->count; at < end;) {
        size_t middle = at + (end - at) / 2;
        if (strncmp(search->tails[middle].text, glob, compared) < 0)
            at = middle + 1;
        else
            end = middle;
    }
    for (; at < search->count && strncmp(search->tails[at].text, glob, compared) == 0; at++) {
        const struct tail *tail = &search->tails[at];
        if (strcmp(glob, tail->text) == 0 || fnmatch(glob, tail->text, 0) == 0)
            search->found.entities[search->found.count++] = tail->entity;
    }
}

struct entity_list search_names(struct name_search *search, const char *glob,
                                const char *other_spelling)
{
    search->found.count = 0;
    add_matches(search, glob);
    if (strcmp(glob, other_spelling) != 0)
        add_matches(search, other_spelling);
    qsort(search->found.entities, (size_t)search->found.count, sizeof(int), by_number);
    return search->found;
}
