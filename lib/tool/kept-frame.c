#include "tool/kept-frame.h"

#include "mocapio/batch.h"

#include <string.h>

char *make_room_for_frame(struct pool *pool, struct kept_frame *kept, int column_count,
                          size_t text_length)
{
    size_t size = MOCAP_SLACK + text_length + MOCAP_SLACK;

    if (!kept->values) {
        kept->values = POOL_NEW(pool, double, column_count);
        kept->ends = POOL_NEW(pool, uint32_t, column_count + 1 + MOCAP_SLACK);
    }
    kept->frame = (struct mocap_frame){
        .column_count = column_count, .values = kept->values, .ends = kept->ends};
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
    char *text = make_room_for_frame(pool, kept, frame->column_count, length);

    kept->frame.time = frame->time;
    kept->frame.is_retimed = frame->is_retimed;
    kept->frame.has_values = frame->has_values;
    if (frame->has_values)
        memcpy(kept->values, frame->values, count * sizeof *kept->values);
    if (frame->text) {
        memcpy(text, frame->text, length);
        memcpy(kept->ends, frame->ends, (count + 1) * sizeof *kept->ends);
    }
}
