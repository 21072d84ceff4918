#include "mocapio/header.h"

#include "mocapio/number.h"
#include "mocapio/unicode.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TEXT_BLOCK_SIZE = 4000 };

struct mocap_text_block {
    struct mocap_text_block *next;
    size_t used, size;
    char bytes[];
};

const char *const mocap_field_names[MOCAP_OTHER_FIELD] = {
    "px",  "py",  "pz",  "qw",  "qx",  "qy",  "qz",  "ax",  "ay",  "az", "ex", "ey", "ez",
    "r11", "r21", "r31", "r12", "r22", "r32", "r13", "r23", "r33", "c",  "rc", "vx", "vy",
    "vz",  "wx",  "wy",  "wz",  "fx",  "fy",  "fz",  "mx",  "my",  "mz", "s"};

static const struct {
    enum mocap_field first;
    int size;
} forms[] = {[MOCAP_QUAT] = {MOCAP_QW, 4},
             [MOCAP_ANGLE_AXIS] = {MOCAP_AX, 3},
             [MOCAP_EULER] = {MOCAP_EX, 3},
             [MOCAP_6D] = {MOCAP_R11, 6},
             [MOCAP_MATRIX] = {MOCAP_R11, 9}};

enum mocap_field mocap_first_field(enum mocap_form form)
{
    return forms[form].first;
}

int mocap_form_size(enum mocap_form form)
{
    return forms[form].size;
}

enum mocap_kind mocap_kind_of(enum mocap_field field)
{
    return field < MOCAP_QW   ? MOCAP_POS
           : field < MOCAP_C  ? MOCAP_ROT
           : field < MOCAP_VX ? MOCAP_CONF
           : field < MOCAP_FX ? MOCAP_VEL
           : field < MOCAP_S  ? MOCAP_FORCE
                              : MOCAP_SCALAR;
}

struct mocap_header *mocap_header_new(void)
{
    struct mocap_header *header = calloc(1, sizeof *header);

    if (header) {
        header->rate.seconds = 1;
        header->digits = MOCAP_DEFAULT_DIGITS;
    }
    return header;
}

void mocap_header_free(struct mocap_header *header)
{
    if (!header)
        return;
    for (struct mocap_text_block *block = header->texts, *next; block; block = next) {
        next = block->next;
        free(block);
    }
    mocap_index_free(&header->entity_index);
    mocap_index_free(&header->column_index);
    free(header->entities);
    free(header->columns);
    free(header->events);
    free(header->notes);
    free(header->parents_first);
    free(header);
}

int mocap_header_fail(struct mocap_header *header, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(header->error, sizeof header->error, format, arguments);
    va_end(arguments);
    if (header->on_error)
        header->on_error(header->error);
    return MOCAP_NONE;
}

const char *mocap_header_error(const struct mocap_header *header)
{
    return header->error;
}

static int out_of_memory(struct mocap_header *header)
{
    return mocap_header_fail(header, "out of memory");
}

static char *allocate_text(struct mocap_header *header, size_t size)
{
    struct mocap_text_block *block = header->texts;

    if (size > MOCAP_MAX_HEADER - header->text_size) {
        mocap_header_fail(header, "the header is larger than the limit of %d bytes",
                          MOCAP_MAX_HEADER);
        return NULL;
    }
    if (!block || block->size - block->used < size) {
        size_t block_size = size > TEXT_BLOCK_SIZE ? size : TEXT_BLOCK_SIZE;
        if (!(block = malloc(sizeof *block + block_size))) {
            out_of_memory(header);
            return NULL;
        }
        *block = (struct mocap_text_block){.next = header->texts, .size = block_size};
        header->texts = block;
    }
    header->text_size += size;
    block->used += size;
    return block->bytes + block->used - size;
}

const char *mocap_keep_text(struct mocap_header *header, const char *text)
{
    size_t length = strlen(text);
    bool is_utf8 = mocap_is_utf8(text);
    char *copy = allocate_text(header, (is_utf8 ? length : 3 * length) + 1);

    if (copy && is_utf8) {
        memcpy(copy, text, length + 1);
    } else if (copy) {
        mocap_from_code_page(copy, text);
        header->guessed_code_page = true;
    }
    return copy;
}

