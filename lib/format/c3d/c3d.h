/* What reading and writing C3D share. See mocap-c3d(5). */
#ifndef FORMAT_C3D_H
#define FORMAT_C3D_H

#include "mocapio/byte-order.h"
#include "tool/param.h"
#include "tool/world.h"

enum {
    C3D_BLOCK = 512,
    C3D_MAGIC = 0x50,
    C3D_KEY = 12345,
    C3D_MAX_DIMS = 7,
    C3D_MAX_DIM = 255,
    C3D_MAX_COUNT = 65535,
    C3D_POINT_VALUES = 4, /* x, y, z, and a word for the cameras and the residual */
};

/* Offsets in the first block. */
enum {
    C3D_AT_POINTS = 2,
    C3D_AT_ANALOG_VALUES = 4,
    C3D_AT_FIRST_FRAME = 6,
    C3D_AT_LAST_FRAME = 8,
    C3D_AT_SCALE = 12,
    C3D_AT_DATA_BLOCK = 16,
    C3D_AT_SAMPLES = 18,
    C3D_AT_RATE = 20,
    C3D_AT_EVENT_KEY = 298,
    C3D_AT_EVENT_COUNT = 300,
    C3D_AT_EVENT_TIMES = 304,
    C3D_AT_EVENT_LABELS = 396,
};

enum c3d_processor { C3D_INTEL = 84, C3D_DEC, C3D_MIPS };

static inline uint16_t c3d_word(enum c3d_processor processor, const uint8_t *b)
{
    return processor == C3D_MIPS ? get_be16(b) : get_le16(b);
}

static inline float c3d_float(enum c3d_processor processor, const uint8_t *b)
{
    if (processor != C3D_DEC)
        return float_of_bits(processor == C3D_MIPS ? get_be32(b) : get_le32(b));
    /* A VAX float has its halves swapped, and an exponent that is greater by two. */
    uint32_t bits = (uint32_t)get_le16(b) << 16 | get_le16(b + 2), exponent = bits >> 23 & 255;
    if (exponent > 2)
        return float_of_bits(bits - (UINT32_C(2) << 23));
    return exponent == 0 ? 0 : float_of_bits(bits) / 4;
}

/* "Points" that are no positions: POINT:ANGLES lists those with the fields angle_x, _y and _z. */
enum { C3D_OUTPUT_KINDS = 6 };

extern const struct c3d_output_kind {
    const char *list, *fields[3];
} c3d_output_kinds[C3D_OUTPUT_KINDS];

/* Parameters named GROUP:NAME, in their order. Names match in any case. */
struct c3d_params {
    struct pool *pool;
    struct param **items; /* one that has been removed has no name */
    size_t count;
    struct mocap_index *index;
};

struct c3d_params *c3d_params_new(struct pool *pool);

/* From the #param lines. */
struct c3d_params *c3d_params_of(struct pool *pool, const struct mocap_header *header);

/* NULL if there is none. */
struct param *c3d_find(const struct c3d_params *params, const char *name);

/* Replaces the parameter of that name, or adds it. What it points to is not copied. */
void c3d_set(struct c3d_params *params, struct param param);

/* The first value, or the fallback and "". A count is read as unsigned. */
double c3d_number(const struct c3d_params *params, const char *name, double fallback);
double c3d_count(const struct c3d_params *params, const char *name, double fallback);
const char *c3d_text(const struct c3d_params *params, const char *name);

/* All values of NAME, NAME2, NAME3..., for param_number and param_text. It has no dimensions. */
struct param c3d_list(const struct c3d_params *params, const char *name);

/* Removes all parts of a list. */
void c3d_remove(struct c3d_params *params, const char *name);

/* Scalars, a short array, and lists that are split as the format needs. */
void c3d_set_number(struct c3d_params *params, const char *name, enum param_type type,
                    double value);
void c3d_set_text(struct c3d_params *params, const char *name, const char *text);
void c3d_set_texts(struct c3d_params *params, const char *name, const char **texts, size_t count);

/* `count` entries, each of `per_entry` numbers. */
void c3d_set_numbers(struct c3d_params *params, const char *name, enum param_type type,
                     const double *numbers, size_t per_entry, size_t count);

/* The unit and up axis that the parameters state or imply. */
struct convention c3d_convention(const struct c3d_params *params);

/* The same, unless -u or -a overruled it in reading, of which a #meta line keeps a record. */
struct convention c3d_source_convention(const struct c3d_params *params,
                                        const struct mocap_header *header);
void c3d_record_convention(struct pool *pool, struct mocap_header *header,
                           struct convention convention);

/* As POINT:Y_SCREEN spells it: +Z. */
const char *c3d_axis_name(enum up_axis axis);

/* Adds an entity for each of the first `count` labels of POINT, ANALOG or ROTATION. */
void c3d_add_entities(const struct c3d_params *params, const char *group, size_t count,
                      struct mocap_header *header);

/* The source's labels of POINT or ANALOG, as the entities that they became. */
const struct mocap_header *c3d_source_entities(const struct c3d_params *params, const char *group);

/* The name without the subject, if that is one which a V-file has added to a `known` label. */
const char *c3d_label_of(const struct mocap_header *known, const struct mocap_header *header,
                         const char *name);

/*
 * Rebuilds a list that has a value for each point or channel: entry i is the source's entry
 * sources[i], or else empty or the fallback.
 */
void c3d_reorder_texts(struct c3d_params *params, const char *name, const int *sources,
                       size_t count);
void c3d_reorder_numbers(struct c3d_params *params, const char *name, enum param_type type,
                         double fallback, const int *sources, size_t count);

/* The events of the EVENT group and of the first block, to the header. */
void c3d_read_events(const struct c3d_params *params, enum c3d_processor processor,
                     const uint8_t *first_block, struct mocap_header *header);

/* The header's events to the EVENT group. */
void c3d_set_events(struct c3d_params *params, const struct mocap_header *header);

/* Adds the events of `from` that `to` lacks. */
void c3d_merge_events(struct pool *pool, struct mocap_header *to, const struct mocap_header *from);

#endif
