/* A take, played as an Axis server would. */
#include "format/neuron/neuron-play.h"
#include "format/neuron/neuron-read.h"
#include "tool/tool.h"

#include <string.h>

static const struct program program = {
    .name = "neuron-serve",
    .options = "A:a:bDE:F:ln:Rr:ST:U:u:",
    .usage =
        "[-bDlRS] [-T [address:]port | -U host:port] [-F format] [-r rate] [file ...]\n"
        "Play a frame stream, a BVH file or a raw capture as an Axis server would.\n"
        "  -T [ADDRESS:]PORT  serve by TCP (7001); a bare port is loopback only\n"
        "  -U [HOST:]PORT     send UDP\n"
        "  -F FORMAT   1.1 (the default; also new), 1.0 (old) or string\n"
        "  -D          no displacements\n"
        "  -R          with a reference\n"
        "  -E ORDER    the rotation order (YXZ)\n"
        "  -S          the skeleton of Axis Studio\n"
        "  -A NAME     the avatar's name\n"
        "  -r RATE     frames a second (the stream's; 60 for a capture)\n"
        "  -b          in one burst, as fast as the clients take it\n"
        "  -l          loop\n"
        "  -n FRAMES   stop after so many\n"
        "  -u UNIT, -a AXIS   the unit and up axis to send, if not cm and y\n"};

static struct play_options play = {.to.address.port = NEURON_USUAL_PORT, .most_frames = INT64_MAX};
static struct neuron_style style = {NEURON_BINARY_1_1, .has_displacement = true};
static struct read_options read_options;
static bool has_stated_encoding;

static struct neuron_cast cast;
static uint32_t first_index, last_index;

static void play_frame(const struct neuron_frame *frame)
{
    static uint8_t bytes[NEURON_MAX_STRING];
    play_bytes(bytes, neuron_encode_frame(bytes, frame));
}

/* The play functions return false when it is time to stop. */
static bool play_clip(struct reader *reader, const struct mocap_header *header)
{
    static struct neuron_frame frame;
    struct mocap_pose *poses = CLIP_NEW(struct mocap_pose, header->entity_count);
    bool is_regular = mocap_rate(header) > 0;
    double last_time = NAN;

    cast_clip(&cast, header, &style);
    cast.rate = is_regular ? mocap_rate(header) : NEURON_USUAL_RATE;
    announce_cast();
    first_index = 0;
    for (struct mocap_frame *row; (row = reader_frame(reader)); last_time = row->time) {
        double delay = isnan(last_time) ? 1 / cast.rate : row->time - last_time;
        double step = is_regular ? fmin(fmax(round(delay * cast.rate), 1), INT32_MAX) : 1;
        if (!play_next(delay))
            return false;
        frame.index = last_index = isnan(last_time) ? 0 : last_index + (uint32_t)step;
        mocap_get_world_poses(header, mocap_values(row), poses);
        for (int i = 0; i < cast.count; i++) {
            pose_neuron_frame(&cast.roles[i], poses, &style, &frame);
            play_frame(&frame);
        }
    }
    return true;
}

/* A frame of the avatar that came first starts each turn. */
static bool start_turn(const struct neuron_frame *frame, bool is_first)
{
    bool has_index = frame->encoding == NEURON_BINARY_1_1;

    last_index = has_index || is_first ? frame->index : last_index + 1;
    if (is_first)
        first_index = last_index;
    return play_next(1 / cast.rate);
}

/* A client may ask about the avatars before the second one's first frame is due. */
static void cast_ahead(struct source *source, struct neuron_message *message)
{
    struct neuron_decoder *decoder = CLIP_NEW(struct neuron_decoder, 1);
    size_t room, count = mocap_input_peek(source->input, 1);
    uint8_t *bytes = neuron_room(decoder, &room);

    count = count < room ? count : room;
    memcpy(bytes, mocap_input_bytes(source->input), count);
    neuron_take_in(decoder, count);
    while (neuron_decode(decoder, message))
        if (message->type == NEURON_FRAME)
            cast_frame(&cast, &message->frame, &style);
}

static bool play_capture(struct source *source)
{
    static struct neuron_message message;
    struct neuron_decoder *decoder = CLIP_NEW(struct neuron_decoder, 1);
    struct neuron_frame *frame = &message.frame;

    if (!style.has_displacement || style.has_reference || style.name)
        die_usage("-A, -D and -R cannot change a capture; put mocap-cat first");
    cast.count = 0;
    cast.rate = read_options.rate.frames > 0 ? read_options.rate.frames / read_options.rate.seconds
                                             : NEURON_USUAL_RATE;
    cast_ahead(source, &message);
    announce_cast();
    for (bool has_begun = false; read_neuron_message(source, decoder, &message);) {
        bool is_frame = message.type == NEURON_FRAME;
        bool is_new = is_frame && cast_frame(&cast, frame, &style);
        if (message.type == NEURON_CUT)
            die_here("the capture stops inside a frame; mocap-cat -k keeps the whole ones");
        if (is_frame && frame->avatar == cast.roles[0].number && !start_turn(frame, !has_begun))
            return false;
        has_begun |= is_frame;
        if (is_new)
            announce_cast();
        if (is_frame && has_stated_encoding) {
            frame->index = frame->encoding == NEURON_BINARY_1_1 ? frame->index : last_index;
            frame->encoding = style.encoding;
            play_frame(frame);
        } else if (has_begun) {
            play_bytes(message.bytes, message.size);
        } else if (message.type == NEURON_GARBAGE) {
            warn_once("what comes before the first frame is not sent");
        }
    }
    return true;
}

static bool play_file(struct pool *pool, const char *path)
{
    struct reader *reader = reader_open(pool, path, &read_options);
    bool goes_on = true;

    if (reader->format == &neuron_format)
        return play_capture(reader->source);
    for (const struct mocap_header *header; goes_on && (header = reader_clip(reader));) {
        pool_empty(&clip_pool);
        goes_on = play_clip(reader, header);
    }
    return goes_on;
}

static void take_option(int option)
{
    if (option == 'A')
        style.name = text_argument();
    else if (option == 'b')
        play.is_flat_out = true;
    else if (option == 'D')
        style.has_displacement = false;
    else if (option == 'E')
        style.order = order_argument();
    else if (option == 'F')
        style.encoding = (enum neuron_encoding)(word_argument("1.0|1.1|string|old|new") % 3);
    else if (option == 'l')
        play.loops = true;
    else if (option == 'n')
        play.most_frames = count_argument(1, INT64_MAX);
    else if (option == 'R')
        style.has_reference = true;
    else if (option == 'r')
        read_options.rate = rate_argument();
    else if (option == 'S')
        style.is_studio = true;
    else if (!convention_option(&style.convention, option))
        live_option(&play.to, option);
    has_stated_encoding |= option == 'F';
}

int main(int argc, char **argv)
{
    static struct pool file_pool;

    start_program(&program, argc, argv);
    for (int option; (option = next_option());)
        take_option(option);
    if (command_line.output_path &&
        (play.to.has_address || (play.loops && play.most_frames == INT64_MAX)))
        die_usage(
            "-o writes a capture instead of sending, so it takes no address, and -l needs -n");
    char **path = input_operands();
    start_playing(&play, &cast);
    for (bool goes_on = true; goes_on && *path; path++) {
        goes_on = play_file(&file_pool, *path);
        pool_empty(&file_pool);
        pool_empty(&clip_pool);
    }
    return finish_playing(last_index + 1 - first_index);
}
