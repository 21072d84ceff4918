#include "tool/choose.h"

#include "mocapio/number.h"
#include "mocapio/unicode.h"
#include "tool/memory.h"
#include "tool/message.h"
#include "tool/name-search.h"
#include "tool/options.h"

#include <fnmatch.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { SUGGESTIONS = 3, COMPARED_LENGTH = 64 };

static const char *const kind_names[] = {"pos", "rot", "conf", "vel", "force", "scalar"};

struct pattern {
    const char *as_given, *unescaped;
};

void add_patterns(struct patterns *patterns, const char *list)
{
    for (const char *item = list;; item++) {
        item += item > list && *item == ' ';
        size_t length = strcspn(item, ",");
        char *as_given = pool_format(&run_pool, "%.*s", (int)length, item);
        if (length == 0)
            bad_argument("names or globs with commas between them");
        patterns->items =
            pool_grow(&run_pool, patterns->items, patterns->count, sizeof *patterns->items);
        patterns->items[patterns->count++] =
            (struct pattern){as_given, mocap_unescape(pool_copy_text(&run_pool, as_given))};
        item += length;
        if (!*item)
            return;
    }
}

static unsigned kinds_argument(void)
{
    unsigned kinds = 0;

    for (const char *item = text_argument();; item++) {
        size_t length = strcspn(item, ","), kind = 0;
        while (kind < COUNT_OF(kind_names) && (strlen(kind_names[kind]) != length ||
                                               strncasecmp(item, kind_names[kind], length) != 0))
            kind++;
        if (kind == COUNT_OF(kind_names))
            bad_argument("kinds from pos, rot, conf, vel, force and scalar");
        kinds |= 1U << kind;
        item += length;
        if (!*item)
            return kinds;
    }
}

/* FROM:TO, where either may be left out. Returns whether there was a colon. */
static bool range_argument(double *from, double *to, const char *wanted)
{
    const char *p = text_argument();

    if (*p != ':')
        p = mocap_parse_number(p, from);
    bool has_colon = p && *p == ':';
    if (has_colon && *++p)
        p = mocap_parse_number(p, to);
    if (!p || *p)
        bad_argument(wanted);
    return has_colon;
}

static void choose_rows(struct choice *choice)
{
    const char *wanted = "rows such as 100:240, 100: or 7, counted from 1 and in rising order";
    double first = 1, last = INFINITY;

    if (!range_argument(&first, &last, wanted))
        last = first;
    if (first < 1 || first > 1e18 || last < first || first != floor(first) || last != floor(last))
        bad_argument(wanted);
    choice->first_row = (int64_t)first;
    choice->last_row = last > 1e18 ? INT64_MAX : (int64_t)last;
}

static void choose_times(struct choice *choice)
{
    const char *wanted = "seconds such as 1.5:3, 1.5: or :3, with the end after the start";

    choice->start = -INFINITY;
    choice->end = INFINITY;
    if (!range_argument(&choice->start, &choice->end, wanted) || choice->end <= choice->start)
        bad_argument(wanted);
    /* A row's time is rounded, and a bound such as 0.0083333 need not be. */
    choice->start -= SAME_TIME;
    choice->end -= SAME_TIME;
}

bool choice_option(struct choice *choice, int option)
{
    if (option == 'j' || option == 'x')
        add_patterns(option == 'j' ? &choice->kept : &choice->dropped, text_argument());
    else if (option == 'c')
        choice->kinds = (choice->kinds == MOCAP_ALL_KINDS ? 0 : choice->kinds) | kinds_argument();
    else if (option == 'f')
        choose_rows(choice);
    else if (option == 't')
        choose_times(choice);
    else
        return false;
    return true;
}

const char *without_subject(const char *name)
{
    const char *colon = strrchr(name, ':');
    return colon && colon[1] ? colon + 1 : name;
}

const char *subject_of(const char *name)
{
    int length = (int)(without_subject(name) - name);
    return length > 0 ? pool_format(&clip_pool, "%.*s", length, name) : "";
}

bool have_one_subject(const char *first, const char *second)
{
    size_t length = (size_t)(without_subject(first) - first);
    return without_subject(second) == second + length && strncmp(first, second, length) == 0;
}

bool has_prefix(const char *name, const char *part)
{
    return strncasecmp(name, part, strlen(part)) == 0;
}

bool has_part(const char *name, const char *part)
{
    for (; *name; name++)
        if (has_prefix(name, part))
            return true;
    return false;
}

