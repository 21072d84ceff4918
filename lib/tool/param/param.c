#include "tool/param/param.h"

#include "mocapio/byte-order.h"
#include "mocapio/number.h"
#include "mocapio/reader.h"
#include "mocapio/unicode.h"
#include "tool/message.h"

#include <float.h>
#include <stdio.h>
#include <strings.h>

#define LOG10_OF_2 0.30103
#define EMPTY_TEXT "\"\""
#define FLOAT_LIMIT 3.4028235e38 /* FLT_MAX as it is printed, which is a little more */

enum { LONGEST_NUMBER = 32 };

static const struct {
    const char *name;
    size_t size;
    double least, most;
} types[PARAM_TYPE_COUNT] = {[PARAM_STRUCT] = {"struct", 2, INT16_MIN, INT16_MAX},
                             [PARAM_BYTE] = {"byte", 1, INT8_MIN, UINT8_MAX},
                             [PARAM_CHAR] = {"char", 1, 0, 0},
                             [PARAM_INT16] = {"int16", 2, INT16_MIN, UINT16_MAX},
                             [PARAM_INT32] = {"int32", 4, INT32_MIN, INT32_MAX},
                             [PARAM_FLOAT] = {"float", 4, -FLOAT_LIMIT, FLOAT_LIMIT},
                             [PARAM_DOUBLE] = {"double", 8, -DBL_MAX, DBL_MAX},
                             [PARAM_BOOL] = {"bool", 1, 0, UINT8_MAX}};

size_t param_type_size(enum param_type type)
{
    return types[type].size;
}

size_t param_data_size(const struct param *param)
{
    uint64_t size = types[param->type].size;

    for (int i = 0; i < param->dim_count; i++) {
        size *= (uint64_t)param->dims[i];
        size = size < UINT32_MAX ? size : UINT32_MAX;
    }
    return (size_t)size;
}

/* The bytes of one number or text. */
static size_t value_size(const struct param *param)
{
    bool has_width = param->type == PARAM_CHAR && param->dim_count > 0;
    return has_width ? (size_t)param->dims[0] : types[param->type].size;
}

static size_t value_count(const struct param *param)
{
    return value_size(param) > 0 ? param_data_size(param) / value_size(param) : 0;
}

static void allocate_values(struct pool *pool, struct param *param)
{
    param->count = value_count(param);
    param->numbers = param->type == PARAM_CHAR ? NULL : POOL_NEW(pool, double, param->count);
    param->texts = param->type == PARAM_CHAR ? POOL_NEW(pool, const char *, param->count) : NULL;
}

void decode_numbers(enum param_type type, const uint8_t *bytes, size_t count, double *numbers)
{
    switch (type) {
    case PARAM_STRUCT:
    case PARAM_INT16:
        for (size_t i = 0; i < count; i++)
            numbers[i] = (int16_t)get_le16(bytes + 2 * i);
        break;
    case PARAM_INT32:
        for (size_t i = 0; i < count; i++)
            numbers[i] = (int32_t)get_le32(bytes + 4 * i);
        break;
    case PARAM_FLOAT:
        for (size_t i = 0; i < count; i++)
            numbers[i] = float_of_bits(get_le32(bytes + 4 * i));
        break;
    case PARAM_DOUBLE:
        for (size_t i = 0; i < count; i++)
            numbers[i] = double_of_bits(get_le64(bytes + 8 * i));
        break;
    default:
        for (size_t i = 0; i < count; i++)
            numbers[i] = bytes[i];
    }
}

void param_decode(struct pool *pool, struct param *param, const uint8_t *bytes)
{
    allocate_values(pool, param);
    if (param->type != PARAM_CHAR) {
        decode_numbers(param->type, bytes, param->count, param->numbers);
        return;
    }
    size_t width = value_size(param);
    char *text = pool_alloc(pool, param->count, width + 1);
    for (size_t i = 0; i < param->count; i++, bytes += width, text += width + 1) {
        size_t length = strnlen((const char *)bytes, width);
        while (length > 0 && bytes[length - 1] == ' ')
            length--;
        param->texts[i] = memcpy(text, bytes, length);
    }
}

