#include "format/json.h"

#include "format/bytes.h"
#include "mocapio/number.h"
#include "mocapio/unicode.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { END = -1, LONGEST_WORD = 400, DOS_END_MARK = 0x1a, REPLACEMENT_CHARACTER = 0xfffd };

void json_fail(const struct json *json, const char *format, ...)
{
    struct source *source = json->source;
    char cause[MOCAP_ERROR_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    reporting.place = &source->place;
    source->place.offset = bytes_offset(source);
    if (!source->input->is_text)
        die_here("%s", cause);
    die_here("column %" PRIu64 ": %s", bytes_offset(source) - json->line_start + 1, cause);
}

/* How many bytes wait in the buffer, which is `count` or more unless the JSON ends first. */
static inline size_t waiting(const struct json *json, size_t count)
{
    const struct mocap_input *input = json->source->input;
    size_t buffered = input->end - input->start;
    uint64_t left = json->end - mocap_input_offset(input);

    if (buffered < count)
        buffered = source_peek(json->source, count);
    return buffered < left ? buffered : (size_t)left;
}

static const char *here(const struct json *json)
{
    return mocap_input_bytes(json->source->input);
}

static void advance(const struct json *json, size_t count)
{
    json->source->input->start += count;
}

/* The next byte that is not white space, which stays unread. */
static int next_byte(struct json *json)
{
    for (char before = 0; !json->is_cut && waiting(json, 1) > 0; advance(json, 1)) {
        char c = *here(json);
        if (c == '\n' || c == '\r') {
            json->source->input->line_number += c == '\r' || before != '\r';
            json->line_start = bytes_offset(json->source) + 1;
        } else if (!is_blank(c)) {
            return (unsigned char)c;
        }
        before = c;
    }
    return END;
}

static void note_cut(struct json *json)
{
    if (!json->survives_cut)
        json_fail(json, "the JSON stops before its end: the file is cut");
    json->is_cut = true;
}

/* Returns only if the fault is a cut that the caller survives. */
static void unexpected(struct json *json, const char *wanted)
{
    enum { QUOTED = 20 };

    if (next_byte(json) == END) {
        note_cut(json);
        return;
    }
    size_t most = waiting(json, QUOTED), length = 1 + strcspn(here(json) + 1, ",\r\n");
    most = most < QUOTED ? most : QUOTED;
    json_fail(json, "expected %s%s%.60s%s, but found '%.*s'", wanted, *json->key ? " after \"" : "",
              json->key, *json->key ? "\"" : "", (int)(length < most ? length : most), here(json));
}

static bool expect(struct json *json, char c, const char *wanted)
{
    if (next_byte(json) == c)
        advance(json, 1);
    else
        unexpected(json, wanted);
    return !json->is_cut;
}

struct json *json_open_part(struct pool *pool, struct source *source, uint64_t size)
{
    struct json *json = POOL_NEW(pool, struct json, 1);

    json->source = source;
    json->end = bytes_offset(source) + size;
    if (waiting(json, 3) >= 3 && memcmp(here(json), "\xef\xbb\xbf", 3) == 0)
        advance(json, 3);
    json->line_start = bytes_offset(source);
    return json;
}

struct json *json_open(struct pool *pool, struct source *source)
{
    mocap_input_detect_utf16(source->input);
    source->input->is_text = true;
    source->input->line_number++;
    return json_open_part(pool, source, INT64_MAX);
}

void json_end(struct json *json)
{
    int c;

    while ((c = next_byte(json)) == '\0' || c == DOS_END_MARK)
        advance(json, 1);
    *json->key = '\0';
    if (c != END)
        unexpected(json, "the end of the JSON");
}

enum json_type json_peek(struct json *json)
{
    int c = next_byte(json);

    if (c == '{' || c == '[' || c == '"')
        return c == '{' ? JSON_OBJECT : c == '[' ? JSON_ARRAY : JSON_STRING;
    if (c == '-' || (c >= '0' && c <= '9') || c == 'N' || c == 'I')
        return JSON_NUMBER;
    if (c == 't' || c == 'f' || c == 'n')
        return c == 'n' ? JSON_NULL : JSON_BOOLEAN;
    unexpected(json, "a value");
    return JSON_NOTHING;
}

static void begin(struct json *json, char bracket, const char *wanted)
{
    if (expect(json, bracket, wanted) && ++json->depth > JSON_MAX_DEPTH)
        json_fail(json, "the JSON is nested deeper than the limit of %d", JSON_MAX_DEPTH);
    json->is_first = true;
}

void json_begin_object(struct json *json)
{
    begin(json, '{', "an object");
}

void json_begin_array(struct json *json)
{
    begin(json, '[', "an array");
}

static bool has_more(struct json *json, char bracket, const char *wanted)
{
    bool is_first = json->is_first;

    json->is_first = false;
    if (next_byte(json) != bracket)
        return is_first ? json_peek(json) != JSON_NOTHING : expect(json, ',', wanted);
    advance(json, 1);
    json->depth--;
    return false;
}

bool json_element(struct json *json)
{
    return has_more(json, ']', "',' or ']'");
}

/* The code of the \uXXXX that lies so far ahead, or -1. */
static long escaped_code(const struct json *json, size_t ahead)
{
    char digits[5] = "";

    if (waiting(json, ahead + 6) < ahead + 6 || memcmp(here(json) + ahead, "\\u", 2) != 0)
        return -1;
    memcpy(digits, here(json) + ahead + 2, 4);
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? strtol(digits, NULL, 16) : -1;
}

/* Writes up to four bytes, and returns their count. */
static size_t unescape(struct json *json, char *out)
{
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *letter = waiting(json, 2) >= 2 ? strchr(letters, here(json)[1]) : NULL;

    if (letter && *letter) {
        *out = meanings[letter - letters];
        advance(json, 2);
        return 1;
    }
    long code = escaped_code(json, 0), low = code >= 0xd800 ? escaped_code(json, 6) : -1;
    if (code < 0 && waiting(json, 6) >= 6)
        json_fail(json, "'%.2s' starts no escape of JSON", here(json));
    if (code < 0) {
        note_cut(json);
        return 0;
    }
    advance(json, 6);
    if (code < 0xdc00 && low >= 0xdc00 && low < 0xe000) {
        code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
        advance(json, 6);
    }
    bool is_character = code > 0 && (code < 0xd800 || code >= 0xe000);
    return mocap_encode_utf8(out, is_character ? (uint32_t)code : REPLACEMENT_CHARACTER);
}

void json_long_string(struct json *json, json_sink *sink, void *context)
{
    for (expect(json, '"', "a string"); !json->is_cut;) {
        size_t count = waiting(json, 1), plain = count ? strcspn(here(json), "\"\\\r\n") : 0;
        char character[4];

        if (count == 0) {
            note_cut(json);
        } else if (plain > 0) {
            plain = plain < count ? plain : count;
            sink(context, here(json), plain);
            advance(json, plain);
        } else if (*here(json) == '\\') {
            sink(context, character, unescape(json, character));
        } else {
            if (*here(json) != '"')
                json_fail(json, "a string has no closing quote");
            advance(json, 1);
            return;
        }
    }
}

struct kept_string {
    char *text;
    size_t length;
};

static void keep_piece(void *context, const char *piece, size_t length)
{
    struct kept_string *kept = context;
    size_t room = JSON_MAX_STRING - kept->length;

    memcpy(kept->text + kept->length, piece, length < room ? length : room);
    kept->length += length < room ? length : room;
}

const char *json_string(struct json *json)
{
    struct kept_string kept = {json->string, 0};

    json_long_string(json, keep_piece, &kept);
    json->string[json->is_cut ? 0 : kept.length] = '\0';
    return json->string;
}

const char *json_key(struct json *json)
{
    if (!has_more(json, '}', "',' or '}'"))
        return NULL;
    stpcpy(json->key, json_string(json));
    return expect(json, ':', "':'") ? json->key : NULL;
}

/* The length of the number or word that comes next, which stays unread. */
static size_t word_length(struct json *json)
{
    size_t length = 0;

    for (next_byte(json); !json->is_cut && length < LONGEST_WORD; length++) {
        if (waiting(json, length + 1) <= length) {
            /* Inside a container, more of the word may have been lost. */
            if (json->depth > 0 || length == 0)
                note_cut(json);
            break;
        }
        char c = here(json)[length];
        if (c <= ' ' || c == ',' || c == ']' || c == '}')
            break;
    }
    return json->is_cut ? 0 : length;
}

static bool take_word(const struct json *json, size_t length, const char *word)
{
    if (length != strlen(word) || memcmp(here(json), word, length) != 0)
        return false;
    advance(json, length);
    return true;
}

double json_number(struct json *json)
{
    size_t length = word_length(json);
    double value;

    if (length > 0 && mocap_parse_number(here(json), &value) == here(json) + length) {
        advance(json, length);
        return value;
    }
    if (!take_word(json, length, "null") && !take_word(json, length, "NaN") &&
        !take_word(json, length, "Infinity") && !take_word(json, length, "-Infinity"))
        unexpected(json, "a number");
    return NAN;
}

bool json_boolean(struct json *json)
{
    size_t length = word_length(json);

    if (take_word(json, length, "true"))
        return true;
    if (!take_word(json, length, "false"))
        unexpected(json, "true or false");
    return false;
}

void json_numbers(struct json *json, double *values, size_t count)
{
    size_t found = 0;

    for (json_begin_array(json); json_element(json); found++) {
        double value = json_number(json);
        if (found < count)
            values[found] = value;
    }
    if (found != count && !json->is_cut)
        json_fail(json, "\"%.60s\" has %zu numbers where %zu belong", json->key, found, count);
    while (found < count)
        values[found++] = NAN;
}

void json_skip(struct json *json)
{
    enum json_type type = json_peek(json);

    if (type == JSON_OBJECT)
        for (json_begin_object(json); json_key(json);)
            json_skip(json);
    else if (type == JSON_ARRAY)
        for (json_begin_array(json); json_element(json);)
            json_skip(json);
    else if (type == JSON_STRING)
        json_string(json);
    else if (type == JSON_BOOLEAN)
        json_boolean(json);
    else
        json_number(json);
}
