/*
 * neuron-pieces FILE: feeds a capture to the decoder in pieces of every size, which a socket cannot
 * be made to keep apart. If each gives the same, prints the numbers of frames and of commands.
 */
#include "neuron/wire.h"

#include <stdio.h>
#include <string.h>

struct digest {
    int frames, commands;
    double sum;
};

static struct digest decode(const uint8_t *bytes, size_t size, size_t piece)
{
    static struct neuron_decoder decoder;
    static struct neuron_message message;
    struct digest digest = {0};

    neuron_restart(&decoder);
    for (size_t at = 0, room, count; !decoder.at_end; at += count) {
        count = size - at < piece ? size - at : piece;
        memcpy(neuron_room(&decoder, &room), bytes + at, count);
        neuron_take_in(&decoder, count);
        decoder.at_end = count == 0;
        while (neuron_decode(&decoder, &message)) {
            digest.frames += message.type == NEURON_FRAME;
            digest.commands += message.type == NEURON_COMMAND;
            for (int i = 0; message.type == NEURON_FRAME && i < message.frame.count; i++)
                digest.sum += message.frame.values[i] * (i + digest.frames);
        }
    }
    return digest;
}

int main(int argc, char **argv)
{
    static uint8_t bytes[NEURON_MAX_DATAGRAM];
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;

    if (!file)
        return 2;
    size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    struct digest whole = decode(bytes, size, size);
    for (size_t piece = 1; piece < size; piece++) {
        struct digest split = decode(bytes, size, piece);
        if (split.frames != whole.frames || split.commands != whole.commands ||
            split.sum != whole.sum) {
            printf("pieces of %zu bytes give something else\n", piece);
            return 1;
        }
    }
    printf("%d %d\n", whole.frames, whole.commands);
    return 0;
}
