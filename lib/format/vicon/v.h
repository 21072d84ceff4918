/* What the reader and the writer of Vicon V-files share. See mocap-v(5). */
#ifndef FORMAT_V_H
#define FORMAT_V_H

#include "tool/param/param-table.h"
#include "tool/world.h"

enum {
    V_SECTION_HEAD = 32, /* a length, then a name */
    V_RECORD_HEAD = 8,   /* of dynamic data: a length, a group and a frame number */
    V_MAX_RECORD = 32767,
    V_MAX_LABEL = 254,
    V_MAX_GROUPS = 4096,
};

#define V_CONVENTION                                                                               \
    {                                                                                              \
        0.001, UP_Z                                                                                \
    }
#define V_DEFAULT_SUBJECT "Subject"

#define V_SEGMENTS "Segment:Recs"
#define V_MARKERS "Marker:Recs"
#define V_SUBJECTS "Subject:Recs"
#define V_EVENTS "Event:Recs"
#define V_CONTEXTS "EventContext:Recs"

/* Our additions, which other programs pass over. */
#define V_COLUMNS_GROUP "Stream Columns" /* its labels are ENTITY.FIELD <S> */
#define V_META "Mocap:Meta:"             /* and the key */
#define V_DERIVED "Mocap:Derived"        /* structures that say no more than the stream does */
#define V_ATTRIBUTES "MocapAttributes"   /* a member: the rest of a #joint or #event line */

/* The members of Event:Recs that are attributes of an #event line. */
extern const struct v_event_member {
    const char *name, *attribute;
    enum param_type type;
} v_event_members[5];

/* STRUCTURE:MEMBER, or with a NULL member the structure itself. NULL if there is none. */
const struct param *v_find_param(const struct params *params, const char *structure,
                                 const char *member);

/* The same, and marks it as spent. */
const struct param *v_spend_param(struct params *params, const char *structure, const char *member);

/* The records that the structure declares, as far as this member has values for them. */
size_t v_record_count(const struct params *params, const char *structure,
                      const struct param *member);

/* Whether the name is that of the structure, of a later part of it, or of a member of either. */
bool v_belongs_to(const char *name, const char *structure);

/* What does not fit in Event:Recs goes on in Event:Recs2, and so on. Parts count from 1. */
const char *v_structure_part(struct pool *pool, const char *structure, int part);

/* The length of the subject in Subject:name, or 0. */
int v_subject_length(const char *name);

#endif
