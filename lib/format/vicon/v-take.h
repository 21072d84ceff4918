/* A clip as the data groups of a V-file, and its rows as their records. */
#ifndef FORMAT_V_TAKE_H
#define FORMAT_V_TAKE_H

#include "format/carried.h"
#include "format/vicon/v.h"
#include "mocapio/frame.h"
#include "tool/message.h"

/* All are doubles. */
struct v_take_group {
    int id;
    const char *description;
    struct v_take_channel {
        const char *name, *suffix;
        int entity;
        int source; /* its place in the take's row */
    } * channels;
    size_t count;
    size_t label_bytes; /* with their lengths and NULs */
};

struct v_take {
    const struct place *place;
    const struct mocap_header *header;
    struct convention convention;
    struct world_change change;
    struct v_take *previous, *next; /* in the file */
    const char **names;             /* of the entities, each with a subject */
    struct mocap_index *entity_by_name;
    struct v_take_group *groups;
    size_t group_count;
    int next_id;

    bool *is_placed;                    /* by entity: it has a position in the world */
    const struct output_kind **outputs; /* by entity: the model output that it is, or NULL */
    double *factors; /* by column, where the plates' channels change their unit; or NULL */
    struct mocap_pose *poses;
    bool has_started;
    double first_time, first_index;
    int32_t frame;
    double *row; /* the columns, then a pose and a flag for each entity, in the file's terms */
};

/* It lasts for the clip, and follows `previous` (or NULL) in the file. */
struct v_take *v_take_new(const struct mocap_header *header, struct convention convention,
                          struct v_take *previous);

/* Converts a row and gives it its frame number. */
void v_take_frame(struct v_take *take, struct mocap_frame *frame);

/* Writes that row: a record for each group. */
void v_put_frame(const struct v_take *take);

/* Writes all that comes before the frames, for this take and those that follow it. */
void v_put_static(struct v_take *first);

/* The parameters that those takes have carried, made true and under a V-file's names. */
struct params *v_carried_params(struct v_take *first);

/* The bytes of a group's record in the DATAGROUP section, after the length field. */
size_t v_declaration_size(const struct v_take_group *group);

#endif
