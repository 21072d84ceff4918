/* Axis Neuron or Axis Studio, live, to the frame stream. */
#include "format/neuron/neuron-live.h"
#include "format/neuron/neuron-take.h"
#include "tool/destination.h"
#include "tool/source.h"
#include "tool/tool.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct program program = {
    .name = "neuron-listen",
    .options = "A:a:d:E:g:kN:n:Rr:Ss:T:t:U:u:w:",
    .usage =
        "-T host:port | -U [address:]port [-r rate] [option ...]\n"
        "Receive from Axis Neuron or Axis Studio, and write a frame stream.\n"
        "  -T HOST:PORT       connect by TCP\n"
        "  -U [ADDRESS:]PORT  receive UDP; a bare port is loopback only\n"
        "  -r RATE     the sender's rate; without it, time is that of arrival\n"
        "  -E ORDER    the rotation order (YXZ)\n"
        "  -S          the skeleton of Axis Studio\n"
        "  -s FILE     the actor's skeleton, from a BVH export\n"
        "  -A AVATAR   the avatar with this index or name (the first to turn up)\n"
        "  -N COUNT    so many avatars side by side, as Avatar:Joint\n"
        "  -n FRAMES   stop after so many rows\n"
        "  -d SECONDS  stop after so long\n"
        "  -t SECONDS  the time-out for connecting (3)\n"
        "  -g SECONDS  take so long a silence for the end of the connection\n"
        "  -R          reconnect whenever the connection ends\n"
        "  -k          keep the whole frames if it ends inside one\n"
        "  -w FILE     also keep the raw bytes\n"
        "  -u UNIT, -a AXIS   the sender's unit and up axis, if not the usual\n"};

static struct live_options live_options = {.time_out = NEURON_USUAL_TIME_OUT, .silence = INFINITY};
static struct neuron_options take_options;
static struct convention stated;
static const char *raw_path;
static int64_t most_rows = INT64_MAX;
static double duration = INFINITY;
static bool salvages;

static struct live *live;
static struct neuron_take *take;
static struct destination *raw;
static bool has_raw_bytes;
static int64_t rows;
static double longest_stall, seconds_stalled;
static double seconds_written, seconds_taken; /* within clips */

static struct {
    struct mocap_header *header;
    struct world_change change;
    quat *last_quats;
    double *values;
    double last_time, last_arrival;
} clip;

static void begin_clip(void)
{
    pool_empty(&clip_pool);
    clip.header = pool_header(&clip_pool);
    mocap_set_meta(clip.header, "source", live->name);
    clip.change = change_from_file(convention_or(stated, neuron_take_header(take, clip.header)));
    warn_of_code_page(clip.header);
    change_header(&clip.change, clip.header);
    clip.last_quats = CLIP_NEW(quat, clip.header->entity_count);
    clip.values = CLIP_NEW(double, clip.header->column_count);
    clip.last_time = NAN;
    emit_header(clip.header);
}

static void time_row(double time)
{
    if (!isnan(clip.last_time)) {
        seconds_written += time - clip.last_time;
        seconds_taken += live->link.arrival - clip.last_arrival;
    }
    clip.last_time = time;
    clip.last_arrival = live->link.arrival;
}

static void emit_what_is_due(void)
{
    enum neuron_step step;

    while (rows < most_rows && (step = neuron_take_step(take)) != NEURON_NEEDS_INPUT) {
        if (step == NEURON_HAS_CLIP) {
            begin_clip();
            continue;
        }
        double time = neuron_take_row(take, clip.values);
        change_values(&clip.change, clip.header, NULL, clip.values);
        mocap_keep_signs(clip.header, clip.last_quats, clip.values);
        emit_values(time, clip.values);
        time_row(time);
        if (rows++ == 0)
            live->deadline = live->link.arrival + duration;
    }
}

