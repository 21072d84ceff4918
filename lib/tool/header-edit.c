#include "tool/header-edit.h"

#include "mocapio/number.h"
#include "mocapio/unicode.h"
#include "tool/message.h"
#include "tool/options.h"
#include "tool/param/param.h"

#include <float.h>
#include <fnmatch.h>
#include <string.h>

struct note_edit {
    int option;
    const char *key, *text;
    double time;
    bool has_matched;
};

const char *name_argument(void)
{
    return mocap_unescape(pool_copy_text(&run_pool, text_argument()));
}

char *pair_argument(char separator, const char *wanted, char **rest)
{
    char *first = pool_copy_text(&run_pool, text_argument()), *end = strchr(first, separator);

    if (!end || end == first)
        bad_argument(wanted);
    *end = '\0';
    *rest = end + 1;
    return first;
}

static struct note_edit event_argument(void)
{
    const char *wanted = "TIME:LABEL, such as 1.5:jump";
    char *label;
    struct note_edit edit = {.option = 'e'};
    const char *end = mocap_parse_number(pair_argument(':', wanted, &label), &edit.time);

    if (!end || *end || !*label)
        bad_argument(wanted);
    edit.text = mocap_unescape(label);
    return edit;
}

void note_edit_option(struct note_edits *edits, int option)
{
    struct note_edit edit = {.option = option};

    if (option == 'e') {
        edit = event_argument();
    } else if (option == 'D' || option == 'X') {
        edit.key = name_argument();
    } else {
        char *text;
        edit.key =
            mocap_unescape(pair_argument('=', option == 'M' ? "KEY=TEXT" : "NAME=VALUE", &text));
        edit.text = text;
    }
    edits->items = pool_grow(&run_pool, edits->items, edits->count, sizeof edit);
    edits->items[edits->count++] = edit;
}

/* Whether the text goes on as TYPE DIMS does: a word, and then - or sizes. */
static bool has_type_and_dims(const char *text)
{
    static const char *const types[] = {"struct ", "byte ",  "char ",   "int16 ",
                                        "int32 ",  "float ", "double ", "bool "};

    for (size_t i = 0; i < COUNT_OF(types); i++)
        if (strncmp(text, types[i], strlen(types[i])) == 0)
            return text[strlen(types[i])] == '-' || is_digit(text[strlen(types[i])]);
    return false;
}

static bool fits_float(double number)
{
    return fabs(number) <= FLT_MAX && decimal_of_float((float)number) == number;
}

/* A bare value keeps the type that the parameter has, since that is what its readers expect. */
static const char *typed_line(const char *value, const char *old)
{
    double number;
    const char *end = mocap_parse_number(value, &number);

    if (has_type_and_dims(value))
        return value;
    if (end && !*end && !old)
        return pool_format(&clip_pool, "%s - %s", fits_float(number) ? "float" : "double", value);
    if (end && !*end && strncmp(old, "char", 4) != 0)
        return pool_format(&clip_pool, "%.*s - %s", (int)strcspn(old, " "), old, value);
    char *escaped = CLIP_NEW(char, 3 * strlen(value) + 1);
    mocap_escape(escaped, value, MOCAP_NAME_ESCAPES "\"");
    return pool_format(&clip_pool, "char %zu%s%s", strlen(value), *value ? " " : "", escaped);
}

/* Replaces the first line with the note's key, and drops any later one. */
static void set_note(struct mocap_header *header, struct mocap_note note)
{
    int added = mocap_add_note(header, note), kept = 0;
    bool is_set = false;

    note = header->notes[added];
    for (int i = 0; i <= added; i++) {
        struct mocap_note old = header->notes[i];
        bool is_same = old.type == note.type && strcmp(old.key, note.key) == 0;
        if (!is_same || !is_set)
            header->notes[kept++] = is_same ? note : old;
        is_set |= is_same;
    }
    header->note_count = kept;
}

static void set_param(struct mocap_header *header, const struct note_edit *edit)
{
    const char *old = mocap_find_note(header, MOCAP_PARAM, edit->key);
    struct mocap_note note = {MOCAP_PARAM, edit->key, typed_line(edit->text, old)};

    param_from_note(&clip_pool, &note); /* refuses what no writer could use */
    set_note(header, note);
}

static bool delete_notes(struct mocap_header *header, enum mocap_note_type type, const char *glob)
{
    int count = header->note_count;

    header->note_count = 0;
    for (int i = 0; i < count; i++) {
        struct mocap_note note = header->notes[i];
        if (note.type != type || (strcmp(glob, note.key) != 0 && fnmatch(glob, note.key, 0) != 0))
            header->notes[header->note_count++] = note;
    }
    return header->note_count < count;
}

static void insert_event(struct mocap_header *header, struct mocap_event event)
{
    int at = mocap_add_event(header, event);

    for (event = header->events[at]; at > 0 && header->events[at - 1].time > event.time; at--)
        header->events[at] = header->events[at - 1];
    header->events[at] = event;
}

void edit_notes(struct note_edits *edits, struct mocap_header *header)
{
    for (size_t i = 0; i < edits->count; i++) {
        struct note_edit *edit = &edits->items[i];
        if (edit->option == 'M')
            set_note(header, (struct mocap_note){MOCAP_META, edit->key, edit->text});
        else if (edit->option == 'P')
            set_param(header, edit);
        else if (edit->option == 'e')
            insert_event(header, (struct mocap_event){edit->time, edit->text, NULL});
        else
            edit->has_matched |=
                delete_notes(header, edit->option == 'D' ? MOCAP_META : MOCAP_PARAM, edit->key);
    }
}

void warn_of_idle_edits(const struct note_edits *edits)
{
    for (size_t i = 0; i < edits->count; i++) {
        const struct note_edit *edit = &edits->items[i];
        if (!edit->text && !edit->has_matched)
            warning("-%c '%s' matches no %s line", edit->option, edit->key,
                    edit->option == 'D' ? "#meta" : "#param");
    }
}
