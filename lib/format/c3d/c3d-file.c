/* Working out a C3D file's layout from its first block and its parameters, which may disagree. */
#include "format/c3d/c3d-file.h"

#include "format/bytes.h"

#include <inttypes.h>

enum { SECTION_HEAD = 4, MOST_LEADING_ZEROS = 8 * C3D_BLOCK };

static unsigned word_at(const struct c3d_file *file, size_t offset)
{
    return c3d_word(file->processor, file->first_block + offset);
}

static uint64_t block_offset(const struct c3d_file *file, double block)
{
    return file->origin + ((uint64_t)block - 1) * C3D_BLOCK;
}

size_t c3d_leading_zeros(const uint8_t *bytes, size_t count)
{
    size_t zeros = 0;

    while (zeros < count && zeros < MOST_LEADING_ZEROS && bytes[zeros] == 0)
        zeros++;
    return zeros;
}

/* Returns where the parameter section starts. */
static uint64_t read_first_block(struct source *source, struct c3d_file *file)
{
    uint8_t head[SECTION_HEAD], lead[MOST_LEADING_ZEROS];

    file->origin = c3d_leading_zeros(lead, bytes_read_at(source, 0, lead, sizeof lead));
    if (bytes_read_at(source, file->origin, file->first_block, C3D_BLOCK) < C3D_BLOCK)
        die_in_file("the file ends inside its first %d bytes: it is cut, or no C3D file",
                    C3D_BLOCK);
    if (file->first_block[0] < 2 || file->first_block[1] != C3D_MAGIC)
        die_here("this is not the start of a C3D file");
    uint64_t start = block_offset(file, file->first_block[0]);
    if (bytes_read_at(source, start, head, sizeof head) < sizeof head)
        die_here("the file ends before its parameters: it is cut");
    if (head[3] < C3D_INTEL || head[3] > C3D_MIPS)
        die_here(
            "the processor type is %d, not 84 (Intel), 85 (DEC) or 86 (MIPS): "
            "the file is damaged",
            head[3]);
    file->processor = (enum c3d_processor)head[3];
    return start;
}

/* The first block's value if it is usable, and else the parameter's. */
static double settle(const char *name, double in_block, bool is_usable, double in_parameter)
{
    if (isnan(in_parameter))
        return in_block;
    if (!is_usable)
        return in_parameter;
    if (fabs(in_block - in_parameter) > 1e-5 * fabs(in_block))
        warn_in_file("%s is %.7g, but the file's header says %.7g and is believed", name,
                     in_parameter, in_block);
    return in_block;
}

static double settle_count(const struct c3d_file *file, const char *name, size_t count,
                           bool is_usable)
{
    return settle(name, (double)count, is_usable, params_count(file->params, name, NAN));
}

static double settle_float(const struct c3d_file *file, const char *name, size_t offset)
{
    double value = c3d_float(file->processor, file->first_block + offset);
    return settle(name, value, isfinite(value) && value != 0,
                  params_number(file->params, name, NAN));
}

static void find_channels(struct c3d_file *file)
{
    size_t values = word_at(file, C3D_AT_ANALOG_VALUES), samples = word_at(file, C3D_AT_SAMPLES);
    bool is_usable = samples > 0 && values % samples == 0;

    if (values == 0)
        return;
    file->channels =
        (size_t)settle_count(file, "ANALOG:USED", is_usable ? values / samples : values, is_usable);
    if (file->channels == 0 || values % file->channels != 0)
        die_in_file("%zu analog values a frame cannot be %zu channels: the file is damaged", values,
                    file->channels);
    file->analog_samples = values / file->channels;
    double hertz = params_number(file->params, "ANALOG:RATE", 0);
    if (file->hertz > 0 && hertz > 0)
        settle("ANALOG:RATE", file->hertz * (double)file->analog_samples, true, hertz);
}

static void find_points(struct reader *reader, struct c3d_file *file)
{
    file->points = (size_t)settle_count(file, "POINT:USED", word_at(file, C3D_AT_POINTS), true);
    file->scale = settle_float(file, "POINT:SCALE", C3D_AT_SCALE);
    if (!isfinite(file->scale) || (file->scale == 0 && file->points > 0))
        die_in_file("the scale is %g, so the points cannot be read: the file is damaged",
                    file->scale);
    file->has_floats = file->scale < 0;
    file->hertz = decimal_of_float((float)settle_float(file, "POINT:RATE", C3D_AT_RATE));
    if (!(file->hertz > 0 && isfinite(file->hertz)) && reader->options->rate.frames == 0)
        die_in_file("the frame rate is %g; state the true one with -r", file->hertz);
}

static void find_bodies(struct c3d_file *file)
{
    double bodies = params_count(file->params, "ROTATION:USED", 0);
    double block = params_count(file->params, "ROTATION:DATA_START", 0);
    double samples = params_count(file->params, "ROTATION:RATIO", 0);

    /* Any program may have a group of that name. */
    if (bodies == 0 || !params_find(file->params, "ROTATION:DATA_START"))
        return;
    if (samples == 0)
        samples = round(params_number(file->params, "ROTATION:RATE", 0) / file->hertz);
    samples = fmax(samples, 1);
    if (bodies > C3D_MAX_COUNT || samples > C3D_MAX_COUNT || block < 2)
        die_in_file("ROTATION gives %g bodies and %g samples a frame at block %g: it is damaged",
                    bodies, samples, block);
    file->bodies = (size_t)bodies;
    file->body_samples = (size_t)samples;
    file->poses.start = block_offset(file, block);
    file->poses.frame_size = (uint64_t)file->bodies * file->body_samples * C3D_POSE_SIZE;
}

