/* An animation curve: one number's keys, and what lies between them. */
#ifndef FORMAT_FBX_CURVE_H
#define FORMAT_FBX_CURVE_H

#include "format/fbx/fbx-scan.h"

enum {
    FBX_CONSTANT = 0x2,
    FBX_CUBIC = 0x8,
    FBX_TAKES_NEXT = 0x100, /* of a constant key */
    FBX_TCB = 0x200,
    FBX_USER_SLOPES = 0x400,
    FBX_CLAMPS = 0x1000,
    FBX_IGNORES_TIME = 0x2000,
    FBX_CLAMPS_PROGRESSIVELY = 0x4000,
    FBX_WEIGHS_START = 0x1000000,
    FBX_WEIGHS_END = 0x2000000,
};

/* How a key goes on to the next. */
struct fbx_style {
    uint32_t flags;
    float slopes[2], weights[2]; /* at the span's start and end */
};

struct fbx_curve {
    size_t count;
    int64_t *times;
    double *values;
    struct fbx_style *styles;
    uint32_t *style_of; /* by key; NULL if there is one style */
    bool extrapolates[2];
    size_t cursor; /* the last key that was needed */
};

/* From the children of an AnimationCurve, and from the values of a version 6 Key record. */
void fbx_read_curve(struct fbx_scanner *scanner, struct fbx_curve *curve);
void fbx_read_keys(struct fbx_scanner *scanner, struct fbx_curve *curve);

/* It must have a key. */
double fbx_curve_at(struct fbx_curve *curve, int64_t time, double ticks_per_second);

/* Whether it varies by more than rounding. */
bool fbx_curve_varies(const struct fbx_curve *curve, double tolerance);

#endif
