/* Count, mean, deviation and range of each column. */
#include "signal/statistics.h"
#include "tool/tool.h"

static const struct program program = {
    .name = "mocap-stat",
    .options = "",
    .usage =
        "[file ...]\n"
        "Write the count, mean, deviation and range of each column, over all clips.\n"
        "A file may be a frame stream, or an earlier result, which is merged exactly.\n"};

static struct statistics statistics;

static void add_stream(struct source *source)
{
    require_stream(source);
    for (const struct mocap_header *header; (header = source_clip(source));) {
        const int *places = place_columns(&statistics, header);
        for (struct mocap_frame *frame; (frame = source_frame(source));)
            add_to_moments(statistics.moments, places, mocap_values(frame), frame->column_count);
        pool_empty(&clip_pool);
    }
}

int main(int argc, char **argv)
{
    static struct pool file_pool;

    start_program(&program, argc, argv);
    no_options();

    char **operands = input_operands();
    output();
    for (char **path = operands; *path; path++) {
        struct source *source = source_open(&file_pool, *path);
        if (has_statistics(source))
            merge_statistics(&statistics, source);
        else
            add_stream(source);
        pool_empty(&file_pool);
    }
    put_statistics(&statistics);
    return commit_output();
}
