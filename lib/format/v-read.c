#include "format/format.h"

static bool read_header(struct reader *reader)
{
    die_in_file("the format %s cannot be read yet", reader->format->name);
}

const struct format v_format = {.name = "v", .read_header = read_header};
