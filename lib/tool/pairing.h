/* Which of two headers' columns mean the same. */
#ifndef TOOL_PAIRING_H
#define TOOL_PAIRING_H

#include "mocapio/header.h"

struct pair {
    enum mocap_kind kind;
    bool is_pose; /* two entities' positions or rotations, in any form; otherwise two columns */
    int items[2];
    const char *name;
};

struct pairing {
    struct pair *pairs;
    int count;
    bool *is_paired[2]; /* for each column */
};

/* It lasts for the clip. With `by_bare_names`, Ann:Hips also goes with Hips. */
struct pairing pair_headers(const struct mocap_header *first, const struct mocap_header *second,
                            bool by_bare_names);

#endif
