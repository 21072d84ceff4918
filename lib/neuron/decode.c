/* Finding the messages in bytes that may be split, merged or damaged anywhere. */
#include "mocapio/byte-order.h"
#include "neuron/fields.h"
#include "neuron/wire.h"

#include <math.h>

enum { FLOAT_SIZE = 4, MOST_PADDING = 8 };

static const char not_a_frame[] = "bytes that are no whole frame";

struct span {
    const uint8_t *bytes;
    size_t size;
};

/* What 64 bytes with both tokens say. */
struct header {
    enum neuron_message_type type;
    const char *problem;
    size_t data_size;
};

uint8_t *neuron_room(struct neuron_decoder *decoder, size_t *size)
{
    if (decoder->start > 0) {
        memmove(decoder->buffer, decoder->buffer + decoder->start, decoder->end - decoder->start);
        decoder->end -= decoder->start;
        decoder->start = 0;
    }
    *size = sizeof decoder->buffer - decoder->end;
    return decoder->buffer + decoder->end;
}

void neuron_take_in(struct neuron_decoder *decoder, size_t count)
{
    decoder->end += count;
}

void neuron_restart(struct neuron_decoder *decoder)
{
    decoder->start = decoder->end;
    decoder->searched = 0;
    decoder->at_end = false;
}

/* Whether a header's tokens are there, as far as the bytes go. */
static bool may_be_header(const uint8_t *b, size_t size)
{
    if (b[0] != 0xff || size == 1)
        return b[0] == 0xff;
    uint16_t token = get_le16(b);
    return (token == NEURON_BVH_TOKEN || token == NEURON_CALC_TOKEN ||
            token == NEURON_COMMAND_TOKEN) &&
           (size < NEURON_HEADER_SIZE || get_le16(b + AT_END_TOKEN) == neuron_end_token(token));
}

static struct header frame_header(uint32_t count, bool is_right)
{
    if (!is_right)
        return (struct header){NEURON_GARBAGE, .problem = "a header with an impossible count"};
    return (struct header){NEURON_FRAME, .data_size = (size_t)count * FLOAT_SIZE};
}

static struct header bvh_header(const uint8_t *b)
{
    bool is_old = b[AT_MINOR_VERSION] == 0;
    uint32_t count = is_old ? get_le32(b + AT_COUNT) : get_le16(b + AT_COUNT);
    int wanted = is_old ? neuron_bvh_count(get_le32(b + AT_OLD_DISPLACEMENT) != 0,
                                           get_le32(b + AT_OLD_REFERENCE) != 0)
                        : neuron_bvh_count(b[AT_DISPLACEMENT] != 0, b[AT_REFERENCE] != 0);

    if (b[AT_MINOR_VERSION] > 1)
        return (struct header){NEURON_GARBAGE,
                               .problem = "a header that is not version 1.0 or 1.1"};
    if (is_old && get_le32(b + AT_OLD_COMPRESSED) != 0 && count <= (uint32_t)wanted * FLOAT_SIZE)
        return (struct header){NEURON_COMPRESSED, .problem = "a compressed frame"};
    return frame_header(count, count == (uint32_t)wanted);
}

static struct header command_header(const uint8_t *b, bool is_request)
{
    uint32_t id = get_le32(b + AT_COMMAND_ID);
    uint64_t unit = id == NEURON_BONE_SIZE ? NEURON_BONE_RECORD_SIZE : id == NEURON_HIERARCHY;
    uint64_t size = is_request ? 0 : unit * get_le32(b + AT_DATA_COUNT);

    if (size > NEURON_MAX_REPLY)
        return (struct header){NEURON_GARBAGE, .problem = "a reply past the limit of 65536 bytes"};
    return (struct header){NEURON_COMMAND, .data_size = (size_t)size};
}

static struct header read_header(const struct neuron_decoder *decoder, const uint8_t *b)
{
    uint32_t count = get_le32(b + AT_COUNT);

