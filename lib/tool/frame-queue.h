/* Frames that wait their turn, in TMPDIR if they are many. */
#ifndef TOOL_FRAME_QUEUE_H
#define TOOL_FRAME_QUEUE_H

#include "mocapio/frame.h"
#include "tool/memory.h"

struct frame_queue;

/* It keeps the time and the first `column_count` columns of each frame. */
struct frame_queue *frame_queue_open(struct pool *pool, int column_count);

/* Cheapest before the frame's values are asked for. */
void enqueue_frame(struct frame_queue *queue, const struct mocap_frame *frame);

/* For a frame that will only be emitted: if it has text, its values are not kept. */
void enqueue_text(struct frame_queue *queue, const struct mocap_frame *frame);

/* The oldest frame, which lasts until the next one; or NULL. */
struct mocap_frame *dequeue_frame(struct frame_queue *queue);

/* Hands over all frames, oldest first, and keeps them. None may have been dequeued. */
void replay_frames(struct frame_queue *queue, void (*take_frame)(struct mocap_frame *frame));

#endif
