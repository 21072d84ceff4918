/* The steps that every format's rows go through. */
#include "format/clock.h"
#include "format/first-look.h"
#include "format/format.h"
#include "tool/frame-queue.h"
#include "tool/param/param-world.h"
#include "tool/signals.h"
#include "tool/start-time.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

struct shared_steps {
    struct world_change change;
    struct clock clock;
    struct mocap_frame frame;
    quat *last_quats;
    struct mocap_trail *trails;
    double *last_values;         /* kept only once a frame has been dropped */
    int64_t lost;                /* dropped frames that were no copy of the one before */
    struct first_look *look;     /* while it lasts */
    struct frame_queue *waiting; /* the rows that it has needed, for -u auto and -a auto */
    struct world_change correction;
    bool changes_values, has_ended, was_cut;
};

static const struct format *choose_format(struct source *source, const struct read_options *options)
{
    if (options->format)
        return options->format;
    const struct format *format = identify(source);
    if (format)
        return format;
    if (mocap_input_peek(source->input, 1) == 0)
        die_in_file("the input is empty%s",
                    source->is_regular ? "" : ": an earlier stage failed or wrote nothing");
    if (*mocap_input_bytes(source->input) == '#')
        return &stream_format;
    die_in_file(
        "the format is not one that can be recognised; if it is among those of "
        "mocap-cat(1), name it with -F");
}

static void warn_of_idle_options(const struct format *format, const struct read_options *options)
{
    const char *taken = format->options ? format->options : "";

    if (options->adds_positions && !strchr(taken, 'A'))
        warn_once("-A does not apply to the format %s", format->name);
    if (options->skeleton && !strchr(taken, 's'))
        warn_once("-s does not apply to the format %s", format->name);
    if (options->group && !strchr(taken, 'g'))
        die_in_file("-g does not apply: the format %s has no data groups", format->name);
    if (format == &stream_format && (options->convention.unit > 0 || options->convention.up))
        warn_once(
            "-u and -a do not apply to a stream, which is in metres with Y up; "
            "mocap-transform scales and turns one");
}

static void empty_clip_pool(void *reader)
{
    pool_empty(&((struct reader *)reader)->clip_pool);
}

struct reader *reader_open(struct pool *pool, const char *path, const struct read_options *options)
{
    struct reader *reader = POOL_NEW(pool, struct reader, 1);

    reader->pool = pool;
    reader->options = options;
    reader->source = source_open(pool, path);
    reader->source->salvages = options->salvages;
    reader->format = choose_format(reader->source, options);
    /* A foreign file has no #end, so an interrupted one would pass for whole. */
    if (reader->format != &stream_format)
        let_interrupt_pass(false);
    warn_of_idle_options(reader->format, options);
    reader->state = pool_alloc(pool, 1, reader->format->state_size);
    pool_defer(pool, empty_clip_pool, reader);
    return reader;
}

struct convention reader_convention(const struct reader *reader)
{
    return convention_or(reader->options->convention, reader->convention);
}

void reader_add_group(struct reader *reader, struct data_group group)
{
    reader->groups = pool_grow(reader->pool, reader->groups, reader->group_count, sizeof group);
    group.name = pool_copy_text(reader->pool, group.name);
    reader->groups[reader->group_count++] = group;
}

static void warn_of_unread_groups(struct reader *reader)
{
    enum { MOST_NAMED = 8 };
    const char *names = "";
    int count = 0;

    for (size_t i = 0; i < reader->group_count; i++)
        if (!reader->groups[i].is_read && !reader->groups[i].is_described && count++ < MOST_NAMED)
            names = pool_format(&reader->clip_pool, "%s%s'%s' (%g Hz)", names, *names ? ", " : "",
                                reader->groups[i].name, reader->groups[i].rate);
    if (count > 0 && !reader->options->group && !reader->options->lists_groups)
        warn_in_file("not read: %s%s; -g GROUP reads one", names, count > MOST_NAMED ? "..." : "");
}

static void prepare_conversion(struct reader *reader)
{
    struct mocap_header *header = reader->header;
    struct shared_steps *steps = reader->steps;

    if (!reader->source->is_standard_input)
        mocap_set_meta(header, "source", reader->source->place.name);
    warn_of_code_page(header);
    warn_of_unread_groups(reader);
    struct convention convention = reader_convention(reader);
    if (reader->has_applied_unit)
        convention.unit = 1;
    steps->change = change_from_file(convention);
    change_header(&steps->change, header);
    unsigned kinds = 0;
    for (int i = 0; i < header->entity_count; i++)
        kinds |= header->entities[i].kinds;
    steps->changes_values = kinds & kinds_changed(&steps->change);
    steps->trails = POOL_NEW(&reader->clip_pool, struct mocap_trail, header->entity_count);
    steps->last_quats = POOL_NEW(&reader->clip_pool, quat, header->entity_count);
    reader->values = POOL_NEW(&reader->clip_pool, double, header->column_count);
    steps->frame = mocap_frame_of_values(0, header->column_count, reader->values);
}

