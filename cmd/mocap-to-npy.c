/* The frame stream to a NumPy array. */
#include "format/column-list.h"
#include "format/npy/clip-table.h"
#include "format/npy/padding.h"
#include "tool/destination.h"
#include "tool/tool.h"
#include "tool/world.h"

#include <float.h>
#include <inttypes.h>
#include <string.h>

#define LARGEST_EXACT_FLOAT 16777216.0

static const struct program program = {
    .name = "mocap-to-npy",
    .options = "23a:dI:l:n:P:Tu:z",
    .usage =
        "[-23dTz] [-l file] [-I file] [-P padding] [-n rows] [-u unit] [-a axis] [file ...]\n"
        "Write a NumPy array: [rows, columns], or for equal clips [clips, rows, columns].\n"
        "  -l FILE     list the column names there, for you and for mocap-cat -s\n"
        "  -I FILE     a table with each clip's source, start, length and metadata\n"
        "  -P PADDING  pad clips to the longest: zero, nan, last or loop\n"
        "  -n ROWS     pad them to this length, with zeros unless -P is given\n"
        "  -z          missing values as 0\n"
        "  -d          float64 instead of float32\n"
        "  -T          the time as a first column\n"
        "  -2          always [rows, columns]: stack clips of any length\n"
        "  -3          always [clips, rows, columns], for one clip too\n"
        "  -u UNIT     the array's unit: m (the default), cm, mm, in, or metres per unit\n"
        "  -a AXIS     the array's up axis: y (the default), z, -y...\n"};

static bool has_time, is_double, zeroes_missing, pads;
static int axis_count;         /* 0 unless it is stated */
static uint64_t stated_length; /* likewise */
static struct world_change change;
static struct destination *list;
static struct clip_table *table;
static struct padding padding;
static struct npy_writer writer;

static const struct mocap_header *first;
static struct mocap_header *header;
static struct mocap_trail *trails;
static double *row, first_time, last_time;
static uint64_t clips, rows, clip_rows, longest;

static void begin_clip(const struct mocap_header *in)
{
    if (!first)
        first = pool_header_copy(&run_pool, in);
    require_same_columns(first, in, "an array");
    header = header_with_columns(in);
    change_header(&change, header);
    trails = CLIP_NEW(struct mocap_trail, in->entity_count);
    padding.width = (size_t)in->column_count + has_time;
    row = CLIP_NEW(double, padding.width);
    clip_rows = 0;
    first_time = NAN;
    if (in->column_count == 0 && !has_time)
        die_here("the stream has no columns but the time, which only -T writes");
    if (!has_time && in->rate.frames == 0)
        warn_once(
            "the time is irregular, and is left out; put mocap-resample -r RATE first, "
            "or keep it with -T");
    else if (!has_time && mocap_rate(in) != mocap_rate(first))
        warn_once("the clips have different rates; put mocap-resample -r RATE first");
    warn_of_lost_notes(in, "an array");
}

static void check_for_float(double value, const char *name)
{
    if (fabs(value) > FLT_MAX)
        die_here("%s is %g, which is past the limit of float32; use -d", name, value);
    if (fabs(value) > LARGEST_EXACT_FLOAT && (float)value != value)
        warn_once("float32 cannot hold all digits of %s, such as %.17g; use -d", name, value);
}

static void check_time(double time)
{
    double steps =
        clip_rows > 0 && header->rate.frames > 0 ? (time - last_time) * mocap_rate(header) : 1;

    if (has_time && !is_double) {
        check_for_float(time, "the time");
        if (clip_rows > 0 && fabs((float)time - time) > (time - last_time) / 10)
            warn_once("float32 blurs times as large as %g s; use -d", time);
    } else if (!has_time && steps > 1.5) {
        warn_once(
            "some rows are absent, which the array cannot show; put mocap-resample first, "
            "or keep the time with -T");
    } else if (!has_time && steps < 0.75) {
        warn_once("the rows are closer than the #rate says; mocap-cat -r states the true rate");
    }
}

