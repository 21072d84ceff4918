/* The frame stream to a NumPy array. */
#include "format/column-list.h"
#include "format/npy/npy-write.h"
#include "tool/destination.h"
#include "tool/tool.h"
#include "tool/world.h"

#include <float.h>
#include <inttypes.h>
#include <string.h>

#define LARGEST_EXACT_FLOAT 16777216.0

static const struct program program = {
    .name = "mocap-to-npy",
    .options = "23a:dl:Tu:",
    .usage =
        "[-23dT] [-l file] [-u unit] [-a axis] [file ...]\n"
        "Write a NumPy array: [rows, columns], or for equal clips [clips, rows, columns].\n"
        "  -l FILE     list the column names there, for you and for mocap-cat -s\n"
        "  -d          float64 instead of float32\n"
        "  -T          the time as a first column\n"
        "  -2          always [rows, columns]: stack clips of any length\n"
        "  -3          always [clips, rows, columns], for one clip too\n"
        "  -u UNIT     the array's unit: m (the default), cm, mm, in, or metres per unit\n"
        "  -a AXIS     the array's up axis: y (the default), z, -y...\n"};

static bool has_time, is_double;
static int axis_count; /* 0 unless it is stated */
static struct world_change change;
static struct destination *list;
static struct npy_writer writer;

static const struct mocap_header *first;
static struct mocap_header *header;
static struct mocap_trail *trails;
static uint64_t clips, rows, rows_before_clip, first_rows;
static double last_time;

static void begin_clip(const struct mocap_header *in)
{
    if (!first)
        first = pool_header_copy(&run_pool, in);
    require_same_columns(first, in, "an array");
    header = header_with_columns(in);
    change_header(&change, header);
    trails = CLIP_NEW(struct mocap_trail, in->entity_count);
    rows_before_clip = rows;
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

static void take_frame(struct mocap_frame *frame)
{
    double *values = mocap_values(frame);

    if (!has_time && rows > rows_before_clip &&
        (frame->time - last_time) * mocap_rate(header) > 1.5)
        warn_once(
            "some rows are absent, which the array cannot show; put mocap-resample first, "
            "or keep the time with -T");
    last_time = frame->time;
    if (kinds_changed(&change))
        change_values(&change, header, trails, values);
    for (int i = 0; !is_double && i < frame->column_count; i++)
        if (fabs(values[i]) > LARGEST_EXACT_FLOAT)
            check_for_float(values[i], header->columns[i].name);
    if (has_time && !is_double)
        check_for_float(frame->time, "the time");
    put_npy_values(&writer, &frame->time, has_time);
    put_npy_values(&writer, values, (size_t)frame->column_count);
    rows++;
}

static void end_clip(void)
{
    uint64_t count = rows - rows_before_clip;

    if (clips++ == 0)
        first_rows = count;
    if (count != first_rows && axis_count != 2)
        die_here("this clip has %" PRIu64 " rows and the first has %" PRIu64
                 ", but an array needs equal clips; cut them with mocap-window, "
                 "or stack their rows with -2",
                 count, first_rows);
}

static void end_input(void)
{
    struct npy_array *array = &writer.array;

    if (axis_count == 3 || (axis_count == 0 && clips > 1)) {
        array->shape[array->axis_count++] = clips;
        array->shape[array->axis_count++] = first_rows;
    } else {
        array->shape[array->axis_count++] = rows;
    }
    array->shape[array->axis_count++] = (uint64_t)first->column_count + has_time;
    end_npy(&writer);
    if (list) {
        write_column_list(&list->output, first, has_time);
        destination_commit(list);
    }
}

int main(int argc, char **argv)
{
    struct convention convention = {0};
    const char *list_path = NULL;

    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == '2' || option == '3')
            axis_count = option - '0';
        else if (option == 'd')
            is_double = true;
        else if (option == 'l')
            list_path = text_argument();
        else if (option == 'T')
            has_time = true;
        else
            convention_option(&convention, option);
    }
    const char *array_path = command_line.output_path ? command_line.output_path : "-";
    if (list_path && strcmp(list_path, array_path) == 0)
        die_usage("the array and the list of -l need a file each");
    input_operands();
    change = change_to_file(convention);
    list = list_path ? destination_open(list_path) : NULL;
    writer = begin_npy(is_double ? sizeof(double) : sizeof(float));
    return run_filter(&(struct filter){begin_clip, take_frame, end_clip, .end_input = end_input});
}