static struct mocap_frame *next_frame(struct reader *reader);

static struct doubts doubts_of(const struct reader *reader)
{
    const struct read_options *options = reader->options;
    bool may_be_wrong = !reader->format->is_of_device;

    return (struct doubts){options->convention.unit == 0 && (may_be_wrong || options->finds_unit),
                           !options->convention.up && (may_be_wrong || options->finds_axis)};
}

static void end_look(struct reader *reader)
{
    const struct read_options *options = reader->options;
    struct convention used = convention_or(reader_convention(reader), (struct convention){1, UP_Y});
    struct first_look *look = reader->steps->look;

    if (!look)
        return;
    reader->steps->look = NULL;
    struct verdict verdict = judge_first_look(look, used, doubts_of(reader));
    reader->found = used;
    if (options->finds_unit && verdict.convention.unit > 0)
        reader->found.unit = verdict.convention.unit;
    if (options->finds_axis)
        reader->found.up = verdict.convention.up;
    warn_of_convention(verdict, reader->found);
}

/* Rows are read by the format's own convention, and then corrected by the one that was found. */
static void find_convention(struct reader *reader)
{
    struct shared_steps *steps = reader->steps;
    struct mocap_header *header = reader->header;

    steps->waiting = frame_queue_open(&reader->clip_pool, header->column_count);
    for (struct mocap_frame *frame; steps->look && (frame = next_frame(reader));)
        enqueue_frame(steps->waiting, frame);
    steps->correction =
        change_after(change_to_file(reader_convention(reader)), change_from_file(reader->found));
    change_header(&steps->correction, header);
    if (kinds_changed(&steps->correction) && standard_params_of(header)->count > 0)
        record_convention(standard_params_of(header), header, reader->found);
}

static void begin_look(struct reader *reader)
{
    struct shared_steps *steps = reader->steps;

    if (reader->clips_read == 0) {
        steps->look = POOL_NEW(&reader->clip_pool, struct first_look, 1);
        *steps->look = begin_first_look(&reader->clip_pool, reader->header);
    }
    if (reader->options->finds_unit || reader->options->finds_axis)
        find_convention(reader);
}

const struct mocap_header *reader_clip(struct reader *reader)
{
    reporting.place = &reader->source->place;
    if (reader->steps) {
        if (!reader->format->has_many_clips)
            return NULL;
        while (reader_frame(reader))
            continue;
        if (reader->steps->was_cut)
            return NULL;
        reader->clips_read++;
    }
    pool_empty(&reader->clip_pool);
    reader->steps = POOL_NEW(&reader->clip_pool, struct shared_steps, 1);
    reader->header = pool_header(&reader->clip_pool);
    reader->convention = reader->format->convention;
    reader->declared_frames = -1;
    reader->frames_read = 0;
    if (!reader->format->read_header(reader)) {
        if (reader->clips_read == 0)
            die_in_file("there is not one whole header or frame to read");
        reader->steps->has_ended = reader->steps->was_cut = true;
        return NULL;
    }
    mocap_header_finish(reader->header);
    mocap_set_rate(reader->header, reader->header->rate.frames, reader->header->rate.seconds);
    if (reader->format != &stream_format)
        prepare_conversion(reader);
    reader->steps->clock = start_clock(reader->header, reader->options->rate);
    if (reader->format != &stream_format)
        begin_look(reader);
    return reader->header;
}

int64_t reader_skip(struct reader *reader, int64_t count)
{
    if (!reader->format->skip_frames || count <= 0 || reader->steps->waiting)
        return 0;
    return reader->frames_read = reader->format->skip_frames(reader, count);
}

void reader_declare_frames(struct reader *reader, double count)
{
    reader->declared_frames = count >= 0 ? (int64_t)fmin(count, 1e18) : -1;
}

