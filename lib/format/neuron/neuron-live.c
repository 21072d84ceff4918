#include "format/neuron/neuron-live.h"

#include "tool/memory.h"
#include "tool/message.h"
#include "tool/options.h"
#include "tool/output.h"
#include "tool/stop.h"

#include <inttypes.h>

#define RETRY_PERIOD 0.1
#define LEAST_TIMED_SECONDS 2.0
#define MOST_RATE_ERROR 0.2
#define LONG_STALL 1.0

void live_option(struct live_options *options, int option)
{
    if (option == 't') {
        options->time_out = positive_argument();
        return;
    }
    if (options->has_address)
        die_usage("give one address, with -T or -U");
    if (!neuron_parse_address(text_argument(), &options->address))
        bad_argument("HOST:PORT, [IPV6]:PORT, a host, or a port up to 65535");
    options->has_address = true;
    options->is_udp = option == 'U';
}

static void pause_before_retry(const struct live *live)
{
    struct pollfd wake = {.fd = live->link.wake_fd, .events = POLLIN};
    neuron_poll(&wake, 1, fmin(seconds_now() + RETRY_PERIOD, live->deadline));
}

/* A server that was started a moment ago refuses at first, so that too is tried again. */
static void connect_in_time(struct live *live)
{
    double deadline = seconds_now() + live->options.time_out;

    while (!neuron_link_connect(&live->link, &live->options.address, deadline)) {
        if (stop_is_requested() || seconds_now() + 2 * RETRY_PERIOD > deadline)
            die("cannot connect to %s within the time-out of %g s: %s; "
                "check the address, and that Axis broadcasts by TCP",
                live->name, live->options.time_out, live->link.error);
        pause_before_retry(live);
    }
    live->is_connected = true;
}

static void bind_port(struct live *live)
{
    struct neuron_address *address = &live->options.address;

    if (!neuron_link_bind(&live->link, address))
        die("cannot receive UDP at %s: %s", live->name, live->link.error);
    live->is_connected = true;
    neuron_print_address(live->name, address);
    if (*address->host)
        notice("waiting for UDP at %s", live->name);
    else
        notice("waiting for UDP at %s (loopback only; -U 0.0.0.0:%d opens it to other machines)",
               live->name, address->port);
}

struct live *live_open(const struct live_options *options)
{
    struct live *live = POOL_NEW(&run_pool, struct live, 1);

    live->options = *options;
    live->deadline = INFINITY;
    live->link.wake_fd = catch_stop_requests();
    live->link.patience =
        options->reconnects ? fmin(options->silence, options->time_out) : INFINITY;
    neuron_print_address(live->name, &options->address);
    if (options->is_udp)
        bind_port(live);
    else if (options->reconnects)
        notice("waiting for %s", live->name);
    else
        connect_in_time(live);
    return live;
}

const struct neuron_message *live_message(struct live *live)
{
    return neuron_link_message(&live->link, &live->message) ? &live->message : NULL;
}

static void reconnect(struct live *live)
{
    double deadline = fmin(seconds_now() + live->options.time_out, live->deadline);

    live->is_connected = neuron_link_connect(&live->link, &live->options.address, deadline);
    if (live->is_connected)
        notice("connected to %s", live->name);
}

static void end_link(struct live *live)
{
    live->link.decoder.at_end = true;
    live->state = LIVE_ENDING;
}

static void lose_peer(struct live *live, const char *cause, bool is_orderly)
{
    if (live->options.reconnects && !live->options.is_udp) {
        notice("%s: %s; trying again", live->name, cause);
        live->link.decoder.at_end = true;
        live->is_connected = false;
        return;
    }
    if (!is_orderly)
        warning("%s: %s", live->name, cause);
    live->was_hung_up = true;
    end_link(live);
}

static void receive(struct live *live, double until)
{
    struct neuron_link *link = &live->link;
    bool may_fall_silent = !(link->is_udp && live->options.reconnects);
    double limit = may_fall_silent ? link->arrival + live->options.silence : INFINITY;
    enum neuron_event event = neuron_link_receive(link, fmin(fmin(until, limit), live->deadline));

    if (event == NEURON_CLOSED)
        lose_peer(live, "the server closed the connection", true);
    else if (event == NEURON_BROKEN)
        lose_peer(live, link->error, false);
    else if (event == NEURON_IDLE && seconds_now() >= limit)
        lose_peer(live, "nothing more came", true);
}

