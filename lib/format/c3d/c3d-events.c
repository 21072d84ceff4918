/* C3D's events, to and from #event lines. */
#include "format/c3d/c3d.h"
#include "mocapio/number.h"
#include "mocapio/reader.h"
#include "mocapio/unicode.h"
#include "tool/choose.h"
#include "tool/message.h"

#include <string.h>
#include <strings.h>

#define SAME_EVENT_TIME 1e-4

enum { MOST_HEADER_EVENTS = 18, HEADER_LABEL_WIDTH = 4 };

/* The lists that go with EVENT:LABELS. Empty texts and zeros give no attribute. */
static const struct {
    const char *key, *list;
    enum param_type type;
} attributes[] = {{"context=", "EVENT:CONTEXTS", PARAM_CHAR},
                  {"subject=", "EVENT:SUBJECTS", PARAM_CHAR},
                  {"description=", "EVENT:DESCRIPTIONS", PARAM_CHAR},
                  {"icon=", "EVENT:ICON_IDS", PARAM_INT16},
                  {"generic=", "EVENT:GENERIC_FLAGS", PARAM_BYTE}};

enum { ATTRIBUTE_COUNT = COUNT_OF(attributes) };

static const char *attributes_of(struct pool *pool, const struct param *lists, size_t event)
{
    char all[ATTRIBUTE_COUNT * (9 * C3D_MAX_DIM + 16)], *end = all;

    for (size_t i = 0; i < ATTRIBUTE_COUNT; i++) {
        char converted[3 * C3D_MAX_DIM + 1];
        const char *text = param_text(&lists[i], event);
        double number = param_number(&lists[i], event, 0);
        if (!*text && number == 0)
            continue;
        if (!mocap_is_utf8(text)) {
            mocap_from_code_page(converted, text);
            text = converted;
        }
        end = stpcpy(stpcpy(end, " "), attributes[i].key);
        end = *text ? mocap_escape(end, text, MOCAP_NAME_ESCAPES) : mocap_print_exact(end, number);
    }
    *end = '\0';
    return end > all ? pool_copy_text(pool, all + 1) : NULL;
}

static void add_event(struct mocap_header *header, struct mocap_event event)
{
    if (fabs(event.time) < 1e12)
        mocap_add_event(header, event);
    else
        warn_once("the event '%s' has no usable time, and is left out", event.label);
}

static void read_event_group(const struct params *params, struct mocap_header *header)
{
    const struct param *first = params_find(params, "EVENT:TIMES");
    struct param times = params_list(params, "EVENT:TIMES"),
                 labels = params_list(params, "EVENT:LABELS");
    struct param lists[ATTRIBUTE_COUNT];
    double used = params_count(params, "EVENT:USED", INFINITY);

    if (!first)
        return;
    /* A time is minutes and seconds, but some programs give only a list of seconds. */
    bool has_minutes = first->dim_count > 1 ? first->dims[0] == 2 : times.count == 2 * labels.count;
    size_t count = times.count / (has_minutes ? 2 : 1);
    if (used > (double)count && isfinite(used))
        warn_in_file("EVENT:USED is %g, but only %zu events have a time", used, count);
    for (size_t i = 0; i < ATTRIBUTE_COUNT; i++)
        lists[i] = params_list(params, attributes[i].list);
    for (size_t i = 0; i < count && (double)i < used; i++) {
        double minutes = has_minutes ? param_number(&times, 2 * i, NAN) : 0;
        double seconds = param_number(&times, has_minutes ? 2 * i + 1 : i, NAN);
        add_event(header, (struct mocap_event){60 * minutes + decimal_of_float((float)seconds),
                                               param_text(&labels, i),
                                               attributes_of(params->pool, lists, i)});
    }
}

void c3d_read_events(const struct params *params, enum c3d_processor processor,
                     const uint8_t *first_block, struct mocap_header *header)
{
    static const int label_dims[] = {HEADER_LABEL_WIDTH, MOST_HEADER_EVENTS};
    struct param labels = {.type = PARAM_CHAR, .dim_count = 2, .dims = label_dims};
    size_t count = c3d_word(processor, first_block + C3D_AT_EVENT_COUNT);

    read_event_group(params, header);
    int group_events = header->event_count;
    param_decode(params->pool, &labels, first_block + C3D_AT_EVENT_LABELS);
    for (size_t i = 0; i < count && count <= MOST_HEADER_EVENTS; i++) {
        float time = c3d_float(processor, first_block + C3D_AT_EVENT_TIMES + 4 * i);
        struct mocap_event event = {decimal_of_float(time), labels.texts[i], NULL};
        bool is_repeat = false;
        for (int k = 0; k < group_events; k++)
            is_repeat |= fabs(header->events[k].time - event.time) < SAME_EVENT_TIME &&
                         strncmp(header->events[k].label, event.label, strlen(event.label)) == 0;
        if (!is_repeat)
            add_event(header, event);
    }
}

/* Stores an attribute in its list. False if C3D has no place for it. */
static bool store_attribute(struct param *lists, size_t event, char *word)
{
    for (size_t i = 0; i < ATTRIBUTE_COUNT; i++) {
        size_t length = strlen(attributes[i].key);
        double number, most = attributes[i].type == PARAM_BYTE ? UINT8_MAX : INT16_MAX;
        if (strncmp(word, attributes[i].key, length) != 0)
            continue;
        if (attributes[i].type == PARAM_CHAR) {
            lists[i].texts[event] = mocap_unescape(word + length);
            return true;
        }
        if (!mocap_parse_cell(word + length, strlen(word + length), &number) ||
            !(number >= 0 && number <= most))
            return false;
        lists[i].numbers[event] = number;
        return true;
    }
    return false;
}

