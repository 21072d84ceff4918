/* The frames of a C3D file, as one of its groups. See mocap-c3d(5). */
#include "format/bytes.h"
#include "format/c3d/c3d-file.h"
#include "format/lab.h"
#include "format/plates.h"
#include "mocapio/number.h"
#include "tool/choose.h"

#include <inttypes.h>
#include <strings.h>

#define LOG10_OF_2 0.30103

enum group { POINTS, ANALOG, ROTATIONS, GROUP_COUNT };
enum { LOWEST_SIGNED_OFFSET = -16384 };

/* Between these powers of two, so many digits need from 0 to 22 decimals. */
enum { ANALOG_DIGITS = 9, LEAST_ROUNDED_EXPONENT = -46, MOST_ROUNDED_EXPONENT = 29 };

struct point {
    int column;
    bool is_model_output;
};

struct channel {
    double offset, gain;
};

struct c3d {
    struct c3d_file file;
    enum group group;
    int64_t samples, rows; /* rows in a frame, and in all */
    const struct c3d_area *shortest;
    struct mocap_rate rate;
    double *raw;

    struct point *points;
    struct origin_rule origin;
    bool has_residuals, ignores_flags;

    struct channel *channels;
    bool is_unsigned;
    struct plates *plates; /* or NULL */

    int first_body_column; /* or MOCAP_NONE */
    uint8_t *pose_bytes;
};

static struct mocap_rate rate_of(const struct reader *reader, size_t samples)
{
    double hertz = ((const struct c3d *)reader->state)->file.hertz;
    struct mocap_rate rate = rate_of_hertz(hertz);

    if (!(hertz > 0 && isfinite(hertz)))
        return reader->options->rate;
    rate.frames *= (double)samples;
    /* 59.94 times 17 must not print as 1018.9799999999999. */
    if (rate.frames < 1e9 && fabs(rate.frames * 1e6 - round(rate.frames * 1e6)) < 1e-3)
        rate.frames = round(rate.frames * 1e6) / 1e6;
    return rate;
}

/* Bodies at the rate of the points are read with them, and faster ones are a group of their own. */
static void choose_group(struct reader *reader, struct c3d *c3d)
{
    static const char *const names[GROUP_COUNT] = {"points", "analog", "rotations"};
    static const enum group by_preference[] = {POINTS, ROTATIONS, ANALOG};
    const struct c3d_file *file = &c3d->file;
    const size_t joined = file->body_samples == 1 ? file->bodies : 0;
    const size_t counts[] = {file->points + joined, file->channels, file->bodies - joined};
    const size_t samples[] = {1, file->analog_samples, file->body_samples};
    const char *wanted = reader->options->group, *present = "";

    bool reads_plates = wants_plates(reader);
    if (reads_plates && (file->channels == 0 || plate_count(file->params) == 0))
        die_in_file("the file has no force plates%s",
                    plate_count(file->params) > 0 ? " with analog channels" : "");
    if (reads_plates || (wanted && strcasecmp(wanted, "analogue") == 0))
        wanted = names[ANALOG];
    c3d->group = GROUP_COUNT;
    for (size_t i = 0; i < GROUP_COUNT; i++) {
        enum group group = by_preference[i];
        if (counts[group] == 0)
            continue;
        if (c3d->group == GROUP_COUNT && (!wanted || strcasecmp(wanted, names[group]) == 0))
            c3d->group = group;
        struct mocap_rate rate = rate_of(reader, samples[group]);
        double hertz = rate.frames / rate.seconds;
        reader_add_group(reader, (struct data_group){names[group], hertz, (int)counts[group],
                                                     c3d->group == group && !reads_plates,
                                                     .is_described = group == ANALOG});
        if (group == ANALOG)
            list_plates(reader, file->params, hertz, reads_plates);
        present =
            pool_format(reader->pool, "%s%s'%s'", present, *present ? ", " : "", names[group]);
    }
    if (!*present)
        die_in_file("the file has no points, analog channels or rotations");
    if (c3d->group == GROUP_COUNT)
        die_in_file("there is no group '%s'; the file has %s", wanted, present);
    c3d->samples = (int64_t)samples[c3d->group];
    reader->header->rate = c3d->rate = rate_of(reader, samples[c3d->group]);
}

