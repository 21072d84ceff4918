/* A C3D file that is being read: its parameters, and where its data are. */
#ifndef FORMAT_C3D_FILE_H
#define FORMAT_C3D_FILE_H

#include "format/c3d/c3d.h"
#include "format/format.h"

/* Frames of equal size, one after another. */
struct c3d_area {
    uint64_t start, frame_size;
    int64_t whole_frames; /* that are in the file */
    bool is_cut;          /* a part of a frame follows them */
};

struct c3d_file {
    uint64_t origin; /* of the first block */
    uint8_t first_block[C3D_BLOCK];
    enum c3d_processor processor;
    struct params *params;

    bool has_floats;
    double scale, hertz;
    int64_t first_frame, frame_count;
    size_t points, channels, analog_samples, bodies, body_samples; /* in a frame */
    struct c3d_area data, poses;
};

/* How many bytes of zeros some programs have put before the first block. */
size_t c3d_leading_zeros(const uint8_t *bytes, size_t count);

/* Reads all but the frames, and adds the #param lines. */
void c3d_open(struct reader *reader, struct c3d_file *file);

/* Whether up to a block of bytes from `start` are zeros. */
bool c3d_is_padding(struct source *source, uint64_t start, uint64_t end);

/*
 * Where the first block and the parameters disagree on the layout of the frames, and only the
 * parameters' fits the file's size, puts theirs in the block. If neither fits, the program ends.
 */
void c3d_reconcile(struct reader *reader, struct c3d_file *file);

/* Reads the parameter records that lie from `start` up to `end`. */
void c3d_read_records(struct reader *reader, struct c3d_file *file, uint64_t start, uint64_t end);

#endif
