/* Any readable file to the frame stream. */
#include "format/format.h"
#include "tool/excerpt.h"
#include "tool/join.h"
#include "tool/tool.h"

static const struct program program = {
    .name = "mocap-cat",
    .options = READ_OPTIONS "1c:ef:p:",
    .usage =
        "[-1Aek] [-F format] [-u unit] [-a axis] [-r rate] [-c kinds] [-f rows] [file ...]\n"
        "Read motion files and write them as a frame stream, one clip a file.\n"
        "  -c KINDS    only these of pos,rot,conf,vel,force,scalar\n"
        "  -f FROM:TO  only these rows of each clip, from 1, both included\n"
        "  -e          End Sites as points, named JOINT_End\n"
        "  -p DIGITS   decimals of the values (6)\n"
        "  -1          join clips with equal columns on one time line\n",
    .more_usage = read_usage};

static struct read_options read_options;
static struct choice choice = CHOICE_OF_ALL;
static bool joins, adds_tips;
static int digits = MOCAP_NONE;

struct tip {
    int joint, column;
};

static struct tip *tips;
static int tip_count;

static void add_tip(const struct mocap_header *in, struct mocap_header *out, int joint)
{
    const struct mocap_entity *owner = &in->entities[joint];

    if (!in->is_local && !(owner->has_position && owner->form)) {
        warn_once("-e cannot place the End Site of '%s' without its position and rotation",
                  owner->name);
        return;
    }
    int tip = mocap_add_joint(out, pool_format(&clip_pool, "%s_End", owner->name), joint);
    out->entities[tip].offset = owner->tip;
    out->entities[tip].has_offset = true;
    out->entities[joint].has_tip = false;
    tips[tip_count++] = (struct tip){joint, mocap_add_position(out, tip)};
}

static struct mocap_header *header_for(const struct mocap_header *in)
{
    struct mocap_header *out = header_without_columns(in);

    if (choice.kinds != MOCAP_ALL_KINDS)
        remove_meta(out, UNREAD_GROUP_KEY);
    if (digits != MOCAP_NONE)
        out->digits = digits;
    for (int i = 0; i < in->column_count; i++)
        if (in->columns[i].kind & choice.kinds)
            mocap_copy_column(out, in->columns[i].entity, in, i);
    tips = CLIP_NEW(struct tip, in->entity_count);
    tip_count = 0;
    for (int i = 0; adds_tips && (choice.kinds & MOCAP_POS) && i < in->entity_count; i++)
        if (in->entities[i].has_tip)
            add_tip(in, out, i);
    if (out->column_count == 0 && in->column_count > 0)
        die_of_empty_choice(in);
    return out;
}

static void place_tips(const struct mocap_header *in, struct mocap_frame *frame, double *values)
{
    for (int i = 0; i < tip_count; i++) {
        const struct mocap_entity *owner = &in->entities[tips[i].joint];
        vec3 place = owner->tip;
        if (!in->is_local)
            place = vec3_add(mocap_get_vector(owner, MOCAP_PX, mocap_values(frame)),
                             quat_rotate(mocap_get_rotation(owner, mocap_values(frame)), place));
        values[tips[i].column] = place.x;
        values[tips[i].column + 1] = place.y;
        values[tips[i].column + 2] = place.z;
    }
}

static void copy_clip(struct reader *reader, const struct mocap_header *in)
{
    struct mocap_header *out = header_for(in);
    struct excerpt excerpt = begin_excerpt(&choice, out);
    double *values = CLIP_NEW(double, out->column_count);
    /* A stream is read on to its #end, and a pipe so that its writer does not fail. */
    bool may_stop = reader->source->is_regular && reader->format != &stream_format;

    if (joins)
        join_clip(out, reader->format->has_events && reader->source->is_regular);
    else
        emit_excerpt_header(&excerpt);
    excerpt.rows_seen = reader_skip(reader, choice.first_row - 1);
    for (struct mocap_frame *frame;
         !(may_stop && excerpt_is_over(&excerpt)) && (frame = reader_frame(reader));) {
        if (!excerpt_takes(&excerpt, frame->time))
            continue;
        if (excerpt.rows_kept == 1)
            reader_restart_signs(reader);
        if (joins)
            join_signs(in, frame);
        if (out->digits != in->digits)
            mocap_edit_values(frame);
        place_tips(in, frame, values);
        emit_mixed(joins ? join_time(frame->time) : frame->time, values, frame);
    }
    reader_stop(reader);
    end_excerpt(&excerpt);
    if (joins)
        end_joined_clip(out);
    else
        release_header();
    pool_empty(&clip_pool);
}

int main(int argc, char **argv)
{
    static struct pool file_pool;

    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == '1')
            joins = true;
        else if (option == 'e')
            adds_tips = true;
        else if (option == 'p')
            digits = (int)count_argument(0, MOCAP_MAX_DIGITS);
        else if (!read_option(&read_options, option))
            choice_option(&choice, option);
    }
    read_options.unwanted_kinds = adds_tips ? 0 : ~choice.kinds;
    if (read_options.finds_unit || read_options.finds_axis)
        read_options.unwanted_kinds &= ~(unsigned)MOCAP_POS;

    char **operands = input_operands();
    output();
    for (char **path = operands; *path; path++) {
        struct reader *reader = reader_open(&file_pool, *path, &read_options);
        for (const struct mocap_header *header; (header = reader_clip(reader));)
            copy_clip(reader, header);
        pool_empty(&file_pool);
    }
    return finish_output();
}
