/* What a V-file's labels say: whose each channel is, and what it measures. */
#ifndef FORMAT_V_CHANNELS_H
#define FORMAT_V_CHANNELS_H

#include "format/model-outputs.h"
#include "format/vicon/v-analogue.h"

/* The suffixes that have a meaning in the stream. A vector takes three places, for X, Y and Z. */
enum v_role {
    V_ROTATION = 0,
    V_TRANSLATION = 3,
    V_POINT = 6,
    V_LOCAL_POINT = 9,
    V_LOCAL_ROTATION = 12,
    V_LOCAL_TRANSLATION = 15,
    V_PRIMARY_ANGLE = 18,
    V_SECONDARY_ANGLE,
    V_HINGE_ANGLE,
    V_FORCE, /* those before this are a pose, which an O flag hides */
    V_MOMENT = V_FORCE + 3,
    V_SCALED = V_MOMENT + 3,
    V_BINARY,
    V_OCCLUDED,
    V_OTHER_ROLE
};

struct v_channel {
    int entity; /* MOCAP_NONE if it is not read */
    enum v_role role;
    const char *field; /* its column's, if nothing better is made of it */
    int next;          /* of the same entity, or MOCAP_NONE */
    bool is_float, is_used;
    struct v_sample sample;
};

/* An entity's channels. */
struct v_owner {
    int by_role[V_OTHER_ROLE]; /* or MOCAP_NONE */
    int first, last;
    const struct output_kind *output; /* if its T or P channels are angles, forces or the like */
    const char *segment;              /* that its p channels are relative to, or "" */
};

struct v_channels {
    struct v_channel *items; /* of all groups */
    struct v_owner *owners;
    int owner_count; /* the header's entities after these have no channels */
};

/* Adds an entity to the header for each name in the chosen groups. */
struct v_channels v_read_labels(struct reader *reader, const struct v_file *file,
                                const struct v_sample *samples);

/* Never NULL. */
const struct v_owner *v_owner_of(const struct v_channels *channels, int entity);

static inline bool v_has_vector(const struct v_owner *owner, enum v_role first)
{
    const int *channel = owner->by_role + first;
    return channel[0] != MOCAP_NONE && channel[1] != MOCAP_NONE && channel[2] != MOCAP_NONE;
}

/* Whether it has any role from `first` up to but excluding `end`. */
bool v_has_any(const struct v_owner *owner, enum v_role first, enum v_role end);

#endif
