/*
 * Typed parameters, as V and C3D files have them, to and from a header's #param lines:
 *
 *     #param NAME TYPE DIMS VALUES
 *     #param POINT:RATE float - 59.94
 *     #param MATRIX int32 3,2 0 1 2 3 4 5
 *     #param POINT:LABELS char 8,3 LASI Left%20Toe ""
 *
 * TYPE is struct, byte, char, int16, int32, float, double or bool. DIMS has commas between the
 * sizes, the fastest first, and is - for a scalar. VALUES has blanks between them. Numbers may be
 * nan, inf or -inf. For char the first size is the width of a text, and each value is a whole text
 * without its padding: "" if empty, and with %XX for what a name escapes and for a quote. If any
 * size is 0 there are no values.
 */
#ifndef TOOL_PARAM_H
#define TOOL_PARAM_H

#include "tool/memory.h"

/* Numbered as in a V-file. A struct is an int16 that counts records. */
enum param_type {
    PARAM_STRUCT,
    PARAM_BYTE,
    PARAM_CHAR,
    PARAM_INT16,
    PARAM_INT32,
    PARAM_FLOAT,
    PARAM_DOUBLE,
    PARAM_BOOL,
    PARAM_TYPE_COUNT
};

enum { PARAM_MAX_DIMS = 255, PARAM_MAX_DIM = 65535 };

struct param {
    const char *name;
    enum param_type type;
    int dim_count;
    const int *dims;
    size_t count;       /* of numbers or texts */
    double *numbers;    /* unless the type is char */
    const char **texts; /* if it is; bytes as the file had them, which need not be UTF-8 */
    bool is_spent;      /* understood, so that it is not to be passed on as it is */
    bool is_list;       /* a writer may split it along its last dimension */
};

/* The bytes of one element. */
size_t param_type_size(enum param_type type);

/* The bytes of data that the type and dimensions call for, or UINT32_MAX if that is less. */
size_t param_data_size(const struct param *param);

/*
 * Given the type and dimensions, fills in the rest from param_data_size little-endian bytes. A
 * text ends at a NUL, and loses its trailing blanks.
 */
void param_decode(struct pool *pool, struct param *param, const uint8_t *bytes);

/* Writes param_data_size little-endian bytes, and returns their end. */
uint8_t *param_encode(const struct param *param, char padding, uint8_t *bytes);

/* `count` little-endian numbers of one type. */
void decode_numbers(enum param_type type, const uint8_t *bytes, size_t count, double *numbers);

/* TYPE DIMS VALUES. */
char *param_line(struct pool *pool, const struct param *param);

/* Adds the #param line. */
void param_to_header(struct pool *pool, struct mocap_header *header, const struct param *param);

/* From a #param line. One that is malformed, or whose values do not fit, ends the program. */
struct param param_from_note(struct pool *pool, const struct mocap_note *note);

/* A value, or the fallback and "" if `param` is NULL, of the other sort or too short. */
double param_number(const struct param *param, size_t index, double fallback);
const char *param_text(const struct param *param, size_t index);

/* A number that C3D splits into two words, the low one first; or -1. */
int64_t param_long(const struct param *param);

/* Three numbers from 3 * index on, with floats as the decimals that they stand for. */
vec3 param_vector(const struct param *param, size_t index, double fallback);

/* The parameter must have them, and becomes one of floats. */
void param_set_vector(struct param *param, size_t index, vec3 v);

/* Widens the texts if this one needs it. */
void param_set_text(struct pool *pool, struct param *param, size_t index, const char *text);

/* The shortest decimal that a float stands for: 59.94 rather than 59.939998626708984. */
double decimal_of_float(float value);

#endif
