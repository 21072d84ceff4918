/* A skeleton's nodes and skin. */
#include "format/gltf/gltf-write.h"
#include "geometry/rotation-fit.h"
#include "tool/message.h"
#include "tool/rest-pose.h"

#include <stdio.h>

enum { MOST_JOINTS = UINT16_MAX };

struct gltf *gltf_open(struct pool *pool, struct convention convention)
{
    struct gltf *gltf = POOL_NEW(pool, struct gltf, 1);

    *gltf = (struct gltf){pool, glb_open(pool), change_to_file(convention), pool_index(pool),
                          pool_header(pool)};
    return gltf;
}

/* Whether the stream states a rest pose for the skeleton of this root. */
static bool has_offsets(const struct rig *rig, int root)
{
    for (int i = root + 1; i < rig->joint_count && rig->joints[i].depth > 0; i++)
        if (!rig->joints[i].entity->has_offset)
            return false;
    return !stands_alone(&rig->joints[root]);
}

/* A rest pose is in its source's axes, so this raises the one that is most nearly up in a frame. */
static quat upright(quat rotation)
{
    vec3 up = quat_rotate(quat_inverse(rotation), (vec3){0, 1, 0});
    double most = fmax(fabs(up.x), fmax(fabs(up.y), fabs(up.z)));
    vec3 axis = fabs(up.y) == most   ? (vec3){0, up.y, 0}
                : fabs(up.z) == most ? (vec3){0, 0, up.z}
                                     : (vec3){up.x, 0, 0};

    return swing_between(axis, (vec3){0, 1, 0});
}

/* In the parents' frames: that of the offsets if they are stated, or else the first frame. */
static struct mocap_pose *find_rest_poses(struct rig *rig)
{
    struct mocap_pose *rest = CLIP_NEW(struct mocap_pose, rig->joint_count);
    bool is_stated = false, has_rests = has_rest_rotations(rig->header);

    if (rig->frame_count > 0)
        rig_pose(rig, 0);
    for (int i = 0; i < rig->joint_count; i++) {
        const struct rig_joint *joint = &rig->joints[i];
        if (joint->parent == MOCAP_NONE)
            is_stated = has_offsets(rig, i);
        if (is_stated && has_rests)
            rest[i] = (struct mocap_pose){
                joint->offset,
                quat_mul(quat_inverse(rest_rotation(rig->header, joint->entity->parent)),
                         rest_rotation(rig->header, (int)(joint->entity - rig->header->entities)))};
        else if (rig->frame_count == 0 || (is_stated && joint->parent != MOCAP_NONE))
            rest[i] = (struct mocap_pose){joint->offset, QUAT_IDENTITY};
        else if (is_stated)
            rest[i] = (struct mocap_pose){joint->local.position, upright(joint->local.rotation)};
        else
            rest[i] = joint->local;
    }
    return rest;
}

/* Leaves the object open. */
static int start_node(struct gltf *gltf, const char *name, const struct rig *rig, int first_node,
                      int first_child)
{
    int node = glb_start_item(gltf->glb, GLB_NODES), unique = mocap_add_entity(gltf->names, name);

    glb_format(gltf->glb, GLB_NODES, "{\"name\":");
    glb_string(gltf->glb, GLB_NODES, gltf->names->entities[unique].name);
    for (int child = first_child; child != MOCAP_NONE; child = rig->joints[child].next_sibling)
        glb_format(gltf->glb, GLB_NODES, "%s%d%s", child == first_child ? ",\"children\":[" : "",
                   first_node + child, rig->joints[child].next_sibling == MOCAP_NONE ? "]" : ",");
    return node;
}

static void end_joint_node(struct glb *glb, struct mocap_pose pose)
{
    vec3 p = pose.position;
    quat q = quat_normalize(pose.rotation);

    glb_format(glb, GLB_NODES, ",\"translation\":");
    glb_numbers(glb, GLB_NODES, (float[]){(float)p.x, (float)p.y, (float)p.z}, 3);
    glb_format(glb, GLB_NODES, ",\"rotation\":");
    glb_numbers(glb, GLB_NODES, (float[]){(float)q.x, (float)q.y, (float)q.z, (float)q.w}, 4);
    glb_format(glb, GLB_NODES, "}");
}

