/* A frame that outlives the reading of the next one. Text stays text until its values are used. */
#ifndef TOOL_KEPT_FRAME_H
#define TOOL_KEPT_FRAME_H

#include "mocapio/frame.h"
#include "tool/memory.h"

/* All zeros is empty. It serves frames of one width. */
struct kept_frame {
    struct mocap_frame frame;
    double *values;
    uint32_t *ends;
    char *text;
    size_t text_size;
};

void keep_frame(struct pool *pool, struct kept_frame *kept, const struct mocap_frame *frame);

/*
 * For filling it piece by piece: its values, if `has_values`, and its ends and text. Returns the
 * place for the text, or NULL if its length is 0.
 */
char *make_room_for_frame(struct pool *pool, struct kept_frame *kept, int column_count,
                          bool has_values, size_t text_length);

#endif
