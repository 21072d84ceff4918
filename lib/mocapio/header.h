/*
 * What a clip's header says. Names and texts are unescaped UTF-8 and belong to the header.
 * A function that fails returns MOCAP_NONE, NULL or false and leaves the cause in `error`, after
 * calling on_error if that is set. The programs set one that exits, and so need no checks.
 */
#ifndef MOCAPIO_HEADER_H
#define MOCAPIO_HEADER_H

#include "mocapio/index.h"
#include "mocapio/mocapio.h"

#include <math.h>

// clang-format off
enum mocap_field {
    MOCAP_PX, MOCAP_PY, MOCAP_PZ,
    MOCAP_QW, MOCAP_QX, MOCAP_QY, MOCAP_QZ,
    MOCAP_AX, MOCAP_AY, MOCAP_AZ,
    MOCAP_EX, MOCAP_EY, MOCAP_EZ,
    MOCAP_R11, MOCAP_R21, MOCAP_R31, MOCAP_R12, MOCAP_R22, MOCAP_R32,
    MOCAP_R13, MOCAP_R23, MOCAP_R33,
    MOCAP_C, MOCAP_RC,
    MOCAP_VX, MOCAP_VY, MOCAP_VZ, MOCAP_WX, MOCAP_WY, MOCAP_WZ,
    MOCAP_FX, MOCAP_FY, MOCAP_FZ, MOCAP_MX, MOCAP_MY, MOCAP_MZ,
    MOCAP_S,
    MOCAP_OTHER_FIELD
};
// clang-format on

/* Bits, so that a set of kinds is a number. */
enum mocap_kind {
    MOCAP_POS = 1,
    MOCAP_ROT = 2,
    MOCAP_CONF = 4,
    MOCAP_VEL = 8,
    MOCAP_FORCE = 16,
    MOCAP_SCALAR = 32,
    MOCAP_ALL_KINDS = 63
};

enum mocap_form {
    MOCAP_NO_ROTATION,
    MOCAP_QUAT,
    MOCAP_ANGLE_AXIS,
    MOCAP_EULER,
    MOCAP_6D,
    MOCAP_MATRIX
};

enum { MOCAP_DEFAULT_DIGITS = 6 };

/* So many frames in so many seconds, as in 30000/1001. No frames means irregular time. */
struct mocap_rate {
    double frames, seconds;
};

/* A joint, marker or channel. */
struct mocap_entity {
    const char *name;
    bool is_joint; /* has a #joint line, to which the next members belong */
    bool has_offset, has_tip, is_free;
    int parent;
    vec3 offset, tip;
    char order[4];
    const char *attributes; /* those that we do not know, as written, or NULL */

    int column[MOCAP_OTHER_FIELD]; /* by field, or MOCAP_NONE */
    unsigned kinds;                /* of which it has any column */
    bool has_position;             /* all three columns */
    enum mocap_form form;          /* the rotation of which it has all columns */
    int repeats;                   /* how often its name was asked for again */
    const char *parent_name;       /* for the parser, as the parent may come later */
};

struct mocap_column {
    const char *name; /* ENTITY.FIELD */
    const char *field_name;
    int entity;
    enum mocap_field field;
    enum mocap_kind kind;
    int origin; /* the column of the input that it repeats unchanged, or MOCAP_NONE */
};

struct mocap_event {
    double time;
    const char *label;
    const char *attributes; /* as written (context=Left), or NULL */
};

enum mocap_note_type { MOCAP_META, MOCAP_PARAM, MOCAP_UNKNOWN_LINE };

/* The text of a #param is TYPE DIMS VALUES as written. An unknown line has all of it as text. */
struct mocap_note {
    enum mocap_note_type type;
    const char *key, *text;
};

struct mocap_header {
    struct mocap_rate rate;
    bool is_local;
    int digits;
    int entity_count, column_count, event_count, note_count;
    struct mocap_entity *entities; /* these arrays move as they grow */
    struct mocap_column *columns;
    struct mocap_event *events;
    struct mocap_note *notes;
    int *parents_first; /* the entities, once mocap_header_finish has run */

