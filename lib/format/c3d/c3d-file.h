/* A C3D file that is being read: its parameters, and where its data are. */
#ifndef FORMAT_C3D_FILE_H
#define FORMAT_C3D_FILE_H

#include "format/c3d/c3d.h"
#include "format/format.h"

enum { C3D_POSE_SIZE = 17 * 4 }; /* a 4 by 4 matrix and a reliability */

/* Frames of equal size, one after another. */
struct c3d_area {
    uint64_t start, frame_size;
    int64_t whole_frames; /* that are in the file */
    bool is_cut;          /* a part of a frame follows them */
};

struct c3d_file {
    uint8_t first_block[C3D_BLOCK];
    enum c3d_processor processor;
    struct c3d_params *params;

    bool has_floats;
    double scale, hertz;
    int64_t first_frame, frame_count;
    size_t points, channels, analog_samples, bodies, body_samples; /* in a frame */
    struct c3d_area data, poses;
};

/* Reads all but the frames, and adds the #param lines. */
void c3d_open(struct reader *reader, struct c3d_file *file);

/* Reads the parameter records that lie from `start` up to `end`. */
void c3d_read_records(struct reader *reader, struct c3d_file *file, uint64_t start, uint64_t end);

#endif
