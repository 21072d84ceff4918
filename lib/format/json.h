/*
 * Scanning JSON (RFC 8259) in constant memory. The caller asks for what it expects, and anything
 * else ends the program with the place and the last key named:
 *
 *     json_begin_object(json);
 *     for (const char *key; (key = json_key(json));)
 *         if (strcmp(key, "times") == 0)
 *             for (json_begin_array(json); json_element(json);)
 *                 use(json_number(json));
 *         else
 *             json_skip(json);
 */
#ifndef FORMAT_JSON_H
#define FORMAT_JSON_H

#include "tool/source.h"

enum { JSON_MAX_DEPTH = 200, JSON_MAX_STRING = 8192 };

/* JSON_NOTHING is for input that has been cut. */
enum json_type {
    JSON_NOTHING,
    JSON_NULL,
    JSON_BOOLEAN,
    JSON_NUMBER,
    JSON_STRING,
    JSON_ARRAY,
    JSON_OBJECT
};

struct json {
    /*
     * If the caller sets the first, input that stops early sets the second instead of ending the
     * program. From then on objects and arrays are empty, numbers NaN and strings "".
     */
    bool survives_cut, is_cut;

    struct source *source;
    uint64_t end, line_start; /* offsets */
    int depth;
    bool is_first; /* in its object or array */
    char key[JSON_MAX_STRING + 1], string[JSON_MAX_STRING + 1];
};

/* The rest of a text file, however it was saved. Messages name the line and column. */
struct json *json_open(struct pool *pool, struct source *source);

/* The next so many bytes of a binary file. Messages name the byte. */
struct json *json_open_part(struct pool *pool, struct source *source, uint64_t size);

/* After the outermost value: nothing else may follow. */
void json_end(struct json *json);

/* The type of the next value, which stays unread. */
enum json_type json_peek(struct json *json);

/* After json_key or json_element, read or skip one value. NULL and false leave the container. */
void json_begin_object(struct json *json);
const char *json_key(struct json *json); /* it lasts until the next key */
void json_begin_array(struct json *json);
bool json_element(struct json *json);

/* NaN for null, and for the NaN and Infinity that Python writes. */
double json_number(struct json *json);
bool json_boolean(struct json *json);

/* An array of exactly so many numbers. */
void json_numbers(struct json *json, double *values, size_t count);

/* Unescaped, and cut to JSON_MAX_STRING bytes. It lasts until the next string. */
const char *json_string(struct json *json);

/* A string of any length, handed over in unescaped pieces. */
typedef void json_sink(void *context, const char *piece, size_t length);
void json_long_string(struct json *json, json_sink *sink, void *context);

void json_skip(struct json *json);

/* As die_here, with the column. */
_Noreturn void json_fail(const struct json *json, const char *format, ...) MOCAP_PRINTF(2, 3);

#endif
