#include "tool/loop.h"

#include "tool/emit.h"
#include "tool/options.h"
#include "tool/output.h"
#include "tool/source.h"

void refuse_second_clip(const char *format)
{
    die_here(
        "a second clip starts here, but %s holds one take; join the clips with mocap-cat -1 "
        "or separate them with mocap-split",
        format);
}

static void run_clip(const struct filter *filter, struct source *source,
                     const struct mocap_header *header)
{
    filter->begin_clip(header);
    for (struct mocap_frame *frame; (frame = source_frame(source));)
        filter->take_frame(frame);
    if (filter->end_clip)
        filter->end_clip();
    release_header();
    pool_empty(&clip_pool);
}

int run_filter(const struct filter *filter)
{
    static struct pool operand_pool;
    char **operands = input_operands();
    bool has_clip = false;

    output();
    for (char **path = operands; *path; path++) {
        struct source *source = source_open_stream(&operand_pool, *path);
        for (const struct mocap_header *header; (header = source_clip(source)); has_clip = true) {
            if (has_clip && filter->one_take_format)
                refuse_second_clip(filter->one_take_format);
            run_clip(filter, source, header);
        }
        pool_empty(&operand_pool);
    }
    if (filter->end_input)
        filter->end_input();
    return finish_output();
}
