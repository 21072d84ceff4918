/* Raw captures of what Axis Neuron and Axis Studio send. */
#include "format/neuron/neuron-read.h"

#include "format/bytes.h"
#include "format/neuron/neuron-take.h"
#include "mocapio/number.h"

struct capture {
    struct neuron_take *take;
    bool has_ended, is_cut, has_reported;
    char order[4];
    struct neuron_message message;
    struct neuron_decoder decoder;
};

bool read_neuron_message(struct source *source, struct neuron_decoder *decoder,
                         struct neuron_message *message)
{
    while (!neuron_decode(decoder, message)) {
        if (decoder->at_end)
            return false;
        decoder->at_end = !bytes_are_left(source);
        size_t room, count = mocap_input_peek(source->input, 0);
        uint8_t *bytes = neuron_room(decoder, &room);
        count = count < room ? count : room;
        memcpy(bytes, bytes_take(source, count), count);
        neuron_take_in(decoder, count);
    }
    source->place.offset = bytes_offset(source) - (decoder->end - decoder->start) - message->size;
    return true;
}

struct mocap_rate neuron_file_rate(const struct reader *reader, double usual)
{
    if (reader->options->rate.frames > 0)
        return reader->options->rate;
    warn_in_file("the file does not hold its rate, so %g Hz is assumed; state it with -r", usual);
    return (struct mocap_rate){usual, 1};
}

static int avatar_count(const char *text)
{
    double count;
    const char *end = mocap_parse_number(text, &count);

    if (!end || *end || count < 1 || count > NEURON_MAX_AVATARS || count != floor(count))
        die_usage("-O avatars=%.40s: expected a whole number from 1 to the limit of %d", text,
                  NEURON_MAX_AVATARS);
    return (int)count;
}

static struct neuron_take *open_take(struct reader *reader)
{
    struct capture *capture = reader->state;
    const char *order = reader_setting(reader, "order"), *count = reader_setting(reader, "avatars");
    struct neuron_options options = {.order = order ? capture->order : NULL,
                                     .skeleton_path = reader->options->skeleton,
                                     .is_studio = reader_setting(reader, "studio"),
                                     .avatar = reader_setting(reader, "avatar"),
                                     .side_by_side = count ? avatar_count(count) : 0};

    if (order && !mocap_parse_order(order, capture->order))
        die_usage("-O order=%.40s: expected XYZ, XZY, YXZ, YZX, ZXY or ZYX", order);
    if (options.avatar && count)
        die_usage("-O avatar takes one avatar and -O avatars several; give one of the two");
    options.rate = neuron_file_rate(reader, NEURON_USUAL_RATE);
    return neuron_take_open(reader->pool, &options);
}

/* Reads on until something is due. NEURON_NEEDS_INPUT is the end of the file. */
static enum neuron_step next_step(struct reader *reader)
{
    struct capture *capture = reader->state;
    enum neuron_step step;

    while ((step = neuron_take_step(capture->take)) == NEURON_NEEDS_INPUT && !capture->has_ended) {
        bool has_message =
            read_neuron_message(reader->source, &capture->decoder, &capture->message);
        capture->is_cut = has_message && capture->message.type == NEURON_CUT;
        capture->has_ended = !has_message || capture->is_cut;
        if (capture->has_ended)
            neuron_take_break(capture->take);
        else
            neuron_take_message(capture->take, &capture->message, 0);
    }
    if (step == NEURON_NEEDS_INPUT && !capture->has_reported) {
        capture->has_reported = true;
        if (capture->is_cut)
            reader_cut(reader, "the last frame stops after %zu bytes", capture->message.size);
        neuron_take_report(capture->take);
    }
    return step;
}

static bool read_header(struct reader *reader)
{
    struct capture *capture = reader->state;

    if (!capture->take)
        capture->take = open_take(reader);
    if (next_step(reader) != NEURON_HAS_CLIP)
        return false;
    reader->convention = neuron_take_header(capture->take, reader->header);
    return true;
}

static bool read_frame(struct reader *reader)
{
    struct capture *capture = reader->state;

    if (next_step(reader) != NEURON_HAS_ROW)
        return false;
    reader->time = neuron_take_row(capture->take, reader->values);
    return true;
}

/* A capture may start inside a frame, so its headers are looked for anywhere. */
static bool has_binary_header(const unsigned char *bytes, size_t count)
{
    enum { SIZE = 64 };

    for (size_t at = 0; at + SIZE <= count; at++) {
        const unsigned char *b = memchr(bytes + at, 0xff, count - SIZE + 1 - at);
        if (!b)
            return false;
        if (b[62] == 0xff && (b[1] == 0xdd || b[1] == 0x88 || b[1] == 0xaa) && b[63] == b[1] + 0x11)
            return true;
        at = (size_t)(b - bytes);
    }
    return false;
}

/* String frames end with ||, and need no line end. */
static bool has_string_frame(struct span head)
{
    enum { FEWEST_VALUES = 180 };

    for (const char *bar; (bar = memchr(head.start, '|', span_length(head)));
         head.start = bar + 1) {
        if (bar + 1 == head.end || bar[1] != '|')
            continue;
        const char *start = bar;
        while (start > head.start && start[-1] != '\n' && start[-1] != '\r')
            start--;
        if (count_cells((struct span){start, bar}, " \t").numbers >= FEWEST_VALUES)
            return true;
    }
    return false;
}

static bool has_signature(struct span head)
{
    return has_binary_header((const unsigned char *)head.start, span_length(head)) ||
           has_string_frame(head);
}

const struct format neuron_format = {.name = "neuron",
                                     .has_signature = has_signature,
                                     .is_of_device = true,
                                     .state_size = sizeof(struct capture),
                                     .options = "s",
                                     .settings = "order|studio|avatar|avatars",
                                     .has_many_clips = true,
                                     .read_header = read_header,
                                     .read_frame = read_frame};