static void add_entities(struct reader *reader, const char *list, size_t count)
{
    struct param labels = params_list(((const struct c3d *)reader->state)->file.params, list);

    for (size_t i = 0; i < count; i++)
        mocap_add_entity(reader->header, param_text(&labels, i));
}

static void plan_points(struct reader *reader, struct c3d *c3d)
{
    struct mocap_header *header = reader->header;
    struct listed_outputs outputs = find_listed_outputs(c3d->file.params);
    struct param labels = params_list(c3d->file.params, "POINT:LABELS");

    c3d->origin = origin_rule_of(reader);
    c3d->has_residuals = reader_setting(reader, "residuals") != NULL;
    c3d->ignores_flags = reader_setting(reader, "ignore-flags") != NULL;
    c3d->points = POOL_NEW(reader->pool, struct point, c3d->file.points);
    c3d->raw = POOL_NEW(reader->pool, double, C3D_POINT_VALUES * c3d->file.points);
    add_entities(reader, "POINT:LABELS", c3d->file.points);
    for (int i = 0; i < header->entity_count; i++) {
        const struct output_kind *kind = listed_kind(&outputs, param_text(&labels, (size_t)i));
        c3d->points[i] = (struct point){header->column_count, kind != NULL};
        for (int axis = 0; axis < 3; axis++)
            mocap_add_field(header, i,
                            kind ? kind->fields[axis] : mocap_field_names[MOCAP_PX + axis]);
        if (c3d->has_residuals && !kind) {
            mocap_add_field(header, i, "residual");
            mocap_add_field(header, i, "cameras");
        }
    }
}

static void plan_bodies(struct reader *reader, struct c3d *c3d)
{
    struct mocap_header *header = reader->header;
    int first = header->entity_count;

    c3d->first_body_column = header->column_count;
    c3d->pose_bytes = pool_alloc(reader->pool, c3d->file.bodies, C3D_POSE_SIZE);
    add_entities(reader, "ROTATION:LABELS", c3d->file.bodies);
    for (int i = first; i < header->entity_count; i++) {
        header->entities[i].is_joint = true;
        mocap_add_position(header, i);
        mocap_add_rotation(header, i, MOCAP_QUAT);
    }
    if (c3d->file.poses.whole_frames < c3d->shortest->whole_frames || c3d->group == ROTATIONS)
        c3d->shortest = &c3d->file.poses;
}

static void plan_channels(struct reader *reader, struct c3d *c3d)
{
    const struct params *params = c3d->file.params;
    struct param scales = params_list(params, "ANALOG:SCALE");
    struct param offsets = params_list(params, "ANALOG:OFFSET");
    size_t count = c3d->file.channels;

    c3d->is_unsigned = strcasecmp(params_text(params, "ANALOG:FORMAT"), "UNSIGNED") == 0;
    for (size_t i = 0; i < count; i++)
        c3d->is_unsigned |= param_number(&offsets, i, 0) < LOWEST_SIGNED_OFFSET;
    if (scales.count > 0 && scales.count < count)
        warn_in_file("ANALOG:SCALE covers %zu of the %zu channels; the others get a scale of 1",
                     scales.count, count);
    c3d->channels = POOL_NEW(reader->pool, struct channel, count);
    c3d->raw = POOL_NEW(reader->pool, double, count);
    for (size_t i = 0; i < count; i++) {
        double offset = param_number(&offsets, i, 0);
        c3d->channels[i] = (struct channel){
            offset < 0 && c3d->is_unsigned ? offset + UINT16_MAX + 1 : offset,
            decimal_of_float((float)param_number(&scales, i, 1)) *
                decimal_of_float((float)params_number(params, "ANALOG:GEN_SCALE", 1))};
    }
}

static void add_channels(struct reader *reader, struct c3d *c3d)
{
    add_entities(reader, "ANALOG:LABELS", c3d->file.channels);
    for (int i = 0; i < reader->header->entity_count; i++)
        mocap_add_fields(reader->header, i, MOCAP_S, 1);
}

