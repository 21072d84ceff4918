/* The "points" of C3D and V-files that are no positions, but a model's angles, forces and so on. */
#ifndef FORMAT_MODEL_OUTPUTS_H
#define FORMAT_MODEL_OUTPUTS_H

#include "tool/param/param-lists.h"

enum { OUTPUT_KINDS = 6 };

/* POINT:ANGLES lists those that have the fields angle_x, _y and _z. */
extern const struct output_kind {
    const char *list, *fields[3];
} output_kinds[OUTPUT_KINDS];

struct listed_outputs {
    struct labels labels[OUTPUT_KINDS];
};

struct listed_outputs find_listed_outputs(const struct params *params);

/* NULL for a name that no list has. */
const struct output_kind *listed_kind(const struct listed_outputs *listed, const char *name);

/* The kind whose three columns the entity has, with those in `columns`; or NULL. */
const struct output_kind *find_output_columns(const struct listed_outputs *listed,
                                              const struct mocap_header *header, int entity,
                                              int columns[3]);

/* Makes the lists anew. A point that is a position has no kind. */
void list_outputs(struct params *params, const char *const *labels,
                  const struct output_kind *const *kinds, size_t count);

#endif
