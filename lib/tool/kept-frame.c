#include "tool/kept-frame.h"

#include "mocapio/batch.h"

#include <string.h>

void keep_frame(struct pool *pool, struct kept_frame *kept, const struct mocap_frame *frame)
{
    size_t count = (size_t)frame->column_count;

    if (!kept->values) {
        kept->values = POOL_NEW(pool, double, count);
        kept->ends = POOL_NEW(pool, uint32_t, count + 1);
    }
    kept->frame = *frame;
    kept->frame.values = kept->values;
    if (frame->has_values)
        memcpy(kept->values, frame->values, count * sizeof *kept->values);
    if (!frame->text)
        return;
    size_t length = frame->ends[count], size = MOCAP_SLACK + length + MOCAP_SLACK;
    if (size > kept->text_size) {
        kept->text_size = 2 * size;
        kept->text = pool_resize(pool, kept->text, kept->text_size, 1);
    }
    kept->frame.text = memcpy(kept->text + MOCAP_SLACK, frame->text, length);
    kept->text[MOCAP_SLACK + length] = '\0';
    kept->frame.ends = memcpy(kept->ends, frame->ends, (count + 1) * sizeof *kept->ends);
}