uint8_t *param_encode(const struct param *param, char padding, uint8_t *bytes)
{
    size_t size = value_size(param);

    for (size_t i = 0; i < param->count; i++, bytes += size) {
        if (param->type == PARAM_CHAR)
            memcpy(memset(bytes, padding, size), param->texts[i], strnlen(param->texts[i], size));
        else if (param->type == PARAM_DOUBLE)
            set_le_double(bytes, param->numbers[i]);
        else if (param->type == PARAM_FLOAT)
            set_le_float(bytes, (float)param->numbers[i]);
        else
            for (size_t at = 0; at < size; at++)
                bytes[at] = (uint8_t)((uint32_t)(int32_t)param->numbers[i] >> 8 * at);
    }
    return bytes;
}

double decimal_of_float(float value)
{
    double size = fabs((double)value), decimal = value;

    if (size >= 1e-13 && size < 1e6) {
        uint32_t bits;
        memcpy(&bits, &value, sizeof bits);
        int decimals = (int)(6 - 1e-9 - ((int)(bits >> 23 & 0xff) - 127) * LOG10_OF_2);
        /*
         * From six digits, which lose nothing that is shorter, to nine, which always do. Trying
         * them all is faster than a branch that cannot be foreseen.
         */
        double tries[4];
        for (int i = 0; i < 4; i++) {
            double power = mocap_powers_of_ten[decimals + i];
            tries[i] = (double)(int32_t)(size * power + 0.5) / power;
        }
        int fail_0 = (float)tries[0] != fabsf(value), fail_1 = (float)tries[1] != fabsf(value);
        int fail_2 = (float)tries[2] != fabsf(value);
        return copysign(tries[fail_0 * (1 + fail_1 * (1 + fail_2))], value);
    }
    for (int digits = 6; size > 0 && isfinite(size) && digits <= 9; digits++) {
        char text[LONGEST_NUMBER];
        snprintf(text, sizeof text, "%.*g", digits, (double)value);
        if (mocap_parse_cell(text, strlen(text), &decimal) && (float)decimal == value)
            break;
    }
    return decimal;
}

static char *print_value(char *out, const struct param *param, size_t index)
{
    if (param->type == PARAM_CHAR)
        return *param->texts[index]
                   ? mocap_escape(out, param->texts[index], MOCAP_NAME_ESCAPES "\"")
                   : stpcpy(out, EMPTY_TEXT);
    double number = param->numbers[index];
    if (isinf(number))
        return stpcpy(out, number < 0 ? "-inf" : "inf");
    return mocap_print_exact(out,
                             param->type == PARAM_FLOAT ? decimal_of_float((float)number) : number);
}

char *param_line(struct pool *pool, const struct param *param)
{
    size_t room = MOCAP_NUMBER_ROOM + LONGEST_NUMBER * (size_t)param->dim_count;

    for (size_t i = 0; i < param->count; i++)
        room += param->type == PARAM_CHAR ? 3 * strlen(param->texts[i]) + 3 : LONGEST_NUMBER;
    char *text = pool_alloc(pool, room, 1), *out = stpcpy(text, types[param->type].name);
    if (param->dim_count == 0)
        out = stpcpy(out, " -");
    for (int i = 0; i < param->dim_count; i++)
        out = mocap_print_exact(stpcpy(out, i == 0 ? " " : ","), param->dims[i]);
    for (size_t i = 0; i < param->count; i++)
        out = print_value(stpcpy(out, " "), param, i);
    *out = '\0';
    return text;
}

void param_to_header(struct pool *pool, struct mocap_header *header, const struct param *param)
{
    char *text = param_line(pool, param);

    mocap_add_note(header, (struct mocap_note){MOCAP_PARAM, param->name, text});
    pool_resize(pool, text, 0, 1); /* the header has its own copy */
}

static _Noreturn void refuse(const struct param *param, const char *word, const char *wanted)
{
    die_in_file("#param %.200s: '%.80s' is not %s; fix or remove the line", param->name,
                word ? word : "", wanted);
}

static void parse_type(struct param *param, const char *word)
{
    for (param->type = 0; word && param->type < PARAM_TYPE_COUNT; param->type++)
        if (strcasecmp(word, types[param->type].name) == 0)
            return;
    refuse(param, word, "one of the types struct, byte, char, int16, int32, float, double, bool");
}

