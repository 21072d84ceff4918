#include "format/format.h"

static bool read_header(struct reader *reader)
{
    die_in_file("the format %s cannot be read yet", reader->format->name);
}

const struct format neuron_format = {.name = "neuron", .read_header = read_header};
