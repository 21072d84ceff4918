/* A whole C3D file, from the points and channels that have been gathered. */
#include "format/c3d/c3d-write.h"

#include "tool/choose.h"
#include "tool/message.h"
#include "tool/output.h"
#include "tool/param/param-clock.h"

#include <float.h>
#include <inttypes.h>
#include <string.h>

#define START_TOLERANCE 2e-6

struct timing {
    int64_t first_frame, frames;
    size_t samples;       /* analog rows in a frame */
    int64_t first_sample; /* the gathered row that goes with the first frame */
};

/* Frame 1 is at time 0. Where no frame number gives the first row's time, the clip is moved. */
static int64_t number_first_frame(const struct c3d_clip *clip)
{
    const struct row_grid *grid = &clip->grid;
    double periods = round(grid->start * mocap_rate(clip->header));

    if (periods < -1 || periods + (double)grid->rows > INT32_MAX)
        periods = 0;
    double start = mocap_grid_time(grid->rate, periods);
    if (fabs(start - grid->start) > START_TOLERANCE) {
        warning(
            "C3D has no frame number for the time %.15g, so rows and events move to start at %g; "
            "mocap-resample -z lays its rows on the frames",
            grid->start, start);
        for (int i = 0; i < clip->header->event_count; i++)
            clip->header->events[i].time += start - grid->start;
        move_params_clock(clip->header, (struct param_clock){start - grid->start, 1});
    }
    return (int64_t)periods + 1;
}

size_t c3d_samples_in_frame(const struct c3d_clip *clip, const struct c3d_channels *channels)
{
    double hertz = mocap_rate(clip->header), analog_hertz = mocap_rate(channels->clip->header);
    double samples = round(analog_hertz / hertz);

    if (fabs(samples * hertz - analog_hertz) > analog_hertz * 1e-6)
        die_in_file(
            "C3D needs an analog rate that is a whole multiple of the points' %.9g Hz, not %.9g; "
            "put mocap-resample -r %.9g first",
            hertz, analog_hertz, ceil(analog_hertz / hertz) * hertz);
    if (samples * (double)channels->count > C3D_MAX_COUNT)
        die_in_file("%.0f analog values a frame are past the limit of %d in C3D",
                    samples * (double)channels->count, C3D_MAX_COUNT);
    return channels->count > 0 ? (size_t)samples : 0;
}

/* Channels and points are matched by time. */
static void align_channels(const struct c3d_clip *clip, const struct c3d_clip *analog,
                           struct timing *timing)
{
    double lead = clip->grid.start - analog->grid.start;
    double first = round(lead * mocap_rate(analog->header)), rows = (double)analog->grid.rows;
    double used =
        fmin(rows, first + (double)timing->frames * (double)timing->samples) - fmax(first, 0);

    if (rows == 0 || timing->samples == 0)
        return;
    if (used <= 0 && timing->frames > 0)
        die("the analog rows start at %.15g s and share no time with the points, which start at "
            "%.15g s; mocap-edit shifts one",
            analog->grid.start, clip->grid.start);
    if (used < rows)
        warning("%.0f analog rows are outside the time of the points, and are left out",
                rows - fmax(used, 0));
    if (timing->frames == 0)
        return;
    if (fabs(lead - mocap_grid_time(analog->grid.rate, first)) > START_TOLERANCE)
        warning("the analog rows move by %.3g s to meet the points' frames",
                lead - mocap_grid_time(analog->grid.rate, first));
    timing->first_sample = (int64_t)first;
}

static void warn_of_clash(const char *name)
{
    warning("the operands differ in '%.80s', and the first one's is kept", name);
}

static void set_trial_frame(struct params *params, const char *name, int64_t frame)
{
    int64_t low = frame & UINT16_MAX, high = frame >> 16;
    params_set_numbers(params, name, PARAM_INT16, (double[]){(double)low, (double)high}, 1, 2);
}

