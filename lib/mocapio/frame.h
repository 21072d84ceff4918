/*
 * One row. From a stream it stays text until somebody asks for its values, so the room for them has
 * a type that nothing can read: mocap_values is the only way in.
 */
#ifndef MOCAPIO_FRAME_H
#define MOCAPIO_FRAME_H

#include "mocapio/base.h"

struct mocap_frame {
    double time;
    int column_count;
    bool is_retimed; /* the text still has the old time */
    /* Checked numbers with single tabs between them, the time first; or NULL. */
    const char *text;
    const uint32_t *ends; /* ends[0] is where the time ends, and ends[c + 1] column c */
    struct mocap_value_room *filled_room, *empty_room; /* only one is set */
};

static inline struct mocap_frame mocap_frame_of_values(double time, int column_count,
                                                       double *values)
{
    return (struct mocap_frame){time, column_count, .filled_room = (void *)values};
}

/* `room` takes the values once they are asked for. */
static inline struct mocap_frame mocap_frame_of_text(double time, int column_count,
                                                     const char *text, const uint32_t *ends,
                                                     double *room)
{
    return (struct mocap_frame){time, column_count, .text = text, .ends = ends,
                                .empty_room = (void *)room};
}

/* Changing them does not change the text. */
double *mocap_values(struct mocap_frame *frame);

/* For changing the row: the frame forgets its text. */
static inline double *mocap_edit_values(struct mocap_frame *frame)
{
    double *values = mocap_values(frame);

    frame->text = NULL;
    return values;
}

/* NULL while the row is only text. */
static inline const double *mocap_values_if_parsed(const struct mocap_frame *frame)
{
    return (const void *)frame->filled_room;
}

#endif
