#include "format/neuron/neuron-skeleton.h"

#include "format/bvh/bvh-hierarchy.h"
#include "tool/signals.h"

#include <string.h>
#include <strings.h>

enum { SPINE2 = 9, NECK = 10, NECK1 = 11, HEAD = 12, RIGHT_SHOULDER = 13, LEFT_SHOULDER = 36 };

/* Appendix B of the NeuronDataReader manual. */
static const struct neuron_bone template[NEURON_BONES] = {
    {"Hips", MOCAP_NONE, .offset = {0, 104.19, 0}},
    {"RightUpLeg", 0, .offset = {-11.5, 0, 0}},
    {"RightLeg", 1, .offset = {0, -48, 0}},
    {"RightFoot", 2, true, {0, -48, 0}, {0, -1.81, 18.06}},
    {"LeftUpLeg", 0, .offset = {11.5, 0, 0}},
    {"LeftLeg", 4, .offset = {0, -48, 0}},
    {"LeftFoot", 5, true, {0, -48, 0}, {0, -1.81, 18.06}},
    {"Spine", 0, .offset = {0, 13.88, 0}},
    {"Spine1", 7, .offset = {0, 11.31, 0}},
    {"Spine2", 8, .offset = {0, 11.78, 0}},
    {"Spine3", 9, .offset = {0, 11.31, 0}},
    {"Neck", 10, .offset = {0, 12.09, 0}},
    {"Head", 11, true, {0, 9, 0}, {0, 18, 0}},
    {"RightShoulder", 10, .offset = {-3.5, 8.06, 0}},
    {"RightArm", 13, .offset = {-17.5, 0, 0}},
    {"RightForeArm", 14, .offset = {-29, 0, 0}},
    {"RightHand", 15, .offset = {-28, 0, 0}},
    {"RightHandThumb1", 16, .offset = {-2.7, 0.21, 3.39}},
    {"RightHandThumb2", 17, .offset = {-2.75, -0.64, 2.83}},
    {"RightHandThumb3", 18, true, {-2.13, -0.81, 1.59}, {-1.8, -0.9, 1.8}},
    {"RightInHandIndex", 16, .offset = {-3.5, 0.55, 2.15}},
    {"RightHandIndex1", 20, .offset = {-5.67, -0.1, 1.09}},
    {"RightHandIndex2", 21, .offset = {-3.92, -0.19, 0.2}},
    {"RightHandIndex3", 22, true, {-2.22, -0.14, -0.08}, {-2.28, 0, 0}},
    {"RightInHandMiddle", 16, .offset = {-3.67, 0.56, 0.82}},
    {"RightHandMiddle1", 24, .offset = {-5.62, -0.09, 0.34}},
    {"RightHandMiddle2", 25, .offset = {-4.27, -0.29, -0.2}},
    {"RightHandMiddle3", 26, true, {-2.67, -0.21, -0.24}, {-2.28, 0, 0}},
    {"RightInHandRing", 16, .offset = {-3.65, 0.59, -0.14}},
    {"RightHandRing1", 28, .offset = {-5, -0.02, -0.52}},
    {"RightHandRing2", 29, .offset = {-3.65, -0.29, -0.74}},
    {"RightHandRing3", 30, true, {-2.55, -0.19, -0.44}, {-2.16, 0, 0}},
    {"RightInHandPinky", 16, .offset = {-3.43, 0.51, -1.3}},
    {"RightHandPinky1", 32, .offset = {-4.49, -0.02, -1.18}},
    {"RightHandPinky2", 33, .offset = {-2.85, -0.16, -0.9}},
    {"RightHandPinky3", 34, true, {-1.77, -0.14, -0.66}, {-1.68, 0, 0}},
    {"LeftShoulder", 10, .offset = {3.5, 8.06, 0}},
    {"LeftArm", 36, .offset = {17.5, 0, 0}},
    {"LeftForeArm", 37, .offset = {29, 0, 0}},
    {"LeftHand", 38, .offset = {28, 0, 0}},
    {"LeftHandThumb1", 39, .offset = {2.7, 0.21, 3.39}},
    {"LeftHandThumb2", 40, .offset = {2.75, -0.64, 2.83}},
    {"LeftHandThumb3", 41, true, {2.13, -0.81, 1.59}, {1.8, -0.9, 1.8}},
    {"LeftInHandIndex", 39, .offset = {3.5, 0.55, 2.15}},
    {"LeftHandIndex1", 43, .offset = {5.67, -0.1, 1.08}},
    {"LeftHandIndex2", 44, .offset = {3.92, -0.19, 0.2}},
    {"LeftHandIndex3", 45, true, {2.22, -0.14, -0.08}, {2.28, 0, 0}},
    {"LeftInHandMiddle", 39, .offset = {3.67, 0.56, 0.82}},
    {"LeftHandMiddle1", 47, .offset = {5.62, -0.09, 0.34}},
    {"LeftHandMiddle2", 48, .offset = {4.27, -0.29, -0.2}},
    {"LeftHandMiddle3", 49, true, {2.67, -0.21, -0.24}, {2.28, 0, 0}},
    {"LeftInHandRing", 39, .offset = {3.65, 0.59, -0.14}},
    {"LeftHandRing1", 51, .offset = {5, -0.02, -0.52}},
    {"LeftHandRing2", 52, .offset = {3.65, -0.29, -0.74}},
    {"LeftHandRing3", 53, true, {2.55, -0.19, -0.44}, {2.16, 0, 0}},
    {"LeftInHandPinky", 39, .offset = {3.43, 0.51, -1.3}},
    {"LeftHandPinky1", 55, .offset = {4.49, -0.02, -1.18}},
    {"LeftHandPinky2", 56, .offset = {2.85, -0.16, -0.9}},
    {"LeftHandPinky3", 57, true, {1.77, -0.14, -0.66}, {1.68, 0, 0}},
};

/* Only the neck's 19 cm are known. The other lengths keep the template's proportions. */
static void make_studio(struct neuron_bone *bones)
{
    bones[NECK] = (struct neuron_bone){"Neck", SPINE2, .offset = {0, 19, 0}};
    bones[NECK1] = (struct neuron_bone){"Neck1", NECK, .offset = {0, 4.5, 0}};
    bones[HEAD].offset.y = 4.5;
    bones[RIGHT_SHOULDER].parent = bones[LEFT_SHOULDER].parent = SPINE2;
    bones[RIGHT_SHOULDER].offset.y = bones[LEFT_SHOULDER].offset.y = 15;
}

struct neuron_skeleton neuron_template(bool is_studio, const char *order)
{
    struct neuron_skeleton skeleton = {.is_studio = is_studio};

    memcpy(skeleton.order, order ? order : NEURON_USUAL_ORDER, sizeof skeleton.order);
    memcpy(skeleton.bones, template, sizeof template);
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
        struct neuron_bone *bone = &skeleton->bones[i];
        if ((joints[i] = find_bone(file, bone->name)) == MOCAP_NONE)
            die_in_file("there is no joint %s; -s needs a BVH file with the %d bones of Axis",
                        bone->name, NEURON_BONES);
        const struct mocap_entity *joint = &file->entities[joints[i]];
        if (i > 0 && joint->parent != joints[bone->parent])
            die_in_file("'%s' does not hang from '%s'; -s needs a BVH file as Axis exports it",
                        joint->name, skeleton->bones[bone->parent].name);
        *bone = (struct neuron_bone){pool_copy_text(pool, joint->name), bone->parent,
                                     joint->has_tip, joint->offset, joint->tip};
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
