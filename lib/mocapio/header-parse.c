/* The lines of a header, from text. */
#include "mocapio/number.h"
#include "mocapio/reader.h"
#include "mocapio/unicode.h"

#include <string.h>
#include <strings.h>

static char *skip_blanks(char *text)
{
    while (is_blank(*text))
        text++;
    return text;
}

char *mocap_next_word(char **text)
{
    char *word = skip_blanks(*text), *end = word + strcspn(word, " \t");

    *text = skip_blanks(end);
    *end = '\0';
    return *word ? word : NULL;
}

char *mocap_next_cell(char **text, char separator)
{
    char *p = *text;

    while (is_blank(*p) && *p != separator)
        p++;
    char *cell = p, *end = p;
    if (*p == '"' && strchr(p + 1, '"')) {
        for (p++; *p && (*p != '"' || *++p == '"'); p++)
            *end++ = *p;
    }
    const char *quoted_end = end;
    for (; *p && *p != separator; p++)
        *end++ = *p;
    *text = *p ? p + 1 : NULL;
    while (end > quoted_end && is_blank(end[-1]))
        end--;
    *end = '\0';
    return cell;
}

char *mocap_after_keyword(char *line, const char *keyword)
{
    size_t length = strlen(keyword);

    if (*line != '#' || strncasecmp(line + 1, keyword, length) != 0)
        return NULL;
    char *rest = line + 1 + length;
    return !*rest || is_blank(*rest) ? skip_blanks(rest) : NULL;
}

static bool refuse(struct mocap_header *header, const char *text, const char *wanted)
{
    mocap_header_fail(header, "'%.80s' is not %s", text, wanted);
    return false;
}

static bool parse_rate(struct mocap_header *header, char *text)
{
    if (mocap_parse_rate(text, &header->rate))
        return true;
    mocap_header_fail(header,
                      "'%.80s' is not a rate such as 120 or 30000/1001, up to the limit of %d",
                      text, MOCAP_MAX_RATE);
    return false;
}

static bool parse_space(struct mocap_header *header, char *text)
{
    header->is_local = strcasecmp(text, "local") == 0;
    return header->is_local || strcasecmp(text, "world") == 0 ||
           refuse(header, text, "a space: local or world");
}

static bool parse_digits(struct mocap_header *header, char *text)
{
    double digits;

    if (!mocap_parse_cell(text, strlen(text), &digits) || digits != floor(digits) || digits < 0 ||
        digits > MOCAP_MAX_DIGITS)
        return refuse(header, text, "a number of decimals from 0 to the limit of 17");
    header->digits = (int)digits;
    return true;
}

static bool parse_note(struct mocap_header *header, enum mocap_note_type type, char *text)
{
    char *key = mocap_next_word(&text);

    if (!key)
        return refuse(header, type == MOCAP_META ? "#meta" : "#param", "followed by a name");
    if (type == MOCAP_META)
        mocap_unescape(text);
    return mocap_add_note(header, (struct mocap_note){type, mocap_unescape(key), text}) >= 0;
}

static bool parse_meta(struct mocap_header *header, char *text)
{
    return parse_note(header, MOCAP_META, text);
}

static bool parse_param(struct mocap_header *header, char *text)
{
    return parse_note(header, MOCAP_PARAM, text);
}

static bool parse_event(struct mocap_header *header, char *text)
{
    char *time = mocap_next_word(&text), *label = mocap_next_word(&text);
    struct mocap_event event = {.attributes = *text ? text : NULL};

    if (!label || !mocap_parse_cell(time, strlen(time), &event.time))
        return refuse(header, time ? time : "", "an event's time and label");
    event.label = mocap_unescape(label);
    return mocap_add_event(header, event) != MOCAP_NONE;
}

bool mocap_parse_vector(const char *text, vec3 *vector)
{
    const char *p = mocap_parse_number(text, &vector->x);

    p = p && *p == ',' ? mocap_parse_number(p + 1, &vector->y) : NULL;
    p = p && *p == ',' ? mocap_parse_number(p + 1, &vector->z) : NULL;
    return p && !*p;
}

