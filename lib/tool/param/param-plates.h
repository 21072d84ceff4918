/* Force plates, as the parameters of C3D and V-files describe them. See mocap-plates(5). */
#ifndef TOOL_PARAM_PLATES_H
#define TOOL_PARAM_PLATES_H

#include "geometry/vector.h"
#include "tool/param/param-table.h"

enum plate_type { PLATE_OF_PRESSURE = 1, PLATE_OF_MOMENTS, PLATE_OF_SENSORS, PLATE_WITH_MATRIX };
enum { PLATE_CORNERS = 4, WRENCH_SIZE = 6, MOST_PLATE_CHANNELS = 8, MOST_PLATES = 255 };
enum { CORRECTION_TERMS = 6 }; /* for X, and as many for Y */

/* Lengths are in the parameters' unit. What a file lacks is NaN, and a channel MOCAP_NONE. */
struct plate {
    double type;
    vec3 corners[PLATE_CORNERS], origin;
    int channel_count;                 /* 0 for an unknown type */
    int channels[MOST_PLATE_CHANNELS]; /* from 0 */
    double *matrix;                    /* in its parameter, by columns, or NULL */
    size_t matrix_rows;
    double *correction; /* of a Kistler plate's centre of pressure, in its parameter, or NULL */
};

size_t plate_count(const struct params *params);
struct plate plate_of(const struct params *params, size_t number);

/* Both ends are included, so there are none if last < first. */
struct frame_range {
    double first, last;
};

/* When the plates are unloaded: frames from a C3D file's first, or a V-file's sample numbers. */
struct frame_range plate_zero(const struct params *params);

/* The centre of the top surface, and the plate's axes, which are NaN if the corners give none. */
vec3 plate_centre(const struct plate *plate);
mat3 plate_axes(const struct plate *plate);

/* A force, and a moment about the plate's centre. */
struct wrench {
    vec3 force, moment;
};

/* In the plate's axes, from the values of its channels in their order. */
struct wrench plate_wrench(const struct plate *plate, const double *values);

/* Changes the units of channels that claim to be newtons, but are so only after their matrix. */
void label_raw_channels(struct params *params, struct mocap_header *header);

#endif
