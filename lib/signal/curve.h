/* A clip's columns, in the groups that move together through time. */
#ifndef SIGNAL_CURVE_H
#define SIGNAL_CURVE_H

#include "tool/choose.h"

/* The field that mocap-contact writes. */
#define CONTACT_FIELD "contact"

/* Up to CURVE_OPAQUE, they have values between their rows. */
enum curve_type {
    CURVE_POSITION,
    CURVE_ROTATION,
    CURVE_SIGNAL, /* any other vector, or one measured number */
    CURVE_OPAQUE, /* a clock, or a field that we do not know */
    CURVE_CONFIDENCE,
    CURVE_SIGHTING, /* a marker's residual or cameras, where 0 means computed */
    CURVE_LABEL,    /* a flag or an id */
};

struct curve {
    enum curve_type type;
    enum mocap_kind kind;
    const struct mocap_entity *entity;
    const int *columns;
    int size;
};

struct curves {
    struct curve *items;
    int count;
};

/* What the column is if it stands alone. */
enum curve_type column_type(const struct mocap_header *header, int column);

/* Those of -j, -x and -c. The poses come first, parents before children. They last for the clip. */
struct curves choose_curves(const struct choice *choice, const struct mocap_header *header);

/* The column of the confidence in that kind of an entity's values, or MOCAP_NONE. */
static inline int confidence_column(const struct mocap_entity *entity, enum mocap_kind kind)
{
    return entity
        ->column[kind == MOCAP_ROT && entity->column[MOCAP_RC] != MOCAP_NONE ? MOCAP_RC : MOCAP_C];
}

static inline bool curve_is_missing(const struct curve *curve, const double *values)
{
    for (int i = 0; i < curve->size; i++)
        if (isnan(values[curve->columns[i]]))
            return true;
    return false;
}

#endif