    bool guessed_code_page; /* some text was not UTF-8, and was read as Windows-1252 */
    void (*on_error)(const char *cause);
    char error[MOCAP_ERROR_SIZE];

    struct mocap_index entity_index;
    struct mocap_index column_index; /* only of other fields, as an entity lists the known ones */
    struct mocap_text_block *texts;
    size_t text_size;
};

extern const char *const mocap_field_names[MOCAP_OTHER_FIELD];
enum mocap_kind mocap_kind_of(enum mocap_field field);
enum mocap_field mocap_first_field(enum mocap_form form);
int mocap_form_size(enum mocap_form form);

int mocap_header_fail(struct mocap_header *header, const char *format, ...) MOCAP_PRINTF(2, 3);

/* A copy in UTF-8 that lives as long as the header. */
const char *mocap_keep_text(struct mocap_header *header, const char *text);

int mocap_find_entity(const struct mocap_header *header, const char *name);

/* Always a new entity: a repeated name gets a suffix, and an empty one is invented. */
int mocap_add_entity(struct mocap_header *header, const char *name);
int mocap_add_joint(struct mocap_header *header, const char *name, int parent);

/* The entity of that name, which is added if there is none. */
int mocap_entity_named(struct mocap_header *header, const char *name);

/* These return the first new column. */
int mocap_add_field(struct mocap_header *header, int entity, const char *field_name);
int mocap_add_fields(struct mocap_header *header, int entity, enum mocap_field first, int count);
int mocap_add_position(struct mocap_header *header, int entity);
int mocap_add_rotation(struct mocap_header *header, int entity, enum mocap_form form);

int mocap_add_event(struct mocap_header *header, struct mocap_event event);
int mocap_add_note(struct mocap_header *header, struct mocap_note note);

/* The text of the first note with that key, or NULL. */
const char *mocap_find_note(const struct mocap_header *header, enum mocap_note_type type,
                            const char *key);

/* Keeps the events from `start` up to but excluding `end`. */
void mocap_keep_events(struct mocap_header *header, double start, double end);

/* The pieces of mocap_header_copy. The preamble is all but the entities and columns. */
bool mocap_copy_preamble(struct mocap_header *to, const struct mocap_header *from);
bool mocap_copy_entities(struct mocap_header *to, const struct mocap_header *from);

/* With the #joint line but without columns. The parent keeps its number. */
int mocap_copy_entity(struct mocap_header *to, const struct mocap_entity *from, const char *name);

/* Adds from's column to one of to's entities, and records its origin. */
int mocap_copy_column(struct mocap_header *to, int entity, const struct mocap_header *from,
                      int column);

/* Checks the hierarchy and fills in parents_first. Call it after the last change. */
bool mocap_header_finish(struct mocap_header *header);

/* 1,0,-2.5 and ZXY, in either case. `order` needs four bytes. */
bool mocap_parse_vector(const char *text, vec3 *vector);
bool mocap_parse_order(const char *text, char *order);

/* 120, 29.97 or 30000/1001, within the limit. */
bool mocap_parse_rate(const char *text, struct mocap_rate *rate);
char *mocap_print_rate(char *out, struct mocap_rate rate);

/* Times are rounded to microseconds when they are written. */
#define TIME_ROUNDING 1e-6
#define SAME_TIME (TIME_ROUNDING / 2)

/* The time from the first row to row `index`, without the error that adding periods builds up. */
static inline double mocap_grid_time(struct mocap_rate rate, double index)
{
    return index * rate.seconds / rate.frames;
}

/* The grid's time if this one, counted from the first row, is that but for rounding. */
static inline double mocap_snap_time(struct mocap_rate rate, double time)
{
    double nearest = mocap_grid_time(rate, round(time * rate.frames / rate.seconds));
    return fabs(nearest - time) < 2e-6 ? nearest : time;
}

#endif
