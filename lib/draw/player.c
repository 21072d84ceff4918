#include "draw/player.h"

#include "draw/frame-cache.h"
#include "draw/terminal.h"
#include "mocapio/now.h"
#include "tool/output.h"
#include "tool/readiness.h"
#include "tool/signals.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* In seconds. */
#define START_DELAY 0.15 /* lets earlier stages have their say before the screen is taken */
#define LONGEST_WAIT 0.1 /* after which signals and the terminal's size are looked at */
#define REPAINT_PERIOD 2 /* wipes out what other programs have written */
#define PACE_WINDOW 0.4  /* over which a source's pace is judged */

/* Seconds of the stream in one of ours. It is not 1, as a live source may misstate its rate. */
#define LIVE_PACE_LIMIT 4

#define ORBIT_STEP (15 * DEGREE)
#define ZOOM_STEP 1.25

enum { PIPE_HISTORY = 256 << 20, READ_AHEAD_SHARE = 8, LEAST_LIVE_WAITS = 3 };

static const char *const help[] = {
    "space    pause or play     left right  orbit       + -  zoom",
    ", .      step a frame      up down     tilt        [ ]  slower, faster",
    "< >      jump a second     1 2 3       front, side, top",
    "g G      start, end        0           first view  n    next clip   q  quit"};

static struct player_options options;
static const struct source *source;
static struct scene *scene;
static struct frame_cache cache;

static struct view view;
static double zoom = 1, speed;
static int64_t position; /* in the cache */
static double playhead;  /* in the clip's time */
static bool is_paused, is_live, is_whole, is_last_clip, is_skipped, shows_help;

static bool has_screen;
static int keyboard = -1;
static double last_tick, next_picture, next_repaint;

/* How the input has come since the window began. */
static struct pace {
    double began, time;
    uint64_t offset;
    int waits;
} pace;

void start_player(const struct player_options *given)
{
    options = *given;
    view = options.view;
    speed = options.speed > 0 ? options.speed : 1;
}

static bool has_poses(void)
{
    return scene && cache.end > 0;
}

static bool is_at_end(void)
{
    return is_whole && position == cache.end - 1;
}

static void go_to(int64_t index)
{
    position = index < cache.first ? cache.first : index >= cache.end ? cache.end - 1 : index;
    playhead = read_cached_frame(&cache, position, NULL).time;
}

static void advance(double seconds)
{
    if (position < cache.first)
        go_to(cache.first);
    if (is_paused)
        return;
    playhead = is_live ? cache.last_time : fmin(playhead + seconds * speed, cache.last_time);
    position = find_cached_frame(&cache, playhead, position);
}

static void take_time_key(int key)
{
    if (key == ' ' || key == 'p') {
        bool replays = is_at_end() && is_last_clip;
        is_paused = !is_paused && !replays;
        if (replays)
            go_to(cache.first);
    } else if (key == ',' || key == '.') {
        is_paused = true;
        go_to(position + (key == '.' ? 1 : -1));
    } else if (key == '<' || key == '>') {
        is_paused |= is_live;
        int64_t found = find_cached_frame(&cache, playhead + (key == '>' ? 1 : -1), position);
        go_to(found + (key == '>' && found == position));
    } else if (key == 'g' || key == KEY_HOME) {
        is_paused |= is_live;
        go_to(cache.first);
    } else if (key == 'G' || key == KEY_END) {
        go_to(cache.end);
    } else if (key == '[' || key == ']') {
        speed = key == ']' ? fmin(speed * 2, 1000) : fmax(speed / 2, 0.001);
    } else if (key == 'n') {
        is_skipped = !is_last_clip;
    }
}

static void take_view_key(int key)
{
    static const struct view square_on[] = {{0, 0}, {-PI / 2, 0}, {0, PI / 2}};

    if (key == KEY_LEFT || key == 'h' || key == KEY_RIGHT || key == 'l') {
        view.turn += key == KEY_LEFT || key == 'h' ? -ORBIT_STEP : ORBIT_STEP;
    } else if (key == KEY_UP || key == 'k') {
        view.tilt = fmin(view.tilt + ORBIT_STEP, PI / 2);
    } else if (key == KEY_DOWN || key == 'j') {
        view.tilt = fmax(view.tilt - ORBIT_STEP, -PI / 2);
    } else if (key == '+' || key == '=' || key == '-') {
        zoom = key == '-' ? fmax(zoom / ZOOM_STEP, 0.01) : fmin(zoom * ZOOM_STEP, 100);
    } else if (key >= '1' && key <= '3') {
        view = square_on[key - '1'];
    } else if (key == '0') {
        view = options.view;
        zoom = 1;
    } else if (key == '?') {
        shows_help = !shows_help;
    }
}

static void take_keys(void)
{
    for (int key; (key = next_key()) != NO_KEY;) {
        if (key == 'q' || key == 'Q' || key == KEY_HANG_UP)
            exit(0);
        take_view_key(key);
        if (has_poses())
            take_time_key(key);
        next_picture = 0;
    }
}

static const char *state_name(void)
{
    if (is_at_end() && is_last_clip)
        return "end";
    return is_paused ? "paused" : is_live ? "live" : "playing";
}

