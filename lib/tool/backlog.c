#include "tool/backlog.h"

#include "mocapio/batch.h"
#include "tool/spool.h"

/* A record is the frame, its ends, its text, and its values if it had them. */
struct backlog {
    struct spool *spool;
    size_t columns, longest_text;
    uint64_t read_offset;
};

struct backlog *backlog_new(int column_count)
{
    struct backlog *backlog = CLIP_NEW(struct backlog, 1);

    backlog->spool = spool_open(&clip_pool);
    backlog->columns = (size_t)column_count;
    return backlog;
}

void backlog_add(struct backlog *backlog, const struct mocap_frame *frame)
{
    size_t length = frame->ends[backlog->columns];

    spool_append(backlog->spool, frame, sizeof *frame);
    spool_append(backlog->spool, frame->ends, (backlog->columns + 1) * sizeof *frame->ends);
    spool_append(backlog->spool, frame->text, length);
    if (frame->has_values)
        spool_append(backlog->spool, frame->values, backlog->columns * sizeof *frame->values);
    if (length > backlog->longest_text)
        backlog->longest_text = length;
}

static void *read_next(struct backlog *backlog, void *bytes, size_t count)
{
    spool_read(backlog->spool, backlog->read_offset, bytes, count);
    backlog->read_offset += count;
    return bytes;
}

void backlog_replay(struct backlog *backlog, void (*take_frame)(struct mocap_frame *frame))
{
    double *values = CLIP_NEW(double, backlog->columns);
    uint32_t *ends = CLIP_NEW(uint32_t, backlog->columns + 1 + MOCAP_SLACK);
    char *text = CLIP_NEW(char, MOCAP_SLACK + backlog->longest_text + MOCAP_SLACK) + MOCAP_SLACK;

    for (backlog->read_offset = 0; backlog->read_offset < spool_size(backlog->spool);) {
        struct mocap_frame frame;
        read_next(backlog, &frame, sizeof frame);
        frame.ends = read_next(backlog, ends, (backlog->columns + 1) * sizeof *ends);
        frame.text = read_next(backlog, text, ends[backlog->columns]);
        text[ends[backlog->columns]] = '\0';
        frame.values = values;
        if (frame.has_values)
            read_next(backlog, values, backlog->columns * sizeof *values);
        take_frame(&frame);
    }
}