    if (get_le16(b) == NEURON_BVH_TOKEN)
        return bvh_header(b);
    if (get_le16(b) == NEURON_CALC_TOKEN)
        return frame_header(count, count <= NEURON_MAX_VALUES && neuron_is_calculation((int)count));
    return command_header(b, decoder->takes_requests);
}

static bool read_frame(struct span whole, struct neuron_frame *frame)
{
    const uint8_t *b = whole.bytes;
    bool is_old = get_le16(b) == NEURON_BVH_TOKEN && b[AT_MINOR_VERSION] == 0, is_sound = true;

    frame->encoding = is_old ? NEURON_BINARY_1_0 : NEURON_BINARY_1_1;
    frame->version = get_le32(b + AT_VERSION);
    frame->avatar = get_le32(b + (is_old ? AT_OLD_AVATAR : AT_AVATAR));
    frame->index = is_old ? 0 : get_le32(b + AT_INDEX);
    memcpy(frame->name, b + (is_old ? AT_OLD_NAME : AT_NAME), NEURON_NAME_SIZE);
    frame->name[NEURON_NAME_SIZE] = '\0';
    frame->count = (int)((whole.size - NEURON_HEADER_SIZE) / FLOAT_SIZE);
    b += NEURON_HEADER_SIZE;
    for (int i = 0; i < frame->count; i++, b += FLOAT_SIZE) {
        double value = float_of_bits(get_le32(b));
        if (value > NEURON_LARGEST_VALUE || value < -NEURON_LARGEST_VALUE) {
            is_sound = is_sound && isinf(value);
            value = NAN;
        }
        frame->values[i] = value;
    }
    return is_sound;
}

static void read_command(struct span whole, struct neuron_command *command)
{
    const uint8_t *b = whole.bytes;

    *command = (struct neuron_command){.version = get_le32(b + AT_VERSION),
                                       .length = get_le32(b + AT_DATA_LENGTH),
                                       .count = get_le32(b + AT_DATA_COUNT),
                                       .id = get_le32(b + AT_COMMAND_ID),
                                       .data = b + NEURON_HEADER_SIZE,
                                       .size = whole.size - NEURON_HEADER_SIZE};
    memcpy(command->parameters, b + AT_PARAMETERS, NEURON_PARAMETER_SIZE);
}

static bool deliver(struct neuron_decoder *decoder, struct neuron_message *message,
                    enum neuron_message_type type, size_t size, const char *problem)
{
    message->type = type;
    message->bytes = decoder->buffer + decoder->start;
    message->size = size;
    message->problem = problem;
    message->is_stray = false;
    decoder->start += size;
    decoder->searched = 0;
    return true;
}

/*
 * Frames have no checksum, but one that has lost its end has the next header among its values.
 * Returns where a sound header starts before `stop`, or may yet turn out to; or else `stop`.
 */
static size_t find_intruder(const struct neuron_decoder *decoder, struct span rest, size_t stop)
{
    size_t at = decoder->searched > NEURON_HEADER_SIZE ? decoder->searched : NEURON_HEADER_SIZE;

    for (const uint8_t *b; at < stop && (b = memchr(rest.bytes + at, 0xff, stop - at)); at++) {
        at = (size_t)(b - rest.bytes);
        size_t left = rest.size - at;
        if (!may_be_header(b, left))
            continue;
        if (left >= NEURON_HEADER_SIZE
                ? read_header(decoder, b).type != NEURON_GARBAGE
                : !decoder->at_end && (left <= AT_MINOR_VERSION || b[AT_MINOR_VERSION] <= 1))
            return at;
    }
    return stop;
}

static bool decode_binary(struct neuron_decoder *decoder, struct span rest,
                          struct neuron_message *message)
{
    struct header header = read_header(decoder, rest.bytes);
    struct span whole = {rest.bytes, NEURON_HEADER_SIZE + header.data_size};
    size_t stop = whole.size < rest.size ? whole.size : rest.size;

