/* The loop over operands, clips and frames. */
#ifndef TOOL_LOOP_H
#define TOOL_LOOP_H

#include "mocapio/frame.h"
#include "mocapio/header.h"

struct filter {
    void (*begin_clip)(const struct mocap_header *in); /* which lasts through end_clip */
    void (*take_frame)(struct mocap_frame *frame);
    void (*end_clip)(void);      /* optional */
    void (*end_input)(void);     /* optional; only called if all input was whole */
    const char *one_take_format; /* if set, a second clip is refused in this format's name */
};

/* Runs the filter on each clip of the operands, and finishes the output. Returns 0, for main. */
int run_filter(const struct filter *filter);

_Noreturn void refuse_second_clip(const char *format);

#endif
