/* Sending a take at its pace, once or over and over. */
#ifndef FORMAT_NEURON_PLAY_H
#define FORMAT_NEURON_PLAY_H

#include "format/neuron/neuron-live.h"
#include "format/neuron/neuron-write.h"

struct play_options {
    struct live_options to; /* only the address; with -o the bytes go to that file instead */
    bool is_flat_out, loops;
    int64_t most_frames;
};

/* Opens the socket. The cast answers commands. From here on, SIGINT and SIGTERM end the play. */
void start_playing(const struct play_options *options, const struct neuron_cast *cast);

/*
 * Starts the next frame, `delay` seconds after the one before. Its messages follow through
 * play_bytes. False when it is time to stop.
 */
bool play_next(double delay);
void play_bytes(const uint8_t *bytes, size_t size);

/* Tells the clients that watch that the cast has changed. */
void announce_cast(void);

/* Loops if that is wanted, adding `span` to the indexes each time, and hangs up. For main. */
int finish_playing(uint32_t span);

#endif
