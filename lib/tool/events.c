#include "tool/events.h"

#include "mocapio/reader.h"
#include "mocapio/unicode.h"
#include "tool/memory.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

struct numbered_event {
    struct mocap_event event;
    int number;
};

static int compare_events(const void *first, const void *second)
{
    const struct numbered_event *a = first, *b = second;

    if (a->event.time != b->event.time)
        return a->event.time < b->event.time ? -1 : 1;
    return a->number - b->number;
}

void sort_events(struct mocap_header *header)
{
    struct pool pool = {0};
    struct numbered_event *list = POOL_NEW(&pool, struct numbered_event, header->event_count);

    for (int i = 0; i < header->event_count; i++)
        list[i] = (struct numbered_event){header->events[i], i};
    qsort(list, (size_t)header->event_count, sizeof *list, compare_events);
    for (int i = 0; i < header->event_count; i++)
        header->events[i] = list[i].event;
    pool_empty(&pool);
}

static bool text_matches(const char *text, const char *glob)
{
    return strcmp(glob, text) == 0 || fnmatch(glob, text, 0) == 0;
}

bool event_matches(const struct mocap_event *event, const char *glob)
{
    struct pool pool = {0};
    char *rest = pool_copy_text(&pool, event->attributes ? event->attributes : "");
    bool matches = text_matches(event->label, glob);

    /* Or else *Strike would be tried on attributes that it was not meant for. */
    for (char *word; !matches && strchr(glob, '=') && (word = mocap_next_word(&rest));)
        matches =
            text_matches(pool_format(&pool, "%s %s", event->label, mocap_unescape(word)), glob);
    pool_empty(&pool);
    return matches;
}
