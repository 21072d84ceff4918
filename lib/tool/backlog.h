/* A stream's frames that wait, as text, until a filter has seen enough to work on them. */
#ifndef TOOL_BACKLOG_H
#define TOOL_BACKLOG_H

#include "mocapio/frame.h"

struct backlog;

/* It lasts for the clip. */
struct backlog *backlog_new(int column_count);

/* Cheapest before the frame's values are asked for. */
void backlog_add(struct backlog *backlog, const struct mocap_frame *frame);

/* Hands over all the frames, oldest first. */
void backlog_replay(struct backlog *backlog, void (*take_frame)(struct mocap_frame *frame));

#endif
