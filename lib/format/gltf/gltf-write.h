/* Finished rigs as a glTF scene: a skinned figure for each skeleton, an animation for each clip. */
#ifndef FORMAT_GLTF_WRITE_H
#define FORMAT_GLTF_WRITE_H

#include "body/rig.h"
#include "format/gltf/glb.h"
#include "mocapio/byte-order.h"

struct gltf {
    struct pool *pool;
    struct glb *glb;
    struct world_change change;
    struct mocap_index *figures; /* from a skeleton's list of joints to the first one's node */
    struct mocap_header *names;  /* of the nodes, which some programs need to be unique */
};

/* It lasts until the pool is emptied. put_glb writes it. */
struct gltf *gltf_open(struct pool *pool, struct convention convention);

/* The node of the rig's first joint, which the others follow. New joints get a new figure. */
int gltf_figure_for(struct gltf *gltf, struct rig *rig);

/* The rig must have a frame. */
void gltf_add_animation(struct gltf *gltf, struct rig *rig, int first_node, const char *name);

/* Visible bones for a rig that rests in these world poses. Returns the mesh's number. */
int gltf_add_mesh(struct gltf *gltf, const struct rig *rig, const struct mocap_pose *rest);

/* It is a part of no skeleton, so that it can be hidden without hiding anything else. */
static inline bool stands_alone(const struct rig_joint *joint)
{
    return joint->parent == MOCAP_NONE && joint->first_child == MOCAP_NONE;
}

static inline uint8_t *set_le_vector(uint8_t *b, vec3 v)
{
    return set_le_float(set_le_float(set_le_float(b, (float)v.x), (float)v.y), (float)v.z);
}

#endif
