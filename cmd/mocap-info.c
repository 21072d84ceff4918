/* What is in a motion file. */
#include "body/survey.h"
#include "format/format.h"
#include "mocapio/number.h"
#include "tool/children.h"
#include "tool/tool.h"

#include <inttypes.h>
#include <string.h>

static const struct program program = {
    .name = "mocap-info",
    .options = READ_OPTIONS "l",
    .usage =
        "[-Akl] [-F format] [-u unit] [-a axis] [-r rate] [file ...]\n"
        "Describe motion files: format, rate, frames, joints, height, gaps and metadata.\n"
        "  -l          one line a file, with tabs between: file, format, clips, frames, rate,\n"
        "              seconds, entities, columns, height, missing share\n",
    .more_usage = read_usage};

enum { LONGEST_PARAMETER = 100, DEEPEST_INDENT = 40 };

static struct read_options read_options = {.lists_groups = true};
static bool is_brief;
static struct pool file_pool;

/* The sizes and the rate are the first clip's, and the rest is over all clips. */
struct summary {
    int64_t clips, frames;
    double seconds, values, missing_values, height;
    int entities, columns;
    char rate[2 * MOCAP_NUMBER_ROOM + 2];
};

static void add_clip(struct summary *summary, struct survey *survey)
{
    const struct mocap_header *header = survey->header;

    if (summary->clips++ == 0) {
        if (header->rate.frames > 0)
            *mocap_print_rate(summary->rate, header->rate) = '\0';
        summary->entities = header->entity_count;
        summary->columns = header->column_count;
        summary->height = survey_height(survey);
    }
    summary->frames += survey->frames;
    summary->seconds += survey_duration(survey);
    summary->values += (double)survey->frames * header->column_count;
    summary->missing_values += (double)survey->missing_values;
}

static double missing_share(const struct summary *summary)
{
    return summary->values > 0 ? summary->missing_values / summary->values : 0;
}

static void put_line(const char *label, const char *name, const char *text)
{
    put_format("%-10s", label);
    put_harmless(name);
    put_text(text && *text ? " " : "");
    put_harmless(text ? text : "");
    put_text("\n");
}

/* Depth first, whatever order the entities come in. */
static void put_tree(const struct mocap_header *header)
{
    struct children children = find_children(header, NULL);

    for (int at = children.first_root, depth = 0; at != MOCAP_NONE;) {
        put_format("  %*s", 2 * (depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT), "");
        put_harmless(header->entities[at].name);
        put_text("\n");
        if (children.first_child[at] != MOCAP_NONE) {
            at = children.first_child[at];
            depth++;
            continue;
        }
        for (; children.next_sibling[at] == MOCAP_NONE && depth > 0; depth--)
            at = header->entities[at].parent;
        at = children.next_sibling[at];
    }
}

static void put_notes(const struct mocap_header *header)
{
    for (int i = 0; i < header->note_count; i++) {
        const struct mocap_note *note = &header->notes[i];
        if (note->type == MOCAP_META)
            put_line("meta:", note->key, note->text);
        else if (note->type == MOCAP_PARAM)
            put_line("param:", note->key,
                     pool_format(&clip_pool, "%.*s%s", LONGEST_PARAMETER, note->text,
                                 strlen(note->text) > LONGEST_PARAMETER ? "..." : ""));
    }
    for (int i = 0; i < header->event_count; i++) {
        const struct mocap_event *event = &header->events[i];
        put_line("event:", pool_format(&clip_pool, "%.6f %s", event->time, event->label),
                 event->attributes);
    }
}

static void describe_clip(const struct reader *reader, struct survey *survey)
{
    const struct mocap_header *header = survey->header;
    struct summary clip = {0};
    int joints = 0;

    add_clip(&clip, survey);
    for (int i = 0; i < header->entity_count; i++)
        joints += header->entities[i].is_joint;
    if (reader->clips_read > 0)
        put_format("\nclip:     %" PRId64 "\n", reader->clips_read + 1);
    if (*clip.rate)
        put_format("rate:     %s Hz\n", clip.rate);
    else if (clip.frames > 1)
        put_format("rate:     irregular, %.2f Hz on average\n",
                   (double)(clip.frames - 1) / clip.seconds);
    else
        put_text("rate:     irregular\n");
    put_format("frames:   %" PRId64 "\nduration: %.3f s\n", clip.frames, clip.seconds);
    if (survey->first_time != 0)
        put_format("start:    %.6f s\n", survey->first_time);
    put_format("space:    %s\ncolumns:  %d\n", header->is_local ? "local" : "world", clip.columns);
    if (!isnan(clip.height))
        put_format("height:   %.3f m\n", clip.height);
    put_format("missing:  %.3g%%\n", 100 * missing_share(&clip));
    for (size_t i = 0; reader->clips_read == 0 && i < reader->group_count; i++) {
        const struct data_group *group = &reader->groups[i];
        put_line("group:", group->name,
                 pool_format(&clip_pool, "(%s%d channels%s)",
                             group->rate > 0 ? pool_format(&clip_pool, "%g Hz, ", group->rate) : "",
                             group->channel_count, group->is_read ? "" : "; not read, see -g"));
    }
    put_notes(header);
    put_format("entities: %d, of which %d are joints\n", clip.entities, joints);
    put_tree(header);
}

static void describe_file(const char *path, bool is_first)
{
    struct reader *reader = reader_open(&file_pool, path, &read_options);
    struct summary file = {0};

    for (const struct mocap_header *header; (header = reader_clip(reader));) {
        struct survey *survey = begin_survey(header);
        for (struct mocap_frame *frame; (frame = reader_frame(reader));)
            survey_frame(survey, frame);
        if (!is_brief && file.clips == 0) {
            put_text(is_first ? "" : "\n");
            put_line("file:", path, NULL);
            put_line("format:", reader->format->name, NULL);
        }
        if (!is_brief)
            describe_clip(reader, survey);
        add_clip(&file, survey);
        pool_empty(&clip_pool);
    }
    if (!is_brief)
        return;
    /* The same file, under a name that a spreadsheet cannot take for a formula. */
    put_text(strchr("=+-@", *path) && path[1] ? "./" : "");
    put_harmless(path);
    put_format("\t%s\t%" PRId64 "\t%" PRId64 "\t%s\t%.6f\t%d\t%d\t%.3f\t%.6f\n",
               reader->format->name, file.clips, file.frames, *file.rate ? file.rate : "-",
               file.seconds, file.entities, file.columns, fabs(file.height), missing_share(&file));
}

/* As with wc, a bad file does not hide the ones after it. */
static bool try_file(const char *path, bool is_first)
{
    jmp_buf recovery;

    if (setjmp(recovery) != 0) {
        reporting.recovery = NULL;
        return false;
    }
    reporting.recovery = &recovery;
    describe_file(path, is_first);
    reporting.recovery = NULL;
    return true;
}

int main(int argc, char **argv)
{
    bool all_were_read = true;

    start_program(&program, argc, argv);
    for (int option; (option = next_option());)
        is_brief |= !read_option(&read_options, option);

    char **operands = input_operands();
    output();
    for (char **path = operands; *path; path++) {
        all_were_read &= try_file(*path, path == operands);
        pool_empty(&clip_pool);
        pool_empty(&file_pool);
        flush_output();
    }
    return all_were_read ? commit_output() : 1;
}
