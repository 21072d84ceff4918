/*
 * The libFuzzer target for every reader. MOCAP_FUZZ holds mocap-cat's arguments, with @ for the
 * file that is fuzzed: "-F bvh @", or "-s @ take.amc" for a skeleton.
 */
#include "read.h"

#include "format/format.h"
#include "mocapio/writer.h"
#include "tool/options.h"
#include "tool/signals.h"
#include "tool/spool.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A few bytes can rightly stand for a vast take, which would only slow the search. */
enum { MOST_VALUES = 20000, MOST_WORDS = 32 };

static struct read_options options;
static struct pool pool;
static int input_fd, output_fd;

static void prepare(void)
{
    static const struct program program = {.name = "fuzz", .options = READ_OPTIONS, .usage = ""};
    static char path[] = "fuzzed-XXXXXX", *words[MOST_WORDS];
    static struct unfinished_file file;
    const char *arguments = getenv("MOCAP_FUZZ");
    char *rest = pool_format(&run_pool, "fuzz -q %s", arguments ? arguments : "@");
    int count = 0;

    for (char *word; count < MOST_WORDS - 1 && (word = mocap_next_word(&rest));)
        words[count++] = strcmp(word, "@") == 0 ? path : word;
    start_program(&program, count, words);
    if ((input_fd = create_unfinished(&file, path)) < 0)
        die("cannot create a file in this folder");
    output_fd = open_temporary_file();
    for (int option; (option = next_option());)
        read_option(&options, option);
}

static void rewind_file(int fd)
{
    if (ftruncate(fd, 0) != 0 || lseek(fd, 0, SEEK_SET) != 0)
        abort();
}

bool is_valid_stream(int fd)
{
    struct mocap_reader *reader = mocap_reader_open(fd);
    const struct mocap_header *header;
    int status;

    lseek(fd, 0, SEEK_SET);
    while ((status = mocap_read_header(reader, &header)) > 0)
        continue;
    if (status < 0)
        printf("invalid output, line %llu: %s\n", mocap_reader_line(reader), reader->error);
    fflush(stdout);
    mocap_reader_close(reader);
    return status == 0;
}

static void convert(struct mocap_writer *writer, int64_t skipped)
{
    struct reader *reader = reader_open(&pool, command_line.operands[0], &options);
    int values = 0;

    for (const struct mocap_header *in; values < MOST_VALUES && (in = reader_clip(reader));) {
        mocap_write_header(writer, pool_header_copy(&pool, in));
        reader_skip(reader, skipped);
        for (struct mocap_frame *frame; values < MOST_VALUES && (frame = reader_frame(reader));) {
            mocap_write_frame(writer, frame->time, mocap_values(frame), frame);
            values += frame->column_count + 1;
        }
    }
    if (mocap_write_end(writer) == 0 && !is_valid_stream(output_fd))
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t count)
{
    jmp_buf recovery;

    if (!command_line.operands)
        prepare();
    rewind_file(input_fd);
    rewind_file(output_fd);
    write_temporary_file(input_fd, 0, bytes, count);
    /* The length stands in for -k and -f, so that any file is a seed as it is. */
    options.salvages = count % 3 == 0;
    struct mocap_writer *writer = mocap_writer_open(output_fd);
    reporting.recovery = &recovery;
    if (setjmp(recovery) == 0)
        convert(writer, count % 5 == 0);
    reporting.recovery = NULL;
    pool_empty(&pool);
    pool_empty(&clip_pool);
    mocap_writer_close(writer);
    return 0;
}
