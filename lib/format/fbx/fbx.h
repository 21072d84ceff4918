/* What an FBX file says of its models and their motion. See mocap-fbx(5). */
#ifndef FORMAT_FBX_H
#define FORMAT_FBX_H

#include "format/fbx/fbx-curve.h"
#include "format/node-tree.h"

/* The first three can be animated. */
enum fbx_vector {
    FBX_TRANSLATION,
    FBX_ROTATION,
    FBX_SCALING,
    FBX_PRE_ROTATION,
    FBX_POST_ROTATION,
    FBX_ROTATION_OFFSET,
    FBX_ROTATION_PIVOT,
    FBX_SCALING_OFFSET,
    FBX_SCALING_PIVOT,
    FBX_VECTOR_COUNT
};
enum { FBX_ANIMATED = FBX_SCALING + 1, FBX_FIRST_WITH_IDS = 7000 /* version */ };

enum fbx_class { FBX_OTHER_MODEL, FBX_BONE, FBX_MARKER, FBX_CAMERA_OR_LIGHT };

struct fbx_model {
    const char *name;
    enum fbx_class class;
    int parent;
    double vectors[FBX_VECTOR_COUNT][3];
    double rotation_order, is_rotation_active, is_for_limits_only, inherit_type;
    const double *bind; /* its matrix in the bind pose, or NULL */
};

/* What a take does to one number of a model. */
struct fbx_channel {
    int model, axis;
    enum fbx_vector vector;
    struct fbx_curve *curve; /* NULL or without keys for a constant */
    double constant;         /* or NaN */
};

struct fbx_take {
    const char *name;
    int64_t start, stop;
    bool has_span, has_later_layers;
    struct fbx_channel *channels;
    size_t channel_count;
};

struct fbx_settings {
    double unit_scale, time_mode, custom_rate, stated_rate;
    double axes[3], signs[3]; /* up, front, and the third */
};

struct fbx_file {
    struct fbx_scanner scanner;
    struct fbx_settings settings;
    double ticks_per_second;
    struct fbx_model *models, model_template;
    struct fbx_take *takes;
    size_t model_count, take_count;
    struct fbx_links *links;
};

void fbx_read_file(struct fbx_file *file, struct pool *pool, struct source *source);

/* The objects that connections join, while the file is read. */
enum fbx_kind { FBX_MODEL, FBX_STACK, FBX_LAYER, FBX_CURVE_NODE, FBX_CURVE };

struct fbx_object {
    int64_t id;
    enum fbx_kind kind;
    int number;          /* of a model or a take; a layer's take, or a curve node's model */
    bool is_first_layer; /* or of a stack, that it has one */
    int layer;           /* a curve node's, among the objects */
    enum fbx_vector vector;
    double constants[3];
    struct fbx_curve *curves[3]; /* a curve is its own first */
};

struct fbx_links *fbx_new_links(struct pool *pool);
struct fbx_object *fbx_add_object(struct fbx_file *file, int64_t id, enum fbx_kind kind);

/* Version 6 has names for ids. */
int64_t fbx_read_id(struct fbx_file *file);

void fbx_read_connections(struct fbx_file *file);
void fbx_read_pose(struct fbx_file *file);
void fbx_read_takes(struct fbx_file *file);

/* Once all is read: gives the models their bind poses, and the takes their channels. */
void fbx_join_objects(struct fbx_file *file);

struct fbx_take *fbx_add_take(struct fbx_file *file, const char *name);

/* FBX_VECTOR_COUNT if the property is none of them. */
enum fbx_vector fbx_vector_named(const char *name);

/* Poses the nodes, one for each model. Without a take they get the models' own values. */
struct fbx_poser *fbx_new_poser(struct pool *pool, const struct fbx_file *file,
                                struct node_tree *tree, const struct fbx_take *take);
void fbx_pose(struct fbx_poser *poser, int64_t time);

#endif
