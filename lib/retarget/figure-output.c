#include "retarget/figure-output.h"

#include "geometry/rotation-fit.h"
#include "tool/emit.h"
#include "tool/message.h"
#include "tool/param/param-world.h"

#include <string.h>

struct figure_output {
    const struct humanoid *source, *target;
    bool rests_in_t_pose;
    struct mocap_header *header;
    int count;
    struct output_joint {
        int joint;   /* the target's */
        int carrier; /* whose frame it has */
        quat axes;   /* its rotation in that frame */
    } * joints;      /* by entity: they come first */
    struct mocap_pose *poses;
    struct mocap_trail *trails;
    double *values;
};

static bool turns_at_bone_end(const struct figure_output *output)
{
    return output->target->turns_at_bone_end && !output->rests_in_t_pose;
}

static quat axes_of(const struct figure_output *output, int joint)
{
    return output->rests_in_t_pose ? QUAT_IDENTITY : output->target->joints[joint].rotation;
}

/* To a nanometre, so that a bone along an axis has zeros. */
static vec3 rounded(vec3 v)
{
    return (vec3){round(v.x * 1e9) / 1e9 + 0.0, round(v.y * 1e9) / 1e9 + 0.0,
                  round(v.z * 1e9) / 1e9 + 0.0};
}

static void describe_joint(const struct figure_output *output, int number,
                           struct mocap_entity *entity)
{
    const struct humanoid *target = output->target;
    const struct body_joint *joint = &target->joints[number];
    bool has_parent = joint->parent != MOCAP_NONE;
    bool was_rigid = entity->has_offset && !entity->is_free && entity->parent == joint->parent;

    if (target == output->source)
        entity->is_free = has_parent ? !was_rigid : entity->is_free;
    else if (joint->part != PART_STAGE)
        entity->is_free = has_parent && (number == target->root || turns_at_bone_end(output));
    entity->is_joint = true;
    entity->parent = MOCAP_NONE;
    entity->has_offset = !turns_at_bone_end(output);
    if (has_parent)
        entity->offset =
            rounded(quat_rotate(quat_inverse(axes_of(output, joint->parent)), joint->bone));
    entity->has_tip &= joint->is_measured;
    if (output->rests_in_t_pose)
        entity->tip = rounded(quat_rotate(joint->rotation, entity->tip));
}

static void add_joint(struct figure_output *output, int number, enum mocap_form form)
{
    const struct humanoid *target = output->target;
    const struct body_joint *joint = &target->joints[number];
    struct mocap_entity entity = {.name = joint->parent == MOCAP_NONE ? "Pelvis" : "Chest"};
    struct output_joint *out = &output->joints[output->count++];

    if (number < target->header->entity_count)
        entity = target->header->entities[number];
    bool keeps_position = target == output->source && entity.has_position;
    describe_joint(output, number, &entity);
    if (form == MOCAP_EULER && !*entity.order)
        strcpy(entity.order, "ZXY");
    int added = mocap_copy_entity(output->header, &entity, entity.name);
    if (!output->header->is_local || joint->parent == MOCAP_NONE || entity.is_free ||
        keeps_position)
        mocap_add_position(output->header, added);
    mocap_add_rotation(output->header, added, form);

    *out = (struct output_joint){number, number, axes_of(output, number)};
    if (turns_at_bone_end(output) && vec3_length(joint->bone) > 0)
        *out = (struct output_joint){number, joint->parent,
                                     swing_between((vec3){0, 1, 0}, joint->bone)};
}

static enum mocap_form form_of(const struct humanoid *body)
{
    for (int i = 0; i < body->header->entity_count; i++)
        if (body->joints[i].part && body->header->entities[i].form)
            return body->header->entities[i].form;
    return MOCAP_QUAT;
}

static void add_figure(struct figure_output *output)
{
    const struct humanoid *target = output->target;
    int *entities = CLIP_NEW(int, target->joint_count);
    enum mocap_form form = form_of(output->source);

    output->joints = CLIP_NEW(struct output_joint, target->joint_count);
    for (int i = 0; i < target->joint_count; i++) {
        entities[i] = output->count;
        if (target->joints[i].part && !is_end_site(target, i))
            add_joint(output, i, form);
    }
    for (int i = 0; i < output->count; i++) {
        int parent = target->joints[output->joints[i].joint].parent;
        if (parent != MOCAP_NONE)
            output->header->entities[i].parent = entities[parent];
    }
}

/* Returns the new number of each entity that is not of the figure. */
static int *pass_entities(const struct figure_output *output)
{
    const struct humanoid *source = output->source;
    const struct mocap_header *in = source->header;
    int *entities = CLIP_NEW(int, in->entity_count);

    for (int i = 0; i < in->entity_count; i++)
        entities[i] = source->joints[i].part ? MOCAP_NONE
                                             : mocap_copy_entity(output->header, &in->entities[i],
                                                                 in->entities[i].name);
    for (int i = 0; i < in->entity_count; i++) {
        if (entities[i] == MOCAP_NONE || in->entities[i].parent == MOCAP_NONE)
            continue;
        output->header->entities[entities[i]].parent = entities[in->entities[i].parent];
        warn_once(
            "only the first figure is changed, and not '%s'; choose another with mocap-select -j",
            in->entities[i].name);
    }
    return entities;
}

static void pass_columns(const struct figure_output *output)
{
    const struct mocap_header *in = output->source->header;
    const int *entities = pass_entities(output);
    bool keeps_velocities = output->target == output->source && !in->is_local;

    for (int i = 0; i < in->column_count; i++) {
        const struct mocap_column *column = &in->columns[i];
        int entity = entities[column->entity];
        if (entity == MOCAP_NONE && column->kind & (MOCAP_POS | MOCAP_ROT))
            continue;
        if (entity == MOCAP_NONE && column->kind == MOCAP_VEL && !keeps_velocities) {
            warn_once(
                "the joints' velocities, such as %s, no longer hold and are left out; "
                "put mocap-derive after this",
                column->name);
            continue;
        }
        if (entity == MOCAP_NONE)
            entity = mocap_entity_named(output->header, in->entities[column->entity].name);
        mocap_copy_column(output->header, entity, in, i);
    }
}

struct figure_output *begin_figure_output(const struct humanoid *source,
                                          const struct humanoid *target, bool rests_in_t_pose)
{
    struct figure_output *output = CLIP_NEW(struct figure_output, 1);
    struct mocap_header *header = pool_header(&clip_pool);

    *output = (struct figure_output){source, target, rests_in_t_pose, .header = header};
    mocap_copy_preamble(header, source->header);
    if (target != source)
        drop_plates(header, "a figure of another size");
    drop_rest_pose(header, "a change of the skeleton");
    add_figure(output);
    pass_columns(output);
    emit_header(header);
    output->poses = CLIP_NEW(struct mocap_pose, header->entity_count);
    output->trails = CLIP_NEW(struct mocap_trail, header->entity_count);
    output->values = CLIP_NEW(double, header->column_count);
    return output;
}

void emit_figure(struct figure_output *output, const quat *frames, const vec3 *positions,
                 struct mocap_frame *input)
{
    for (int i = 0; i < output->count; i++) {
        const struct output_joint *out = &output->joints[i];
        output->poses[i] =
            (struct mocap_pose){positions[out->joint], quat_mul(frames[out->carrier], out->axes)};
    }
    if (output->header->is_local)
        mocap_poses_to_local(output->header, output->poses);
    mocap_put_poses(output->header, output->poses, output->trails, output->values);
    emit_mixed(input->time, output->values, input);
}
