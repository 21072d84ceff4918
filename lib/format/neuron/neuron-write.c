#include "format/neuron/neuron-write.h"

#include "tool/message.h"
#include "tool/require.h"

#include <stdio.h>
#include <string.h>

static struct world_change change_to_wire(const struct neuron_style *style)
{
    return change_to_file(
        convention_or(style->convention, neuron_convention(NEURON_DISPLACEMENT_VALUES)));
}

static bool has_pose(const struct mocap_header *header, const struct mocap_entity *entity)
{
    return entity->form && (entity->has_position || header->is_local);
}

/* With the colon. */
static size_t subject_length(const char *name)
{
    const char *colon = strrchr(name, ':');
    return colon ? (size_t)(colon + 1 - name) : 0;
}

static int find_joint(const struct mocap_header *header, const char *hips, const char *bone)
{
    size_t length = subject_length(hips);

    for (int i = 0; i < header->entity_count; i++) {
        const char *name = header->entities[i].name;
        if (names_neuron_bone(name, bone) && subject_length(name) == length &&
            strncmp(name, hips, length) == 0 && has_pose(header, &header->entities[i]))
            return i;
    }
    return MOCAP_NONE;
}

static struct neuron_role *add_role(struct neuron_cast *cast, uint32_t number, bool is_studio,
                                    const char *order)
{
    if (cast->count == NEURON_MAX_AVATARS)
        die_in_file("there are more avatars than the limit of %d", NEURON_MAX_AVATARS);
    struct neuron_role *role = &cast->roles[cast->count++];
    role->number = number;
    role->skeleton = neuron_template(is_studio, order);
    return role;
}

/* Where the clip has the same bone, its length replaces the template's. */
static void find_bones(struct neuron_role *role, const struct mocap_header *header, int hips,
                       double scale)
{
    for (int i = 0; i < NEURON_BONES; i++) {
        struct skeleton_joint *bone = &role->skeleton.bones[i];
        role->joints[i] =
            i > 0 ? find_joint(header, header->entities[hips].name, bone->name) : hips;
        if (role->joints[i] == MOCAP_NONE)
            continue;
        const struct mocap_entity *joint = &header->entities[role->joints[i]];
        if (joint->has_offset && (i == 0 || joint->parent == role->joints[bone->parent]))
            bone->offset = vec3_scale(joint->offset, scale);
        if (joint->has_tip && bone->has_tip)
            bone->tip = vec3_scale(joint->tip, scale);
    }
}

static void cast_subject(struct neuron_cast *cast, const struct mocap_header *header, int hips,
                         const struct neuron_style *style)
{
    bool is_studio = style->is_studio || looks_like_studio(header);
    struct neuron_role *role = add_role(cast, (uint32_t)cast->count, is_studio, style->order);
    const char *name = header->entities[hips].name;
    const char *subject = style->name ? style->name : mocap_meta(header, "subject");

    if (subject_length(name) > 1 && (cast->count > 1 || !style->name))
        snprintf(role->name, sizeof role->name, "%.*s", (int)subject_length(name) - 1, name);
    else
        snprintf(role->name, sizeof role->name, "%s", subject ? subject : "Char00");
    role->has_displacement = style->has_displacement;
    find_bones(role, header, hips, change_to_wire(style).scale);
}

static void warn_of_unsent_joints(const struct neuron_cast *cast, const struct mocap_header *header)
{
    bool *is_sent = CLIP_NEW(bool, header->entity_count);
    const char *example = NULL;
    int count = 0;

    for (const struct neuron_role *role = cast->roles; role < cast->roles + cast->count; role++)
        for (int i = 0; i < NEURON_BONES; i++)
            if (role->joints[i] != MOCAP_NONE)
                is_sent[role->joints[i]] = true;
    for (int i = 0; i < header->entity_count; i++)
        if (!is_sent[i] && header->entities[i].kinds && count++ == 0)
            example = header->entities[i].name;
    if (example)
        warn_once("%d joints or channels, such as '%s', are no bones of Axis and are not sent",
                  count, example);
}

void cast_clip(struct neuron_cast *cast, const struct mocap_header *header,
               const struct neuron_style *style)
{
    int root = MOCAP_NONE;

    require_world_poses(header);
    cast->count = 0;
    for (int i = 0; i < header->entity_count; i++) {
        const struct mocap_entity *entity = &header->entities[i];
        if (!has_pose(header, entity))
            continue;
        if (root == MOCAP_NONE && entity->parent == MOCAP_NONE)
            root = i;
        if (names_neuron_bone(entity->name, "Hips") &&
            find_joint(header, entity->name, "Hips") == i)
            cast_subject(cast, header, i, style);
    }
    if (cast->count == 0 && root == MOCAP_NONE) {
        refuse_scores(header);
        die_in_file("no root joint has a position and a rotation, so there is no avatar to send");
    }
    if (cast->count == 0)
        cast_subject(cast, header, root, style);
    warn_of_unsent_joints(cast, header);
    warn_of_lost_notes(header, "a Neuron stream");
}

bool cast_frame(struct neuron_cast *cast, const struct neuron_frame *frame,
                const struct neuron_style *style)
{
    for (int i = 0; i < cast->count; i++)
        if (cast->roles[i].number == frame->avatar)
            return false;
    struct neuron_role *role = add_role(cast, frame->avatar, style->is_studio, style->order);
    strcpy(role->name, frame->name);
    role->has_displacement = neuron_has_displacement(frame->count);
    for (int i = 1; role->has_displacement && i < NEURON_BONES; i++)
        role->skeleton.bones[i].offset =
            vector_at(frame->values + 6 * (i + neuron_has_reference(frame->count)));
    return true;
}

static double *put_angles(double *out, quat rotation, const char *order)
{
    vec3 angles = vec3_scale(mocap_quat_to_euler(rotation, order, NULL), 1 / DEGREE);

    for (const char *axis = order; *axis; axis++)
        *out++ = *axis == 'X' ? angles.x : *axis == 'Y' ? angles.y : angles.z;
    return out;
}

void pose_neuron_frame(const struct neuron_role *role, const struct mocap_pose *poses,
                       const struct neuron_style *style, struct neuron_frame *frame)
{
    struct world_change change = change_to_wire(style);
    struct mocap_pose world[NEURON_BONES];
    double *out = frame->values;

    frame->encoding = style->encoding;
    frame->avatar = role->number;
    frame->count = neuron_bvh_count(style->has_displacement, style->has_reference);
    strcpy(frame->name, role->name);
    for (int i = 0; style->has_reference && i < NEURON_REFERENCE_VALUES; i++)
        *out++ = 0;
    for (int i = 0; i < NEURON_BONES; i++) {
        const struct skeleton_joint *bone = &role->skeleton.bones[i];
        struct mocap_pose local = {bone->offset, QUAT_IDENTITY};
        if (i > 0 && role->joints[i] == MOCAP_NONE) {
            world[i] = mocap_pose_in_world(world[bone->parent], local);
        } else {
            world[i] = change_pose(&change, poses[role->joints[i]]);
            local = i > 0 ? mocap_pose_in_parent(world[bone->parent], world[i]) : world[i];
        }
        if (i == 0 || style->has_displacement)
            out = store_vector(out, local.position);
        out = put_angles(out, local.rotation, role->skeleton.order);
    }
}