/* What had arrived before the stop belongs to the take, but a fast server would never run dry. */
static void drain(struct live *live)
{
    if (live->state == LIVE_RUNNING) {
        live->state = LIVE_DRAINING;
        live->drain_start = live->link.received;
        live->drain_size = neuron_link_capacity(&live->link);
        live->link.wake_fd = -1;
    }
    uint64_t drained = live->link.received - live->drain_start;
    enum neuron_event event = live->is_connected && drained < live->drain_size
                                  ? neuron_link_receive(&live->link, 0)
                                  : NEURON_IDLE;
    if (event == NEURON_READ)
        return;
    /* Much of the system's buffer goes to its own accounts, so half of it may be all there is. */
    live->has_left_backlog =
        !live->link.is_udp && event == NEURON_IDLE && drained > live->drain_size / 2;
    end_link(live);
}

bool live_wait(struct live *live, double until)
{
    if (live->state == LIVE_ENDING)
        return false;
    if (stop_is_requested() || seconds_now() >= live->deadline || live->state == LIVE_DRAINING) {
        drain(live);
    } else if (live->is_connected) {
        receive(live, until);
    } else {
        pause_before_retry(live);
        reconnect(live);
    }
    return true;
}

void show_live_status(struct live *live, const struct neuron_tally *tally)
{
    double now = seconds_now(), span = now - live->shown_time;
    int64_t fresh = tally->frames - live->shown_frames;

    if (span < LIVE_STATUS_PERIOD)
        return;
    live->shown_time = now;
    live->shown_frames = tally->frames;
    if (!status_is_welcome() || output_is_terminal())
        return;
    const char *state = !live->is_connected ? "connecting" : fresh > 0 ? "receiving" : "waiting";
    int64_t lost = tally->indexed > 0 ? tally->lost : neuron_link_overflow(&live->link);
    show_status("%s, %.0f frames/s, %" PRId64 " frames, %" PRId64 " lost", state,
                (double)fresh / span, tally->frames, lost > 0 ? lost : 0);
}

void report_live_losses(const struct live *live, const struct neuron_tally *tally, double stall)
{
    int64_t overflow = neuron_link_overflow(&live->link);
    bool is_blind = tally->indexed < tally->frames;

    if (live->link.peers == 0 && !live->options.is_udp)
        die("could not connect to %s: %s", live->name,
            *live->link.error ? live->link.error : "stopped too soon");
    if (live->link.strangers > 0)
        warning("%" PRId64 " datagrams from other senders were ignored", live->link.strangers);
    if (overflow > 0)
        warning("%" PRId64 " datagrams were lost because the output was not taken fast enough",
                overflow);
    else if (live->has_left_backlog)
        warning(
            "the output was not taken fast enough, so the take may lack frames that still waited "
            "at the server when it ended");
    else if (stall > LONG_STALL && (overflow < 0 || (is_blind && !live->options.is_udp)))
        warning("the output was blocked for %.1f s, and frames may have been lost unseen", stall);
    if (overflow > tally->lost)
        notice("%" PRId64 " frames received, %" PRId64 " datagrams lost", tally->frames, overflow);
    else
        notice("%" PRId64 " frames received, %" PRId64 " lost%s", tally->frames, tally->lost,
               is_blind ? " as far as can be told without a frame index" : "");
}

/* No warning, since -W must not cost a take that mocap-cat -r can fix. */
void report_other_rate(double rate, double seconds_written, double seconds_taken)
{
    if (rate > 0 && seconds_taken >= LEAST_TIMED_SECONDS &&
        fabs(seconds_written / seconds_taken - 1) > MOST_RATE_ERROR)
        notice(
            "the frames came at about %.0f Hz, not the %g of -r, so %.1f s were written as %.1f s; "
            "mocap-cat -r RATE retimes them",
            rate * seconds_written / seconds_taken, rate, seconds_taken, seconds_written);
}
