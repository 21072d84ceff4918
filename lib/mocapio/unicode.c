#include "mocapio/unicode.h"

#include <string.h>

size_t mocap_encode_utf8(char *out, uint32_t code)
{
    static const unsigned char leads[] = {0, 0, 0xc0, 0xe0, 0xf0};
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;

    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3f));
    out[0] = (char)(leads[length] | code);
    return length;
}

size_t mocap_utf8_length(const char *text)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;

    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4)
        return 0;
    size_t length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3f);
    }
    return code < least[length] || code > 0x10ffff || code >> 11 == 0xd800 >> 11 ? 0 : length;
}

bool mocap_is_utf8(const char *text)
{
    for (size_t length; *text; text += length)
        if ((length = mocap_utf8_length(text)) == 0)
            return false;
    return true;
}

void mocap_from_code_page(char *out, const char *text)
{
    static const uint16_t unlike_latin1[32] = {
        0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178};

    for (const unsigned char *p = (const unsigned char *)text; *p; p++)
        out += mocap_encode_utf8(out, *p >= 0x80 && *p < 0xa0 ? unlike_latin1[*p - 0x80] : *p);
    *out = '\0';
}

static bool is_control(const unsigned char *c)
{
    return c[0] < 0x20 || c[0] == 0x7f || (c[0] == 0xc2 && c[1] < 0xa0);
}

char *mocap_escape(char *out, const char *text, const char *also)
{
    static const char hex[] = "0123456789ABCDEF";

    while (*text) {
        const unsigned char *c = (const unsigned char *)text;
        size_t length = mocap_utf8_length(text);
        if (length == 0 || is_control(c) || (*c < 'A' && strchr(also, *c))) {
            *out++ = '%';
            *out++ = hex[*c >> 4];
            *out++ = hex[*c & 15];
            text++;
        } else {
            while (length-- > 0)
                *out++ = *text++;
        }
    }
    *out = '\0';
    return out;
}

static int hex_value(char c)
{
    int letter = (c | 0x20) - 'a';
    return is_digit(c) ? c - '0' : letter >= 0 && letter < 6 ? letter + 10 : -1;
}

char *mocap_unescape(char *text)
{
    char *out = text;

    for (const char *p = text; *p; p++) {
        int high = *p == '%' ? hex_value(p[1]) : -1, low = high >= 0 ? hex_value(p[2]) : -1;
        if (low >= 0 && high + low > 0) {
            *out++ = (char)(high << 4 | low);
            p += 2;
        } else {
            *out++ = *p;
        }
    }
    *out = '\0';
    return text;
}
