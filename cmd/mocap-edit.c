/* Change names, metadata, parameters and the origin of time. */
#include "mocapio/unicode.h"
#include "tool/choose.h"
#include "tool/header-edit.h"
#include "tool/name-map.h"
#include "tool/param/param-clock.h"
#include "tool/param/param-lists.h"
#include "tool/start-time.h"
#include "tool/tool.h"

#include <string.h>

static const struct program program = {
    .name = "mocap-edit",
    .options = "A:D:e:m:M:P:R:S:t:X:z",
    .usage =
        "[-z] [-S prefix] [-m map] [-R old=new] [-A prefix] [-M key=text] [-D key]\n"
        "                  [-P name=value] [-X name] [-e time:label] [-t seconds] [file ...]\n"
        "Rename joints, change metadata and parameters, or shift time.\n"
        "  -S PREFIX   strip this from the names that start with it\n"
        "  -m FILE     then rename by a map: the old name and the new on each line\n"
        "  -R OLD=NEW  the same for one name\n"
        "  -A PREFIX   then add this to every name\n" NOTE_EDIT_USAGE
        "  -z          start each clip at time 0\n"
        "  -t SECONDS  then add this to the times of rows and events\n"};

static struct name_map map;
static struct note_edits edits;
static const char *stripped, *added = "";
static bool has_map, has_mapped, has_stripped, starts_at_zero;
static double shift;

static struct mocap_header *out;
static double origin; /* NaN until the first row of a clip that starts at zero */

/* The map may name it as it comes, without the prefix, or without its subject. */
static const char *renamed(const char *name)
{
    const char *rest = name;

    if (stripped && strncmp(name, stripped, strlen(stripped)) == 0 && name[strlen(stripped)]) {
        rest += strlen(stripped);
        has_stripped = true;
    }
    const char *const keys[] = {name, rest, without_subject(rest)};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        int pair = mocap_index_find(&map.index, keys[i]);
        if (pair == MOCAP_NONE)
            continue;
        has_mapped = true;
        return pool_format(&clip_pool, "%s%.*s%s", added,
                           keys[i] > rest ? (int)(keys[i] - rest) : 0, rest, map.new_names[pair]);
    }
    return pool_format(&clip_pool, "%s%s", added, rest);
}

static void begin_clip(const struct mocap_header *in)
{
    out = pool_header(&clip_pool);
    mocap_copy_preamble(out, in);
    for (int i = 0; i < in->entity_count; i++) {
        const char *name = renamed(in->entities[i].name);
        int namesake = mocap_find_entity(out, name);
        if (namesake != MOCAP_NONE)
            die_here(
                "'%s' and '%s' would both be named '%s'; rename one, or drop it with mocap-select",
                in->entities[namesake].name, in->entities[i].name, name);
        mocap_copy_entity(out, &in->entities[i], name);
    }
    for (int i = 0; i < in->column_count; i++)
        mocap_copy_column(out, in->columns[i].entity, in, i);
    rename_in_params(out, in);
    edit_notes(&edits, out);
    shift_clip(out, shift);
    origin = starts_at_zero ? NAN : 0;
    /* Only the first row tells where the events and the start go. */
    bool has_times = out->event_count > 0 || has_recorded_start(out) || has_timed_params(out);
    (starts_at_zero && has_times ? hold_header : emit_header)(out);
}

static void take_frame(struct mocap_frame *frame)
{
    if (isnan(origin)) {
        origin = frame->time;
        shift_clip(out, -origin);
        release_header();
    }
    emit_copy(frame->time - origin + shift, frame);
}

static void end_input(void)
{
    if (stripped && !has_stripped)
        warning("no name starts with '%s', so nothing is stripped", stripped);
    if (has_map && !has_mapped)
        warning("none of the old names is in the stream, so nothing is renamed");
    warn_of_idle_edits(&edits);
}

static void take_renaming(void)
{
    char *new_name, *old_name = pair_argument('=', "OLD=NEW", &new_name);

    if (!*new_name || !add_renaming(&map, mocap_unescape(old_name), mocap_unescape(new_name)))
        bad_argument("OLD=NEW, with one new name for each old one");
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        has_map |= option == 'm' || option == 'R';
        if (option == 'm')
            read_name_map(&map, text_argument());
        else if (option == 'R')
            take_renaming();
        else if (option == 'S' && stripped)
            die_usage("-S takes one prefix; run mocap-edit again for another");
        else if (option == 'S')
            stripped = name_argument();
        else if (option == 'A')
            added = name_argument();
        else if (option == 't')
            shift = number_argument(-INFINITY, INFINITY);
        else if (option == 'z')
            starts_at_zero = true;
        else
            note_edit_option(&edits, option);
    }
    return run_filter(&(struct filter){begin_clip, take_frame, .end_input = end_input});
}
