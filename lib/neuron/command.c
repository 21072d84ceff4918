/* Commands, apart from the frame encoder so that a client links without the maths library. */
#include "mocapio/byte-order.h"
#include "neuron/fields.h"
#include "neuron/wire.h"

struct neuron_command neuron_command_of(uint32_t id, int32_t first, int32_t second)
{
    struct neuron_command command = {.version = NEURON_VERSION_1_0, .id = id};

    set_le32(set_le32(command.parameters, (uint32_t)first), (uint32_t)second);
    return command;
}

int32_t neuron_parameter(const struct neuron_command *command, int place)
{
    return (int32_t)get_le32(command->parameters + (size_t)place * sizeof(int32_t));
}

void neuron_encode_command(uint8_t *out, const struct neuron_command *command)
{
    memset(out, 0, NEURON_HEADER_SIZE);
    set_le32(set_le16(out, NEURON_COMMAND_TOKEN), command->version);
    set_le32(out + AT_DATA_LENGTH, (uint32_t)(NEURON_HEADER_SIZE + command->size));
    set_le32(out + AT_DATA_COUNT, command->count);
    set_le32(out + AT_COMMAND_ID, command->id);
    memcpy(out + AT_PARAMETERS, command->parameters, NEURON_PARAMETER_SIZE);
    set_le16(out + AT_END_TOKEN, neuron_end_token(NEURON_COMMAND_TOKEN));
}

float neuron_bone_length(const struct neuron_command *reply, size_t bone)
{
    return float_of_bits(
        get_le32(reply->data + bone * NEURON_BONE_RECORD_SIZE + NEURON_BONE_NAME_SIZE));
}
