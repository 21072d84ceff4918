/* A whole C3D file, from the points and channels that have been gathered. */
#include "format/c3d/c3d-write.h"

#include "tool/choose.h"
#include "tool/message.h"
#include "tool/output.h"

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

static bool have_same_values(const struct param *a, const struct param *b)
{
    for (size_t i = 0; i < a->count; i++)
        if (strcmp(param_text(a, i), param_text(b, i)) != 0 ||
            islessgreater(param_number(a, i, 0), param_number(b, i, 0)))
            return false;
    return a->count == b->count;
}

static void merge_param(struct c3d_params *params, const struct param *param)
{
    const struct param *first = c3d_find(params, param->name);

    if (!first)
        c3d_set(params, *param);
    else if (!have_same_values(first, param) && !has_prefix(param->name, "EVENT:") &&
             !has_prefix(param->name, "TRIAL:"))
        warning("the operands differ in '%.80s', and the first one's is kept", param->name);
}

/* The points' parameters, and the channels' where they have none or the channels are meant. */
static struct c3d_params *merge_params(const struct c3d_params *of_points,
                                       const struct c3d_channels *channels)
{
    const struct c3d_params *sources[] = {of_points, channels->clip->params};
    struct c3d_params *params = c3d_params_new(&run_pool);

    for (size_t k = 0; k < COUNT_OF(sources); k++) {
        for (size_t i = 0; i < sources[k]->count; i++) {
            const struct param *param = sources[k]->items[i];
            const struct c3d_params *owner =
                has_prefix(param->name, "POINT:") ? of_points : sources[k];
            if (has_prefix(param->name, "ANALOG:") || has_prefix(param->name, "FORCE_PLATFORM:"))
                owner = channels->params;
            if (owner == sources[k])
                merge_param(params, param);
        }
    }
    return params;
}

static void set_trial_frame(struct c3d_params *params, const char *name, int64_t frame)
{
    int64_t low = frame & UINT16_MAX, high = frame >> 16;
    c3d_set_numbers(params, name, PARAM_INT16, (double[]){(double)low, (double)high}, 1, 2);
}

static void describe_time(struct c3d_params *params, double hertz, const struct timing *timing)
{
    double frames = (double)timing->frames;

    if (c3d_find(params, "TRIAL:CAMERA_RATE") &&
        fabs(c3d_number(params, "POINT:RATE", hertz) - hertz) > hertz * 1e-6)
        c3d_set_number(params, "TRIAL:CAMERA_RATE", PARAM_FLOAT, hertz);
    c3d_set_number(params, "POINT:RATE", PARAM_FLOAT, hertz);
    c3d_set_number(params, "ANALOG:RATE", PARAM_FLOAT, hertz * fmax((double)timing->samples, 1));
    c3d_set_number(params, "POINT:FRAMES", PARAM_INT16, fmin(frames, C3D_MAX_COUNT));
    c3d_remove(params, "POINT:LONG_FRAMES");
    if (frames >= C3D_MAX_COUNT)
        c3d_set_number(params, "POINT:LONG_FRAMES", PARAM_FLOAT, frames);
    set_trial_frame(params, "TRIAL:ACTUAL_START_FIELD", timing->first_frame);
    set_trial_frame(params, "TRIAL:ACTUAL_END_FIELD", timing->first_frame + timing->frames - 1);
}

static void describe_subject(struct c3d_params *params, const struct mocap_header *header)
{
    const char *subject = mocap_meta(header, "subject");

    if (!subject || strlen(subject) > C3D_MAX_DIM || c3d_list(params, "SUBJECTS:NAMES").count > 1)
        return;
    if (strcmp(c3d_text(params, "SUBJECTS:NAMES"), subject) != 0)
        c3d_set_texts(params, "SUBJECTS:NAMES", &subject, 1);
    c3d_set_number(params, "SUBJECTS:USED", PARAM_INT16, 1);
}

static struct c3d_params *describe(struct c3d_points *points, const struct c3d_channels *channels,
                                   const struct timing *timing)
{
    const struct c3d_clip *clip = points->clip;
    struct c3d_params *params = merge_params(clip->params, channels);

    c3d_describe_points(points, params);
    c3d_describe_channels(channels, params);
    c3d_describe_plates(points, channels, params);
    describe_time(params, mocap_rate(clip->header), timing);
    describe_subject(params, clip->header);
    c3d_set_events(params, clip->header);
    if (c3d_find(params, "ROTATION:DATA_START")) {
        c3d_set_number(params, "ROTATION:USED", PARAM_INT16, 0);
        c3d_remove(params, "ROTATION:DATA_START");
    }
    return params;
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
    static const uint8_t zeros[C3D_BLOCK];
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
    uint64_t size = (uint64_t)timing->frames * (point_size + timing->samples * sample_size);
    put_bytes(zeros, (size_t)((C3D_BLOCK - size % C3D_BLOCK) % C3D_BLOCK));
    if (with_gaps > 0)
        warning("C3D has no mark for an analog gap, so %" PRId64
                " rows hold NaN, which some programs refuse; mocap-fill fixes gaps",
                with_gaps);
}

void put_c3d(struct c3d_points *points, struct c3d_channels *channels, size_t samples)
{
    const struct c3d_clip *clip = points->clip;
    struct timing timing = {.frames = clip->grid.rows, .samples = samples};
    size_t size;

    if (channels->clip != clip)
        c3d_merge_events(&run_pool, clip->header, channels->clip->header);
    timing.first_frame = number_first_frame(clip);
    align_channels(clip, channels->clip, &timing);
    const uint8_t *section = c3d_encode_section(describe(points, channels, &timing), &size);
    put_first_block(points, channels->count, &timing, size);
    put_bytes(section, size);
    put_frames(points, channels, &timing);
}
