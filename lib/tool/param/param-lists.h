/* Parameters that list points, channels or segments by name, and those that go with them. */
#ifndef TOOL_PARAM_LISTS_H
#define TOOL_PARAM_LISTS_H

#include "tool/param/param-table.h"

struct labels {
    struct mocap_header *names; /* an entity for each, named as a reader names it */
    struct mocap_index *bare_names;
};

/* There are at least `count`. */
struct labels labels_of_list(const struct params *params, const char *list, size_t count);

/* The place of an entity's label, which may have its subject or not; or MOCAP_NONE. */
int find_label(struct labels labels, const char *name);

/* Rebuilds a list: entry i is the old entry sources[i], or else empty or the fallback. */
void reorder_texts(struct params *params, const char *name, const int *sources, size_t count);
void reorder_numbers(struct params *params, const char *name, enum param_type type, double fallback,
                     const int *sources, size_t count);

/* For a header whose entities are those of `before` with other names. */
void rename_in_params(struct mocap_header *header, const struct mocap_header *before);

/* Passes the texts of one of the header's parameters through `change`. */
void rewrite_texts(struct mocap_header *header, const char *name,
                   const char *(*change)(const char *text));

#endif
