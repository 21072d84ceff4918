/* The frame stream to a table. */
#include "format/csv/csv-write.h"
#include "tool/tool.h"
#include "tool/world.h"

static const struct program program = {
    .name = "mocap-to-csv",
    .options = "a:Ctu:",
    .usage =
        "[-Ct] [-u unit] [-a axis] [file ...]\n"
        "Write a frame stream as CSV, with one row of column names.\n"
        "  -t          tabs instead of commas\n"
        "  -C          take several clips, and number them in a first column\n"
        "  -u UNIT     the table's unit: m (the default), cm, mm, in, or metres per unit\n"
        "  -a AXIS     the table's up axis: y (the default), z, -y...\n"};

static char separator = ',';
static bool numbers_clips;
static struct world_change change;

static const struct mocap_header *first;
static struct mocap_header *header;
static struct mocap_trail *trails;
static long clip_number;

static void put_names(void)
{
    if (numbers_clips)
        put_format("clip%c", separator);
    put_text("time");
    for (int i = 0; i < header->column_count; i++) {
        put_bytes(&separator, 1);
        put_csv_name(header->columns[i].name, separator);
    }
    put_text("\n");
}

static void begin_clip(const struct mocap_header *in)
{
    header = header_with_columns(in);
    change_header(&change, header);
    trails = CLIP_NEW(struct mocap_trail, in->entity_count);
    if (++clip_number == 1) {
        first = pool_header_copy(&run_pool, in);
        put_names();
    } else if (numbers_clips) {
        require_same_columns(first, in, "a table");
    } else {
        die_here(
            "a second clip starts here; number the clips in a column with -C, "
            "join them with mocap-cat -1, or separate them with mocap-split");
    }
    warn_of_lost_notes(in, "CSV");
}

static void take_frame(struct mocap_frame *frame)
{
    if (kinds_changed(&change))
        change_values(&change, header, trails, mocap_edit_values(frame));
    if (numbers_clips)
        put_format("%ld%c", clip_number, separator);
    put_csv_row(header, frame, separator);
}

int main(int argc, char **argv)
{
    struct convention convention = {0};

    start_program(&program, argc, argv);
    for (int option; (option = next_option());) {
        if (option == 't')
            separator = '\t';
        else if (option == 'C')
            numbers_clips = true;
        else
            convention_option(&convention, option);
    }
    change = change_to_file(convention);
    return run_filter(&(struct filter){.begin_clip = begin_clip, .take_frame = take_frame});
}
