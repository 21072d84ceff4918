/*
 * The parameters that streams have carried from C3D and V-files, made true for a new file of either
 * format. They go by C3D's names.
 */
#ifndef FORMAT_CARRIED_H
#define FORMAT_CARRIED_H

#include "format/model-outputs.h"
#include "tool/param/param-world.h"

#define DESCRIPTIONS_PARAM                                                                         \
    "Mocap:Descriptions"        /* of a C3D file's parameters: a name, its text... */
#define UNREAD_KEY "c3d-unread" /* what the reader was not asked for */

struct carried {
    const struct mocap_header *header;
    struct params *params;
    bool is_from_v; /* its channels and plates were a V-file's */
};

/* The frames of a file. */
struct frame_span {
    double hertz;
    int64_t first, count; /* frame 1 is at time 0 */
};

/* All of these last for the run. */
struct carried carried_by(const struct mocap_header *header);

/* Whether it has analog channels' names, or at least their number. */
bool describes_channels(const struct carried *carried);

/*
 * One table, in the file's unit and axes. Where two differ the first counts, and `on_clash` is
 * told; but the points are the first's, and the channels are those of `analog`.
 */
struct params *merge_carried(const struct carried *all, size_t count, const struct carried *analog,
                             struct convention convention, void (*on_clash)(const char *name));

/* Whether both streams were read from one file, so that only the first one's events count. */
bool have_one_source(const struct mocap_header *first, const struct mocap_header *second);

/* Equal for equal events. */
const char *event_identity(const struct mocap_event *event);

/* The name without the subject, if that is one which a V-file has added to a known label. */
const char *label_for(struct labels known, const struct mocap_header *header, const char *name);

/* Makes the lists of points anew. */
void relist_points(struct params *params, const char **labels,
                   const struct output_kind *const *kinds, size_t count);

/*
 * The same for the channels, and the force plates that use them. Returns what each channel's values
 * must be multiplied by, now that the plates' lengths have been by `scale`.
 */
const double *relist_channels(struct params *params, const char **labels, size_t count,
                              double scale);

/* After that, for samples that are stored as their values. */
void forget_calibration(struct params *params);

/* For a file that gets no channels. */
void warn_of_unread_channels(const struct mocap_header *header);

/* What merge_carried has multiplied the plates' lengths by. */
double plates_scale(const struct carried *first, const struct carried *analog,
                    struct convention convention);

/* The frames of `span` in which the plates are unloaded, with its first as 1; or 0 0. */
void renumber_baseline(struct params *params, const struct carried *analog, struct frame_span span);

/* Keeps timecodes and the movie's delay with their frames, which are now at that rate. */
void retime_params(struct params *params, const struct carried *first, double hertz);

#endif
