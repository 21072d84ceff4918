/* From a clip to the frames and replies of an Axis server. */
#ifndef FORMAT_NEURON_WRITE_H
#define FORMAT_NEURON_WRITE_H

#include "format/neuron/neuron-take.h"

/* How frames are sent. */
struct neuron_style {
    enum neuron_encoding encoding;
    const char *order; /* or NULL */
    const char *name;  /* of an avatar that the clip does not name; or NULL */
    bool is_studio, has_displacement, has_reference;
    struct convention convention;
};

/* The avatars that are being played, which is all that a server is asked about. */
struct neuron_cast {
    double rate;
    int count;
    struct neuron_role {
        uint32_t number;
        char name[sizeof((struct neuron_frame *)0)->name];
        bool has_displacement;
        struct neuron_skeleton skeleton;
        int joints[NEURON_BONES]; /* the clip's for each bone, or MOCAP_NONE */
    } roles[NEURON_MAX_AVATARS];
};

/* Finds an avatar for each subject of the clip, and its bones by their names. */
void cast_clip(struct neuron_cast *cast, const struct mocap_header *header,
               const struct neuron_style *style);

/* Adds the avatar of a captured frame if it is new, and says whether it was. */
bool cast_frame(struct neuron_cast *cast, const struct neuron_frame *frame,
                const struct neuron_style *style);

/* All but the index. `poses` are the clip's, in the world. */
void pose_neuron_frame(const struct neuron_role *role, const struct mocap_pose *poses,
                       const struct neuron_style *style, struct neuron_frame *frame);

/* As neuron_server.answer. */
bool answer_neuron_command(const struct neuron_cast *cast, uint32_t id, int32_t avatar,
                           struct neuron_command *reply);

#endif
