/* A link as the programs use it: it connects, tells how it is going, and knows when to end. */
#ifndef FORMAT_NEURON_LIVE_H
#define FORMAT_NEURON_LIVE_H

#include "format/neuron/neuron-take.h"
#include "neuron/link.h"

#define NEURON_USUAL_TIME_OUT 3.0
#define LIVE_STATUS_PERIOD 0.5

struct live_options {
    struct neuron_address address;
    bool has_address, is_udp, reconnects;
    double time_out; /* for connecting */
    double silence;  /* that counts as the end of the connection, or INFINITY */
};

enum live_state { LIVE_RUNNING, LIVE_DRAINING, LIVE_ENDING };

struct live {
    struct live_options options;
    char name[NEURON_ADDRESS_TEXT];
    double deadline; /* for the caller to set */
    enum live_state state;
    bool is_connected;
    bool was_hung_up; /* the end came from the other side */
    uint64_t drain_start, drain_size;
    bool has_left_backlog; /* the server still had frames for us at the stop */
    double shown_time;     /* of the status line */
    int64_t shown_frames;
    struct neuron_message message;
    struct neuron_link link;
};

/* Takes in the current option, which is -T, -U or -t. */
void live_option(struct live_options *options, int option);

/* Connects or binds, or ends the program. From here on, SIGINT and SIGTERM end the link. */
struct live *live_open(const struct live_options *options);

/* The next message that has already arrived, or NULL. */
const struct neuron_message *live_message(struct live *live);

/*
 * Once live_message has given NULL, waits for more, but not past `until`. False at the end, which
 * after a signal or the deadline comes once what had arrived by then has been given out.
 */
bool live_wait(struct live *live, double until);

/* On a terminal, and at most once in LIVE_STATUS_PERIOD. */
void show_live_status(struct live *live, const struct neuron_tally *tally);

/* Says what the take cannot know, and sums up. `stall` is the longest that the output blocked. */
void report_live_losses(const struct live *live, const struct neuron_tally *tally, double stall);

/* Says so if the frames came far faster or slower than at the stated rate, which may be 0. */
void report_other_rate(double rate, double seconds_written, double seconds_taken);

#endif