static void parse_dims(struct pool *pool, struct param *param, const char *word)
{
    if (word && strcmp(word, "-") == 0)
        return;
    int *dims = POOL_NEW(pool, int, word ? strlen(word) : 0);
    param->dims = dims;
    for (const char *p = word; p && param->dim_count < PARAM_MAX_DIMS; p++) {
        double size;
        p = mocap_parse_number(p, &size);
        if (!p || size < 0 || size > PARAM_MAX_DIM || size != floor(size) || (*p && *p != ','))
            break;
        dims[param->dim_count++] = (int)size;
        if (!*p)
            return;
    }
    refuse(param, word, "- or sizes such as 3,2, within the limits of 255 sizes up to 65535");
}

static double parse_number(const struct param *param, const char *word)
{
    bool is_real = param->type == PARAM_FLOAT || param->type == PARAM_DOUBLE;
    double number;

    if (is_real && strcasecmp(word + (*word == '-'), "inf") == 0)
        return *word == '-' ? -INFINITY : INFINITY;
    if (!mocap_parse_cell(word, strlen(word), &number) || (!is_real && number != floor(number)) ||
        number < types[param->type].least || number > types[param->type].most)
        refuse(param, word, "a number that its type can hold");
    return number;
}

static const char *parse_text(const struct param *param, char *word)
{
    if (strcmp(word, EMPTY_TEXT) == 0)
        return "";
    if (strlen(mocap_unescape(word)) > value_size(param))
        refuse(param, word, "within the width that the first size gives");
    return word;
}

static size_t count_words(const char *text)
{
    size_t count = 0;

    for (; *text; text++)
        count += !is_blank(*text) && (!text[1] || is_blank(text[1]));
    return count;
}

struct param param_from_note(struct pool *pool, const struct mocap_note *note)
{
    struct param param = {.name = note->key};
    char *text = pool_copy_text(pool, note->text);

    parse_type(&param, mocap_next_word(&text));
    parse_dims(pool, &param, mocap_next_word(&text));
    if (count_words(text) != value_count(&param))
        die_in_file("#param %.200s has %zu values, but its sizes call for %zu; fix or remove it",
                    param.name, count_words(text), value_count(&param));
    allocate_values(pool, &param);
    for (size_t i = 0; i < param.count; i++) {
        if (param.type == PARAM_CHAR)
            param.texts[i] = parse_text(&param, mocap_next_word(&text));
        else
            param.numbers[i] = parse_number(&param, mocap_next_word(&text));
    }
    return param;
}

double param_number(const struct param *param, size_t index, double fallback)
{
    return param && param->numbers && index < param->count ? param->numbers[index] : fallback;
}

const char *param_text(const struct param *param, size_t index)
{
    return param && param->texts && index < param->count ? param->texts[index] : "";
}

int64_t param_long(const struct param *param)
{
    if (!param || param->type != PARAM_INT16 || param->count < 2)
        return -1;
    return (uint16_t)(int32_t)param->numbers[0] +
           (int64_t)(uint16_t)(int32_t)param->numbers[1] * 65536;
}

vec3 param_vector(const struct param *param, size_t index, double fallback)
{
    double v[3];

    for (size_t i = 0; i < 3; i++) {
        v[i] = param_number(param, 3 * index + i, fallback);
        if (param && param->type == PARAM_FLOAT)
            v[i] = decimal_of_float((float)v[i]);
    }
    return (vec3){v[0], v[1], v[2]};
}

void param_set_vector(struct param *param, size_t index, vec3 v)
{
    const double numbers[] = {v.x, v.y, v.z};

    param->type = PARAM_FLOAT;
    /* Less than that is what is left of a 0 that has been turned. */
    for (size_t i = 0; i < 3; i++)
        param->numbers[3 * index + i] = fabs(numbers[i]) < 1e-9 ? 0 : (float)numbers[i];
}

void param_set_text(struct pool *pool, struct param *param, size_t index, const char *text)
{
    param->texts[index] = text;
    if (strlen(text) <= value_size(param))
        return;
    int *dims = POOL_NEW(pool, int, param->dim_count + 1);
    for (int i = 1; i < param->dim_count; i++)
        dims[i] = param->dims[i];
    dims[0] = (int)strlen(text);
    param->dims = dims;
    param->dim_count += param->dim_count == 0;
}
