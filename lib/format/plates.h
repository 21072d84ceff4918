/* The group "plates" of a C3D or V-file, worked out from its analog channels. */
#ifndef FORMAT_PLATES_H
#define FORMAT_PLATES_H

#include "format/format.h"
#include "tool/param/param-plates.h"

#define PLATES_GROUP "plates"
#define PLATES_SETTINGS "baseline|flip-forces"

struct plates;

/* Whether -g asks for them. If not, their settings get a warning. */
bool wants_plates(const struct reader *reader);

/* Among the groups, if the file has any. */
void list_plates(struct reader *reader, const struct params *params, double hertz, bool is_read);

/*
 * Adds an entity for each plate that can be read. Analog channel i, from 0, will be at places[i]
 * of a row, or is not there if that is MOCAP_NONE.
 */
struct plates *plan_plates(struct reader *reader, const struct params *params, const int *places,
                           size_t channel_count);

/* The samples, from 1, that -O baseline asks to be averaged. There are none if last < first. */
struct baseline {
    int64_t first, last;
    bool counts_rows; /* as -f does, rather than as the format numbers its samples */
};

/* `samples_in_step` is how many of them each number of FORCE_PLATFORM:ZERO stands for. */
struct baseline plates_baseline(const struct plates *plates, int64_t samples_in_step);
void add_to_baseline(struct plates *plates, const double *channels);
void end_baseline(struct plates *plates);

/* Fills in the reader's values. */
void put_plates(struct plates *plates, const double *channels);

/* After the last row. */
void end_plates(const struct plates *plates);

#endif
