#include "tool/rest-pose.h"

#include "mocapio/number.h"
#include "tool/memory.h"

#include <string.h>

#define KEY "rest="

static const char *find_attribute(const struct mocap_entity *entity)
{
    const char *text = entity->attributes;

    for (const char *at = text; at && (at = strstr(at, KEY)); at++)
        if (at == text || at[-1] == ' ')
            return at;
    return NULL;
}

quat rest_rotation(const struct mocap_header *header, int entity)
{
    const char *text = entity == MOCAP_NONE ? NULL : find_attribute(&header->entities[entity]);
    double q[4];

    if (!text)
        return QUAT_IDENTITY;
    text += strlen(KEY);
    for (size_t i = 0; i < COUNT_OF(q); i++)
        if (!(text = mocap_parse_number(text + (i > 0 && *text == ','), &q[i])))
            return QUAT_IDENTITY;
    quat rotation = quat_normalize((quat){q[0], q[1], q[2], q[3]});
    return quat_is_missing(rotation) ? QUAT_IDENTITY : rotation;
}

void set_rest_rotation(struct mocap_header *header, int entity, quat rotation)
{
    struct mocap_entity *joint = &header->entities[entity];
    const char *all = joint->attributes ? joint->attributes : "", *old = find_attribute(joint);
    char text[4 * (MOCAP_NUMBER_ROOM + 1) + sizeof KEY] = "", *end = text;
    quat q = quat_near(rotation, QUAT_IDENTITY);
    const double numbers[] = {q.w, q.x, q.y, q.z};

    for (size_t i = 0; fabs(q.x) + fabs(q.y) + fabs(q.z) > 1e-6 && i < COUNT_OF(numbers); i++)
        *(end = mocap_print_trimmed(stpcpy(end, i > 0 ? "," : KEY), numbers[i], 7)) = '\0';
    const char *after = old ? old + strcspn(old, " ") : "";
    int before = old ? (int)(old - all) - (old > all) : (int)strlen(all);
    char *joined =
        pool_format(&clip_pool, "%.*s%s%s%s", before, all, after, *text ? " " : "", text);
    joined += *joined == ' ';
    joint->attributes = *joined ? mocap_keep_text(header, joined) : NULL;
}

bool has_rest_rotations(const struct mocap_header *header)
{
    for (int i = 0; i < header->entity_count; i++)
        if (find_attribute(&header->entities[i]))
            return true;
    return false;
}

const quat *make_rest_the_zero_pose(struct mocap_header *header)
{
    quat *rests = CLIP_NEW(quat, header->entity_count);

    for (int i = 0; i < header->entity_count; i++) {
        rests[i] = rest_rotation(header, i);
        set_rest_rotation(header, i, QUAT_IDENTITY);
    }
    for (int i = 0; i < header->entity_count; i++) {
        struct mocap_entity *joint = &header->entities[i];
        joint->tip = quat_rotate(rests[i], joint->tip);
        if (joint->parent != MOCAP_NONE)
            joint->offset = quat_rotate(rests[joint->parent], joint->offset);
    }
    return rests;
}

void change_joint_axes(const struct mocap_header *header, const quat *rests, double *values)
{
    for (int i = 0; i < header->entity_count; i++) {
        const struct mocap_entity *joint = &header->entities[i];
        bool is_relative = header->is_local && joint->parent != MOCAP_NONE;
        quat above = is_relative ? rests[joint->parent] : QUAT_IDENTITY;
        if (is_relative && joint->has_position)
            mocap_put_vector(joint, MOCAP_PX,
                             quat_rotate(above, mocap_get_vector(joint, MOCAP_PX, values)), values);
        if (joint->form)
            mocap_put_rotation(joint,
                               quat_mul(quat_mul(above, mocap_get_rotation(joint, values)),
                                        quat_inverse(rests[i])),
                               NULL, values);
    }
}
