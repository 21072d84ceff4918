/* An operand, opened. Its failures end the program with the place named. */
#ifndef TOOL_SOURCE_H
#define TOOL_SOURCE_H

#include "mocapio/reader.h"
#include "tool/memory.h"
#include "tool/message.h"

struct source {
    struct place place;
    struct mocap_input *input;
    struct mocap_reader *stream;
    bool is_standard_input, is_regular;
    bool salvages; /* -k: a cut is the end, with a warning */
    uint64_t size; /* of a regular file */
};

/* Any kind of file; "-" is standard input. It is closed when the pool is emptied. */
struct source *source_open(struct pool *pool, const char *path);

/* The same, and require_stream. */
struct source *source_open_stream(struct pool *pool, const char *path);

/* As source_open, for a skeleton or a map: compressed files and the like are named. */
struct source *source_open_companion(struct pool *pool, const char *path);

/* Ends the program with advice if the input is compressed, or no data at all. */
void require_readable(struct source *source);

/* The same, and for any other format than the stream. Nothing is consumed. */
void require_stream(struct source *source);

/* The next clip of a stream, or NULL. It lasts until the next one. */
const struct mocap_header *source_clip(struct source *source);

/* The clip's next frame, or NULL. It lasts until the next one. */
struct mocap_frame *source_frame(struct source *source);

/* As mocap_input_peek. */
size_t source_peek(const struct source *source, size_t count);

/* Ends the program if reading has failed. */
void source_check(const struct source *source);

void warn_of_code_page(const struct mocap_header *header);

#endif
