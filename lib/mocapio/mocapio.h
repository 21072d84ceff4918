/* Read and write the frame stream of mocap-tools. See mocapio(3) and mocap(5). */
#ifndef MOCAPIO_H
#define MOCAPIO_H

#ifdef __cplusplus
extern "C" {
#endif

/* What is declared here is all that the shared library exports. */
#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

struct mocap_header;
struct mocap_reader;
struct mocap_writer;

/* Functions that return a pointer give NULL on failure, and those that return int give -1. */

struct mocap_header *mocap_header_new(void);
struct mocap_header *mocap_header_copy(const struct mocap_header *header);
void mocap_header_free(struct mocap_header *header);
const char *mocap_header_error(const struct mocap_header *header);

/* Frames a second; 0 stands for irregular time. */
double mocap_rate(const struct mocap_header *header);
int mocap_set_rate(struct mocap_header *header, double frames, double seconds);
const char *mocap_meta(const struct mocap_header *header, const char *key);
int mocap_set_meta(struct mocap_header *header, const char *key, const char *text);

/* Columns are named ENTITY.FIELD, without %XX escapes, and count from 0 after the time. */
int mocap_column_count(const struct mocap_header *header);
const char *mocap_column_name(const struct mocap_header *header, int column);
int mocap_find_column(const struct mocap_header *header, const char *name);
int mocap_add_column(struct mocap_header *header, const char *name);

/* The read functions give 1, or 0 at the end of the stream (header) or of the clip (row). */
struct mocap_reader *mocap_reader_open(int fd);
int mocap_read_header(struct mocap_reader *reader, const struct mocap_header **header);
int mocap_read_row(struct mocap_reader *reader, double *time, double **values);
void mocap_reader_tie(struct mocap_reader *reader, struct mocap_writer *writer);
const char *mocap_reader_error(const struct mocap_reader *reader);
unsigned long long mocap_reader_line(const struct mocap_reader *reader);
void mocap_reader_close(struct mocap_reader *reader);

/* Only mocap_write_end marks the stream as whole. */
struct mocap_writer *mocap_writer_open(int fd);
int mocap_write_header(struct mocap_writer *writer, const struct mocap_header *header);
int mocap_write_row(struct mocap_writer *writer, double time, const double *values);
int mocap_write_end(struct mocap_writer *writer);
int mocap_writer_flush(struct mocap_writer *writer);
const char *mocap_writer_error(const struct mocap_writer *writer);
void mocap_writer_close(struct mocap_writer *writer);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
