/* Vicon V-files. See mocap-v(5). */
#include "format/vicon/v-columns.h"
#include "format/vicon/v-records.h"

struct state {
    struct v_file file;
    struct v_records records;
    struct v_columns *columns;
    double *channels;
    struct mocap_rate rate; /* the file's, whatever -r makes of the header's */
};

static bool read_header(struct reader *reader)
{
    struct state *state = reader->state;

    v_read_static(reader, &state->file);
    v_choose_groups(reader, &state->file);
    struct v_channels channels = v_read_labels(reader, &state->file);
    struct v_skeleton skeleton = v_read_skeleton(reader, &state->file.params);
    state->columns = v_plan_columns(reader, channels, skeleton);
    v_read_notes(reader, &state->file.params);
    state->channels = POOL_NEW(reader->pool, double, state->file.channel_count);
    state->rate = reader->header->rate;
    v_open_records(&state->records, reader, &state->file);
    v_seek(&state->records, 0);
    return true;
}

static bool read_frame(struct reader *reader)
{
    struct state *state = reader->state;
    int64_t frame;

    if (!v_next_frame(&state->records, &frame, state->channels))
        return false;
    reader->time = mocap_grid_time(state->rate, (double)(frame - 1));
    v_fill_columns(state->columns, state->channels, reader->values);
    return true;
}

static int64_t skip_frames(struct reader *reader, int64_t count)
{
    struct state *state = reader->state;
    int64_t skipped = v_seek(&state->records, count), frame;

    while (skipped < count && v_next_frame(&state->records, &frame, NULL))
        skipped++;
    return skipped;
}

static bool has_signature(struct span head)
{
    return span_length(head) >= 4 && head.start[0] == 'V' && head.start[1] == '#' &&
           head.start[3] == 0;
}

static enum likeness judge_line(const struct probed_line *line)
{
    if (span_starts_with(line->text, "<KinematicModel"))
        die_in_file(
            "this is a VSK skeleton; give it with its V-file: mocap-cat -s FILE.vsk FILE.v");
    return UNLIKE;
}

const struct format v_format = {.name = "v",
                                .has_signature = has_signature,
                                .judge_line = judge_line,
                                .convention = V_CONVENTION,
                                .state_size = sizeof(struct state),
                                .options = "Ags",
                                .has_events = true,
                                .read_header = read_header,
                                .read_frame = read_frame,
                                .skip_frames = skip_frames};