/* Replaces *text, which may be NULL, with the header's own copy. */
static bool keep_optional(struct mocap_header *header, const char **text)
{
    return !*text || (*text = mocap_keep_text(header, *text));
}

/* Room for one more element. Arrays double whenever their count reaches a power of two. */
static void *grow(struct mocap_header *header, void *array, int count, size_t size, int limit,
                  const char *what)
{
    enum { LEAST = 32 };

    if (count >= limit) {
        mocap_header_fail(header, "there are more %s than the limit of %d", what, limit);
        return NULL;
    }
    if (array && (count < LEAST || (count & (count - 1))))
        return array;
    void *larger = realloc(array, (size_t)(count < LEAST ? LEAST : 2 * count) * size);
    if (!larger)
        out_of_memory(header);
    return larger;
}

static bool name_fits(struct mocap_header *header, const char *name)
{
    if (strlen(name) <= MOCAP_MAX_NAME)
        return true;
    mocap_header_fail(header, "the name '%.40s...' is longer than the limit of %d bytes", name,
                      MOCAP_MAX_NAME);
    return false;
}

int mocap_find_entity(const struct mocap_header *header, const char *name)
{
    char converted[3 * MOCAP_MAX_NAME + 1];

    if (!mocap_is_utf8(name) && strlen(name) <= MOCAP_MAX_NAME) {
        mocap_from_code_page(converted, name);
        name = converted;
    }
    return mocap_index_find(&header->entity_index, name);
}

int mocap_add_entity(struct mocap_header *header, const char *name)
{
    char invented[32], suffixed[MOCAP_MAX_NAME + 16];

    if (!*name) {
        snprintf(invented, sizeof invented, "unnamed%d", header->entity_count + 1);
        name = invented;
    }
    if (!name_fits(header, name))
        return MOCAP_NONE;
    int namesake = mocap_find_entity(header, name);
    if (namesake != MOCAP_NONE) {
        int *repeats = &header->entities[namesake].repeats;
        do
            snprintf(suffixed, sizeof suffixed, "%s_%d", name, ++*repeats + 1);
        while (mocap_find_entity(header, suffixed) != MOCAP_NONE);
        name = suffixed;
    }

    struct mocap_entity *entities =
        grow(header, header->entities, header->entity_count, sizeof *entities, MOCAP_MAX_ENTITIES,
             "joints, markers and channels");
    if (!entities)
        return MOCAP_NONE;
    header->entities = entities;
    struct mocap_entity entity = {.name = mocap_keep_text(header, name), .parent = MOCAP_NONE};
    if (!entity.name || !name_fits(header, entity.name))
        return MOCAP_NONE;
    for (size_t field = 0; field < COUNT_OF(entity.column); field++)
        entity.column[field] = MOCAP_NONE;
    if (!mocap_index_add(&header->entity_index, entity.name, header->entity_count))
        return out_of_memory(header);
    entities[header->entity_count] = entity;
    return header->entity_count++;
}

int mocap_add_joint(struct mocap_header *header, const char *name, int parent)
{
    int entity = mocap_add_entity(header, name);

    if (entity != MOCAP_NONE) {
        header->entities[entity].is_joint = true;
        header->entities[entity].parent = parent;
    }
    return entity;
}

int mocap_entity_named(struct mocap_header *header, const char *name)
{
    int entity = mocap_find_entity(header, name);
    return entity != MOCAP_NONE ? entity : mocap_add_entity(header, name);
}

static enum mocap_field field_named(const char *name)
{
    enum mocap_field field = 0;

    while (field < MOCAP_OTHER_FIELD &&
           (*name != *mocap_field_names[field] || strcmp(name, mocap_field_names[field]) != 0))
        field++;
    return field;
}

static bool has_fields(const struct mocap_entity *entity, enum mocap_field first, int count)
{
    for (int i = 0; i < count; i++)
        if (entity->column[(int)first + i] == MOCAP_NONE)
            return false;
    return true;
}

