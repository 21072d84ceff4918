/* Choosing entities (-j, -x), kinds (-c), rows (-f) and times (-t). */
#ifndef TOOL_CHOOSE_H
#define TOOL_CHOOSE_H

#include "mocapio/header.h"

struct patterns {
    struct pattern *items;
    size_t count;
};

struct choice {
    struct patterns kept, dropped;
    unsigned kinds;
    int64_t first_row, last_row; /* from 1, both included */
    double start, end;           /* the end is excluded */
};

#define CHOICE_OF_ALL                                                                              \
    {                                                                                              \
        .kinds = MOCAP_ALL_KINDS, .first_row = 1, .last_row = INT64_MAX, .start = -INFINITY,       \
        .end = INFINITY                                                                            \
    }

/* The #meta line that names a group which a reader has passed over, until somebody chooses. */
#define UNREAD_GROUP_KEY "unread-group"

/* Takes in the current option if it is one of the five. */
bool choice_option(struct choice *choice, int option);

/* Adds comma-separated globs. */
void add_patterns(struct patterns *patterns, const char *list);

struct entity_list {
    int *entities;
    int count;
};

/*
 * The entities that match, in the order of the patterns; the list lasts for the clip. A pattern
 * that matches nothing ends the program, with near names.
 */
struct entity_list match_entities(const struct patterns *patterns,
                                  const struct mocap_header *header);

/* For a pattern that starts with @, without that. The model of the figure supplies it. */
struct entity_list entities_with_roles(const struct mocap_header *header, const char *glob);

/* Those of -j, or all, less those of -x. */
struct entity_list choose_entities(const struct choice *choice, const struct mocap_header *header);

/* What follows the subject in Subject:Joint, or else the whole name. */
const char *without_subject(const char *name);

/* The rest of the name, with its colon. It lasts for the clip. */
const char *subject_of(const char *name);
bool have_one_subject(const char *first, const char *second);

/* Whether the name starts with the part, or has it anywhere; in any case. */
bool has_prefix(const char *name, const char *part);
bool has_part(const char *name, const char *part);

/* Whether the name is or matches the glob, with or without its subject. */
bool is_named(const char *glob, const char *name);

/* Ends the program because -j, -x and -c leave no column. */
_Noreturn void die_of_empty_choice(const struct mocap_header *header);

static inline bool chooses_rows(const struct choice *choice)
{
    return choice->first_row > 1 || choice->last_row < INT64_MAX;
}

#endif
