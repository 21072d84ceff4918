#include "tool/frame-queue.h"

#include "tool/kept-frame.h"
#include "tool/spool.h"

/* One spool is filled while the other is drained, so their size follows the queue's length. */
struct frame_queue {
    struct pool *pool;
    int column_count;
    struct spool *filling, *draining;
    uint64_t drained;
    struct kept_frame latest; /* to be handed over */
};

/* It is followed by the values, and by the ends and the text, as far as the frame has those. */
struct record {
    double time;
    uint32_t text_length, has_values;
};

struct frame_queue *frame_queue_open(struct pool *pool, int column_count)
{
    struct frame_queue *queue = POOL_NEW(pool, struct frame_queue, 1);

    *queue =
        (struct frame_queue){pool, column_count, spool_open(pool), spool_open(pool), .drained = 0};
    return queue;
}

static void enqueue(struct frame_queue *queue, const struct mocap_frame *frame,
                    const double *values)
{
    size_t count = (size_t)queue->column_count;
    struct record record = {frame->time, frame->text ? frame->ends[count] : 0, values != NULL};

    spool_append(queue->filling, &record, sizeof record);
    if (values)
        spool_append(queue->filling, values, count * sizeof *values);
    if (frame->text) {
        spool_append(queue->filling, frame->ends, (count + 1) * sizeof *frame->ends);
        spool_append(queue->filling, frame->text, record.text_length);
    }
}

void enqueue_frame(struct frame_queue *queue, const struct mocap_frame *frame)
{
    enqueue(queue, frame, mocap_values_if_parsed(frame));
}

void enqueue_text(struct frame_queue *queue, const struct mocap_frame *frame)
{
    enqueue(queue, frame, frame->text ? NULL : mocap_values_if_parsed(frame));
}

static void read_on(struct spool *spool, uint64_t *offset, void *bytes, size_t count)
{
    spool_read(spool, *offset, bytes, count);
    *offset += count;
}

static struct mocap_frame *read_frame(struct frame_queue *queue, struct spool *spool,
                                      uint64_t *offset)
{
    struct kept_frame *kept = &queue->latest;
    size_t count = (size_t)queue->column_count;
    struct record record;

    read_on(spool, offset, &record, sizeof record);
    char *text = make_room_for_frame(queue->pool, kept, queue->column_count, record.has_values,
                                     record.text_length);
    kept->frame.time = record.time;
    if (record.has_values)
        read_on(spool, offset, kept->values, count * sizeof *kept->values);
    if (text) {
        read_on(spool, offset, kept->ends, (count + 1) * sizeof *kept->ends);
        read_on(spool, offset, text, record.text_length);
    }
    return &kept->frame;
}

struct mocap_frame *dequeue_frame(struct frame_queue *queue)
{
    if (queue->drained == spool_size(queue->draining)) {
        struct spool *empty = queue->draining;
        spool_clear(empty);
        queue->draining = queue->filling;
        queue->filling = empty;
        queue->drained = 0;
    }
    if (spool_size(queue->draining) == 0)
        return NULL;
    return read_frame(queue, queue->draining, &queue->drained);
}

void replay_frames(struct frame_queue *queue, void (*take_frame)(struct mocap_frame *frame))
{
    for (uint64_t offset = 0; offset < spool_size(queue->filling);)
        take_frame(read_frame(queue, queue->filling, &offset));
}
