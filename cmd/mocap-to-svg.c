/* The frame stream to a picture. */
#include "draw/svg.h"
#include "tool/excerpt.h"
#include "tool/stem.h"
#include "tool/tool.h"

#include <inttypes.h>
#include <string.h>

static const struct program program = {
    .name = "mocap-to-svg",
    .options = "c:f:j:n:P:t:V:x:",
    .usage =
        "[-n poses] [-V view] [-P columns] [-c kinds] [-j names] [-x names]\n"
        "       [-f rows] [-t seconds] [file ...]\n"
        "Draw a frame stream as SVG: a strip of poses and the root's path, or columns against "
        "time.\n"
        "  -n COUNT    so many poses (8)\n" VIEW_USAGE
        "  -P COLUMNS  plot these against time: names or globs, as in Hips.py,'*Foot.p?'\n"
        "  -c KINDS    plot the columns of these kinds: pos, rot, conf, vel, force, scalar\n"
        "  -j NAMES    only these joints, markers and channels\n"
        "  -x NAMES    not these\n"
        "  -f ROWS     only these rows, as in 100:240\n"
        "  -t SECONDS  only these times, as in 1.5:3\n"};

enum { MOST_POSES = 100, LONGEST_TITLE = 56 };

static struct choice choice = CHOICE_OF_ALL;
static struct view view = {-60 * DEGREE, 10 * DEGREE};
static int pose_count = 8;
static const char *globs;
static bool plots;

static struct svg_clip clip;
static struct excerpt excerpt;
static const struct stick_figure *figure; /* NULL for a plot */
static struct svg_columns columns;
static long clip_number;

static void begin_clip(const struct mocap_header *in)
{
    figure = plots ? NULL : find_stick_figure(in, &choice);
    if (!figure || figure->point_count == 0) {
        figure = NULL;
        columns = svg_choose_columns(in, &choice, globs ? globs : "*");
    }
    clip = (struct svg_clip){.header = in, .rows = frame_queue_open(&clip_pool, in->column_count)};
    excerpt = begin_excerpt(&choice, header_without_columns(in));
    clip_number++;
}

static void take_frame(struct mocap_frame *frame)
{
    if (!excerpt_takes(&excerpt, frame->time))
        return;
    if (clip.row_count++ == 0)
        clip.first_time = frame->time;
    clip.last_time = frame->time;
    enqueue_frame(clip.rows, frame);
}

static void draw_heading(void)
{
    const char *source = mocap_meta(clip.header, "source");
    struct mocap_rate rate = clip.header->rate;
    const char *facts = pool_format(&clip_pool, "%" PRId64 " row%s", clip.row_count,
                                    clip.row_count == 1 ? "" : "s");

    if (source && (strlen(source) > LONGEST_TITLE || *source == '/'))
        source = stem_of(&clip_pool, source);
    if (rate.frames > 0)
        facts = pool_format(&clip_pool, "%s at %g Hz", facts, rate.frames / rate.seconds);
    if (clip.row_count > 1)
        facts =
            pool_format(&clip_pool, "%s, %.3f to %.3f s", facts, clip.first_time, clip.last_time);
    svg_begin_piece(36);
    svg_text(SVG_LEFT, 28, "font-size=\"15\" font-weight=\"bold\"",
             source ? source : pool_format(&clip_pool, "Clip %ld", clip_number), LONGEST_TITLE);
    svg_text(SVG_RIGHT, 28, "text-anchor=\"end\"", facts, 64);
}

static void end_clip(void)
{
    end_excerpt(&excerpt);
    draw_heading();
    if (excerpt.rows_seen == 0)
        warn_once("a clip has no rows to draw");
    else if (clip.row_count > 0 && figure)
        svg_draw_strip(&clip, figure, pose_count, view);
    else if (clip.row_count > 0)
        svg_draw_plot(&clip, columns);
}

int main(int argc, char **argv)
{
    bool shapes_strip = false;

    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 'n')
            pose_count = (int)count_argument(1, MOST_POSES);
        else if (option == 'V')
            view = view_argument();
        else if (option == 'P')
            globs =
                globs ? pool_format(&run_pool, "%s,%s", globs, text_argument()) : text_argument();
        else
            choice_option(&choice, option);
        plots |= option == 'P' || option == 'c';
        shapes_strip |= option == 'n' || option == 'V';
    }
    if (plots && shapes_strip)
        die_usage("-n and -V are for the strip of poses, but -P and -c ask for a plot");
    return run_filter(&(struct filter){begin_clip, take_frame, end_clip, .end_input = put_svg});
}