bool mocap_parse_order(const char *text, char *order)
{
    if (strlen(text) != 3)
        return false;
    for (int i = 0; i <= 3; i++)
        order[i] = (char)(text[i] >= 'x' ? text[i] - 'x' + 'X' : text[i]);
    return strchr(order, 'X') && strchr(order, 'Y') && strchr(order, 'Z');
}

static bool parse_vector(struct mocap_header *header, const char *text, vec3 *vector)
{
    return mocap_parse_vector(text, vector) ||
           refuse(header, text, "three numbers such as 0.09,-0.1,0");
}

static char *value_of(char *attribute, const char *prefix)
{
    return strncasecmp(attribute, prefix, strlen(prefix)) == 0 ? attribute + strlen(prefix) : NULL;
}

static bool parse_joint(struct mocap_header *header, char *text)
{
    char *name = mocap_next_word(&text), *word, *value;
    char *unknown = text, *unknown_end = text; /* gathered in the room of the words read */
    struct mocap_entity joint;

    if (!name)
        return refuse(header, "#joint", "followed by a name");
    int entity = mocap_entity_named(header, mocap_unescape(name));
    if (entity == MOCAP_NONE)
        return false;
    if ((joint = header->entities[entity]).is_joint)
        return refuse(header, name, "a new joint: it has two #joint lines");
    joint.is_joint = true;
    for (bool sound = true; (word = mocap_next_word(&text));) {
        if ((value = value_of(word, "parent="))) {
            sound = (joint.parent_name = mocap_keep_text(header, mocap_unescape(value)));
        } else if ((value = value_of(word, "offset="))) {
            sound = joint.has_offset = parse_vector(header, value, &joint.offset);
        } else if ((value = value_of(word, "tip="))) {
            sound = joint.has_tip = parse_vector(header, value, &joint.tip);
        } else if ((value = value_of(word, "order="))) {
            sound = mocap_parse_order(value, joint.order) ||
                    refuse(header, value, "an Euler order such as ZXY");
        } else if (strcasecmp(word, "free") == 0) {
            joint.is_free = true;
        } else {
            size_t length = strlen(word);
            if (unknown_end > unknown)
                *unknown_end++ = ' ';
            memmove(unknown_end, word, length + 1);
            unknown_end += length;
        }
        if (!sound)
            return false;
    }
    if (unknown_end > unknown && !(joint.attributes = mocap_keep_text(header, unknown)))
        return false;
    header->entities[entity] = joint;
    return true;
}

static bool parse_columns(struct mocap_header *header, char *text)
{
    for (char *name; (name = mocap_next_word(&text));)
        if (mocap_add_column(header, mocap_unescape(name)) == MOCAP_NONE)
            return false;
    for (int i = 0; i < header->entity_count; i++) {
        const char *name = header->entities[i].parent_name;
        if (!name)
            continue;
        int parent = header->entities[i].parent = mocap_find_entity(header, name);
        if (parent == MOCAP_NONE)
            return refuse(header, name, "a joint of this clip, yet it is named as a parent");
        header->entities[parent].is_joint = true;
    }
    return mocap_header_finish(header);
}

static const struct {
    const char *keyword;
    bool (*parse)(struct mocap_header *header, char *text);
} parsers[] = {{"joint", parse_joint}, {"meta", parse_meta},     {"rate", parse_rate},
               {"space", parse_space}, {"digits", parse_digits}, {"event", parse_event},
               {"param", parse_param}, {"time", parse_columns}};

bool mocap_is_header_line(char *line)
{
    for (size_t i = 0; i < COUNT_OF(parsers); i++)
        if (mocap_after_keyword(line, parsers[i].keyword))
            return true;
    return false;
}

bool mocap_parse_header_line(struct mocap_header *header, char *line)
{
    /* cut(1) would take a line with a tab for a row. */
    for (char *tab = line; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    for (size_t i = 0; i < COUNT_OF(parsers); i++) {
        char *text = mocap_after_keyword(line, parsers[i].keyword);
        if (text)
            return parsers[i].parse(header, text);
    }
    return mocap_add_note(header, (struct mocap_note){MOCAP_UNKNOWN_LINE, NULL, line}) >= 0;
}