bool reader_cut(struct reader *reader, const char *format, ...)
{
    char cause[MOCAP_ERROR_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (!reader->options->salvages)
        die_here("%s: the file is cut; -k keeps the whole frames before this", cause);
    warn_here("%s: the file is cut; the whole frames before this are kept", cause);
    reader->steps->was_cut = true;
    return false;
}

void reader_restart_signs(struct reader *reader)
{
    if (reader->format == &stream_format)
        return;
    memset(reader->steps->last_quats, 0, (size_t)reader->header->entity_count * sizeof(quat));
    mocap_keep_signs(reader->header, reader->steps->last_quats, reader->values);
}

bool reader_loses_too_many(const struct reader *reader, int64_t lost, int64_t kept)
{
    enum { A_FEW = 3, ONE_IN = 100 };

    return !reader->options->salvages &&
           (lost > kept || (lost > A_FEW && lost * ONE_IN > lost + kept));
}

void reader_stop(struct reader *reader)
{
    struct shared_steps *steps = reader->steps;
    const struct clock *clock = &steps->clock;

    if (steps->has_ended)
        return;
    steps->has_ended = true;
    end_look(reader);
    if (reader_loses_too_many(reader, is_too_coarse(clock) ? clock->dropped : steps->lost,
                              clock->kept))
        die_in_file("%" PRId64 " of %" PRId64
                    " frames have no stamp of their own, as when a spreadsheet has rounded them; "
                    "use the original file, state the rate with -r, or drop them with -k",
                    clock->dropped, clock->dropped + clock->kept);
    stop_clock(clock);
}

/* A recorder that polls its device writes some frames twice, and only its own clock moves on. */
static bool repeats_last_values(const struct reader *reader)
{
    const double *last = reader->steps->last_values, *values = reader->values;

    for (int i = 0; last && i < reader->header->column_count; i++)
        if (last[i] != values[i] && !(isnan(last[i]) && isnan(values[i])) &&
            strcmp(reader->header->columns[i].name, SYSTEM_TIME) != 0)
            return false;
    return last;
}

/* False if the frame is dropped for its stamp. */
static bool takes_stamp(struct reader *reader, double *time)
{
    struct shared_steps *steps = reader->steps;
    size_t count = (size_t)reader->header->column_count;
    bool is_taken = fix_time(&steps->clock, time);

    steps->lost += !is_taken && !repeats_last_values(reader);
    if (!is_taken && !steps->last_values)
        steps->last_values = POOL_NEW(&reader->clip_pool, double, count);
    if (steps->last_values)
        memcpy(steps->last_values, reader->values, count * sizeof *reader->values);
    return is_taken;
}

static void end_clip(struct reader *reader)
{
    reader_stop(reader);
    if (reader->steps->was_cut || reader->format == &stream_format)
        return;
    if (reader->declared_frames >= 0 && reader->declared_frames != reader->frames_read)
        warn_in_file("the file declares %" PRId64 " frames but has %" PRId64 ", which are all read",
                     reader->declared_frames, reader->frames_read);
    else if (reader->frames_read == 0)
        warn_in_file("the file has no frames");
}

static struct mocap_frame *next_frame(struct reader *reader)
{
    struct shared_steps *steps = reader->steps;
    struct mocap_frame *frame = &steps->frame;

    reporting.place = &reader->source->place;
    while (!steps->has_ended && reader->format->read_frame(reader)) {
        double time = restate_time(&steps->clock, reader->time, reader->frames_read++);
        if (reader->format == &stream_format) {
            *frame = reader->source->stream->frame;
            frame->is_retimed = time != frame->time;
            frame->time = time;
            return frame;
        }
        if (!takes_stamp(reader, &time))
            continue;
        frame->time = time;
        if (steps->changes_values)
            change_values(&steps->change, reader->header, steps->trails, reader->values);
        if (steps->look && look_at_row(steps->look, time, reader->values))
            end_look(reader);
        return frame;
    }
    if (!steps->has_ended)
        end_clip(reader);
    return NULL;
}

struct mocap_frame *reader_frame(struct reader *reader)
{
    struct shared_steps *steps = reader->steps;
    struct mocap_frame *frame = steps->waiting ? dequeue_frame(steps->waiting) : NULL;

    if (frame) {
        memcpy(reader->values, mocap_values(frame), (size_t)frame->column_count * sizeof(double));
        steps->frame.time = frame->time;
    } else if (!next_frame(reader)) {
        return NULL;
    }
    if (reader->format == &stream_format)
        return &steps->frame;
    if (steps->waiting && kinds_changed(&steps->correction))
        change_values(&steps->correction, reader->header, NULL, reader->values);
    mocap_keep_signs(reader->header, steps->last_quats, reader->values);
    return &steps->frame;
}