static int add_inverse_binds(struct glb *glb, const struct mocap_pose *rest, int count)
{
    size_t size = glb_element_size(GLB_MATRIX);
    struct glb_array array = glb_add_array(glb, GLB_MATRIX, (uint64_t)count, NULL);
    uint8_t *bytes = pool_alloc(&clip_pool, (size_t)count, size), *end = bytes;

    for (int i = 0; i < count; i++) {
        mat3 m = quat_to_mat3(quat_inverse(rest[i].rotation));
        const vec3 columns[] = {m.x, m.y, m.z, mat3_apply(m, vec3_scale(rest[i].position, -1))};
        for (int column = 0; column < 4; column++)
            end = set_le_float(set_le_vector(end, columns[column]), column == 3 ? 1 : 0);
    }
    glb_store(glb, array.offset, bytes, (size_t)(end - bytes));
    return array.accessor;
}

static int add_skin(struct glb *glb, const struct mocap_pose *rest, int first_node, int count)
{
    int skin = glb_start_item(glb, GLB_SKINS);

    glb_format(glb, GLB_SKINS,
               "{\"inverseBindMatrices\":%d,\"joints\":", add_inverse_binds(glb, rest, count));
    for (int i = 0; i < count; i++)
        glb_format(glb, GLB_SKINS, "%c%d", i == 0 ? '[' : ',', first_node + i);
    glb_format(glb, GLB_SKINS, "]}");
    return skin;
}

static void add_to_scene(struct glb *glb, int node)
{
    glb_start_item(glb, GLB_SCENE_NODES);
    glb_format(glb, GLB_SCENE_NODES, "%d", node);
}

static void add_figure(struct gltf *gltf, struct rig *rig, int first_node)
{
    struct glb *glb = gltf->glb;
    struct mocap_pose *rest = find_rest_poses(rig);

    for (int i = 0; i < rig->joint_count; i++) {
        const struct rig_joint *joint = &rig->joints[i];
        rest[i] = rig_change_pose(&gltf->change, joint, rest[i]);
        start_node(gltf, joint->entity->name, rig, first_node, joint->first_child);
        end_joint_node(glb, rest[i]);
        if (joint->parent != MOCAP_NONE)
            rest[i] = mocap_pose_in_world(rest[joint->parent], rest[i]);
    }
    /* A skin's joints need a common ancestor. */
    add_to_scene(glb, start_node(gltf, "Figure", rig, first_node, 0));
    glb_format(glb, GLB_NODES, "}");
    int mesh = gltf_add_mesh(gltf, rig, rest);
    add_to_scene(glb, start_node(gltf, "Bones", rig, first_node, MOCAP_NONE));
    glb_format(glb, GLB_NODES, ",\"mesh\":%d,\"skin\":%d}", mesh,
               add_skin(glb, rest, first_node, rig->joint_count));
}

/* Equal only for equal names in an equal tree. */
static char *describe_skeleton(const struct rig *rig)
{
    enum { ROOM_FOR_NUMBERS = 32 };
    size_t size = 1, length = 0;

    for (int i = 0; i < rig->joint_count; i++)
        size += strlen(rig->joints[i].entity->name) + ROOM_FOR_NUMBERS;
    char *text = CLIP_NEW(char, size);
    for (int i = 0; i < rig->joint_count; i++) {
        const char *name = rig->joints[i].entity->name;
        length += (size_t)snprintf(text + length, size - length, "%d %zu %s", rig->joints[i].depth,
                                   strlen(name), name);
    }
    return text;
}

int gltf_figure_for(struct gltf *gltf, struct rig *rig)
{
    const char *skeleton = describe_skeleton(rig);
    int first_node = mocap_index_find(gltf->figures, skeleton);

    if (first_node != MOCAP_NONE)
        return first_node;
    if (rig->joint_count > MOST_JOINTS)
        die_in_file("there are %d joints and markers, which is past glTF's limit of %d",
                    rig->joint_count, MOST_JOINTS);
    first_node = glb_item_count(gltf->glb, GLB_NODES);
    if (first_node > 0)
        warn_once("the clips have different skeletons, so the scene has a figure for each");
    index_name(gltf->figures, pool_copy_text(gltf->pool, skeleton), first_node);
    add_figure(gltf, rig, first_node);
    return first_node;
}
