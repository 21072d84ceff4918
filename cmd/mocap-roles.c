/* Which joint is at which anatomical place. */
#include "body/pose-samples.h"
#include "format/first-look.h"
#include "format/format.h"
#include "mocapio/unicode.h"
#include "tool/tool.h"

static const struct program program = {
    .name = "mocap-roles",
    .options = READ_OPTIONS "m:",
    .usage =
        "[-Ak] [-m map] [-F format] [-u unit] [-a axis] [file]\n"
        "Print the roles of a human figure's joints: a role, a tab and a joint on each line.\n"
        "  -m FILE     start from these roles, in the same form\n",
    .more_usage = read_usage};

static struct figure figure_of(struct reader *reader, const struct mocap_header *header,
                               const struct role_map *map)
{
    struct first_look look = begin_first_look(&clip_pool, header);
    /* A stream is read on to its #end, and a pipe so that its writer does not fail. */
    bool may_stop = reader->source->is_regular && reader->format != &stream_format,
         has_seen = false;

    for (struct mocap_frame *frame; !(has_seen && may_stop) && (frame = reader_frame(reader));)
        has_seen = has_seen || look_at_row(&look, frame->time, mocap_values(frame));
    return find_posed_figure(header, map, sampled_rows(&look.samples));
}

int main(int argc, char **argv)
{
    static struct read_options options = {.lists_groups = true};
    static struct role_map map;

    start_program(&program, argc, argv);
    for (int option; (option = next_option());)
        if (!read_option(&options, option))
            read_role_map(&map, text_argument());
    char **paths = input_operands();
    if (paths[1])
        die_usage("there is one file at most");

    struct reader *reader = reader_open(&run_pool, *paths, &options);
    const struct mocap_header *header = reader_clip(reader);
    struct figure figure = figure_of(reader, header, &map);
    if (!figure.is_found)
        die_in_file(
            "there is no human figure here; if there should be, give -m a map with lines "
            "such as 'left_knee NAME'");
    for (enum role role = 0; role < ROLE_COUNT; role++) {
        if (figure.joints[role] == MOCAP_NONE)
            continue;
        put_format("%s\t", role_name(role));
        mocap_output_escaped(output(), header->entities[figure.joints[role]].name, ",;=\"");
        put_text("\n");
    }
    while (reader->format == &stream_format && reader_clip(reader))
        continue;
    return commit_output();
}
