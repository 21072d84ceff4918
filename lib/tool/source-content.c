/* Refusing an input for what it holds, before any of it is consumed. */
#include "tool/source.h"

#include "mocapio/byte-order.h"

#include <string.h>
#include <strings.h>

#define SIGNATURE(bytes) bytes, sizeof(bytes) - 1

/* A zip archive whose first member is an array, and not in a folder. */
static bool is_numpy_archive(const struct source *source)
{
    enum { NAME_SIZE = 26, NAME = 30, SUFFIX_SIZE = 4 };

    if (source_peek(source, 4) < 4 || memcmp(mocap_input_bytes(source->input), "PK\3\4", 4) != 0 ||
        source_peek(source, NAME) < NAME)
        return false;
    size_t size = get_le16((const uint8_t *)mocap_input_bytes(source->input) + NAME_SIZE);
    if (size < SUFFIX_SIZE || source_peek(source, NAME + size) < NAME + size)
        return false;
    const char *name = mocap_input_bytes(source->input) + NAME;
    return !memchr(name, '/', size) && memcmp(name + size - SUFFIX_SIZE, ".npy", SUFFIX_SIZE) == 0;
}

void require_readable(struct source *source)
{
    static const struct {
        const char *signature;
        size_t length;
        const char *advice;
    } known[] = {
        {SIGNATURE("\x1f\x8b"), "compressed with gzip; unpack it: gzip -dc FILE | mocap-cat"},
        {SIGNATURE("BZh"), "compressed with bzip2; unpack it: bzip2 -dc FILE | mocap-cat"},
        {SIGNATURE("\3757zXZ"), "compressed with xz; unpack it: xz -dc FILE | mocap-cat"},
        {SIGNATURE("\x28\xb5\x2f\xfd"),
         "compressed with zstd; unpack it: zstd -dc FILE | mocap-cat"},
        {SIGNATURE("7z\xbc\xaf"), "a compressed 7-Zip archive; unpack it first"},
        {SIGNATURE("Rar!\x1a"), "a compressed RAR archive; unpack it first"},
        {SIGNATURE("PK\3\4"),
         "a compressed zip archive; unzip it first, or if it is a spreadsheet, save it as CSV"},
        {SIGNATURE("\xd0\xcf\x11\xe0"), "an Office document; save it as CSV"},
        {SIGNATURE("{\\rtf"), "rich text; save it as plain text"},
        {SIGNATURE("version https://git-lfs"),
         "a Git LFS pointer, not the data; fetch the file with git lfs pull"},
        {SIGNATURE("/annex/objects/"),
         "a git-annex pointer, not the data; fetch the file with git annex get"},
        {SIGNATURE("\xff\xfe\0\0"), "UTF-32 text; convert it with iconv -f UTF-32 -t UTF-8"},
        {SIGNATURE("\0\0\xfe\xff"), "UTF-32 text; convert it with iconv -f UTF-32 -t UTF-8"},
    };
    size_t count = source_peek(source, 8);

    if (is_numpy_archive(source))
        return;
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (count >= known[i].length &&
            memcmp(mocap_input_bytes(source->input), known[i].signature, known[i].length) == 0)
            die_in_file("this is %s", known[i].advice);
}

/* A stream may have a title above its #mocap line. An empty or cut one is the reader's to report.
 */
static bool may_be_stream(struct source *source)
{
    enum { MOST_BYTES = 64 << 10 };
    static const char keyword[] = "#mocap";
    size_t count = 0, lines = 0;

    for (size_t at = 0; at < MOST_BYTES && lines <= 2 * MOCAP_MAX_TITLE_LINES; at++) {
        if (count < at + strlen(keyword))
            count = source_peek(source, at + strlen(keyword));
        const char *bytes = mocap_input_bytes(source->input);
        if (count < at + strlen(keyword))
            return at == 0 && strncasecmp(bytes, keyword, count) == 0;
        if (strncasecmp(bytes + at, keyword, strlen(keyword)) == 0)
            return true;
        lines += bytes[at] == '\n' || bytes[at] == '\r';
    }
    return false;
}

void require_stream(struct source *source)
{
    require_readable(source);
    mocap_input_detect_utf16(source->input);
    if (may_be_stream(source))
        return;
    require_readable(source);
    die_in_file(
        "there is no '#mocap 1' line at the start, so this is not a frame stream; "
        "put mocap-cat first: mocap-cat %s | %s ...",
        source->is_standard_input ? "FILE" : source->place.name, reporting.program);
}
