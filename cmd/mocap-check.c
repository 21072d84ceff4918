/* Name what would spoil a dataset. */
#include "body/inspection.h"
#include "format/format.h"
#include "mocapio/number.h"
#include "tool/tool.h"

#include <inttypes.h>
#include <string.h>

static const struct program program = {
    .name = "mocap-check",
    .options = "0Aa:b:F:g:H:I:j:J:O:r:s:T:u:vx:z:",
    .usage =
        "[-0v] [-I checks] [-j names] [-x names] [-g seconds] [-J speed] [-T speed]\n"
        "                   [-z seconds] [-b percent] [-H from:to] [file ...]\n"
        "List what would spoil a dataset, and exit 1 if there is any.\n"
        "  -I CHECKS   ignore these of gap,jump,frozen,stretch,size,up\n"
        "  -j NAMES    look only at these joints, markers or channels\n"
        "  -x NAMES    not at these\n"
        "  -g SECONDS  the longest gap to accept (0)\n"
        "  -J SPEED    a sudden move above this many metres a second is a jump (10)\n"
        "  -T SPEED    a sudden turn above this many degrees a second is a jump (1800)\n"
        "  -z SECONDS  the longest that a pose may be repeated (0.05)\n"
        "  -b PERCENT  the most that a bone's length may vary (5)\n"
        "  -H FROM:TO  a figure's size in metres (0.75:3 for a skeleton, 0.1:20 for markers)\n"
        "  -0          only report: faults do not make the status 1\n"
        "  -v          list the sound clips too\n"
        "  -A, -a, -F, -O, -r, -s, -u  how to read a file, as for mocap-cat\n"};

static const struct check *const checks[] = {&gap_check,  &absence_check, &jump_check,
                                             &flip_check, &freeze_check,  &stretch_check,
                                             &size_check, &up_check};

static bool is_ignored[COUNT_OF(checks)], is_verbose, only_reports;
static struct read_options read_options;
static struct choice choice = CHOICE_OF_ALL;
static struct tolerances tolerances = {.freeze = 0.05,
                                       .speed = 10,
                                       .spin = 1800 * DEGREE,
                                       .stretch = 0.05,
                                       .least_size = NAN,
                                       .most_size = NAN};

static struct inspection begin_inspection(const struct mocap_header *header)
{
    struct inspection clip = {header,
                              tolerances,
                              choose_entities(&choice, header),
                              CLIP_NEW(bool, header->entity_count),
                              .time = NAN,
                              .poses = CLIP_NEW(struct mocap_pose, header->entity_count),
                              .previous_poses = CLIP_NEW(struct mocap_pose, header->entity_count)};

    if (find_score(header, MOCAP_POS | MOCAP_ROT))
        warn_once("normalised poses are only checked for gaps; check before mocap-normalize");
    else if (header->is_local)
        require_world_poses(header);
    for (int i = 0; i < clip.chosen.count; i++)
        clip.is_chosen[clip.chosen.entities[i]] = true;
    for (int i = 0; i < header->entity_count; i++)
        clip.poses[i] = (struct mocap_pose){VEC3_MISSING, QUAT_MISSING};
    for (size_t i = 0; i < COUNT_OF(checks); i++)
        checks[i]->begin(&clip);
    return clip;
}

static void inspect_frame(struct inspection *clip, struct mocap_frame *frame)
{
    struct mocap_pose *room = clip->previous_poses;

    clip->row++;
    clip->step = frame->time - clip->time;
    clip->time = frame->time;
    clip->values = mocap_values(frame);
    clip->previous_poses = clip->poses;
    clip->poses = room;
    mocap_get_world_poses(clip->header, clip->values, clip->poses);
    for (size_t i = 0; i < COUNT_OF(checks); i++)
        if (!is_ignored[i])
            checks[i]->look(clip);
}

static void report(const struct reader *reader, int64_t number, const char *fault,
                   const char *reason)
{
    const char *take = mocap_meta(reader->header, "source");

    put_harmless(take && reader->format == &stream_format ? take : reader->source->place.name);
    if (number > 1)
        put_format(" (clip %" PRId64 ")", number);
    put_format(": %s%s", fault, *reason ? ": " : "");
    put_harmless(reason);
    put_text("\n");
}

static bool is_sound(struct reader *reader, const struct mocap_header *header, int64_t number)
{
    struct inspection clip = begin_inspection(header);

    for (struct mocap_frame *frame; (frame = reader_frame(reader));)
        inspect_frame(&clip, frame);
    bool sound = clip.row > 0;
    if (!sound)
        report(reader, number, "empty", "the clip has no rows");
    for (size_t i = 0; i < COUNT_OF(checks); i++) {
        const char *reason = is_ignored[i] ? NULL : checks[i]->verdict(&clip);
        if (reason)
            report(reader, number, checks[i]->name, reason);
        sound &= !reason;
    }
    if (sound && is_verbose)
        report(reader, number, "ok", "");
    return sound;
}

static void ignore_checks(void)
{
    for (char *rest = pool_copy_text(&run_pool, text_argument()); rest;) {
        const char *name = mocap_next_cell(&rest, ',');
        bool is_known = false;
        for (size_t i = 0; i < COUNT_OF(checks); i++)
            if (strcmp(name, checks[i]->name) == 0)
                is_known = is_ignored[i] = true;
        if (!is_known)
            bad_argument("checks from gap, jump, frozen, stretch, size and up");
    }
}

static void take_sizes(void)
{
    const char *p = mocap_parse_number(text_argument(), &tolerances.least_size);

    p = p && *p == ':' ? mocap_parse_number(p + 1, &tolerances.most_size) : NULL;
    if (!p || *p || tolerances.least_size < 0 || tolerances.most_size <= tolerances.least_size)
        bad_argument("metres such as 0.75:3, with the greater last");
}

static void take_option(int option)
{
    if (option == '0')
        only_reports = true;
    else if (option == 'b')
        tolerances.stretch = number_argument(0, INFINITY) / 100;
    else if (option == 'g')
        tolerances.gap = number_argument(0, INFINITY);
    else if (option == 'H')
        take_sizes();
    else if (option == 'I')
        ignore_checks();
    else if (option == 'J')
        tolerances.speed = positive_argument();
    else if (option == 'T')
        tolerances.spin = positive_argument() * DEGREE;
    else if (option == 'v')
        is_verbose = true;
    else if (option == 'z')
        tolerances.freeze = number_argument(0, INFINITY);
    else if (!read_option(&read_options, option))
        choice_option(&choice, option);
}

int main(int argc, char **argv)
{
    static struct pool file_pool;
    int64_t clips = 0, faulty_clips = 0;

    start_program(&program, argc, argv);
    for (int option; (option = next_option());)
        take_option(option);

    char **operands = input_operands();
    output();
    for (char **path = operands; *path; path++) {
        struct reader *reader = reader_open(&file_pool, *path, &read_options);
        int64_t number = 0;
        for (const struct mocap_header *header; (header = reader_clip(reader)); clips++) {
            faulty_clips += !is_sound(reader, header, ++number);
            flush_output();
            pool_empty(&clip_pool);
        }
        pool_empty(&file_pool);
    }
    commit_output();
    if (faulty_clips > 0)
        notice("faults in %" PRId64 " of %" PRId64 " clips", faulty_clips, clips);
    return faulty_clips > 0 && !only_reports;
}
