/* The time from one row to the next, and whether that is a gap which no motion should cross. */
#ifndef SIGNAL_TIME_STEP_H
#define SIGNAL_TIME_STEP_H

#include "mocapio/frame.h"
#include "mocapio/header.h"

#define USUAL_GAP 0.25
#define GAP_IN_PERIODS 1.5 /* so that a slow source is not all gaps */

/* The most that any program makes up between two rows of its input. */
enum { MOST_ROWS_IN_A_STEP = 1000000 };

/* On a grid these are exact, however the times were rounded. */
struct step {
    double time; /* from the clip's first row */
    double span; /* from the row before */
    bool is_gap; /* so is the step to the first row */
};

/* For a usage text. */
#define GAP_USAGE "  -g SECONDS  rows further apart have a gap between them (0.25; more if slow)\n"

/* Takes in the current option as the longest step that is no gap. */
void gap_option(void);

/*
 * Has step_frame, which serves as a filter's take_frame, hand the clip's frames on to `take`. The
 * first few of a slow source without a rate wait until its pace is known, or for end_steps.
 */
void begin_steps(const struct mocap_header *in, void (*take)(struct mocap_frame *, struct step));
void step_frame(struct mocap_frame *frame);
void end_steps(void);

/* Ends the program if too many rows at this rate would have to be made up for one step. */
void require_fillable(struct mocap_rate rate, double span);

#endif