static void describe_time(struct params *params, double hertz, const struct timing *timing)
{
    double frames = (double)timing->frames;

    if (params_find(params, "TRIAL:CAMERA_RATE") &&
        fabs(params_number(params, "POINT:RATE", hertz) - hertz) > hertz * 1e-6)
        params_set_number(params, "TRIAL:CAMERA_RATE", PARAM_FLOAT, hertz);
    params_set_number(params, "POINT:RATE", PARAM_FLOAT, hertz);
    params_set_number(params, "ANALOG:RATE", PARAM_FLOAT, hertz * fmax((double)timing->samples, 1));
    params_set_number(params, "POINT:FRAMES", PARAM_INT16, fmin(frames, C3D_MAX_COUNT));
    params_remove(params, "POINT:LONG_FRAMES");
    if (frames >= C3D_MAX_COUNT)
        params_set_number(params, "POINT:LONG_FRAMES", PARAM_FLOAT, frames);
    set_trial_frame(params, "TRIAL:ACTUAL_START_FIELD", timing->first_frame);
    set_trial_frame(params, "TRIAL:ACTUAL_END_FIELD", timing->first_frame + timing->frames - 1);
}

static void describe_subject(struct params *params, const struct mocap_header *header)
{
    const char *subject = mocap_meta(header, "subject");

    if (!subject || strlen(subject) > C3D_MAX_DIM ||
        params_list(params, "SUBJECTS:NAMES").count > 1)
        return;
    if (strcmp(params_text(params, "SUBJECTS:NAMES"), subject) != 0)
        params_set_texts(params, "SUBJECTS:NAMES", &subject, 1);
    params_set_number(params, "SUBJECTS:USED", PARAM_INT16, 1);
}

static struct params *describe(struct c3d_points *points, struct c3d_channels *channels,
                               const struct timing *timing)
{
    const struct c3d_clip *clip = points->clip;
    const struct carried *first = clip->carried, *analog = channels->carried;
    double hertz = mocap_rate(clip->header);
    struct params *params = merge_carried(first, channels->clip == clip ? 1 : 2, analog,
                                          points->convention, warn_of_clash);

    c3d_describe_points(points, params);
    c3d_describe_channels(channels, params, plates_scale(first, analog, points->convention));
    renumber_baseline(params, analog,
                      (struct frame_span){hertz, timing->first_frame, timing->frames});
    retime_params(params, first, hertz);
    describe_time(params, hertz, timing);
    describe_subject(params, clip->header);
    c3d_set_events(params, clip->header);
    return params;
}

static uint64_t size_of_frames(const struct c3d_points *points, size_t channels,
                               const struct timing *timing)
{
    return (uint64_t)timing->frames *
           (points->count * C3D_POINT_SIZE + timing->samples * 4 * channels);
}

/* The bodies follow the frames, at a block that depends on the size of what names it. */
static const uint8_t *encode_params(struct params *params, const struct c3d_points *points,
                                    uint64_t frames_size, size_t *size)
{
    uint64_t blocks = (frames_size + C3D_BLOCK - 1) / C3D_BLOCK;
    enum param_type type = blocks < INT16_MAX - C3D_BLOCK ? PARAM_INT16 : PARAM_FLOAT;

    if (points->bodies.count == 0)
        return c3d_encode_section(params, size);
    if (blocks > 1 << (FLT_MANT_DIG - 1))
        die("the frames before the rotations are past the limit of 4 GB in C3D");
    params_set_number(params, "ROTATION:DATA_START", type, 0);
    c3d_encode_section(params, size);
    blocks += C3D_SECTION_BLOCK + *size / C3D_BLOCK;
    params_set_number(params, "ROTATION:DATA_START", type, (double)blocks);
    return c3d_encode_section(params, size);
}

static void fill_block(uint64_t size)
{
    static const uint8_t zeros[C3D_BLOCK];
    put_bytes(zeros, (size_t)((C3D_BLOCK - size % C3D_BLOCK) % C3D_BLOCK));
}

