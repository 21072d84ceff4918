#include "tool/frame-queue.h"

#include "tool/kept-frame.h"
#include "tool/spool.h"

/* One spool is filled while the other is drained, so their size follows the queue's length. */
struct frame_queue {
    struct pool *pool;
    int column_count;
    struct spool *filling, *draining;
    uint64_t drained;
    struct kept_frame oldest;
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

static void enqueue(struct frame_queue *queue, const struct mocap_frame *frame, bool with_values)
{
    size_t count = (size_t)queue->column_count;
    struct record record = {frame->time, frame->text ? frame->ends[count] : 0, with_values};

    spool_append(queue->filling, &record, sizeof record);
    if (with_values)
        spool_append(queue->filling, frame->values, count * sizeof *frame->values);
    if (frame->text) {
        spool_append(queue->filling, frame->ends, (count + 1) * sizeof *frame->ends);
        spool_append(queue->filling, frame->text, record.text_length);
    }
}

void enqueue_frame(struct frame_queue *queue, const struct mocap_frame *frame)
{
    enqueue(queue, frame, frame->has_values);
}

void enqueue_text(struct frame_queue *queue, const struct mocap_frame *frame)
{
    enqueue(queue, frame, !frame->text);
}

static void drain(struct frame_queue *queue, void *bytes, size_t count)
{
    spool_read(queue->draining, queue->drained, bytes, count);
    queue->drained += count;
}

struct mocap_frame *dequeue_frame(struct frame_queue *queue)
{
    struct kept_frame *oldest = &queue->oldest;
    size_t count = (size_t)queue->column_count;
    struct record record;

    if (queue->drained == spool_size(queue->draining)) {
        struct spool *empty = queue->draining;
        spool_clear(empty);
        queue->draining = queue->filling;
        queue->filling = empty;
        queue->drained = 0;
    }
    if (spool_size(queue->draining) == 0)
        return NULL;
    drain(queue, &record, sizeof record);
    char *text = make_room_for_frame(queue->pool, oldest, queue->column_count, record.text_length);
    oldest->frame.time = record.time;
    oldest->frame.has_values = record.has_values;
    if (record.has_values)
        drain(queue, oldest->values, count * sizeof *oldest->values);
    if (text) {
        drain(queue, oldest->ends, (count + 1) * sizeof *oldest->ends);
        drain(queue, text, record.text_length);
    }
    return &oldest->frame;
}
