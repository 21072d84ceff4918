/* Frame streams to a Vicon V-file. */
#include "format/vicon/v-take.h"
#include "tool/source.h"
#include "tool/tool.h"

#include <string.h>

static const struct program program = {
    .name = "mocap-to-v",
    .options = "a:u:",
    .usage =
        "[-u unit] [-a axis] [file ...]\n"
        "Write frame streams as one Vicon V-file, each as data groups at its own rate.\n"
        "  -u UNIT     the file's unit: mm (the default), m, cm, in, or metres per unit\n"
        "  -a AXIS     the file's up axis: z (the default), y, -y...\n"};

struct operand {
    struct source *source;
    struct v_take *take;
    double hertz;
    bool has_frame;
};

static void advance(struct operand *operand)
{
    struct mocap_frame *frame = source_frame(operand->source);

    operand->has_frame = frame;
    if (frame)
        v_take_frame(operand->take, frame);
    else if (source_clip(operand->source))
        refuse_second_clip("a V-file");
}

/* Products rather than times, so that equal times tie and the records repeat in one pattern. */
static bool is_earlier(const struct operand *a, const struct operand *b)
{
    return ((double)a->take->frame - 1) * b->hertz < ((double)b->take->frame - 1) * a->hertz;
}

static struct operand *earliest(struct operand *operands, int count)
{
    struct operand *first = NULL;

    for (int i = 0; i < count; i++)
        if (operands[i].has_frame && (!first || is_earlier(&operands[i], first)))
            first = &operands[i];
    return first;
}

static int convert(char **paths, int count, struct convention convention)
{
    struct operand *operands = POOL_NEW(&run_pool, struct operand, count);
    int piped = 0;

    for (int i = 0; i < count; i++) {
        if (strcmp(paths[i], "-") == 0 && piped++ > 0)
            die_usage("standard input can be only one of the operands");
        operands[i].source = source_open_stream(&run_pool, paths[i]);
        const struct mocap_header *header = source_clip(operands[i].source);
        operands[i].take = v_take_new(header, convention, i > 0 ? operands[i - 1].take : NULL);
        operands[i].hertz = mocap_rate(header);
    }
    v_put_static(operands[0].take);
    for (int i = 0; i < count; i++)
        advance(&operands[i]);
    for (struct operand *next; (next = earliest(operands, count)); advance(next))
        v_put_frame(next->take);
    return commit_output();
}

int main(int argc, char **argv)
{
    struct convention convention = {0};

    start_program(&program, argc, argv);
    for (int option; (option = next_option());)
        convention_option(&convention, option);

    char **paths = input_operands();
    binary_output();
    return convert(paths, command_line.operand_count > 0 ? command_line.operand_count : 1,
                   convention);
}
