/* The messages of Axis Neuron and Axis Studio, to and from bytes. See mocap-neuron(5). */
#ifndef NEURON_WIRE_H
#define NEURON_WIRE_H

#include "mocapio/base.h"

enum {
    NEURON_BONES = 59,
    NEURON_BODY_BONES = 21, /* without fingers */
    NEURON_HEADER_SIZE = 64,
    NEURON_NAME_SIZE = 32,
    NEURON_PARAMETER_SIZE = 40,
    NEURON_BONE_NAME_SIZE = 60,
    NEURON_BONE_RECORD_SIZE = 64,
    NEURON_MAX_STRING = 32 << 10,
    NEURON_MAX_REPLY = 64 << 10,
    NEURON_MAX_DATAGRAM = 64 << 10,
};

/* The number of values in a frame says what they are. */
enum {
    NEURON_REFERENCE_VALUES = 6, /* may precede either of the next two */
    NEURON_ROTATION_VALUES = 3 + 3 * NEURON_BONES,
    NEURON_DISPLACEMENT_VALUES = 6 * NEURON_BONES,
    NEURON_SENSOR_VALUES = 16,
    NEURON_BODY_VALUES = NEURON_SENSOR_VALUES * NEURON_BODY_BONES + 2,
    NEURON_MAX_VALUES = NEURON_SENSOR_VALUES * NEURON_BONES + 2,
};

static inline bool neuron_is_calculation(int count)
{
    return count == NEURON_BODY_VALUES || count == NEURON_MAX_VALUES;
}

static inline bool neuron_has_reference(int count)
{
    return count == NEURON_REFERENCE_VALUES + NEURON_ROTATION_VALUES ||
           count == NEURON_REFERENCE_VALUES + NEURON_DISPLACEMENT_VALUES;
}

static inline bool neuron_has_displacement(int count)
{
    return count >= NEURON_DISPLACEMENT_VALUES && !neuron_is_calculation(count);
}

static inline int neuron_bvh_count(bool has_displacement, bool has_reference)
{
    return (has_displacement ? NEURON_DISPLACEMENT_VALUES : NEURON_ROTATION_VALUES) +
           (has_reference ? NEURON_REFERENCE_VALUES : 0);
}

/* A header starts with one of these and ends with the one that neuron_end_token gives. */
enum { NEURON_BVH_TOKEN = 0xddff, NEURON_CALC_TOKEN = 0x88ff, NEURON_COMMAND_TOKEN = 0xaaff };

static inline uint16_t neuron_end_token(uint16_t start_token)
{
    return (uint16_t)(start_token + 0x1100);
}

enum { NEURON_VERSION_1_0 = 0x01000002, NEURON_VERSION_1_1 = 0x01010000 };

/* Only 1.1 has a frame index, and binary calculation frames count as that. */
enum neuron_encoding { NEURON_BINARY_1_0, NEURON_BINARY_1_1, NEURON_STRING };

struct neuron_frame {
    enum neuron_encoding encoding;
    uint32_t version, avatar, index;
    char name[2 * NEURON_NAME_SIZE]; /* a string frame's is not bound to the header's size */
    int count;
    double values[NEURON_MAX_VALUES]; /* finite or NaN */
};

enum neuron_command_id {
    NEURON_BONE_SIZE,
    NEURON_AVATAR_NAME,
    NEURON_FACE_DIRECTION,
    NEURON_FREQUENCY,
    NEURON_HIERARCHY,
    NEURON_AVATAR_COUNT,
    NEURON_COMBINATION_MODE,
    NEURON_REGISTER,
    NEURON_UNREGISTER,
};

/* A request or a reply. */
struct neuron_command {
    uint32_t version, length, count, id;
    uint8_t parameters[NEURON_PARAMETER_SIZE];
    const uint8_t *data; /* what follows the pack */
    size_t size;
};

enum neuron_message_type {
    NEURON_FRAME,
    NEURON_COMMAND,
    NEURON_PADDING,    /* a line end or the like */
    NEURON_GARBAGE,    /* or a damaged frame */
    NEURON_COMPRESSED, /* the header of a frame in a form that is not published */
    NEURON_CUT,        /* the input ends inside a message */
};

/* Every byte of the input belongs to one message. Its pointers last until more is taken in. */
struct neuron_message {
    enum neuron_message_type type;
    const uint8_t *bytes;
    size_t size;
    const char *problem; /* what garbage is, as a noun */
    bool is_stray;       /* from a UDP sender that has not sent a frame yet */
    struct neuron_command command;
    struct neuron_frame frame;
};

/* All zeros is a decoder at the start. */
struct neuron_decoder {
    bool at_end;         /* for the caller to set: no more will come */
    bool takes_requests; /* which have no data after the pack */
    size_t start, end;
    size_t searched; /* from start, without finding where a message starts or ends */
    uint8_t buffer[NEURON_MAX_REPLY + 2 * NEURON_MAX_DATAGRAM];
};

/* Where to put new bytes. There is room for a datagram once neuron_decode has returned false. */
uint8_t *neuron_room(struct neuron_decoder *decoder, size_t *size);
void neuron_take_in(struct neuron_decoder *decoder, size_t count);

/* Drops the bytes that wait, and is ready for another source. */
void neuron_restart(struct neuron_decoder *decoder);

/* The next message, or false if that takes more bytes. */
bool neuron_decode(struct neuron_decoder *decoder, struct neuron_message *message);

/* Finds the frame that ends at `bars`, its "||". Returns its start in the text, or NULL. */
const char *neuron_parse_string(const char *text, const char *bars, struct neuron_frame *frame);

/* Larger values are not motion, but other bytes in the place of a float. */
#define NEURON_LARGEST_VALUE 1e9

/* `out` needs NEURON_MAX_STRING bytes. Returns the size. */
size_t neuron_encode_frame(uint8_t *out, const struct neuron_frame *frame);

/* Adds to the index of the encoded frame, if these bytes are one and it has an index. */
void neuron_shift_index(uint8_t *bytes, size_t size, uint32_t shift);

/* The first two parameters are whole numbers. */
struct neuron_command neuron_command_of(uint32_t id, int32_t first, int32_t second);
int32_t neuron_parameter(const struct neuron_command *command, int place);

/* In a reply to NEURON_BONE_SIZE. */
float neuron_bone_length(const struct neuron_command *reply, size_t bone);

/* The pack alone, NEURON_HEADER_SIZE bytes. */
void neuron_encode_command(uint8_t *out, const struct neuron_command *command);

#endif
