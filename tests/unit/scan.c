/*
 * The scanners on their own. "scan seeded COUNT SPREAD" writes data to pack, "scan inflate" unpacks
 * raw deflate, "scan zlib" a zlib stream, and "scan json" writes JSON again without its blanks.
 */
#include "seeded.h"

#include "format/bytes.h"
#include "format/inflate.h"
#include "format/json.h"

#include <stdio.h>
#include <stdlib.h>

/* Skewed literals give long codes, and the repeats have every length and distance. */
static void write_seeded(int count, int spread)
{
    uint8_t *bytes = POOL_NEW(&run_pool, uint8_t, count);

    for (int i = 0; i < count;) {
        int distance = 1 + random_below(1 << random_below(16));
        if (spread < 256 && distance <= i && random_below(8) == 0)
            for (int left = 3 + random_below(1 << random_below(10)); left-- > 0 && i < count; i++)
                bytes[i] = bytes[i - distance];
        else
            bytes[i++] = (uint8_t)(int)(-spread * log(random_between(1e-9, 1)));
    }
    fwrite(bytes, 1, (size_t)count, stdout);
}

static void unpack(struct source *source, bool is_zlib)
{
    struct inflater *inflater = inflater_new(&run_pool);
    uint8_t bytes[5000];

    bytes_make_seekable(source);
    if (is_zlib)
        inflate_start_zlib(inflater, bytes_take(source, (size_t)source->size),
                           (size_t)source->size);
    else
        inflate_start_raw(inflater, source, 0, source->size);
    for (size_t count;
         (count = inflate_read(inflater, bytes, 1 + (size_t)random_below(sizeof bytes)));)
        fwrite(bytes, 1, count, stdout);
}

static void copy_value(struct json *json)
{
    enum json_type type = json_peek(json);
    const char *separator = "";

    if (type == JSON_OBJECT || type == JSON_ARRAY) {
        (type == JSON_OBJECT ? json_begin_object : json_begin_array)(json);
        putchar(type == JSON_OBJECT ? '{' : '[');
        for (; type == JSON_OBJECT ? json_key(json) != NULL : json_element(json); separator = ",") {
            printf("%s%s%s", separator, type == JSON_OBJECT ? json->key : "",
                   type == JSON_OBJECT ? ":" : "");
            copy_value(json);
        }
        putchar(type == JSON_OBJECT ? '}' : ']');
    } else if (type == JSON_STRING) {
        printf("<%s>", json_string(json));
    } else if (type == JSON_BOOLEAN) {
        fputs(json_boolean(json) ? "yes" : "no", stdout);
    } else {
        printf("%g", json_number(json));
    }
}

int main(int argc, char **argv)
{
    if (argc == 4) {
        write_seeded((int)strtol(argv[2], NULL, 10), (int)strtol(argv[3], NULL, 10));
    } else if (argc == 2 && strcmp(argv[1], "json") == 0) {
        struct json *json = json_open(&run_pool, source_open(&run_pool, "-"));
        copy_value(json);
        json_end(json);
    } else if (argc == 2) {
        unpack(source_open(&run_pool, "-"), strcmp(argv[1], "zlib") == 0);
    } else {
        return 2;
    }
    return 0;
}
