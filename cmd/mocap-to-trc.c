/* The frame stream to a TRC marker table, as OpenSim wants it. */
#include "format/lab.h"
#include "format/markers.h"
#include "mocapio/fields.h"
#include "mocapio/number.h"
#include "mocapio/unicode.h"
#include "mocapio/writer.h"
#include "tool/spool.h"
#include "tool/stem.h"
#include "tool/tool.h"

#include <inttypes.h>
#include <string.h>

static const struct program program = {
    .name = "mocap-to-trc",
    .options = "a:p:u:",
    .usage =
        "[-u unit] [-a axis] [-p digits] [file]\n"
        "Write the positions of a frame stream as a TRC marker file.\n"
        "  -u UNIT     the file's unit: mm (the default), m, cm, in, or metres per unit\n"
        "  -a AXIS     the file's up axis: y (the default), z, -y...\n"
        "  -p DIGITS   decimals of the coordinates (as fine as the stream)\n"};

static struct convention convention = {LAB_UNIT, UP_Y};
static int decimals = MOCAP_NONE;

static struct markers markers;
static struct row_grid grid;
static struct spool *rows; /* they wait, because their count comes first */
static bool has_seen_a_marker;

static void begin_clip(const struct mocap_header *in)
{
    bool *kept = CLIP_NEW(bool, in->column_count);

    markers = plan_markers(&run_pool, pool_header_copy(&run_pool, in), convention);
    if (markers.count == 0) {
        refuse_scores(in);
        die_here("the stream has no positions, and TRC holds nothing else; try mocap-to-csv");
    }
    grid = start_row_grid(in, "TRC");
    rows = spool_open(&run_pool);
    if (decimals == MOCAP_NONE) {
        double fine = fmax(in->digits, MOCAP_DEFAULT_DIGITS) + ceil(log10(convention.unit) - 1e-9);
        decimals = (int)fmin(fmax(fine, 0), MOCAP_MAX_DIGITS);
    }
    for (int i = 0; i < in->column_count; i++)
        kept[i] = in->columns[i].kind == MOCAP_POS;
    warn_of_lost_columns(in, kept, "TRC");
    warn_of_lost_notes(in, "TRC");
}

static void spool_row(int64_t number, double time, struct mocap_frame *frame)
{
    enum { AT_ONCE = 64 };
    char text[(AT_ONCE + 1) * (MOCAP_NUMBER_ROOM + 1)];
    char *end = stpcpy(mocap_print_exact(text, (double)number), "\t");

    end = mocap_print_fixed(end, time, mocap_time_digits(markers.header));
    spool_append(rows, text, (size_t)(end - text));
    locate_markers(&markers, frame);
    for (int i = 0; i < markers.count && !has_seen_a_marker; i++)
        has_seen_a_marker = !isnan(markers.coordinates[3 * i]);
    for (size_t done = 0, count = 3 * (size_t)markers.count; done < count; done += AT_ONCE) {
        size_t part = count - done < AT_ONCE ? count - done : AT_ONCE;
        end = mocap_print_fields(text, markers.coordinates + done, part, decimals);
        for (char *n = text; (n = memchr(n, 'n', (size_t)(end - n)));)
            *n = 'N'; /* nan to NaN */
        spool_append(rows, text, (size_t)(end - text));
    }
    spool_append(rows, "\n", 1);
}

static void take_frame(struct mocap_frame *frame)
{
    for (int64_t absent = rows_absent_before(&grid, frame->time); absent > 0; absent--) {
        int64_t number = grid.rows - absent;
        spool_row(number, grid.start + mocap_grid_time(grid.rate, (double)(number - 1)), NULL);
    }
    spool_row(grid.rows, frame->time, frame);
}

/* With %XX for what would break the table, be trimmed, or start a formula in a spreadsheet. */
static void put_cell(const char *text)
{
    char *escaped = CLIP_NEW(char, 3 * strlen(text) + 1);

    mocap_escape(escaped, text, "%\",;");
    for (const char *p = escaped; *p; p++)
        if ((p == escaped && strchr("=+-@ ", *p)) || (*p == ' ' && !p[1]))
            put_format("%%%02X", (unsigned)*p);
        else
            put_bytes(p, 1);
}

static void put_title(void)
{
    const char *source = mocap_meta(markers.header, "source");

    put_text("PathFileType\t4\t(X/Y/Z)\t");
    put_cell(pool_format(&clip_pool, "%.*s.trc", MOCAP_MAX_NAME,
                         source ? stem_of(&clip_pool, source) : "take"));
    put_text("\n");
}

static void put_keys(void)
{
    char rate[MOCAP_NUMBER_ROOM + 1];

    *mocap_print_exact(rate, mocap_rate(markers.header)) = '\0';
    put_text(
        "DataRate\tCameraRate\tNumFrames\tNumMarkers\tUnits\t"
        "OrigDataRate\tOrigDataStartFrame\tOrigNumFrames\n");
    put_format("%s\t%s\t%" PRId64 "\t%d\t%s\t%s\t1\t%" PRId64 "\n", rate, rate, grid.rows,
               markers.count, lab_unit_name(&clip_pool, convention.unit), rate, grid.rows);
}

static void put_file(void)
{
    if (grid.rows > 0 && !has_seen_a_marker)
        warn_in_file("no marker is seen in any row, so the file holds only NaN");
    put_title();
    put_keys();
    put_text("Frame#\tTime");
    for (int i = 0; i < markers.count; i++) {
        put_text("\t");
        put_cell(markers.header->entities[markers.entities[i]].name);
        put_text("\t\t");
    }
    put_text("\n\t");
    for (int i = 1; i <= markers.count; i++)
        put_format("\tX%d\tY%d\tZ%d", i, i, i);
    put_text("\n\n");
    put_spool(rows);
}

int main(int argc, char **argv)
{
    start_program(&program, argc, argv);
    for (int option; (option = next_option());)
        if (!convention_option(&convention, option))
            decimals = (int)count_argument(0, MOCAP_MAX_DIGITS);
    return run_filter(
        &(struct filter){begin_clip, take_frame, .end_input = put_file, .one_take_format = "TRC"});
}