/* Decodes `count` values of a frame, from its value number `first` on, into c3d->raw. */
static void read_raw(struct reader *reader, int64_t frame, size_t first, size_t count)
{
    const struct c3d *c3d = reader->state;
    const struct c3d_file *file = &c3d->file;
    size_t size = file->has_floats ? 4 : 2;

    bytes_seek(reader->source,
               file->data.start + (uint64_t)frame * file->data.frame_size + first * size);
    const uint8_t *bytes = bytes_take(reader->source, count * size);
    if (!bytes)
        die_here("the file has become shorter while it was read");
    if (file->has_floats && file->processor == C3D_INTEL) {
        decode_numbers(PARAM_FLOAT, bytes, count, c3d->raw);
    } else if (file->has_floats) {
        for (size_t i = 0; i < count; i++)
            c3d->raw[i] = c3d_float(file->processor, bytes + 4 * i);
    } else {
        for (size_t i = 0; i < count; i++) {
            uint16_t word = c3d_word(file->processor, bytes + 2 * i);
            c3d->raw[i] = c3d->is_unsigned ? word : (int16_t)word;
        }
    }
}

/* A float file has the value of a signed word, which some programs take for unsigned. */
static bool flags_missing(double flags)
{
    return !(flags >= 0) || (flags > INT16_MAX && flags <= UINT16_MAX);
}

/* Rounds to nine or ten digits, which still tell all floats and words apart. */
static double without_noise(double value)
{
    uint64_t bits;

    memcpy(&bits, &value, sizeof bits);
    int exponent = (int)(bits >> 52 & 0x7ff) - 1023;
    if (exponent < LEAST_ROUNDED_EXPONENT || exponent > MOST_ROUNDED_EXPONENT)
        return value;
    double power = mocap_powers_of_ten[(int)(ANALOG_DIGITS - exponent * LOG10_OF_2)];
    return (double)(int64_t)(value * power + copysign(0.5, value)) / power;
}

static void put_residual(const struct reader *reader, double flags, double *out)
{
    const struct c3d *c3d = reader->state;
    double step = decimal_of_float((float)fabs(c3d->file.scale)) * reader_convention(reader).unit;
    bool is_word = flags >= 0 && flags <= INT16_MAX;

    out[0] = is_word ? without_noise(fmod(flags, 256) * step) : NAN;
    out[1] = is_word ? floor(flags / 256) : NAN;
}

static void warn_of_idle_flags(const struct c3d *c3d)
{
    bool has_positions = false;

    for (size_t i = 0; i < c3d->file.points; i++) {
        const double *raw = c3d->raw + C3D_POINT_VALUES * i;
        if (!flags_missing(raw[3]))
            return;
        has_positions |= raw[0] != raw[1] && isfinite(raw[0] + raw[1]);
    }
    if (has_positions)
        warn_here("all points are flagged as missing but have values; -O ignore-flags reads them");
}

static void read_points(struct reader *reader, struct c3d *c3d)
{
    double scale = c3d->file.has_floats ? 1 : c3d->file.scale;
    const double *raw = c3d->raw;

    read_raw(reader, reader->frames_read, 0, C3D_POINT_VALUES * c3d->file.points);
    if (reader->frames_read == 0 && !c3d->ignores_flags)
        warn_of_idle_flags(c3d);
    for (size_t i = 0; i < c3d->file.points; i++, raw += C3D_POINT_VALUES) {
        const struct point *point = &c3d->points[i];
        double *out = reader->values + point->column;
        vec3 at = {raw[0] * scale, raw[1] * scale, raw[2] * scale};
        if (flags_missing(raw[3]) && (!c3d->ignores_flags || vec3_dot(at, at) == 0))
            at = VEC3_MISSING;
        if (point->is_model_output) {
            out[0] = decimal_of_float((float)at.x);
            out[1] = decimal_of_float((float)at.y);
            out[2] = decimal_of_float((float)at.z);
            continue;
        }
        put_marker(reader, &c3d->origin, point->column, at);
        if (c3d->has_residuals)
            put_residual(reader, raw[3], out + 3);
    }
}

static void read_channels(struct reader *reader, struct c3d *c3d, int64_t row, double *values)
{
    size_t count = c3d->file.channels, sample = (size_t)(row % c3d->samples);

    read_raw(reader, row / c3d->samples, C3D_POINT_VALUES * c3d->file.points + sample * count,
             count);
    for (size_t i = 0; i < count; i++) {
        struct channel channel = c3d->channels[i];
        values[i] = channel.gain == 1 && channel.offset == 0
                        ? decimal_of_float((float)c3d->raw[i])
                        : without_noise((c3d->raw[i] - channel.offset) * channel.gain);
    }
}

