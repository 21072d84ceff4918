#include "format/neuron/neuron-skeleton.h"

#include "format/bvh/bvh-hierarchy.h"
#include "tool/signals.h"

#include <string.h>
#include <strings.h>

enum { SPINE2 = 9, NECK = 10, NECK1 = 11, HEAD = 12, RIGHT_SHOULDER = 13, LEFT_SHOULDER = 36 };

/* Only the neck's 19 cm are known. The other lengths keep the template's proportions. */
static void make_studio(struct skeleton_joint *bones)
{
    bones[NECK] = (struct skeleton_joint){"Neck", SPINE2, .offset = {0, 19, 0}};
    bones[NECK1] = (struct skeleton_joint){"Neck1", NECK, .offset = {0, 4.5, 0}};
    bones[HEAD].offset.y = 4.5;
    bones[RIGHT_SHOULDER].parent = bones[LEFT_SHOULDER].parent = SPINE2;
    bones[RIGHT_SHOULDER].offset.y = bones[LEFT_SHOULDER].offset.y = 15;
}

struct neuron_skeleton neuron_template(bool is_studio, const char *order)
{
    struct neuron_skeleton skeleton = {.is_studio = is_studio};

    memcpy(skeleton.order, order ? order : NEURON_USUAL_ORDER, sizeof skeleton.order);
    memcpy(skeleton.bones, neuron_joints, sizeof neuron_joints);
    if (is_studio)
        make_studio(skeleton.bones);
    return skeleton;
}

bool names_neuron_bone(const char *name, const char *bone)
{
    size_t length = strlen(name), wanted = strlen(bone);

    return length >= wanted && strcasecmp(name + length - wanted, bone) == 0 &&
           (length == wanted || strchr(":_", name[length - wanted - 1]));
}

static int find_bone(const struct mocap_header *header, const char *bone)
{
    for (int i = 0; i < header->entity_count; i++)
        if (names_neuron_bone(header->entities[i].name, bone))
            return i;
    return MOCAP_NONE;
}

bool looks_like_studio(const struct mocap_header *header)
{
    return find_bone(header, "Neck1") != MOCAP_NONE && find_bone(header, "Spine2") != MOCAP_NONE &&
           find_bone(header, "Spine3") == MOCAP_NONE;
}

static void take_bones(struct pool *pool, const struct mocap_header *file,
                       struct neuron_skeleton *skeleton)
{
    int joints[NEURON_BONES];

    for (int i = 0; i < NEURON_BONES; i++) {
        struct skeleton_joint *bone = &skeleton->bones[i];
        if ((joints[i] = find_bone(file, bone->name)) == MOCAP_NONE)
            die_in_file("there is no joint %s; -s needs a BVH file with the %d bones of Axis",
                        bone->name, NEURON_BONES);
        const struct mocap_entity *joint = &file->entities[joints[i]];
        if (i > 0 && joint->parent != joints[bone->parent])
            die_in_file("'%s' does not hang from '%s'; -s needs a BVH file as Axis exports it",
                        joint->name, skeleton->bones[bone->parent].name);
        *bone = (struct skeleton_joint){pool_copy_text(pool, joint->name),
                                        bone->parent,
                                        joint->has_tip,
                                        joint->offset,
                                        joint->tip,
                                        NULL};
    }
}

struct neuron_skeleton neuron_read_skeleton(struct pool *pool, const char *path, const char *order)
{
    const struct place *before = reporting.place;
    struct text text = {.source = source_open_companion(pool, path), .pool = pool};
    struct mocap_header *file = pool_header(pool);

    let_interrupt_pass(false);
    read_bvh_hierarchy(&text, file);
    struct neuron_skeleton skeleton = neuron_template(looks_like_studio(file), order);
    take_bones(pool, file, &skeleton);
    const char *exported = file->entities[find_bone(file, "Hips")].order;
    if (!order && *exported && strcmp(exported, skeleton.order) != 0)
        warn_in_file("the file's rotation order is %s, but frames are read as %s unless told",
                     exported, skeleton.order);
    reporting.place = before;
    return skeleton;
}
