/*
 * The libFuzzer target for the parsers that mocap-cat does not reach. MOCAP_FUZZ chooses: the table
 * of mocap-stat, the maps of -m, or the text of a #param line.
 */
#include "body/side-map.h"
#include "signal/statistics.h"
#include "tool/name-map.h"
#include "tool/param/param.h"
#include "tool/signals.h"
#include "tool/spool.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count);

static char path[] = "fuzzed-XXXXXX";
static struct name_map names;
static struct side_map sides;

static void read_statistics(void)
{
    struct statistics statistics = {0};

    merge_statistics(&statistics, source_open(&run_pool, path));
    for (int i = 0; statistics.header && i < statistics.header->column_count; i++)
        if (deviation_of(&statistics.moments[i]) < 0 ||
            !isnan(mean_of(&statistics.moments[i])) != (statistics.moments[i].count > 0))
            abort();
}

/* What is written of a parameter must read back as the same text. */
static void read_parameter(const uint8_t *bytes, size_t count)
{
    struct mocap_header *header = pool_header(&run_pool);
    char *text = memcpy(POOL_NEW(&run_pool, char, count + 1), bytes, count);
    struct param param = param_from_note(&run_pool, &(struct mocap_note){MOCAP_PARAM, "P", text});

    if (param_data_size(&param) <= UINT16_MAX)
        param_encode(&param, ' ', pool_alloc(&run_pool, param_data_size(&param), 1));
    param_to_header(&run_pool, header, &param);
    reporting.recovery = NULL;
    param = param_from_note(&run_pool, &header->notes[0]);
    param_to_header(&run_pool, header, &param);
    if (strcmp(header->notes[0].text, header->notes[1].text) != 0)
        abort();
}

static void parse(const char *target, const uint8_t *bytes, size_t count)
{
    if (target && strcmp(target, "statistics") == 0)
        read_statistics();
    else if (target && strcmp(target, "param") == 0)
        read_parameter(bytes, count);
    else if (count % 2 == 0)
        read_name_map(&names, path);
    else
        read_side_map(&sides, path);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    static struct unfinished_file file;
    static int fd;
    jmp_buf recovery;

    if (!file.path) {
        catch_signals();
        fd = create_unfinished(&file, path);
    }
    if (ftruncate(fd, 0) != 0)
        abort();
    write_temporary_file(fd, 0, bytes, count);
    names = (struct name_map){0};
    sides = (struct side_map){0};
    reporting.recovery = &recovery;
    if (setjmp(recovery) == 0)
        parse(getenv("MOCAP_FUZZ"), bytes, count);
    reporting.recovery = NULL;
    mocap_index_free(&names.index);
    mocap_index_free(&sides.index);
    pool_empty(&clip_pool);
    pool_empty(&run_pool);
    return 0;
}