static void take_frame(struct mocap_frame *frame)
{
    double *values = mocap_values(frame);

    check_time(frame->time);
    if (clip_rows++ == 0)
        first_time = frame->time;
    if (stated_length > 0 && clip_rows > stated_length)
        die_here("this clip has more than the %" PRIu64
                 " rows of -n; cut it with "
                 "mocap-select -f 1:%" PRIu64 " or mocap-window",
                 stated_length, stated_length);
    row[0] = last_time = frame->time;
    if (kinds_changed(&change))
        change_values(&change, header, trails, values);
    for (int i = 0; i < frame->column_count; i++) {
        if (fabs(values[i]) > LARGEST_EXACT_FLOAT && !is_double)
            check_for_float(values[i], header->columns[i].name);
        row[has_time + i] = zeroes_missing && isnan(values[i]) ? 0 : values[i];
    }
    if (pads)
        hold_row(&padding, row);
    else
        put_npy_values(&writer, row, padding.width);
}

static void end_clip(void)
{
    if (clips++ > 0 && clip_rows != longest && axis_count != 2 && !pads)
        die_here("this clip has %" PRIu64 " rows and the first has %" PRIu64
                 ", but an array needs equal clips; cut them with mocap-window, "
                 "pad them with -P zero, or stack their rows with -2",
                 clip_rows, longest);
    rows += clip_rows;
    longest = clip_rows > longest ? clip_rows : longest;
    if (table)
        add_to_clip_table(table, header, first_time, clip_rows);
    if (pads)
        hold_clip(&padding, clip_rows, header->rate.frames > 0 ? 1 / mocap_rate(header) : 1);
    if (stated_length > 0)
        put_padded_clips(&padding, &writer, longest = stated_length);
}

static void end_input(void)
{
    struct npy_array *array = &writer.array;

    if (pads) {
        put_padded_clips(&padding, &writer, longest);
        rows = clips * longest;
    }
    if (axis_count == 3 || (axis_count == 0 && clips > 1)) {
        array->shape[array->axis_count++] = clips;
        array->shape[array->axis_count++] = longest;
    } else {
        array->shape[array->axis_count++] = rows;
    }
    array->shape[array->axis_count++] = padding.width;
    end_npy(&writer);
    if (list) {
        write_column_list(&list->output, first, has_time);
        destination_commit(list);
    }
    if (table)
        commit_clip_table(table);
}

static bool is_same(const char *path, const char *other)
{
    return path && other && strcmp(path, other) == 0;
}

static void open_outputs(const char *list_path, const char *table_path)
{
    const char *path = command_line.output_path ? command_line.output_path : "-";

    if (is_same(path, list_path) || is_same(path, table_path) || is_same(list_path, table_path))
        die_usage("the array, the list of -l and the table of -I need a file each");
    input_operands();
    list = list_path ? destination_open(list_path) : NULL;
    table = table_path ? open_clip_table(table_path) : NULL;
    writer = begin_npy(is_double ? sizeof(double) : sizeof(float));
}

int main(int argc, char **argv)
{
    struct convention convention = {0};
    const char *list_path = NULL, *table_path = NULL;

    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == '2' || option == '3')
            axis_count = option - '0';
        else if (option == 'd')
            is_double = true;
        else if (option == 'l')
            list_path = text_argument();
        else if (option == 'I')
            table_path = text_argument();
        else if (option == 'n')
            stated_length = (uint64_t)count_argument(1, INT32_MAX);
        else if (option == 'P')
            padding.kind = (enum padding_kind)word_argument(PADDING_NAMES);
        else if (option == 'z')
            zeroes_missing = true;
        else if (option == 'T')
            has_time = true;
        else
            convention_option(&convention, option);
        pads |= option == 'n' || option == 'P';
    }
    padding.has_time = has_time;
    change = change_to_file(convention);
    open_outputs(list_path, table_path);
    return run_filter(&(struct filter){begin_clip, take_frame, end_clip, .end_input = end_input});
}