static vec3 matrix_column(const struct c3d_file *file, const uint8_t *pose, size_t column)
{
    const uint8_t *b = pose + 16 * column;
    return (vec3){c3d_float(file->processor, b), c3d_float(file->processor, b + 4),
                  c3d_float(file->processor, b + 8)};
}

static void read_bodies(struct reader *reader, struct c3d *c3d)
{
    const struct c3d_file *file = &c3d->file;
    size_t size = file->bodies * C3D_POSE_SIZE;
    const struct mocap_entity *body =
        &reader->header->entities[reader->header->columns[c3d->first_body_column].entity];

    if (bytes_read_at(reader->source, file->poses.start + (uint64_t)reader->frames_read * size,
                      c3d->pose_bytes, size) < size)
        die_here("the file has become shorter while it was read");
    for (const uint8_t *b = c3d->pose_bytes; b < c3d->pose_bytes + size; b += C3D_POSE_SIZE) {
        mat3 axes = {matrix_column(file, b, 0), matrix_column(file, b, 1),
                     matrix_column(file, b, 2)};
        struct mocap_pose pose = {matrix_column(file, b, 3), mocap_nearest_rotation(axes)};
        if (c3d_float(file->processor, b + C3D_POSE_SIZE - 4) < 0 ||
            !isfinite(vec3_length(pose.position)))
            pose = (struct mocap_pose){VEC3_MISSING, QUAT_MISSING};
        mocap_put_vector(body, MOCAP_PX, pose.position, reader->values);
        mocap_put_rotation(body++, pose.rotation, NULL, reader->values);
    }
}

static void add_plates(struct reader *reader, struct c3d *c3d)
{
    int *places = POOL_NEW(reader->pool, int, c3d->file.channels);

    for (size_t i = 0; i < c3d->file.channels; i++)
        places[i] = (int)i;
    c3d->plates = plan_plates(reader, c3d->file.params, places, c3d->file.channels);
    struct baseline baseline = plates_baseline(c3d->plates, c3d->samples);
    for (int64_t row = baseline.first - 1;
         row < baseline.last && row < c3d->file.data.whole_frames * c3d->samples; row++) {
        read_channels(reader, c3d, row, c3d->raw);
        add_to_baseline(c3d->plates, c3d->raw);
    }
    end_baseline(c3d->plates);
}

/* So that a writer can say that they are lost. The first frame tells well enough. */
static void note_unread_residuals(struct reader *reader, struct c3d *c3d)
{
    if (c3d->has_residuals || c3d->file.points == 0 || c3d->file.data.whole_frames == 0)
        return;
    read_raw(reader, 0, 0, C3D_POINT_VALUES * c3d->file.points);
    for (size_t i = 0; i < c3d->file.points; i++) {
        double flags = c3d->raw[C3D_POINT_VALUES * i + 3];
        if (!c3d->points[i].is_model_output && flags >= 1 && flags <= INT16_MAX) {
            mocap_set_meta(reader->header, UNREAD_KEY, "residuals");
            return;
        }
    }
}

/* The plates' baseline counts from the first frame, which the stream must then know. */
static void note_first_frame(struct reader *reader, const struct c3d_file *file)
{
    static const int two = 2;
    struct frame_range zero = plate_zero(file->params);
    int64_t low = file->first_frame & UINT16_MAX, high = file->first_frame >> 16;
    struct param start = {"TRIAL:ACTUAL_START_FIELD",
                          PARAM_INT16,
                          1,
                          &two,
                          2,
                          .numbers = (double[]){(int16_t)low, (double)high}};

    if (zero.first <= zero.last && file->first_frame > 1 &&
        param_long(params_find(file->params, start.name)) != file->first_frame)
        param_to_header(reader->pool, reader->header, &start);
}

static void take_convention(struct reader *reader, const struct c3d *c3d)
{
    const struct params *params = c3d->file.params;
    const char *hint = params_text(params, "POINT:Y_SCREEN");

    reader->convention = stated_convention(params);
    take_lab_unit(reader, params_text(params, "POINT:UNITS"), "POINT:UNITS");
    if (!reader->options->convention.up && *hint && !axis_named(hint))
        warn_in_file("POINT:Y_SCREEN is '%.8s', but Z is taken as up; -a states the axis", hint);
    record_convention(params, reader->header, reader_convention(reader));
}

