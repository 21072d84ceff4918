/* A V-file's static area: its parameters and data groups. */
#ifndef FORMAT_V_STATIC_H
#define FORMAT_V_STATIC_H

#include "format/format.h"
#include "format/vicon/v.h"

struct v_group {
    int id;
    const char *description;
    enum param_type type;
    struct mocap_rate rate;
    const char **labels;
    int channel_count;
    int first_channel;  /* its place among the channels of all groups */
    size_t record_size; /* with the length field */
    bool is_readable;   /* its values are numbers of a known type */
    bool is_chosen;
    bool only_hides; /* chosen for its O flags alone, since -g chose what they may hide */
};

struct v_file {
    struct params *params;
    struct v_group *groups;
    int group_count, channel_count;
    int *group_by_id; /* one more than the place in `groups`, for IDs below id_count */
    size_t id_count;
};

/* Leaves the source at the first dynamic record. */
void v_read_static(struct reader *reader, struct v_file *file);

/* The place in `groups`, or MOCAP_NONE. */
static inline int v_group_of(const struct v_file *file, unsigned id)
{
    return id < file->id_count ? file->group_by_id[id] - 1 : MOCAP_NONE;
}

/* Where " <SUFFIX>" starts in a label, or the label's end. */
const char *v_label_tail(const char *label);

/* That of the poses, which timecodes count in. */
double v_field_rate(const struct v_file *file);

/* Marks the groups named, or else all at the rate of the poses, and sets the clip's rate. */
void v_choose_groups(struct reader *reader, struct v_file *file, const char *names);

#endif
