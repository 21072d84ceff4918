#include "tool/side-by-side.h"

#include "mocapio/unicode.h"
#include "tool/events.h"
#include "tool/memory.h"
#include "tool/message.h"
#include "tool/stem.h"

#include <string.h>

enum label_source { SUBJECT, FILE_NAME, SOURCE, NUMBER };

static const char *label_from(const struct neighbour *clip, int number, enum label_source source)
{
    const char *take = mocap_meta(clip->header, "source");
    bool is_file = strcmp(clip->path, "-") != 0 && strncmp(clip->path, "/dev/", 5) != 0 &&
                   strncmp(clip->path, "/proc/", 6) != 0;

    if (clip->label)
        return clip->label;
    if (source == SUBJECT)
        return mocap_meta(clip->header, "subject");
    if (source == FILE_NAME)
        return is_file ? stem_of(&clip_pool, clip->path) : NULL;
    if (source == SOURCE)
        return take ? stem_of(&clip_pool, take) : NULL;
    return pool_format(&clip_pool, "S%d", number + 1);
}

/* From the first source that tells all the clips apart. */
static const char **labels_of(const struct neighbour *clips, int count)
{
    const char **labels = CLIP_NEW(const char *, count);

    for (enum label_source source = SUBJECT; source <= NUMBER; source++) {
        struct mocap_header *seen = pool_header(&clip_pool);
        int i = 0;
        while (i < count && (labels[i] = label_from(&clips[i], i, source)) && *labels[i] &&
               mocap_find_entity(seen, labels[i]) == MOCAP_NONE)
            mocap_add_entity(seen, labels[i++]);
        if (i == count)
            return labels;
    }
    die_usage("-l gives two inputs the same label");
}

static bool *find_clashes(const struct neighbour *clips, int count)
{
    struct mocap_header *all = pool_header(&clip_pool);
    bool *clashes = CLIP_NEW(bool, count);
    size_t total = 0;

    for (int i = 0; i < count; i++)
        total += (size_t)clips[i].header->entity_count;
    int *owners = CLIP_NEW(int, total);
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < clips[i].header->entity_count; k++) {
            int known = all->entity_count;
            int entity = mocap_entity_named(all, clips[i].header->entities[k].name);
            if (entity < known)
                clashes[i] = clashes[owners[entity]] = true;
            else
                owners[entity] = i;
        }
    }
    return clashes;
}

/* Without children, as among markers or channels, both spaces are the same. */
static bool depends_on_space(const struct mocap_header *header)
{
    for (int i = 0; i < header->entity_count; i++)
        if (header->entities[i].parent != MOCAP_NONE &&
            (header->entities[i].kinds & (MOCAP_POS | MOCAP_ROT | MOCAP_VEL)))
            return true;
    return false;
}

static bool is_all_local(const struct neighbour *clips, int count)
{
    const struct neighbour *first = NULL;

    for (int i = 0; i < count; i++) {
        if (!depends_on_space(clips[i].header))
            continue;
        if (first && first->header->is_local != clips[i].header->is_local)
            die("%s and %s are not in the same space; bring one into the other's with mocap-space",
                first->path, clips[i].path);
        first = &clips[i];
    }
    return (first ? first : clips)->header->is_local;
}

static void add_entities(struct mocap_header *out, const struct mocap_header *in, const char *label)
{
    int first = out->entity_count;

    for (int i = 0; i < in->entity_count; i++) {
        const char *name = in->entities[i].name;
        int entity = mocap_copy_entity(
            out, &in->entities[i], label ? pool_format(&clip_pool, "%s:%s", label, name) : name);
        if (in->entities[i].parent != MOCAP_NONE)
            out->entities[entity].parent += first;
    }
    for (int i = 0; i < in->column_count; i++)
        mocap_add_field(out, first + in->columns[i].entity, in->columns[i].field_name);
}

/* An event that an earlier clip has is not repeated. */
static void add_events(struct mocap_header *out, struct mocap_index *said,
                       const struct mocap_header *in, const char *label)
{
    int first = out->event_count;
    char *subject = CLIP_NEW(char, label ? 3 * strlen(label) + 1 : 1);

    mocap_escape(subject, label ? label : "", MOCAP_NAME_ESCAPES);
    for (int i = 0; i < in->event_count; i++) {
        struct mocap_event event = in->events[i];
        const char *known = event.attributes ? event.attributes : "";
        if (label && !strstr(known, "subject="))
            event.attributes =
                pool_format(&clip_pool, "%s%ssubject=%s", known, *known ? " " : "", subject);
        const char *key = pool_format(&clip_pool, "event %.17g %s\n%s", event.time, event.label,
                                      event.attributes ? event.attributes : "");
        if (index_name(said, key, out->event_count) >= first)
            mocap_add_event(out, event);
    }
}

/* What an earlier clip has said is not repeated; what it has said otherwise gets the label. */
static void add_notes(struct mocap_header *out, struct mocap_index *said,
                      const struct mocap_header *in, const char *label)
{
    int first = out->note_count;

    for (int i = 0; i < in->note_count; i++) {
        struct mocap_note note = in->notes[i];
        const char *key =
            pool_format(&clip_pool, "%d%s", (int)note.type, note.key ? note.key : note.text);
        int earlier = index_name(said, key, out->note_count);
        if (earlier < first) {
            if (strcmp(out->notes[earlier].text, note.text) == 0)
                continue;
            note.key = pool_format(&clip_pool, "%s:%s", label, note.key);
        }
        mocap_add_note(out, note);
    }
}

struct mocap_header *header_side_by_side(const struct neighbour *clips, int count)
{
    struct mocap_header *out = pool_header(&clip_pool);
    struct mocap_index *said = pool_index(&clip_pool);
    const char **labels = labels_of(clips, count);
    const bool *clashes = find_clashes(clips, count);

    out->rate = clips[0].header->rate;
    out->digits = clips[0].header->digits;
    out->is_local = is_all_local(clips, count);
    for (int i = 0; i < count; i++) {
        if (clips[i].header->digits > out->digits)
            out->digits = clips[i].header->digits;
        const char *subject = clips[i].label || clashes[i] ? labels[i] : NULL;
        add_entities(out, clips[i].header, subject);
        add_events(out, said, clips[i].header, subject);
        add_notes(out, said, clips[i].header, labels[i]);
    }
    sort_events(out);
    return out;
}
