#include "format/xml.h"

#include "mocapio/unicode.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { END = -1 };

struct xml *xml_open(struct pool *pool, struct source *source)
{
    struct xml *xml = POOL_NEW(pool, struct xml, 1);

    xml->pool = pool;
    xml->source = source;
    mocap_input_detect_utf16(source->input);
    source->input->is_text = true;
    source->input->line_number++;
    return xml;
}

static void append(struct xml *xml, struct xml_piece *piece, const char *bytes, size_t count)
{
    if (!piece)
        return;
    if (piece->length + count > XML_LONGEST_PIECE)
        die_here("a tag or its text is longer than the limit of %d bytes", XML_LONGEST_PIECE);
    if (piece->length + count >= piece->room) {
        piece->room = 2 * (piece->length + count) + 256;
        piece->text = pool_resize(xml->pool, piece->text, piece->room, 1);
    }
    memcpy(piece->text + piece->length, bytes, count);
    piece->text[piece->length += count] = '\0';
}

static void restart(struct xml *xml, struct xml_piece *piece)
{
    piece->length = 0;
    append(xml, piece, "", 0);
}

#define OR_SPACE "\t\r\n"

/* Up to one of the marks, which stays unread and is returned. They must end with OR_SPACE. */
static int scan_to(struct xml *xml, const char *marks, struct xml_piece *kept)
{
    struct mocap_input *input = xml->source->input;

    for (size_t count; (count = source_peek(xml->source, 1)) > 0;) {
        const char *bytes = mocap_input_bytes(input);
        size_t plain = strcspn(bytes, marks);
        bool is_second_half = xml->is_after_cr && *bytes == '\n';

        xml->is_after_cr = *bytes == '\r';
        xml->is_at_line_start = *bytes == '\r' || *bytes == '\n';
        if (plain > 0) {
            plain = plain < count ? plain : count;
            append(xml, kept, bytes, plain);
            input->start += plain;
        } else if (!*bytes) {
            die_here("there is binary data here, where text should be");
        } else if (strchr(OR_SPACE, *bytes)) {
            input->line_number += *bytes != '\t' && !is_second_half;
            append(xml, kept, " ", 1);
            input->start++;
        } else {
            return *bytes;
        }
    }
    /* The last line's end starts no further line. */
    input->line_number -= xml->is_at_line_start;
    xml->is_at_line_start = false;
    return END;
}

static bool comes_next(const struct xml *xml, const char *text)
{
    return source_peek(xml->source, strlen(text)) >= strlen(text) &&
           memcmp(mocap_input_bytes(xml->source->input), text, strlen(text)) == 0;
}

/* Past --> or ]]>. */
static bool skip_section(struct xml *xml, const char *marks, const char *ending)
{
    while (scan_to(xml, marks, NULL) != END) {
        bool has_ended = comes_next(xml, ending);
        xml->source->input->start += has_ended ? strlen(ending) : 1;
        if (has_ended)
            return true;
    }
    return false;
}

static bool gather_tag(struct xml *xml)
{
    char quote = 0;

    restart(xml, &xml->tag);
    for (int mark; (mark = scan_to(xml, ">\"'" OR_SPACE, &xml->tag)) != END;) {
        xml->source->input->start++;
        if (mark == '>' && !quote)
            return true;
        if (quote ? mark == quote : mark != '>')
            quote = (char)(quote ? 0 : mark);
        append(xml, &xml->tag, (char[]){(char)mark}, 1);
    }
    return false;
}

bool xml_next_tag(struct xml *xml)
{
    reporting.place = &xml->source->place;
    while (!xml->is_cut && scan_to(xml, "<" OR_SPACE, NULL) != END) {
        xml->source->input->start++;
        if (comes_next(xml, "!--"))
            xml->is_cut = !skip_section(xml, "-" OR_SPACE, "-->");
        else if (comes_next(xml, "![CDATA["))
            xml->is_cut = !skip_section(xml, "]" OR_SPACE, "]]>");
        else if (!(xml->is_cut = !gather_tag(xml)) && !strchr("?!", *xml->tag.text))
            return true;
    }
    if (xml->is_cut && !xml->survives_cut)
        die_here("the file is cut inside a tag");
    return false;
}

bool xml_is_tag(const struct xml *xml, const char *name)
{
    size_t length = strlen(name);
    return strncasecmp(xml->tag.text, name, length) == 0 && strchr(" /", xml->tag.text[length]);
}

bool xml_is_empty_element(const struct xml *xml)
{
    return xml->tag.text[xml->tag.length - 1] == '/';
}

/* Replaces the reference at `text`, if it is one. Returns its length, or 0. */
static size_t put_reference(char **out, const char *text)
{
    static const char *const names[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strncmp(text, names[i], strlen(names[i])) == 0) {
            *(*out)++ = "&<>\"'"[i];
            return strlen(names[i]);
        }
    }
    if (strncmp(text, "&#", 2) != 0)
        return 0;
    char *end;
    unsigned long code = strtoul(text + 2 + (text[2] == 'x'), &end, text[2] == 'x' ? 16 : 10);
    if (*end != ';' || code == 0 || code > 0x10ffff)
        return 0;
    *out += mocap_encode_utf8(*out, (uint32_t)code);
    return (size_t)(end + 1 - text);
}

/* In place, as no character is longer than its reference. */
static char *unescape(char *text)
{
    char *out = strchr(text, '&');
    size_t length;

    if (!out)
        return text;
    for (const char *p = out; *p; p += length ? length : 1)
        if (!(length = *p == '&' ? put_reference(&out, p) : 0))
            *out++ = *p;
    *out = '\0';
    return text;
}

char *xml_attribute(struct xml *xml, const char *name)
{
    const char *p = xml->tag.text + strcspn(xml->tag.text, " ");

    for (const char *open, *close; (open = strpbrk(p, "\"'")) && (close = strchr(open + 1, *open));
         p = close + 1) {
        p += strspn(p, " ");
        if (strcspn(p, " =") == strlen(name) && strncasecmp(p, name, strlen(name)) == 0) {
            restart(xml, &xml->value);
            append(xml, &xml->value, open + 1, (size_t)(close - open - 1));
            return unescape(xml->value.text);
        }
    }
    return NULL;
}

char *xml_text(struct xml *xml)
{
    struct xml_piece *value = &xml->value;

    restart(xml, value);
    if (!xml_is_empty_element(xml) && scan_to(xml, "<" OR_SPACE, value) == END) {
        xml->is_cut = true;
        restart(xml, value);
    }
    while (value->length > 0 && value->text[value->length - 1] == ' ')
        value->text[--value->length] = '\0';
    return unescape(value->text + strspn(value->text, " "));
}
