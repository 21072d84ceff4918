#include "tool/kept-frame.h"

#include "mocapio/fields.h"

#include <string.h>

char *make_room_for_frame(struct pool *pool, struct kept_frame *kept, int column_count,
                          bool has_values, size_t text_length)
{
    size_t size = MOCAP_SLACK + text_length + MOCAP_SLACK;

    if (!kept->values) {
        kept->values = POOL_NEW(pool, double, column_count);
        kept->ends = POOL_NEW(pool, uint32_t, column_count + 1 + MOCAP_SLACK);
    }
    kept->frame = has_values ? mocap_frame_of_values(0, column_count, kept->values)
                             : mocap_frame_of_text(0, column_count, NULL, NULL, kept->values);
    kept->frame.ends = kept->ends;
    if (text_length == 0)
        return NULL;
    if (size > kept->text_size) {
        kept->text_size = 2 * size;
        kept->text = pool_resize(pool, kept->text, kept->text_size, 1);
    }
    char *text = kept->text + MOCAP_SLACK;
    text[text_length] = '\0';
    kept->frame.text = text;
    return text;
}

void keep_frame(struct pool *pool, struct kept_frame *kept, const struct mocap_frame *frame)
{
    size_t count = (size_t)frame->column_count, length = frame->text ? frame->ends[count] : 0;
    const double *values = mocap_values_if_parsed(frame);
    char *text = make_room_for_frame(pool, kept, frame->column_count, values, length);

    kept->frame.time = frame->time;
    kept->frame.is_retimed = frame->is_retimed;
    if (values)
        memcpy(kept->values, values, count * sizeof *kept->values);
    if (frame->text) {
        memcpy(text, frame->text, length);
        memcpy(kept->ends, frame->ends, (count + 1) * sizeof *kept->ends);
    }
}
