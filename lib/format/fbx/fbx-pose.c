/* From the models' properties and curves to their poses in the world. */
#include "format/fbx/fbx.h"

#include <string.h>

/* How a parent's scale acts: without shearing the child, in full, or not at all. */
enum { INHERITS_UNSHEARED, INHERITS_FULLY, INHERITS_NO_SCALE };

struct posed_model {
    double values[FBX_ANIMATED][3];
    const char *order;
    quat before, after; /* its rotation */
    bool is_animated;
    struct affine local, unscaled; /* both without its own scale */
    vec3 scale, handed_scale;      /* in the world: its own, and what its parent gave it */
};

struct fbx_poser {
    const struct fbx_file *file;
    struct node_tree *tree;
    struct posed_model *models;
    const struct fbx_channel **channels; /* those that vary */
    size_t channel_count;
};

static vec3 vector_of(const double *v)
{
    return (vec3){v[0], v[1], v[2]};
}

static vec3 times(vec3 a, vec3 b)
{
    return (vec3){a.x * b.x, a.y * b.y, a.z * b.z};
}

static quat rotation_of(const double *degrees, const char *order)
{
    return mocap_quat_from_euler(vec3_scale(vector_of(degrees), DEGREE), order);
}

static void prepare_model(const struct fbx_model *model, struct posed_model *posed)
{
    /* FBX names the first turn first, and BVH the last. */
    static const char *const orders[] = {"ZYX", "YZX", "XZY", "ZXY", "YXZ", "XYZ"};
    bool has_space = model->is_rotation_active != 0 && model->is_for_limits_only == 0;

    if (has_space && !(model->rotation_order >= 0 && model->rotation_order <= 5))
        die_in_file(
            "'%s' has the rotation order %g (6 is spheric), which cannot be read; "
            "give it an Euler order",
            model->name, model->rotation_order);
    memcpy(posed->values, model->vectors, sizeof posed->values);
    posed->order = orders[has_space ? (size_t)model->rotation_order : 0];
    posed->before =
        has_space ? rotation_of(model->vectors[FBX_PRE_ROTATION], *orders) : QUAT_IDENTITY;
    posed->after = has_space ? quat_inverse(rotation_of(model->vectors[FBX_POST_ROTATION], *orders))
                             : QUAT_IDENTITY;
}

/* From the node's origin to its rotation's pivot, before it turns. */
static vec3 lever_of(const struct fbx_model *model, vec3 scale)
{
    vec3 pivot = vector_of(model->vectors[FBX_SCALING_PIVOT]);

    return vec3_sub(vec3_add(vector_of(model->vectors[FBX_SCALING_OFFSET]), pivot),
                    vec3_add(times(scale, pivot), vector_of(model->vectors[FBX_ROTATION_PIVOT])));
}

static void pose_locally(const struct fbx_model *model, struct posed_model *posed)
{
    mat3 turn = quat_to_mat3(
        quat_mul(posed->before,
                 quat_mul(rotation_of(posed->values[FBX_ROTATION], posed->order), posed->after)));
    vec3 pivot = vec3_add(vector_of(model->vectors[FBX_ROTATION_OFFSET]),
                          vector_of(model->vectors[FBX_ROTATION_PIVOT]));

    posed->local = (struct affine){
        turn, vec3_add(vec3_add(vector_of(posed->values[FBX_TRANSLATION]), pivot),
                       mat3_apply(turn, lever_of(model, vector_of(posed->values[FBX_SCALING]))))};
}

static void take_channel(struct fbx_poser *poser, const struct fbx_channel *channel)
{
    const struct fbx_model *model = &poser->file->models[channel->model];
    struct posed_model *posed = &poser->models[channel->model];
    struct scene_node *node = &poser->tree->nodes[channel->model];
    double *value = &posed->values[channel->vector][channel->axis];

    if (!channel->curve || channel->curve->count == 0) {
        *value = isnan(channel->constant) ? *value : channel->constant;
        return;
    }
    *value = channel->curve->values[0];
    if (!posed->order || !fbx_curve_varies(channel->curve, 0))
        return;
    poser->channels[poser->channel_count++] = channel;
    posed->is_animated = true;
    if (!fbx_curve_varies(channel->curve,
                          BAKING_NOISE *
                              (vec3_length(vector_of(posed->values[channel->vector])) + 0.01)))
        return;
    node->turns |= channel->vector == FBX_ROTATION;
    node->grows |= channel->vector == FBX_SCALING;
    node->shifts |= channel->vector == FBX_TRANSLATION ||
                    vec3_length(lever_of(model, channel->vector == FBX_SCALING
                                                    ? VEC3_ZERO
                                                    : vector_of(posed->values[FBX_SCALING]))) > 0;
}

struct fbx_poser *fbx_new_poser(struct pool *pool, const struct fbx_file *file,
                                struct node_tree *tree, const struct fbx_take *take)
{
    struct fbx_poser *poser = POOL_NEW(pool, struct fbx_poser, 1);

    *poser = (struct fbx_poser){
        file, tree, POOL_NEW(pool, struct posed_model, tree->count),
        .channels = POOL_NEW(pool, const struct fbx_channel *, take ? take->channel_count : 0)};
    for (int i = 0; i < tree->used; i++) {
        struct scene_node *node = &tree->nodes[tree->order[i]];
        node->shifts = node->turns = node->grows = false;
        prepare_model(&file->models[tree->order[i]], &poser->models[tree->order[i]]);
    }
    for (size_t i = 0; take && i < take->channel_count; i++)
        take_channel(poser, &take->channels[i]);
    for (int i = 0; i < tree->used; i++)
        pose_locally(&file->models[tree->order[i]], &poser->models[tree->order[i]]);
    return poser;
}

static void pose_in_world(struct fbx_poser *poser, int number)
{
    const struct fbx_model *model = &poser->file->models[number];
    struct posed_model *posed = &poser->models[number];
    struct scene_node *nodes = poser->tree->nodes;

    posed->handed_scale = (vec3){1, 1, 1};
    if (model->parent == MOCAP_NONE) {
        posed->unscaled = posed->local;
    } else if (model->inherit_type == INHERITS_UNSHEARED ||
               model->inherit_type == INHERITS_NO_SCALE) {
        const struct posed_model *parent = &poser->models[model->parent];
        struct affine local = {posed->local.matrix, times(parent->scale, posed->local.shift)};
        posed->unscaled = affine_mul(&parent->unscaled, &local);
        posed->handed_scale =
            model->inherit_type == INHERITS_UNSHEARED ? parent->scale : parent->handed_scale;
    } else {
        posed->unscaled = affine_mul(&nodes[model->parent].world, &posed->local);
    }
    posed->scale = times(posed->handed_scale, vector_of(posed->values[FBX_SCALING]));
    nodes[number].world = (struct affine){scaled_columns(posed->unscaled.matrix, posed->scale),
                                          posed->unscaled.shift};
}

void fbx_pose(struct fbx_poser *poser, int64_t time)
{
    for (size_t i = 0; i < poser->channel_count; i++) {
        const struct fbx_channel *channel = poser->channels[i];
        poser->models[channel->model].values[channel->vector][channel->axis] =
            fbx_curve_at(channel->curve, time, poser->file->ticks_per_second);
    }
    for (int i = 0; i < poser->tree->used; i++) {
        int number = poser->tree->order[i];
        if (poser->models[number].is_animated)
            pose_locally(&poser->file->models[number], &poser->models[number]);
        pose_in_world(poser, number);
    }
}
