/* From Neuron messages to clips and rows: the choice of avatars, time, and what was lost. */
#ifndef FORMAT_NEURON_TAKE_H
#define FORMAT_NEURON_TAKE_H

#include "format/neuron/neuron-pose.h"

enum { NEURON_MAX_AVATARS = 16 };

struct neuron_options {
    const char *order, *skeleton_path; /* or NULL */
    bool is_studio;
    const char *avatar;     /* an index or a name; NULL for the first that turns up */
    int side_by_side;       /* so many avatars in a row, or 0 for one without a prefix */
    struct mocap_rate rate; /* with no frames, time is that of arrival */
};

struct neuron_tally {
    int64_t frames;   /* of the avatars taken */
    int64_t indexed;  /* of those, with an index that shows losses */
    int64_t lost;     /* by that index */
    int64_t repeated; /* and dropped */
    int64_t unplaced; /* came before the other avatars had turned up, or after their row */
    int64_t garbage;  /* in bytes */
};

enum neuron_step { NEURON_NEEDS_INPUT, NEURON_HAS_CLIP, NEURON_HAS_ROW };

struct neuron_take;

struct neuron_take *neuron_take_open(struct pool *pool, const struct neuron_options *options);

/* What is due. Each step has its function below, and stays due until that is called. */
enum neuron_step neuron_take_step(struct neuron_take *take);
void neuron_take_message(struct neuron_take *take, const struct neuron_message *message,
                         double arrival);
struct convention neuron_take_header(struct neuron_take *take, struct mocap_header *header);
double neuron_take_row(struct neuron_take *take, double *values); /* returns the time */

/* Ends the clip, after the rows that still wait for an avatar. */
void neuron_take_break(struct neuron_take *take);

/* There was a gap of unknown length. That ends the clip if its time is a count of frames. */
void neuron_take_gap(struct neuron_take *take);

const struct neuron_tally *neuron_take_tally(const struct neuron_take *take);

/* Ends the program if messages came but gave no clip, and else warns of any losses. */
void neuron_take_report(const struct neuron_take *take);

#endif
