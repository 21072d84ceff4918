/* What a server answers to the commands of the NeuronDataReader manual. */
#include "format/neuron/neuron-write.h"

#include "mocapio/byte-order.h"

#include <stdarg.h>
#include <stdio.h>

enum { FULL_BODY = 2 };

static struct {
    char bytes[NEURON_MAX_REPLY];
    size_t size;
} data;

MOCAP_PRINTF(2, 3)
static void add_line(int depth, const char *format, ...)
{
    char line[256];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    snprintf(data.bytes + data.size, sizeof data.bytes - data.size, "%*s%s\n", 4 * depth, "", line);
    data.size += strlen(data.bytes + data.size);
}

static void add_offset(int depth, vec3 offset)
{
    add_line(depth, "OFFSET %.7g %.7g %.7g", offset.x, offset.y, offset.z);
}

static void add_joint(const struct neuron_role *role, int joint, int depth)
{
    const struct neuron_skeleton *skeleton = &role->skeleton;
    const struct skeleton_joint *bone = &skeleton->bones[joint];
    const char *order = skeleton->order;

    add_line(depth, "%s %s", joint == 0 ? "ROOT" : "JOINT", bone->name);
    add_line(depth, "{");
    add_offset(depth + 1, bone->offset);
    add_line(depth + 1, "CHANNELS %s %crotation %crotation %crotation",
             joint == 0 || role->has_displacement ? "6 Xposition Yposition Zposition" : "3",
             order[0], order[1], order[2]);
    if (bone->has_tip) {
        add_line(depth + 1, "End Site");
        add_line(depth + 1, "{");
        add_offset(depth + 2, bone->tip);
        add_line(depth + 1, "}");
    }
    for (int child = joint + 1; child < NEURON_BONES; child++)
        if (skeleton->bones[child].parent == joint)
            add_joint(role, child, depth + 1);
    add_line(depth, "}");
}

/* From each joint to its tip or its first child, which in this order is the next bone. */
static void add_bone_sizes(const struct neuron_skeleton *skeleton)
{
    for (int i = 0; i < NEURON_BONES; i++, data.size += NEURON_BONE_RECORD_SIZE) {
        const struct skeleton_joint *bone = &skeleton->bones[i];
        char *record = memset(data.bytes + data.size, 0, NEURON_BONE_NAME_SIZE);
        snprintf(record, NEURON_BONE_NAME_SIZE, "%s", bone->name);
        set_le_float((uint8_t *)record + NEURON_BONE_NAME_SIZE,
                     (float)vec3_length(bone->has_tip ? bone->tip : bone[1].offset));
    }
}

static bool answer_for_role(const struct neuron_cast *cast, const struct neuron_role *role,
                            struct neuron_command *reply)
{
    uint8_t *value = reply->parameters + sizeof(int32_t);

    switch (reply->id) {
    case NEURON_BONE_SIZE:
        add_bone_sizes(&role->skeleton);
        reply->count = NEURON_BONES;
        return true;
    case NEURON_AVATAR_NAME:
        memcpy(value, role->name, strnlen(role->name, NEURON_NAME_SIZE - 1));
        return true;
    case NEURON_FACE_DIRECTION:
        return true;
    case NEURON_FREQUENCY:
        set_le32(value, (uint32_t)round(cast->rate));
        return true;
    case NEURON_HIERARCHY:
        add_line(0, "HIERARCHY");
        add_joint(role, 0, 0);
        reply->count = (uint32_t)data.size;
        return true;
    case NEURON_COMBINATION_MODE:
        set_le32(value, FULL_BODY);
        return true;
    default:
        return false;
    }
}

bool answer_neuron_command(const struct neuron_cast *cast, uint32_t id, int32_t avatar,
                           struct neuron_command *reply)
{
    const struct neuron_role *role = cast->roles, *end = role + cast->count;

    *reply = neuron_command_of(id, id == NEURON_AVATAR_COUNT ? cast->count : avatar, 0);
    if (id == NEURON_AVATAR_COUNT)
        return true;
    while (role < end && role->number != (uint32_t)avatar)
        role++;
    data.size = 0;
    if (role == end || !answer_for_role(cast, role, reply))
        return false;
    reply->data = (const uint8_t *)data.bytes;
    reply->size = data.size;
    return true;
}
