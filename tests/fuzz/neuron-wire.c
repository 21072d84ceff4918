/*
 * The libFuzzer target for the Neuron decoder, commands and replies included. The first byte
 * chooses the size of the pieces that the rest arrives in, and whether it is read as requests.
 */

#include "neuron/wire.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct neuron_decoder decoder;
static struct neuron_message message;

static void require(bool holds)
{
    if (!holds)
        abort();
}

static void check_message(void)
{
    static uint8_t bytes[NEURON_MAX_STRING];
    const struct neuron_command *command = &message.command;

    if (message.type == NEURON_FRAME)
        require(neuron_encode_frame(bytes, &message.frame) <= sizeof bytes);
    if (message.type != NEURON_COMMAND)
        return;
    require(command->size <= NEURON_MAX_REPLY &&
            command->size + NEURON_HEADER_SIZE == message.size);
    if (command->id == NEURON_BONE_SIZE && !decoder.takes_requests)
        require(command->size == (uint64_t)command->count * NEURON_BONE_RECORD_SIZE);
}

/* Every byte must come out once, in order, and there must always be room for a datagram. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    size_t taken = 1, given = 1;

    if (size == 0)
        return 0;
    size_t piece = 1 + (size_t)(data[0] / 2) * (data[0] / 2);
    neuron_restart(&decoder);
    decoder.takes_requests = data[0] % 2;
    while (!decoder.at_end) {
        size_t room, count = size - taken < piece ? size - taken : piece;
        memcpy(neuron_room(&decoder, &room), data + taken, count);
        require(room >= NEURON_MAX_DATAGRAM);
        neuron_take_in(&decoder, count);
        taken += count;
        decoder.at_end = count == 0;
        for (; neuron_decode(&decoder, &message); given += message.size) {
            require(message.size > 0 && message.size <= taken - given);
            require(memcmp(message.bytes, data + given, message.size) == 0);
            check_message();
        }
    }
    require(given == size);
    return 0;
}