static bool read_header(struct reader *reader)
{
    struct c3d *c3d = reader->state;
    struct c3d_file *file = &c3d->file;

    c3d_open(reader, file);
    choose_group(reader, c3d);
    label_raw_channels(file->params, reader->header);
    bool reads_plates = wants_plates(reader);
    if (c3d->group != ANALOG || reads_plates)
        take_convention(reader, c3d);
    c3d_read_events(file->params, file->processor, file->first_block, reader->header);
    struct param subjects = params_list(file->params, "SUBJECTS:NAMES");
    if (params_count(file->params, "SUBJECTS:USED", (double)subjects.count) == 1 &&
        *param_text(&subjects, 0))
        mocap_set_meta(reader->header, "subject", param_text(&subjects, 0));

    c3d->shortest = &file->data;
    c3d->first_body_column = MOCAP_NONE;
    if (c3d->group == ANALOG) {
        plan_channels(reader, c3d);
        (reads_plates ? add_plates : add_channels)(reader, c3d);
    }
    note_first_frame(reader, file);
    if (!reader->options->group && c3d->group != ANALOG && file->channels > 0)
        mocap_set_meta(reader->header, UNREAD_GROUP_KEY, "analog");
    if (c3d->group == POINTS) {
        plan_points(reader, c3d);
        note_unread_residuals(reader, c3d);
    }
    if (c3d->group == ROTATIONS || (c3d->group == POINTS && file->body_samples == 1))
        plan_bodies(reader, c3d);
    c3d->rows = c3d->shortest->whole_frames * c3d->samples;
    reader->declared_frames = file->frame_count < 0 ? -1 : file->frame_count * c3d->samples;
    /* A full counter still promises as many frames as it counts. */
    int64_t promised = (C3D_MAX_COUNT + 1 - file->first_frame) * c3d->samples;
    if (file->frame_count < 0 && c3d->rows < promised && !reader_setting(reader, "all-frames"))
        reader->declared_frames = promised;
    return true;
}

static bool read_frame(struct reader *reader)
{
    struct c3d *c3d = reader->state;
    const struct c3d_area *area = c3d->shortest;

    if (reader->frames_read == c3d->rows) {
        if (c3d->plates)
            end_plates(c3d->plates);
        reader->source->place.offset =
            area->start + (uint64_t)area->whole_frames * area->frame_size;
        return area->is_cut &&
               reader_cut(reader, "only %" PRId64 " frames are whole", area->whole_frames);
    }
    reader->time = mocap_grid_time(
        c3d->rate, (double)((c3d->file.first_frame - 1) * c3d->samples + reader->frames_read));
    if (c3d->group == ANALOG)
        read_channels(reader, c3d, reader->frames_read, c3d->plates ? c3d->raw : reader->values);
    if (c3d->plates)
        put_plates(c3d->plates, c3d->raw);
    if (c3d->group == POINTS && c3d->file.points > 0)
        read_points(reader, c3d);
    if (c3d->first_body_column != MOCAP_NONE)
        read_bodies(reader, c3d);
    return true;
}

/* Each row is found by its number, so there is nothing to do but count. */
static int64_t skip_frames(struct reader *reader, int64_t count)
{
    const struct c3d *c3d = reader->state;
    return count < c3d->rows ? count : c3d->rows;
}

static bool has_signature(struct span head)
{
    const uint8_t *bytes = (const uint8_t *)head.start;
    size_t count = span_length(head), blank = c3d_leading_zeros(bytes, count);

    bytes += blank;
    count -= blank;
    if (count < 24 || bytes[0] == 0 || bytes[1] != 0x50 || !memchr(bytes, 0, 24))
        return false;
    size_t processor = (size_t)(bytes[0] - 1) * 512 + 3;
    return bytes[0] < 16 || (processor < count && bytes[processor] >= 84 && bytes[processor] <= 86);
}

const struct format c3d_format = {
    .name = "c3d",
    .has_signature = has_signature,
    .convention = {1, UP_Y}, /* for channels, which have no lengths */
    .state_size = sizeof(struct c3d),
    .options = "g",
    .settings = "all-frames|ignore-flags|residuals|zero-gaps|" PLATES_SETTINGS,
    .has_events = true,
    .read_header = read_header,
    .read_frame = read_frame,
    .skip_frames = skip_frames};