    if (header.problem)
        return deliver(decoder, message, header.type, NEURON_HEADER_SIZE, header.problem);
    size_t at = decoder->searched = find_intruder(decoder, rest, stop);
    if (at < stop)
        return rest.size - at >= NEURON_HEADER_SIZE &&
               deliver(decoder, message, NEURON_GARBAGE, at, "a frame that has lost its end");
    if (rest.size < whole.size)
        return decoder->at_end && deliver(decoder, message, NEURON_CUT, rest.size, not_a_frame);
    if (header.type == NEURON_COMMAND)
        read_command(whole, &message->command);
    else if (!read_frame(whole, &message->frame))
        return deliver(decoder, message, NEURON_GARBAGE, whole.size,
                       "a frame with values past the limit of 1e9");
    return deliver(decoder, message, header.type, whole.size, NULL);
}

/* Line ends, a C string's NUL, and the marks that an editor adds. */
static size_t count_padding(const uint8_t *bytes, size_t size)
{
    size_t count = 0;

    while (count < size && strchr(" \t\r\n\x1a\xef\xbb\xbf", bytes[count]))
        count++;
    return count;
}

static bool skip(struct neuron_decoder *decoder, size_t size, struct neuron_message *message)
{
    bool is_padding =
        size <= MOST_PADDING && count_padding(decoder->buffer + decoder->start, size) == size;

    return deliver(decoder, message, is_padding ? NEURON_PADDING : NEURON_GARBAGE, size,
                   not_a_frame);
}

static bool decode_string(struct neuron_decoder *decoder, struct span rest, size_t bars,
                          struct neuron_message *message)
{
    const char *text = (const char *)rest.bytes;
    size_t padding = count_padding(rest.bytes, bars), size = bars + 2;
    const char *start = neuron_parse_string(text + padding, text + bars, &message->frame);

    if (start != text + padding)
        return skip(decoder, start ? (size_t)(start - text) : size, message);
    size += count_padding(rest.bytes + size, rest.size - size);
    return deliver(decoder, message, NEURON_FRAME, size < NEURON_MAX_STRING ? size : bars + 2,
                   NULL);
}

static bool starts_like_string(struct span rest)
{
    size_t start = count_padding(rest.bytes, rest.size), at = start;

    while (at < rest.size && is_digit((char)rest.bytes[at]))
        at++;
    return at > start && (at == rest.size || rest.bytes[at] == ' ');
}

/* `at` is where a header might have started. */
static bool decode_last_bytes(struct neuron_decoder *decoder, struct span rest, size_t at,
                              struct neuron_message *message)
{
    if (at > 0 && at + 1 < rest.size)
        return skip(decoder, at, message);
    if (may_be_header(rest.bytes, rest.size) || starts_like_string(rest))
        return deliver(decoder, message, NEURON_CUT, rest.size, not_a_frame);
    return skip(decoder, rest.size, message);
}

static bool may_be_bars(const uint8_t *b, size_t size)
{
    return b[0] == '|' && (size == 1 || b[1] == '|');
}

bool neuron_decode(struct neuron_decoder *decoder, struct neuron_message *message)
{
    struct span rest = {decoder->buffer + decoder->start, decoder->end - decoder->start};
    size_t at = decoder->searched;

    if (rest.size == 0)
        return false;
    if (rest.size >= NEURON_HEADER_SIZE && may_be_header(rest.bytes, rest.size))
        return decode_binary(decoder, rest, message);
    while (at < rest.size && !may_be_header(rest.bytes + at, rest.size - at) &&
           !may_be_bars(rest.bytes + at, rest.size - at))
        if (++at == NEURON_MAX_STRING)
            return skip(decoder, NEURON_MAX_STRING / 2, message);
    decoder->searched = at;
    if (at + 2 <= rest.size && rest.bytes[at] == '|')
        return decode_string(decoder, rest, at, message);
    if (at + NEURON_HEADER_SIZE <= rest.size)
        return skip(decoder, at, message);
    return decoder->at_end && decode_last_bytes(decoder, rest, at, message);
}
