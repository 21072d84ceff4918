/*
 * The records of an FBX file, binary or ASCII. Whatever the caller does not ask for is passed over
 * without being unpacked:
 *
 *     FOR_EACH_CHILD(scanner, name)
 *         if (strcmp(name, "Default") == 0)
 *             use(fbx_number(scanner));
 */
#ifndef FORMAT_FBX_SCAN_H
#define FORMAT_FBX_SCAN_H

#include "tool/source.h"

#define FBX_SIGNATURE "Kaydara FBX Binary"

enum { FBX_MAX_DEPTH = 32, FBX_MAX_TEXT = 2 * MOCAP_MAX_NAME };

struct fbx_value {
    enum { FBX_END, FBX_NUMBER, FBX_TEXT, FBX_LETTER, FBX_OTHER } type;
    double number;
    int64_t whole; /* the same number, with all its digits */
    char *text;    /* until the next value; an object's name is Class::Name in either form */
};

/* One of the two is filled in. */
struct fbx_array {
    bool wants_wholes;
    bool is_bits; /* in ASCII, whole numbers stand for the floats that have those bits */
    size_t count;
    int64_t *wholes;
    double *numbers;
};

struct fbx_scanner {
    struct source *source;
    struct pool *pool;
    const struct fbx_syntax *syntax;
    int version, depth;
    uint64_t array_bytes;
    char name[UINT8_MAX + 1], text[FBX_MAX_TEXT + 3];

    /* Of binary. */
    uint64_t ends[FBX_MAX_DEPTH + 1], values_end, values_left;
    struct inflater *inflater;
};

struct fbx_syntax {
    /* The next record of the list, or NULL, which leaves the list. */
    const char *(*record)(struct fbx_scanner *scanner);
    struct fbx_value (*value)(struct fbx_scanner *scanner);
    void (*array)(struct fbx_scanner *scanner, struct fbx_array *array);
    /* Whether the record has children, which are then the list. */
    bool (*enter)(struct fbx_scanner *scanner);
};

void fbx_start_binary(struct fbx_scanner *scanner);
void fbx_start_ascii(struct fbx_scanner *scanner);

/* For each child of the current record, whose name is then `name`. */
#define FOR_EACH_CHILD(scanner, name)                                                              \
    for (const char *(name) = fbx_first_child(scanner); name;                                      \
         (name) = (scanner)->syntax->record(scanner))

const char *fbx_first_child(struct fbx_scanner *scanner);

/* The record's next value. The wrong sort, or none, ends the program. */
struct fbx_value fbx_numeric(struct fbx_scanner *scanner);
double fbx_number(struct fbx_scanner *scanner);
char *fbx_text(struct fbx_scanner *scanner);

/* In the scanner's pool. */
struct fbx_array fbx_array(struct fbx_scanner *scanner, struct fbx_array wanted);

/* For the two syntaxes. */
_Noreturn void fbx_die_of_cut(void);
void fbx_grow_array(struct fbx_scanner *scanner, struct fbx_array *array, uint64_t count);

#endif
