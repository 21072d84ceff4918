/* Frames to bytes. */
#include "mocapio/byte-order.h"
#include "mocapio/number.h"
#include "neuron/fields.h"
#include "neuron/wire.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

enum { STRING_DECIMALS = 5 };

/* Adding zero takes the sign off a zero. */
static double sendable(double value)
{
    return fabs(value) <= NEURON_LARGEST_VALUE ? value + 0.0 : NAN;
}

/* Leaves room for a NUL, and cuts between characters. */
static size_t name_length(const char *name)
{
    size_t length = strnlen(name, NEURON_NAME_SIZE - 1);

    while (length > 0 && (name[length] & 0xc0) == 0x80)
        length--;
    return length;
}

static size_t encode_string(char *out, const struct neuron_frame *frame)
{
    char *end = out + snprintf(out, NEURON_MAX_STRING, "%" PRIu32 " ", frame->avatar);

    for (size_t i = 0, length = name_length(frame->name); i < length; i++) {
        unsigned char c = (unsigned char)frame->name[i];
        *end++ = (char)(c < ' ' || c == '|' || c == 0xff ? '_' : c);
    }
    for (int i = 0; i < frame->count; i++) {
        *end++ = ' ';
        end = mocap_print_trimmed(end, sendable(frame->values[i]), STRING_DECIMALS);
    }
    return (size_t)(stpcpy(end, " ||") - out);
}

static void encode_header(uint8_t *out, const struct neuron_frame *frame)
{
    bool is_calculation = neuron_is_calculation(frame->count);
    bool is_old = frame->encoding == NEURON_BINARY_1_0 && !is_calculation;
    uint16_t token = is_calculation ? NEURON_CALC_TOKEN : NEURON_BVH_TOKEN;

    memset(out, 0, NEURON_HEADER_SIZE);
    set_le32(set_le16(out, token), is_old ? NEURON_VERSION_1_0 : NEURON_VERSION_1_1);
    set_le16(out + AT_COUNT, (uint16_t)frame->count);
    out[is_old ? AT_OLD_DISPLACEMENT : AT_DISPLACEMENT] = neuron_has_displacement(frame->count);
    out[is_old ? AT_OLD_REFERENCE : AT_REFERENCE] = neuron_has_reference(frame->count);
    set_le32(out + (is_old ? AT_OLD_AVATAR : AT_AVATAR), frame->avatar);
    memcpy(out + (is_old ? AT_OLD_NAME : AT_NAME), frame->name, name_length(frame->name));
    if (!is_old)
        set_le32(out + AT_INDEX, frame->index);
    set_le16(out + AT_END_TOKEN, neuron_end_token(token));
}

size_t neuron_encode_frame(uint8_t *out, const struct neuron_frame *frame)
{
    uint8_t *end = out + NEURON_HEADER_SIZE;

    if (frame->encoding == NEURON_STRING)
        return encode_string((char *)out, frame);
    encode_header(out, frame);
    for (int i = 0; i < frame->count; i++)
        end = set_le_float(end, (float)sendable(frame->values[i]));
    return (size_t)(end - out);
}

void neuron_shift_index(uint8_t *bytes, size_t size, uint32_t shift)
{
    if (size > NEURON_HEADER_SIZE &&
        (get_le16(bytes) == NEURON_CALC_TOKEN ||
         (get_le16(bytes) == NEURON_BVH_TOKEN && bytes[AT_MINOR_VERSION] == 1)))
        set_le32(bytes + AT_INDEX, get_le32(bytes + AT_INDEX) + shift);
}
