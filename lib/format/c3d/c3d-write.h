/*
 * Writing C3D. The counts come before the frames, so points and channels are each gathered in a
 * spool, and woven together at the end.
 */
#ifndef FORMAT_C3D_WRITE_H
#define FORMAT_C3D_WRITE_H

#include "format/c3d/c3d.h"
#include "format/markers.h"
#include "tool/choose.h"
#include "tool/spool.h"

enum { C3D_POINT_SIZE = 4 * C3D_POINT_VALUES, C3D_SECTION_BLOCK = 2 };

/* A clip that is to be written. All that belongs to it lasts for the run. */
struct c3d_clip {
    struct mocap_header *header;
    struct carried *carried;
    struct row_grid grid;
    bool *is_written; /* by column */
};

struct c3d_points {
    const struct c3d_clip *clip;
    struct convention convention;
    struct markers markers;
    size_t count;
    struct c3d_point {
        int entity;
        const struct output_kind *kind; /* NULL for a marker */
        int columns[3];                 /* of a model output */
        int marker;                     /* its place among the markers */
        int residual, cameras;          /* columns, or MOCAP_NONE */
    } * items;
    struct entity_list bodies; /* of the ROTATION group */
    struct mocap_pose *poses;
    struct spool *body_rows;
    bool has_residuals;
    double scale, largest;
    uint8_t *row;
    struct spool *rows; /* as they stand in the file */
};

struct c3d_channels {
    const struct c3d_clip *clip;
    const struct carried *carried; /* whose ANALOG and FORCE_PLATFORM groups describe them */
    size_t count;
    struct c3d_channel {
        const char *label;
        int column;
        double offset, gain;
    } * items;
    const double *factors;  /* that give the plates' channels the file's unit */
    bool keeps_calibration; /* the source's scales and offsets reproduce every sample so far */
    double *row;
    struct spool *rows; /* of doubles */
};

/* These take the columns that they can hold and are not yet written, and mark them. */
struct c3d_points c3d_plan_points(const struct c3d_clip *clip, struct convention stated);
struct c3d_channels c3d_plan_channels(const struct c3d_clip *clip,
                                      const struct c3d_clip *of_points);

/* Without a frame, all values are missing. */
void c3d_gather_points(struct c3d_points *points, struct mocap_frame *frame);
void c3d_gather_channels(struct c3d_channels *channels, struct mocap_frame *frame);

/* Gathered row `index`, which may be outside them, as the file has it. False if any is missing. */
bool c3d_encode_channels(struct c3d_channels *channels, int64_t index, uint8_t *bytes);

/* These bring the parameters up to date with what has been gathered. */
void c3d_describe_points(struct c3d_points *points, struct params *params);
void c3d_describe_channels(struct c3d_channels *channels, struct params *params, double scale);

/* The whole parameter section, in whole blocks. Sets POINT:DATA_START to the block after it. */
uint8_t *c3d_encode_section(struct params *params, size_t *size);

/* The analog rows in a frame of `clip`. Rates that do not go together end the program. */
size_t c3d_samples_in_frame(const struct c3d_clip *clip, const struct c3d_channels *channels);

/* Writes the file to the program's output. */
void put_c3d(struct c3d_points *points, struct c3d_channels *channels, size_t samples);

#endif