bool is_named(const char *glob, const char *name)
{
    bool has_wildcards = strpbrk(glob, "*?[\\");

    /* A subject may stand before a rig's own prefix, as in Ann:mixamorig:Hips. */
    for (const char *tail = name;; tail++) {
        if (strcmp(glob, tail) == 0 || (has_wildcards && fnmatch(glob, tail, 0) == 0))
            return true;
        if (!(tail = strchr(tail, ':')))
            return false;
    }
}

/* Edits from the pattern to the name, in any case; a * stands for anything at no cost. */
static int distance(const char *pattern, const char *name)
{
    int length = (int)strnlen(name, COMPARED_LENGTH), row[COMPARED_LENGTH + 1];

    for (int i = 0; i <= length; i++)
        row[i] = i;
    for (const char *p = pattern; *p && p - pattern < COMPARED_LENGTH; p++) {
        int step = *p != '*', diagonal = row[0];
        row[0] += step;
        for (int i = 1; i <= length; i++) {
            int replaced = diagonal + (step && strncasecmp(p, name + i - 1, 1) != 0);
            int skipped = (row[i] < row[i - 1] ? row[i] : row[i - 1]) + step;
            diagonal = row[i];
            row[i] = replaced < skipped ? replaced : skipped;
        }
    }
    return row[length];
}

static _Noreturn void suggest_names(const struct pattern *pattern,
                                    const struct mocap_header *header)
{
    int *distances = CLIP_NEW(int, header->entity_count);
    const char *names = "", *bare = without_subject(pattern->unescaped);

    for (int i = 0; i < header->entity_count; i++)
        distances[i] = distance(bare, without_subject(header->entities[i].name));
    for (int n = 0; n < SUGGESTIONS && n < header->entity_count; n++) {
        int best = 0;
        for (int i = 1; i < header->entity_count; i++)
            if (distances[i] < distances[best])
                best = i;
        distances[best] = INT32_MAX;
        names = pool_format(&clip_pool, "%s%s%.200s", names, n ? ", " : "; the nearest names are ",
                            header->entities[best].name);
    }
    die_here("'%.200s' matches no joint, marker or channel%s", pattern->as_given, names);
}

struct entity_list match_entities(const struct patterns *patterns,
                                  const struct mocap_header *header)
{
    struct entity_list list = {CLIP_NEW(int, header->entity_count), 0};
    bool *is_listed = CLIP_NEW(bool, header->entity_count);
    struct name_search *names = patterns->count > 0 ? begin_name_search(header) : NULL;

    for (size_t p = 0; p < patterns->count; p++) {
        const struct pattern *pattern = &patterns->items[p];
        struct entity_list found = search_names(names, pattern->unescaped, pattern->as_given);
        if (found.count == 0 && *pattern->unescaped == '@' &&
            (found = entities_with_roles(header, pattern->unescaped + 1)).count == 0)
            die_here("no joint has the role '%.200s'; mocap-roles lists those that there are",
                     pattern->as_given);
        if (found.count == 0)
            suggest_names(pattern, header);
        for (int i = 0; i < found.count; i++) {
            if (!is_listed[found.entities[i]])
                list.entities[list.count++] = found.entities[i];
            is_listed[found.entities[i]] = true;
        }
    }
    return list;
}

struct entity_list choose_entities(const struct choice *choice, const struct mocap_header *header)
{
    struct entity_list list = match_entities(&choice->kept, header);
    struct entity_list dropped = match_entities(&choice->dropped, header);
    bool *is_dropped = CLIP_NEW(bool, header->entity_count);
    int count = choice->kept.count > 0 ? list.count : header->entity_count;

    for (int i = 0; i < dropped.count; i++)
        is_dropped[dropped.entities[i]] = true;
    list.count = 0;
    for (int i = 0; i < count; i++) {
        int entity = choice->kept.count > 0 ? list.entities[i] : i;
        if (!is_dropped[entity])
            list.entities[list.count++] = entity;
    }
    return list;
}

void die_of_empty_choice(const struct mocap_header *header)
{
    const char *present = "";
    unsigned kinds = 0;

    for (int i = 0; i < header->column_count; i++)
        kinds |= header->columns[i].kind;
    for (size_t kind = 0; kind < COUNT_OF(kind_names); kind++)
        if (kinds >> kind & 1)
            present = pool_format(&clip_pool, "%s%s%s", present,
                                  *present ? ", " : "; the input has the kinds ", kind_names[kind]);
    die_in_file("the choice leaves no column%s", present);
}