static void set_attributes(struct params *params, const struct mocap_header *header)
{
    size_t count = (size_t)header->event_count;
    struct param lists[ATTRIBUTE_COUNT];

    for (size_t i = 0; i < ATTRIBUTE_COUNT; i++) {
        lists[i] = (struct param){.numbers = POOL_NEW(params->pool, double, count),
                                  .texts = POOL_NEW(params->pool, const char *, count)};
        for (size_t event = 0; event < count; event++)
            lists[i].texts[event] = "";
    }
    for (size_t event = 0; event < count; event++) {
        const char *all = header->events[event].attributes;
        char *rest = pool_copy_text(params->pool, all ? all : "");
        for (char *word; (word = mocap_next_word(&rest));)
            if (!store_attribute(lists, event, word))
                warn_once("C3D's events have no place for '%.80s', which is left out", word);
    }
    for (size_t i = 0; i < ATTRIBUTE_COUNT; i++)
        if (attributes[i].type == PARAM_CHAR)
            params_set_texts(params, attributes[i].list, lists[i].texts, count);
        else
            params_set_numbers(params, attributes[i].list, attributes[i].type, lists[i].numbers, 1,
                               count);
}

static bool is_made_anew(const char *name)
{
    bool is_ours = has_prefix(name, "EVENT:LABELS") || has_prefix(name, "EVENT:TIMES");

    for (size_t i = 0; i < ATTRIBUTE_COUNT; i++)
        is_ours |= has_prefix(name, attributes[i].list);
    return is_ours;
}

/* Nothing tells which of such a list's values belong to the events that are left. */
static void drop_unknown_lists(struct params *params, double old_count)
{
    for (size_t i = 0; i < params->count; i++) {
        struct param *list = params->items[i];
        if (!list->name || !has_prefix(list->name, "EVENT:") || is_made_anew(list->name) ||
            list->dim_count <= (list->type == PARAM_CHAR) ||
            list->dims[list->dim_count - 1] != old_count ||
            strcasecmp(list->name, "EVENT:USED") == 0)
            continue;
        warning("the parameter '%s' is left out: it no longer has a value for each event",
                list->name);
        list->name = NULL;
    }
}

/* The contexts that events name must be defined. */
static void define_contexts(struct params *params)
{
    struct param used = params_list(params, "EVENT:CONTEXTS");
    struct param colours = params_list(params, "EVENT_CONTEXT:COLOURS");
    struct param old = params_list(params, "EVENT_CONTEXT:LABELS");
    size_t defined = (size_t)fmin(params_count(params, "EVENT_CONTEXT:USED", 0), (double)old.count);
    const char **labels = POOL_NEW(params->pool, const char *, defined + used.count);
    int *sources = POOL_NEW(params->pool, int, defined + used.count), count = 0;
    struct mocap_index *known = pool_index(params->pool);

    for (size_t i = 0; i < defined + used.count; i++) {
        labels[count] = i < defined ? param_text(&old, i) : param_text(&used, i - defined);
        sources[count] = i < defined ? count : MOCAP_NONE;
        count +=
            (*labels[count] && index_name(known, labels[count], count) == count) || i < defined;
    }
    if ((size_t)count == defined)
        return;
    double *rgb = POOL_NEW(params->pool, double, 3 * count);
    for (size_t i = 0; i < 3 * defined; i++)
        rgb[i] = param_number(&colours, i, 0);
    params_set_number(params, "EVENT_CONTEXT:USED", PARAM_INT16, count);
    params_set_texts(params, "EVENT_CONTEXT:LABELS", labels, (size_t)count);
    reorder_texts(params, "EVENT_CONTEXT:DESCRIPTIONS", sources, (size_t)count);
    reorder_numbers(params, "EVENT_CONTEXT:ICON_IDS", PARAM_INT16, 0, sources, (size_t)count);
    params_set_numbers(params, "EVENT_CONTEXT:COLOURS", PARAM_INT16, rgb, 3, (size_t)count);
}

void c3d_set_events(struct params *params, const struct mocap_header *header)
{
    size_t count = (size_t)header->event_count;

    if (count == 0 && !params_find(params, "EVENT:USED") && !params_find(params, "EVENT:TIMES"))
        return;
    double old_count = params_count(params, "EVENT:USED", 0);
    if (old_count > 0 && old_count != (double)count)
        drop_unknown_lists(params, old_count);

    double *times = POOL_NEW(params->pool, double, 2 * count);
    const char **labels = POOL_NEW(params->pool, const char *, count);
    for (size_t i = 0; i < count; i++) {
        double time = header->events[i].time;
        if (fabs(time) > 1e9)
            die("the event '%s' is past the limit of 1e9 seconds in C3D", header->events[i].label);
        times[2 * i] = trunc(time / 60);
        times[2 * i + 1] = fmod(time, 60);
        labels[i] = header->events[i].label;
    }
    params_set_number(params, "EVENT:USED", PARAM_INT16, (double)count);
    params_set_texts(params, "EVENT:LABELS", labels, count);
    params_set_numbers(params, "EVENT:TIMES", PARAM_FLOAT, times, 2, count);
    set_attributes(params, header);
    define_contexts(params);
}