static void take_message(const struct neuron_message *message)
{
    static int64_t peers;

    if (message->type == NEURON_CUT && live->was_hung_up && !salvages)
        die("%s: the connection ended inside a frame; -k keeps the frames before it", live->name);
    /* The frame that a stop falls into is no loss. */
    if (message->type == NEURON_CUT && live->state == LIVE_ENDING && !live->was_hung_up)
        return;
    /* The next connection's first bytes could pass for the rest of a cut frame. */
    if (raw && !message->is_stray && (message->type != NEURON_CUT || live->state == LIVE_ENDING)) {
        mocap_output_write(&raw->output, message->bytes, message->size);
        has_raw_bytes = true;
    }
    if (message->type == NEURON_FRAME && peers != live->link.peers) {
        peers = live->link.peers;
        neuron_take_gap(take);
        emit_what_is_due();
    }
    neuron_take_message(take, message, live->link.arrival);
    emit_what_is_due();
}

static void receive(void)
{
    const struct neuron_message *message;

    do {
        double start = seconds_now();
        while (rows < most_rows && (message = live_message(live)))
            take_message(message);
        flush_output();
        if (raw)
            destination_check(raw);
        double stall = seconds_now() - start;
        longest_stall = fmax(longest_stall, stall);
        seconds_stalled += stall;
        show_live_status(live, neuron_take_tally(take));
    } while (rows < most_rows && live_wait(live, seconds_now() + LIVE_STATUS_PERIOD));
    neuron_take_break(take);
    emit_what_is_due();
}

static void take_option(int option)
{
    if (option == 'A')
        take_options.avatar = text_argument();
    else if (option == 'd')
        duration = positive_argument();
    else if (option == 'E')
        take_options.order = order_argument();
    else if (option == 'g')
        live_options.silence = positive_argument();
    else if (option == 'k')
        salvages = true;
    else if (option == 'N')
        take_options.side_by_side = (int)count_argument(1, NEURON_MAX_AVATARS);
    else if (option == 'n')
        most_rows = count_argument(1, INT64_MAX);
    else if (option == 'R')
        live_options.reconnects = true;
    else if (option == 'r')
        take_options.rate = rate_argument();
    else if (option == 'S')
        take_options.is_studio = true;
    else if (option == 's')
        take_options.skeleton_path = text_argument();
    else if (option == 'w')
        raw_path = text_argument();
    else if (!convention_option(&stated, option))
        live_option(&live_options, option);
}

static void keep_raw_file(void)
{
    struct destination *file = raw;

    raw = NULL;
    if (file)
        destination_commit(file);
}

/* A take cannot be had again, so its bytes outlive a failure here or downstream. */
static void rescue_raw_file(void)
{
    static jmp_buf failure;

    reporting.recovery = &failure;
    if (setjmp(failure) == 0) {
        if (has_raw_bytes && raw && !raw->output.error)
            keep_raw_file();
    }
}

static void open_raw_file(void)
{
    const char *stream_path = command_line.output_path ? command_line.output_path : "-";

    if (strcmp(raw_path, stream_path) == 0)
        die_usage("-w '%s' is also where the frame stream goes", raw_path);
    raw = destination_open(raw_path);
    if (isatty(raw->output.fd))
        die_usage("-w would write binary data to a terminal");
    signal(SIGPIPE, SIG_IGN);
    atexit(rescue_raw_file);
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());)
        take_option(option);
    if (!live_options.has_address || command_line.operand_count > 0)
        die_usage("give -T HOST:PORT or -U [ADDRESS:]PORT, and no file; mocap-cat reads captures");
    if (take_options.avatar && take_options.side_by_side)
        die_usage("-A takes one avatar and -N several; give one of the two");
    take = neuron_take_open(&run_pool, &take_options);
    output();
    if (raw_path)
        open_raw_file();
    live = live_open(&live_options);
    live->deadline = seconds_now() + duration;
    receive();
    keep_raw_file();
    neuron_take_report(take);
    report_live_losses(live, neuron_take_tally(take), longest_stall);
    if (!clip.header && live->was_hung_up)
        die("no frame came from %s; check that Axis is broadcasting there", live->name);
    if (!clip.header) {
        warning("no frame came from %s", live->name);
        clip.header = pool_header(&clip_pool);
        clip.header->rate = take_options.rate;
        emit_header(clip.header);
    }
    /* While the output is blocked, the frames come at its pace and not the sender's. */
    if (seconds_stalled < seconds_taken / 6)
        report_other_rate(mocap_rate(clip.header), seconds_written, seconds_taken);
    return finish_output();
}
