/* A frame stream as a moving stick figure in the terminal. */
#include "draw/player.h"
#include "draw/terminal.h"
#include "tool/excerpt.h"
#include "tool/tool.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct program program = {
    .name = "mocap-view",
    .options = "ABef:j:Llr:S:t:V:x:",
    .usage =
        "[-ABeLl] [-V view] [-S speed] [-r rate] [-j names] [-x names]\n"
        "       [-f rows] [-t seconds] [file ...]\n"
        "Play a frame stream as a stick figure (? lists the keys); without a terminal, print it.\n"
        "  -A          ASCII, which is the default unless the locale is UTF-8\n"
        "  -B          Braille\n"
        "  -e          exit at the end\n"
        "  -l          loop at the end\n"
        "  -L          take the source as live: always show its newest frame\n"
        "  -S SPEED    play so many times as fast, and never take the source as live\n"
        "  -r RATE     pictures a second: 30 on a terminal, and 1 when printing\n" VIEW_USAGE
        "  -j NAMES    show only these joints and markers\n"
        "  -x NAMES    hide these\n"
        "  -f ROWS     only these rows, as in 100:240\n"
        "  -t SECONDS  only these times, as in 1.5:3\n"};

static struct choice choice = CHOICE_OF_ALL;
static struct player_options options = {.view = {-35 * DEGREE, 15 * DEGREE}};
static bool is_playing;

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value ? value : "";
}

/* The locale need not be installed, as over ssh it often is not. Linux's console has no Braille. */
static bool shows_braille(void)
{
    const char *locale = variable(*variable("LC_ALL")     ? "LC_ALL"
                                  : *variable("LC_CTYPE") ? "LC_CTYPE"
                                                          : "LANG");

    return (strstr(locale, "UTF") || strstr(locale, "utf")) &&
           strcmp(variable("TERM"), "linux") != 0;
}

static void print_picture(struct scene *scene, double time, int64_t row)
{
    struct canvas *canvas = &options.canvas;
    char start[400];
    int columns, rows;

    terminal_size(&columns, &rows, LARGEST_CANVAS);
    clear_canvas(canvas, columns, rows > 1 ? rows - 1 : 1);
    draw_scene(scene, canvas, options.view, 1);
    for (int i = 0; i < canvas->rows; i++)
        put_format("%s\n", canvas_row(canvas, i));
    snprintf(start, sizeof start, "%.3f s  row %" PRId64, time, row);
    put_format("%s\n", scene_caption(scene, canvas, start));
}

static void read_clip(struct source *source, const struct mocap_header *header)
{
    struct scene *scene = begin_scene(header, &choice);
    struct excerpt excerpt = begin_excerpt(&choice, header_without_columns(header));
    double first_time = NAN, printed = -1;

    if (is_playing)
        player_begin_clip(scene);
    for (struct mocap_frame *frame; (frame = source_frame(source));) {
        if (!excerpt_takes(&excerpt, frame->time))
            continue;
        first_time = fmin(first_time, frame->time);
        double period = floor((frame->time - first_time + 2e-6) * options.rate);
        if (is_playing) {
            pose_scene(scene, frame);
            player_add_pose(frame->time, excerpt.rows_seen);
        } else if (period > printed) {
            pose_scene(scene, frame);
            print_picture(scene, frame->time, excerpt.rows_seen);
            printed = period;
        }
    }
    end_excerpt(&excerpt);
    if (excerpt.rows_seen == 0)
        warn_once("a clip has no rows to show");
}

/* Not run_filter, because a clip is still being played when the next one has been found. */
static void read_operands(char **paths)
{
    static struct pool operand_pool;

    for (; *paths; paths++) {
        struct source *source = source_open(&operand_pool, *paths);
        if (is_playing)
            play_while_reading(source);
        require_stream(source);
        for (const struct mocap_header *header; (header = source_clip(source));) {
            if (is_playing)
                player_end_clip(false);
            pool_empty(&clip_pool);
            read_clip(source, header);
        }
        pool_empty(&operand_pool);
    }
    if (is_playing)
        player_end_clip(true);
}

static void take_option(int option)
{
    if (option == 'A' || option == 'B') {
        options.canvas.is_ascii = option == 'A';
    } else if (option == 'e') {
        options.exits_at_end = true;
    } else if (option == 'l') {
        options.loops = true;
    } else if (option == 'L') {
        options.is_live = true;
    } else if (option == 'S') {
        options.speed = number_argument(0.001, 1000);
    } else if (option == 'r') {
        struct mocap_rate rate = rate_argument();
        options.rate = rate.frames / rate.seconds;
    } else if (option == 'V') {
        options.view = view_argument();
    } else {
        choice_option(&choice, option);
    }
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    options.canvas.is_ascii = !shows_braille();
    for (int option; (option = next_option());)
        take_option(option);
    if (options.loops && options.exits_at_end)
        die_usage("-e and -l exclude each other");
    if (options.is_live && options.speed > 0)
        die_usage("-L and -S exclude each other");
    char **operands = input_operands();
    output();
    is_playing = output_is_terminal() && strcmp(variable("TERM"), "dumb") != 0;
    options.canvas.has_colour = is_playing && !*variable("NO_COLOR");
    if (options.rate == 0)
        options.rate = is_playing ? 30 : 1;
    start_player(&options);
    read_operands(operands);
    return commit_output();
}
