/*
 * Parameters named GROUP:NAME, in their order, found by name in any case. Code that serves both
 * formats asks for C3D's names, which params_of also gives to their twins in a V-file.
 */
#ifndef TOOL_PARAM_TABLE_H
#define TOOL_PARAM_TABLE_H

#include "tool/param/param.h"

struct params {
    struct pool *pool;
    struct param **items; /* one that has been removed has no name */
    size_t count;
    struct mocap_index *index;
};

struct params *params_new(struct pool *pool);

/* From the #param lines. Of two with one name, the last counts. */
struct params *params_of(struct pool *pool, const struct mocap_header *header);

/* Only those of the groups that the two formats define, for a filter to change and store. */
struct params *standard_params_of(const struct mocap_header *header);

/* Rewrites the #param lines that the table has, and deletes those that have been removed. */
void params_store(const struct params *params, struct mocap_header *header);

/* NULL if there is none. */
struct param *params_find(const struct params *params, const char *name);

/* A list goes on in NAME2, NAME3... Its parts count from 1. */
struct param *params_part(const struct params *params, const char *name, size_t part);

/* Replaces the parameter of that name, or adds it. What it points to is not copied. */
void params_set(struct params *params, struct param param);

/* Lets one name find the parameter that has another. */
void params_alias(struct params *params, const char *alias, const char *name);

/* The first value, or the fallback and "". A count is read as unsigned. */
double params_number(const struct params *params, const char *name, double fallback);
double params_count(const struct params *params, const char *name, double fallback);
const char *params_text(const struct params *params, const char *name);

/* All values of a list, for param_number and param_text. It has no dimensions. */
struct param params_list(const struct params *params, const char *name);

/* Removes all parts of a list. */
void params_remove(struct params *params, const char *name);

/* Those whose name, or whose name in C3D, starts so. */
void params_remove_group(struct params *params, const char *prefix);

/* These copy the values. A list is set in one part, however long. */
void params_set_number(struct params *params, const char *name, enum param_type type, double value);
void params_set_text(struct params *params, const char *name, const char *text);
void params_set_texts(struct params *params, const char *name, const char **texts, size_t count);

/* `count` entries, each of `per_entry` numbers. */
void params_set_numbers(struct params *params, const char *name, enum param_type type,
                        const double *numbers, size_t per_entry, size_t count);

#endif
