#include "tool/stem.h"

#include "mocapio/unicode.h"

#include <string.h>

enum { LONGEST_PART = 80 }; /* so that a few fit in a file's name */

char *stem_of(struct pool *pool, const char *path)
{
    for (const char *slash; (slash = strpbrk(path, "/\\"));)
        path = slash + 1;
    const char *dot = strrchr(path, '.');
    return pool_format(pool, "%.*s", (int)(dot && dot > path ? (size_t)(dot - path) : strlen(path)),
                       path);
}

/* Beyond ASCII all is kept but for what starts with C2 or E2: controls, blanks and direction marks.
 */
static bool is_tame(unsigned char first)
{
    if (first >= 0x80)
        return first != 0xc2 && first != 0xe2;
    return is_digit((char)first) || first == '-' ||
           ((first | 0x20) >= 'a' && (first | 0x20) <= 'z');
}

char *tame_name(struct pool *pool, const char *text)
{
    char *name = POOL_NEW(pool, char, LONGEST_PART + 4), *end = name;

    while (*text && end - name < LONGEST_PART) {
        size_t length = mocap_utf8_length(text);
        if (length > 0 && is_tame((unsigned char)*text))
            end = (char *)memcpy(end, text, length) + length;
        else
            *end++ = '_';
        text += length > 0 ? length : 1;
    }
    return name;
}
