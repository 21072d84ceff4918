#include "format/neuron/neuron-play.h"

#include "neuron/server.h"
#include "tool/message.h"
#include "tool/options.h"
#include "tool/output.h"
#include "tool/spool.h"
#include "tool/stop.h"

#define FAREWELL 2.0     /* seconds for clients to hang up */
#define LONGEST_LAG 0.25 /* that is made up for by hurrying */

/* In the spool, before the bytes. One without bytes starts a frame. */
struct record {
    double delay;
    uint64_t size;
};

static struct play_options options;
static const struct neuron_cast *players;
static struct neuron_server server;
static char name[NEURON_ADDRESS_TEXT];
static struct spool *recording; /* during the first pass of a loop */
static int64_t frames_played;
static double due;

static bool answer(uint32_t id, int32_t avatar, struct neuron_command *reply)
{
    return answer_neuron_command(players, id, avatar, reply);
}

static void open_socket(struct neuron_address *address)
{
    server.answer = answer;
    neuron_print_address(name, address);
    if (options.to.is_udp ? !neuron_server_aim(&server, address)
                          : !neuron_server_listen(&server, address))
        die("cannot %s %s: %s", options.to.is_udp ? "send to" : "serve at", name, server.error);
    neuron_print_address(name, address);
    if (options.to.is_udp)
        notice("sending UDP to %s", name);
    else if (*address->host)
        notice("waiting for a client at %s", name);
    else
        notice(
            "waiting for a client at %s (loopback only; -T 0.0.0.0:%d opens it to other machines)",
            name, address->port);
}

void start_playing(const struct play_options *play_options, const struct neuron_cast *cast)
{
    options = *play_options;
    players = cast;
    recording = options.loops ? spool_open(&run_pool) : NULL;
    if (command_line.output_path) {
        binary_output();
        return;
    }
    server.wake_fd = catch_stop_requests();
    open_socket(&options.to.address);
}

/* Like Axis, it plays on when the clients have gone; but an endless loop waits for the next. */
static bool needs_client(void)
{
    return !server.is_udp && server.client_count == 0 && (frames_played == 0 || options.loops);
}

static void wait_for_turn(double delay)
{
    while (needs_client() && !stop_is_requested())
        neuron_server_attend(&server, INFINITY);
    double now = seconds_now();
    due = options.is_flat_out || frames_played == 0 || due + delay < now - LONGEST_LAG
              ? now
              : due + delay;
    do
        neuron_server_attend(&server, due);
    while (seconds_now() < due && !stop_is_requested());
}

static bool is_over(void)
{
    return frames_played >= options.most_frames || stop_is_requested();
}

bool play_next(double delay)
{
    if (!is_over() && !command_line.output_path)
        wait_for_turn(delay);
    if (is_over())
        return false;
    if (recording)
        spool_append(recording, &(struct record){delay, 0}, sizeof(struct record));
    frames_played++;
    return true;
}

void play_bytes(const uint8_t *bytes, size_t size)
{
    if (recording) {
        spool_append(recording, &(struct record){0, size}, sizeof(struct record));
        spool_append(recording, bytes, size);
    }
    if (command_line.output_path) {
        put_bytes(bytes, size);
        check_output();
    } else if (!neuron_server_send(&server, bytes, size)) {
        die("cannot send to %s: %s", name, server.error);
    }
}

void announce_cast(void)
{
    neuron_server_announce(&server);
}

static bool replay(struct spool *spool, uint32_t shift)
{
    static uint8_t bytes[NEURON_HEADER_SIZE + NEURON_MAX_REPLY];
    struct record record;

    for (uint64_t at = 0; at < spool_size(spool); at += sizeof record + record.size) {
        spool_read(spool, at, &record, sizeof record);
        if (record.size > 0) {
            spool_read(spool, at + sizeof record, bytes, (size_t)record.size);
            neuron_shift_index(bytes, (size_t)record.size, shift);
            play_bytes(bytes, (size_t)record.size);
        } else if (!play_next(record.delay)) {
            return false;
        }
    }
    return true;
}

int finish_playing(uint32_t span)
{
    struct spool *spool = recording;

    if (frames_played == 0 && !is_over())
        die("there is no frame to send");
    recording = NULL;
    for (uint32_t shift = span; spool && !is_over() && replay(spool, shift);)
        shift += span;
    if (command_line.output_path)
        return commit_output();
    neuron_server_close(&server, seconds_now() + FAREWELL);
    return 0;
}
