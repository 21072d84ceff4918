/* The frame stream as one of the formats. Its rows stay text. */
#include "format/format.h"

static bool read_header(struct reader *reader)
{
    const struct mocap_header *header = source_clip(reader->source);

    if (header)
        reader->header = pool_header_copy(&reader->clip_pool, header);
    return header;
}

static bool read_frame(struct reader *reader)
{
    const struct mocap_frame *frame = source_frame(reader->source);

    if (frame)
        reader->time = frame->time;
    return frame;
}

static enum likeness judge_line(const struct probed_line *line)
{
    return span_starts_with_word(line->text, "#mocap") ? LIKE_BY_KEYWORD : UNLIKE;
}

const struct format stream_format = {.name = "mocap",
                                     .alias = "mcs",
                                     .judge_line = judge_line,
                                     .has_events = true,
                                     .has_many_clips = true,
                                     .read_header = read_header,
                                     .read_frame = read_frame};
