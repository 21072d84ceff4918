/* Axis Neuron's .calc export: the values of a calculation frame on each line. */
#include "format/neuron/neuron-pose.h"
#include "format/neuron/neuron-read.h"
#include "format/text.h"

#include <string.h>

enum { USUAL_RATE = 120, LONGEST_TITLE = 16 /* numbers */ };

struct calc {
    struct text text;
    struct neuron_skeleton skeleton;
    int count;
    bool has_row; /* the first, which the header has read */
    double values[NEURON_MAX_VALUES];
};

static bool is_column_heading(const char *line)
{
    return strstr(line, "-X-x") || strstr(line, "-X-X") || strstr(line, "-x-x");
}

static bool is_row(const char *line)
{
    int cells = 0;

    for (const char *p = line; cells <= LONGEST_TITLE && *(p = skip_padding(p)); cells++)
        p += strcspn(p, " \t;,\"");
    return cells > LONGEST_TITLE && (starts_with_number(line) || is_row_of_numbers(line));
}

static const char *first_row(struct text *text)
{
    const char *line;

    for (int skipped = 0; (line = text_line(text)) && !is_row(line);)
        if (!is_column_heading(line) && skipped++ == 0)
            warn_here("skipped '%.40s' and whatever else is above the rows", line);
    return line;
}

static bool read_header(struct reader *reader)
{
    struct calc *calc = reader->state;

    calc->text = (struct text){.source = reader->source, .pool = reader->pool};
    const char *line = first_row(&calc->text);
    if (!line)
        return false;
    size_t count = text_numbers(&calc->text, line, calc->values, NEURON_MAX_VALUES);
    if (count < NEURON_MAX_VALUES && count != NEURON_BODY_VALUES && text_may_be_cut(&calc->text))
        return reader_cut(reader, "the only row has %zu values", count);
    if (count != NEURON_MAX_VALUES && count != NEURON_BODY_VALUES)
        die_here("the row has %zu values, not %d or %d; export with every kind of data chosen",
                 count, NEURON_BODY_VALUES, NEURON_MAX_VALUES);
    calc->count = (int)count;
    calc->has_row = true;
    calc->skeleton = neuron_template(false, NULL);
    reader->convention = neuron_convention(calc->count);
    reader->header->rate = neuron_file_rate(reader, USUAL_RATE);
    add_neuron_avatar(reader->header, &calc->skeleton, NULL, calc->count);
    return true;
}

static bool read_row(struct reader *reader)
{
    struct calc *calc = reader->state;
    const char *line = text_line(&calc->text);
    size_t wanted = (size_t)calc->count;

    if (!line)
        return false;
    size_t count = text_numbers(&calc->text, line, calc->values, wanted);
    if (count < wanted && text_may_be_cut(&calc->text))
        return reader_cut(reader, "the last row has %zu of its %zu values", count, wanted);
    if (count != wanted)
        die_here("the row has %zu values, but the first has %zu; fix or remove it", count, wanted);
    return true;
}

static bool read_frame(struct reader *reader)
{
    struct calc *calc = reader->state;

    if (!calc->has_row && !read_row(reader))
        return false;
    calc->has_row = false;
    reader->time = mocap_grid_time(reader->header->rate, (double)reader->frames_read);
    pose_neuron_avatar(&calc->skeleton, calc->values, calc->count, reader->values);
    return true;
}

static enum likeness judge_line(const struct probed_line *line)
{
    return line->numbers == 338 || line->numbers == 946 ? LIKE_BY_SHAPE : UNLIKE;
}

const struct format calc_format = {.name = "calc",
                                   .judge_line = judge_line,
                                   .is_of_device = true,
                                   .state_size = sizeof(struct calc),
                                   .read_header = read_header,
                                   .read_frame = read_frame};