static void attach_column(struct mocap_entity *entity, const struct mocap_column *column,
                          int number)
{
    entity->kinds |= column->kind;
    if (column->field == MOCAP_OTHER_FIELD)
        return;
    entity->column[column->field] = number;
    entity->has_position = has_fields(entity, MOCAP_PX, 3);
    for (enum mocap_form form = MOCAP_QUAT; form <= MOCAP_MATRIX; form++)
        if (has_fields(entity, forms[form].first, forms[form].size))
            entity->form = form;
}

int mocap_add_field(struct mocap_header *header, int entity, const char *field_name)
{
    if (entity == MOCAP_NONE || !name_fits(header, field_name))
        return MOCAP_NONE;
    struct mocap_entity *owner = &header->entities[entity];
    if (!*field_name || strchr(field_name, '.'))
        return mocap_header_fail(header, "'%.200s' cannot be a field of '%.200s'", field_name,
                                 owner->name);
    if (!mocap_is_utf8(field_name) && !(field_name = mocap_keep_text(header, field_name)))
        return MOCAP_NONE;
    struct mocap_column *columns = grow(header, header->columns, header->column_count,
                                        sizeof *columns, MOCAP_MAX_COLUMNS, "columns");
    if (!columns)
        return MOCAP_NONE;
    header->columns = columns;

    char *name = allocate_text(header, strlen(owner->name) + strlen(field_name) + 2);
    if (!name)
        return MOCAP_NONE;
    char *after_dot = stpcpy(stpcpy(name, owner->name), ".");
    stpcpy(after_dot, field_name);
    enum mocap_field field = field_named(field_name);
    bool is_known = field != MOCAP_OTHER_FIELD;
    if ((is_known ? owner->column[field] : mocap_index_find(&header->column_index, name)) !=
        MOCAP_NONE)
        return mocap_header_fail(header, "there are two columns named '%.200s'; rename one", name);
    if (!is_known && !mocap_index_add(&header->column_index, name, header->column_count))
        return out_of_memory(header);

    columns[header->column_count] =
        (struct mocap_column){name, after_dot, entity, field, mocap_kind_of(field), MOCAP_NONE};
    attach_column(owner, &columns[header->column_count], header->column_count);
    return header->column_count++;
}

int mocap_add_fields(struct mocap_header *header, int entity, enum mocap_field first, int count)
{
    for (int i = 0; i < count; i++)
        if (mocap_add_field(header, entity, mocap_field_names[(int)first + i]) == MOCAP_NONE)
            return MOCAP_NONE;
    return header->column_count - count;
}

int mocap_add_position(struct mocap_header *header, int entity)
{
    return mocap_add_fields(header, entity, MOCAP_PX, 3);
}

int mocap_add_rotation(struct mocap_header *header, int entity, enum mocap_form form)
{
    return mocap_add_fields(header, entity, forms[form].first, forms[form].size);
}

int mocap_add_column(struct mocap_header *header, const char *name)
{
    char entity_name[MOCAP_MAX_NAME + 2];
    const char *dot = strrchr(name, '.');

    if (!dot || dot == name)
        return mocap_header_fail(
            header, "the column '%.200s' is not named ENTITY.FIELD; a plain number ends in .s",
            name);
    size_t length = dot - name > MOCAP_MAX_NAME ? MOCAP_MAX_NAME + 1 : (size_t)(dot - name);
    memcpy(entity_name, name, length);
    entity_name[length] = '\0';
    return mocap_add_field(header, mocap_entity_named(header, entity_name), dot + 1);
}

int mocap_column_count(const struct mocap_header *header)
{
    return header->column_count;
}

const char *mocap_column_name(const struct mocap_header *header, int column)
{
    return column >= 0 && column < header->column_count ? header->columns[column].name : NULL;
}

int mocap_find_column(const struct mocap_header *header, const char *name)
{
    char entity_name[MOCAP_MAX_NAME + 1];
    const char *dot = strrchr(name, '.');
    enum mocap_field field = dot ? field_named(dot + 1) : MOCAP_OTHER_FIELD;

    if (field == MOCAP_OTHER_FIELD || dot - name > MOCAP_MAX_NAME)
        return mocap_index_find(&header->column_index, name);
    memcpy(entity_name, name, (size_t)(dot - name));
    entity_name[dot - name] = '\0';
    int entity = mocap_index_find(&header->entity_index, entity_name);
    return entity == MOCAP_NONE ? MOCAP_NONE : header->entities[entity].column[field];
}

