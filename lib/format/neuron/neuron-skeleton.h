/* The 59 bones of Axis Neuron and Axis Studio, which the frames do not describe. */
#ifndef FORMAT_NEURON_SKELETON_H
#define FORMAT_NEURON_SKELETON_H

#include "body/skeletons.h"

#define NEURON_USUAL_ORDER "YXZ"

/* Spine3 in Axis Neuron, and Neck in Axis Studio. */
enum { NEURON_TELLING_BONE = 10 };

/* In the order of a BVH frame, which has parents first. */
struct neuron_skeleton {
    bool is_studio;
    char order[4];
    struct skeleton_joint bones[NEURON_BONES];
};

/* The vendor's template. `order` may be NULL. */
struct neuron_skeleton neuron_template(bool is_studio, const char *order);

/* The names and lengths of a BVH file that Axis has exported. */
struct neuron_skeleton neuron_read_skeleton(struct pool *pool, const char *path, const char *order);

/* Whether a joint's name is the bone's, in any case and after any "Subject:" or "Prefix_". */
bool names_neuron_bone(const char *name, const char *bone);

/* Whether the joints have the names of Axis Studio's neck and spine. */
bool looks_like_studio(const struct mocap_header *header);

#endif