/* Whether a word of the first block is that number, as far as it can hold it. */
static bool stands_for(int64_t word, int64_t number)
{
    return number >= 0 && (word == number % (C3D_MAX_COUNT + 1) ||
                           (word == C3D_MAX_COUNT && number > C3D_MAX_COUNT));
}

/* Sets the first frame, and returns the count, or -1 if only the file's size can tell. */
static int64_t declared_frames(struct c3d_file *file)
{
    int64_t first = word_at(file, C3D_AT_FIRST_FRAME), last = word_at(file, C3D_AT_LAST_FRAME);
    int64_t start = param_long(params_find(file->params, "TRIAL:ACTUAL_START_FIELD"));
    int64_t end = param_long(params_find(file->params, "TRIAL:ACTUAL_END_FIELD")),
            count = last - first + 1;
    double stated = params_count(file->params, "POINT:FRAMES", NAN);
    double long_stated = params_count(file->params, "POINT:LONG_FRAMES", stated);

    file->first_frame = first;
    if (end > C3D_MAX_COUNT && end + 1 >= start && stands_for(first, start) &&
        stands_for(last, end)) {
        file->first_frame = start;
        return end - start + 1;
    }
    if (last < C3D_MAX_COUNT) {
        if (long_stated > C3D_MAX_COUNT && stands_for(last, first + (int64_t)long_stated - 1))
            return (int64_t)long_stated;
        return (int64_t)settle("POINT:FRAMES", (double)count, count >= 0, stated);
    }
    if (start >= 0 && end - start + 1 >= count)
        return end - start + 1;
    if (long_stated >= (double)count && long_stated != C3D_MAX_COUNT)
        return (int64_t)long_stated;
    return -1;
}

static uint64_t end_of_frames(const struct c3d_area *area, int64_t frames)
{
    return area->start + (uint64_t)frames * area->frame_size;
}

/* The frames that fit before `end`, less those that are only the zeros which fill a block. */
static int64_t frames_present(struct source *source, const struct c3d_area *area, uint64_t end)
{
    int64_t frames = (int64_t)((end - area->start) / area->frame_size);

    while (frames > 0 && (end - area->start) % C3D_BLOCK == 0 &&
           end - end_of_frames(area, frames - 1) < C3D_BLOCK &&
           c3d_is_padding(source, end_of_frames(area, frames - 1), end))
        frames--;
    return frames;
}

static void warn_of_spare_frames(struct source *source, const struct c3d_area *area, uint64_t end)
{
    uint64_t used = end_of_frames(area, area->whole_frames);
    uint64_t padded = (used + C3D_BLOCK - 1) / C3D_BLOCK * C3D_BLOCK;

    if (end >= padded + area->frame_size && !c3d_is_padding(source, padded, end))
        warn_in_file("%" PRIu64 " bytes follow the %" PRId64
                     " frames that the file declares; -O all-frames reads them too",
                     end - used, area->whole_frames);
}

/* An area ends where the file does, or at whichever other part comes next. */
static void measure(struct source *source, struct c3d_area *area, int64_t declared,
                    const uint64_t others[2])
{
    uint64_t end = source->size;

    area->whole_frames = INT64_MAX;
    if (area->frame_size == 0)
        return;
    for (int i = 0; i < 2; i++)
        end = others[i] > area->start && others[i] < end ? others[i] : end;
    if (end < area->start) {
        area->whole_frames = 0;
        area->is_cut = declared != 0;
    } else if (declared >= 0 && (uint64_t)declared <= (end - area->start) / area->frame_size) {
        area->whole_frames = declared;
        warn_of_spare_frames(source, area, end);
    } else {
        area->whole_frames = frames_present(source, area, end);
        uint64_t used = end_of_frames(area, area->whole_frames);
        bool is_padded = (end - area->start) % C3D_BLOCK == 0 && end - used < C3D_BLOCK &&
                         (declared < 0 || c3d_is_padding(source, used, end));
        area->is_cut = used < end && !is_padded;
    }
}

void c3d_open(struct reader *reader, struct c3d_file *file)
{
    struct source *source = reader->source;

    bytes_make_seekable(source);
    uint64_t section = read_first_block(source, file), section_end = source->size;
    unsigned data_block = word_at(file, C3D_AT_DATA_BLOCK);
    if (data_block > file->first_block[0] && block_offset(file, data_block) < section_end)
        section_end = block_offset(file, data_block);
    file->params = params_new(reader->pool);
    c3d_read_records(reader, file, section + SECTION_HEAD, section_end);

    c3d_reconcile(reader, file);
    data_block = word_at(file, C3D_AT_DATA_BLOCK);
    double block = settle_count(file, "POINT:DATA_START", data_block, data_block > 1);
    if (block < 2 || block == file->first_block[0])
        die_in_file("the frames cannot start at block %g: the file is damaged", block);
    find_points(reader, file);
    find_channels(file);
    find_bodies(file);
    file->data.start = block_offset(file, block);
    file->data.frame_size =
        (C3D_POINT_VALUES * file->points + file->channels * file->analog_samples) *
        (file->has_floats ? 4 : 2);
    file->frame_count = declared_frames(file);
    if (reader_setting(reader, "all-frames") || file->frame_count < 0)
        file->frame_count = -1;
    measure(source, &file->data, file->frame_count, (uint64_t[]){section, file->poses.start});
    measure(source, &file->poses, file->frame_count, (uint64_t[]){section, file->data.start});
}
