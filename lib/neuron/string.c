/*
 * String frames, "INDEX NAME VALUE... ||". Only their end is marked and a name may have blanks, so
 * they are read backwards.
 */
#include "mocapio/number.h"
#include "neuron/wire.h"

#include <string.h>

enum { MOST_INDEX_DIGITS = 9 };

struct word {
    const char *start, *end;
};

static bool is_space(char c)
{
    return is_blank(c) || c == '\r' || c == '\n';
}

/* Empty if there is none. */
static struct word word_before(const char *text, const char *end)
{
    while (end > text && is_space(end[-1]))
        end--;
    const char *start = end;
    while (start > text && !is_space(start[-1]))
        start--;
    return (struct word){start, end};
}

static bool is_number(struct word word)
{
    double value;
    return word.start < word.end && mocap_parse_number(word.start, &value) == word.end;
}

/*
 * A name may end with a number, as "Actor 2" does. But a frame that has lost its start, or has too
 * many values, must not pass for a shorter one with numbers for a name.
 */
static bool is_name(struct word name)
{
    struct word last = word_before(name.start, name.end);

    for (const char *p = name.start; p < name.end; p++)
        if ((unsigned char)*p < ' ')
            return false;
    if (!is_number(last))
        return true;
    if (last.start + strspn(last.start, "0123456789") != last.end)
        return false;
    if (last.start == name.start)
        return *last.start != '0' || last.end - last.start > 1;
    return !is_number(word_before(name.start, last.start));
}

/* "INDEX NAME ", up to where the values start. */
static bool parse_heading(const char *p, const char *values, struct neuron_frame *frame)
{
    const char *digits = p;

    for (frame->avatar = 0; p < values && is_digit(*p) && p - digits < MOST_INDEX_DIGITS; p++)
        frame->avatar = 10 * frame->avatar + (uint32_t)(*p - '0');
    /* Even an empty name stands between two blanks. */
    if (p == digits || values - p < 2 || !is_blank(*p))
        return false;
    while (p < values && is_blank(*p))
        p++;
    struct word name = {p, word_before(p, values).end};
    size_t length = (size_t)(name.end - name.start);
    if (length >= sizeof frame->name || !is_name(name))
        return false;
    memcpy(frame->name, name.start, length);
    frame->name[length] = '\0';
    return true;
}

/* After garbage there is no telling where the index starts, so it is taken to be one digit. */
static const char *find_heading(const char *text, const char *values, struct neuron_frame *frame)
{
    if (parse_heading(text, values, frame))
        return text;
    for (const char *p = values; p > text && values - p < (ptrdiff_t)sizeof frame->name;)
        if (parse_heading(--p, values, frame) && *frame->name && !is_digit(*frame->name))
            return p;
    return NULL;
}

static bool is_frame_count(int count)
{
    return neuron_is_calculation(count) ||
           count == neuron_bvh_count(neuron_has_displacement(count), neuron_has_reference(count));
}

const char *neuron_parse_string(const char *text, const char *bars, struct neuron_frame *frame)
{
    double *end = frame->values + NEURON_MAX_VALUES, value;
    const char *values = NULL;
    struct word word = {bars, bars};

    for (int count = 1; count <= NEURON_MAX_VALUES; count++) {
        word = word_before(text, word.start);
        if (!mocap_parse_cell(word.start, (size_t)(word.end - word.start), &value))
            break;
        if (value > NEURON_LARGEST_VALUE || value < -NEURON_LARGEST_VALUE)
            return NULL;
        end[-count] = value;
        if (is_frame_count(count)) {
            frame->count = count;
            values = word.start;
        }
    }
    if (!values)
        return NULL;
    memmove(frame->values, end - frame->count, (size_t)frame->count * sizeof *end);
    frame->encoding = NEURON_STRING;
    frame->version = NEURON_VERSION_1_0;
    frame->index = 0;
    return find_heading(text, values, frame);
}