static uint16_t saturated(int64_t number)
{
    return (uint16_t)(number < 0 ? 0 : number < C3D_MAX_COUNT ? number : C3D_MAX_COUNT);
}

static void put_first_block(const struct c3d_points *points, size_t channels,
                            const struct timing *timing, size_t section_size)
{
    uint8_t block[C3D_BLOCK] = {C3D_SECTION_BLOCK, C3D_MAGIC};

    set_le16(block + C3D_AT_POINTS, (uint16_t)points->count);
    set_le16(block + C3D_AT_ANALOG_VALUES, (uint16_t)(channels * timing->samples));
    set_le16(block + C3D_AT_FIRST_FRAME, saturated(timing->first_frame));
    set_le16(block + C3D_AT_LAST_FRAME, saturated(timing->first_frame + timing->frames - 1));
    set_le_float(block + C3D_AT_SCALE, (float)-points->scale);
    set_le16(block + C3D_AT_DATA_BLOCK, (uint16_t)(C3D_SECTION_BLOCK + section_size / C3D_BLOCK));
    set_le16(block + C3D_AT_SAMPLES, (uint16_t)(timing->samples > 0 ? timing->samples : 1));
    set_le_float(block + C3D_AT_RATE, (float)mocap_rate(points->clip->header));
    set_le16(block + C3D_AT_EVENT_KEY, C3D_KEY);
    put_bytes(block, sizeof block);
}

static void put_frames(struct c3d_points *points, struct c3d_channels *channels,
                       const struct timing *timing)
{
    size_t point_size = points->count * C3D_POINT_SIZE, sample_size = 4 * channels->count;
    uint8_t *sample = pool_alloc(&run_pool, 1, sample_size);
    int64_t index = timing->first_sample, with_gaps = 0;

    for (int64_t frame = 0; frame < timing->frames; frame++) {
        spool_read(points->rows, (uint64_t)frame * point_size, points->row, point_size);
        put_bytes(points->row, point_size);
        for (size_t i = 0; i < timing->samples; i++) {
            with_gaps += !c3d_encode_channels(channels, index++, sample);
            put_bytes(sample, sample_size);
        }
        check_output();
    }
    if (with_gaps > 0)
        warning("C3D has no mark for an analog gap, so %" PRId64
                " rows hold NaN, which some programs refuse; mocap-fill fixes gaps",
                with_gaps);
}

/* Two operands from one file both have its events, which filters may have changed in the first. */
static void adopt_events(struct mocap_header *header, const struct mocap_header *analog)
{
    struct mocap_index *known = pool_index(&run_pool);

    if (have_one_source(header, analog))
        return;
    for (int i = 0; i < header->event_count; i++)
        index_name(known, event_identity(&header->events[i]), i);
    for (int i = 0; i < analog->event_count; i++)
        if (mocap_index_find(known, event_identity(&analog->events[i])) == MOCAP_NONE)
            mocap_add_event(header, analog->events[i]);
}

void put_c3d(struct c3d_points *points, struct c3d_channels *channels, size_t samples)
{
    const struct c3d_clip *clip = points->clip;
    struct timing timing = {.frames = clip->grid.rows, .samples = samples};
    size_t size;

    if (channels->clip != clip)
        adopt_events(clip->header, channels->clip->header);
    timing.first_frame = number_first_frame(clip);
    align_channels(clip, channels->clip, &timing);
    uint64_t frames_size = size_of_frames(points, channels->count, &timing);
    const uint8_t *section =
        encode_params(describe(points, channels, &timing), points, frames_size, &size);
    put_first_block(points, channels->count, &timing, size);
    put_bytes(section, size);
    put_frames(points, channels, &timing);
    /* Past a signed word's count, some readers go by the size, and take padding for frames. */
    if (timing.frames <= INT16_MAX || points->bodies.count > 0)
        fill_block(frames_size);
    put_spool(points->body_rows);
    fill_block(spool_size(points->body_rows));
}