static void show_captions(struct stamp stamp, int rows)
{
    const struct canvas *canvas = &options.canvas;
    char text[400], speed_text[20] = "";

    if (speed != 1 && !is_live)
        snprintf(speed_text, sizeof speed_text, " x%.3g", speed);
    snprintf(text, sizeof text, "%s%s  %.3f s  row %" PRId64, state_name(), speed_text, stamp.time,
             stamp.row);
    show_row(rows - 2, scene_caption(scene, canvas, text));
    snprintf(text, sizeof text, "%sleft %sright%s  %.*s", colour_of(canvas, LEFT_INK),
             colour_of(canvas, RIGHT_INK), colour_of(canvas, PLAIN_INK),
             canvas->columns > 12 ? canvas->columns - 12 : 0,
             "space pause  , . step  arrows orbit  ? keys  q quit");
    show_row(rows - 1, canvas->has_colour ? text : text + sizeof "left right ");
}

static void show_picture(double now)
{
    struct canvas *canvas = &options.canvas;
    struct stamp stamp = read_cached_frame(&cache, position, scene->places);
    int columns, rows;

    terminal_size(&columns, &rows, LARGEST_CANVAS);
    rows = rows < 3 ? 3 : rows;
    if (columns != canvas->columns || rows - 2 != canvas->rows || now >= next_repaint) {
        forget_rows();
        next_repaint = now + REPAINT_PERIOD;
    }
    clear_canvas(canvas, columns, rows - 2);
    draw_scene(scene, canvas, view, zoom);
    for (int row = 0; row < canvas->rows; row++)
        show_row(row,
                 shows_help && row < (int)COUNT_OF(help) ? help[row] : canvas_row(canvas, row));
    show_captions(stamp, rows);
    flush_output();
}

/* Shows a picture if one has been due for so long, and returns whether it did. */
static bool tick(double delay)
{
    if (has_screen && obey_job_control())
        last_tick = seconds_now();
    double now = seconds_now();
    if (!has_poses() || now < next_picture + delay)
        return false;
    if (!has_screen) {
        keyboard = take_terminal();
        has_screen = true;
        last_tick = now = seconds_now();
    }
    advance(now - last_tick);
    last_tick = now;
    /* A line that is still busy with the last picture does not get this one. */
    if (can_write(output()->fd))
        show_picture(now);
    next_picture = now + 1 / options.rate;
    return true;
}

/* Takes keys until `input` can be read, which it returns, or until the next picture at most. */
static bool wait_for(int input, double longest)
{
    bool is_readable[2];
    double seconds = has_poses() ? fmin(fmax(next_picture - seconds_now(), 0), longest) : longest;

    wait_to_read((const int[]){input, keyboard}, is_readable, COUNT_OF(is_readable), seconds);
    if (is_readable[1])
        take_keys();
    return is_readable[0];
}

static void restart_pace(void)
{
    pace = (struct pace){seconds_now(), cache.last_time, mocap_input_offset(source->input), 0};
}

/* A live source makes us wait again and again, for a little at a time, at about the clock's pace.
 */
static void judge_pace(void)
{
    double elapsed = seconds_now() - pace.began;

    if (!has_poses() || is_whole || ++pace.waits < LEAST_LIVE_WAITS || elapsed < PACE_WINDOW)
        return;
    uint64_t portion = (mocap_input_offset(source->input) - pace.offset) / (uint64_t)pace.waits;
    is_live |= options.speed == 0 && portion < MOCAP_OUTPUT_ROOM &&
               cache.last_time - pace.time < LIVE_PACE_LIMIT * elapsed;
    restart_pace();
}

static void before_read(void *context)
{
    int input = ((const struct source *)context)->input->fd;

    /* While there is more to read, the newest pose is still to come, so a picture can wait. */
    tick(is_live ? LONGEST_WAIT : 0);
    if (wait_for(input, 0))
        return;
    judge_pace();
    do
        tick(0);
    while (!wait_for(input, LONGEST_WAIT));
}

void play_while_reading(struct source *opened)
{
    source = opened;
    opened->input->before_read = before_read;
    opened->input->context = opened;
    /* There is no output to finish, so Ctrl-C need not wait for the input's end. */
    let_interrupt_pass(false);
}

void player_begin_clip(struct scene *begun)
{
    scene = begun;
    cache = begin_frame_cache(scene->figure->point_count,
                              source->is_regular ? INT64_MAX : PIPE_HISTORY);
    is_live = options.is_live;
    is_whole = is_skipped = false;
}

void player_add_pose(double time, int64_t row)
{
    cache_frame(&cache, (struct stamp){time, row}, scene->places);
    if (cache.end == 1) {
        go_to(0);
        restart_pace();
        last_tick = seconds_now();
        next_picture = has_screen ? 0 : last_tick + START_DELAY;
    }
    int64_t most_ahead = PIPE_HISTORY / READ_AHEAD_SHARE / (int64_t)cache.pose_size;
    while (!is_live && !is_skipped && cache.end - position > most_ahead) {
        tick(0);
        wait_for(-1, LONGEST_WAIT);
    }
}

static bool is_done(void)
{
    if (!is_at_end() || is_paused)
        return false;
    if (is_last_clip && options.loops) {
        go_to(cache.first);
        return false;
    }
    return !is_last_clip || options.exits_at_end || keyboard < 0;
}

void player_end_clip(bool is_last)
{
    if (has_poses())
        advance(0);
    is_whole = true;
    is_live = false;
    is_last_clip = is_last;
    if (is_last && is_skipped && has_poses())
        go_to(cache.end);
    is_skipped &= !is_last;
    while (has_poses() && !is_skipped && !(tick(0) && is_done()))
        wait_for(-1, LONGEST_WAIT);
    scene = NULL;
    if (is_last)
        release_terminal();
}