int mocap_add_event(struct mocap_header *header, struct mocap_event event)
{
    struct mocap_event *events = grow(header, header->events, header->event_count, sizeof event,
                                      MOCAP_MAX_HEADER_LINES, "events");
    if (!events)
        return MOCAP_NONE;
    header->events = events;
    if (!isfinite(event.time))
        return mocap_header_fail(header, "the event '%.200s' has no time", event.label);
    if (!*event.label)
        event.label = "unnamed";
    if (!keep_optional(header, &event.label) || !keep_optional(header, &event.attributes))
        return MOCAP_NONE;
    events[header->event_count] = event;
    return header->event_count++;
}

void mocap_keep_events(struct mocap_header *header, double start, double end)
{
    int kept = 0;

    for (int i = 0; i < header->event_count; i++)
        if (header->events[i].time >= start && header->events[i].time < end)
            header->events[kept++] = header->events[i];
    header->event_count = kept;
}

int mocap_add_note(struct mocap_header *header, struct mocap_note note)
{
    struct mocap_note *notes = grow(header, header->notes, header->note_count, sizeof note,
                                    MOCAP_MAX_HEADER_LINES, "header lines");
    if (!notes)
        return MOCAP_NONE;
    header->notes = notes;
    if (note.key && !*note.key)
        note.key = "unnamed";
    if (!keep_optional(header, &note.key) || !keep_optional(header, &note.text))
        return MOCAP_NONE;
    notes[header->note_count] = note;
    return header->note_count++;
}

static struct mocap_note *note_of(const struct mocap_header *header, enum mocap_note_type type,
                                  const char *key)
{
    for (int i = 0; i < header->note_count; i++)
        if (header->notes[i].type == type && strcmp(header->notes[i].key, key) == 0)
            return &header->notes[i];
    return NULL;
}

const char *mocap_find_note(const struct mocap_header *header, enum mocap_note_type type,
                            const char *key)
{
    const struct mocap_note *note = note_of(header, type, key);
    return note ? note->text : NULL;
}

const char *mocap_meta(const struct mocap_header *header, const char *key)
{
    return mocap_find_note(header, MOCAP_META, key);
}

int mocap_set_meta(struct mocap_header *header, const char *key, const char *text)
{
    struct mocap_note *note = note_of(header, MOCAP_META, key);

    if (!note)
        return mocap_add_note(header, (struct mocap_note){MOCAP_META, key, text}) < 0 ? -1 : 0;
    if (!keep_optional(header, &text))
        return -1;
    note->text = text;
    return 0;
}

static bool is_rate(struct mocap_rate rate)
{
    double hertz = rate.frames / rate.seconds;
    return rate.frames > 0 && hertz >= 1.0 / MOCAP_MAX_RATE && hertz <= MOCAP_MAX_RATE;
}

double mocap_rate(const struct mocap_header *header)
{
    return header->rate.frames / header->rate.seconds;
}

int mocap_set_rate(struct mocap_header *header, double frames, double seconds)
{
    struct mocap_rate rate = {frames, frames == 0 ? 1 : seconds};

    if (frames != 0 && !is_rate(rate))
        return mocap_header_fail(header, "a rate of %g Hz is outside the limits of 1/%d to %d",
                                 frames / seconds, MOCAP_MAX_RATE, MOCAP_MAX_RATE);
    header->rate = rate;
    return 0;
}

bool mocap_parse_rate(const char *text, struct mocap_rate *rate)
{
    size_t length = strcspn(text, "/");

    rate->seconds = 1;
    return mocap_parse_cell(text, length, &rate->frames) &&
           (!text[length] ||
            mocap_parse_cell(text + length + 1, strlen(text + length + 1), &rate->seconds)) &&
           is_rate(*rate);
}

char *mocap_print_rate(char *out, struct mocap_rate rate)
{
    out = mocap_print_exact(out, rate.frames);
    if (rate.seconds == 1)
        return out;
    *out++ = '/';
    return mocap_print_exact(out, rate.seconds);
}
