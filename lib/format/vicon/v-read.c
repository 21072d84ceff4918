/* Vicon V-files. See mocap-v(5). */
#include "format/vicon/v-columns.h"
#include "format/vicon/v-records.h"
#include "tool/param/param-clock.h"
#include "tool/param/param-world.h"

#include <stdlib.h>

struct state {
    struct v_file file;
    struct v_records records;
    const struct v_sample *samples;
    struct v_columns *columns; /* or else */
    struct plates *plates;
    double *channels;
    struct mocap_rate rate; /* the file's, whatever -r makes of the header's */
};

static void plan_columns(struct reader *reader, struct state *state)
{
    struct v_channels channels = v_read_labels(reader, &state->file, state->samples);
    struct v_skeleton skeleton = v_read_skeleton(reader, state->file.params);

    state->columns = v_plan_columns(reader, channels, skeleton);
}

static double rate_of_plates(const struct v_file *file, const char *groups)
{
    struct mocap_rate rate =
        file->groups[v_group_of(file, (unsigned)strtoul(groups, NULL, 10))].rate;
    return rate.frames / rate.seconds;
}

static bool read_header(struct reader *reader)
{
    struct state *state = reader->state;
    struct v_file *file = &state->file;

    v_read_static(reader, file);
    state->samples = v_find_samples(file);
    /* Without their parameters, the word may still be part of a group's description. */
    bool reads_plates = wants_plates(reader) && plate_count(file->params) > 0;
    const char *of_plates = v_groups_of_plates(file, state->samples);
    if (reads_plates && !*of_plates)
        die_in_file("the file has no force plates with analog channels");
    v_choose_groups(reader, file, reads_plates ? of_plates : reader->options->group);
    for (size_t i = 0; reads_plates && i < reader->group_count; i++)
        reader->groups[i].is_read = false;
    if (*of_plates)
        list_plates(reader, file->params, rate_of_plates(file, of_plates), reads_plates);
    if (!reads_plates)
        plan_columns(reader, state);
    v_read_notes(reader, file->params);
    label_raw_channels(file->params, reader->header);
    /* Plates that still have C3D's names are in that file's unit and axes. */
    if (plate_count(file->params) > 0 && !params_find(file->params, "ForcePlatform:Recs")) {
        if (reads_plates)
            reader->convention = params_convention(file->params, reader->header);
    } else if (has_geometry(standard_params_of(reader->header))) {
        record_convention(file->params, reader->header, reader_convention(reader));
    }
    if (params_find(file->params, "Timecode:Recs:FieldNumber"))
        mocap_set_meta(reader->header, FIELD_RATE_KEY,
                       pool_format(reader->pool, "%.15g", v_field_rate(file)));
    if (reads_plates)
        state->plates = v_plan_plates(reader, file, state->samples);
    state->channels = POOL_NEW(reader->pool, double, file->channel_count);
    state->rate = reader->header->rate;
    v_open_records(&state->records, reader, file);
    v_seek(&state->records, 0);
    return true;
}

static bool read_frame(struct reader *reader)
{
    struct state *state = reader->state;
    int64_t frame;

    if (!v_next_frame(&state->records, &frame, state->channels)) {
        if (state->plates)
            end_plates(state->plates);
        return false;
    }
    reader->time = mocap_grid_time(state->rate, (double)(frame - 1));
    if (state->plates) {
        v_scale_samples(&state->file, state->samples, state->channels);
        put_plates(state->plates, state->channels);
    } else {
        v_fill_columns(state->columns, state->channels, reader->values);
    }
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
                                .settings = PLATES_SETTINGS,
                                .has_events = true,
                                .read_header = read_header,
                                .read_frame = read_frame,
                                .skip_frames = skip_frames};
