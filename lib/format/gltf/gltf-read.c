/* glTF: each animation as a clip, with a row for each key. See mocap-gltf(5). */
#include "format/gltf/gltf-curve.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#define REST_RATE 30
#define OFF_GRID 0.01 /* of a frame */
#define MOST_ROWS 1e9

struct gltf_reading {
    struct gltf_document document;
    struct node_tree tree;
    size_t next_animation;
    struct gltf_node *nodes; /* as they are in the current row */
    struct gltf_curve *curves;
    size_t curve_count;
    float *times; /* of all keys, each once */
    struct mocap_rate rate;
    bool is_sampled; /* at that rate, rather than at the keys */
    int64_t rows;
};

static void pose_nodes(struct gltf_reading *gltf)
{
    struct scene_node *nodes = gltf->tree.nodes;

    for (int i = 0; i < gltf->tree.used; i++) {
        struct scene_node *node = &nodes[gltf->tree.order[i]];
        const struct gltf_node *own = &gltf->nodes[gltf->tree.order[i]];
        const double *t = own->values[GLTF_TRANSLATION], *r = own->values[GLTF_ROTATION],
                     *s = own->values[GLTF_SCALE];
        struct affine local = {
            scaled_columns(quat_to_mat3(quat_normalize((quat){r[3], r[0], r[1], r[2]})),
                           (vec3){s[0], s[1], s[2]}),
            {t[0], t[1], t[2]}};
        if (own->matrix)
            local = affine_of_columns(own->matrix);
        node->world =
            node->parent == MOCAP_NONE ? local : affine_mul(&nodes[node->parent].world, &local);
    }
}

static void pose_at(struct gltf_reading *gltf, double time)
{
    for (struct gltf_curve *curve = gltf->curves; curve < gltf->curves + gltf->curve_count; curve++)
        gltf_curve_at(curve, time, gltf->nodes[curve->node].values[curve->path]);
    pose_nodes(gltf);
}

static struct scene_node *node_at(const struct gltf_reading *gltf, uint64_t index)
{
    return &gltf->tree.nodes[gltf_index(index, gltf->document.nodes.count, "nodes")];
}

/* We write a figure for each skeleton, and a marker as a bone by itself that never turns. */
static void sort_our_nodes(struct gltf_reading *gltf)
{
    const struct gltf_document *document = &gltf->document;
    struct scene_node *nodes = gltf->tree.nodes;

    for (size_t i = 0; gltf->curve_count > 0 && i < document->nodes.count; i++)
        nodes[i].sort = PLAIN_NODE;
    for (const struct gltf_curve *curve = gltf->curves; curve < gltf->curves + gltf->curve_count;
         curve++)
        nodes[curve->node].sort = JOINT_NODE;
    for (const struct gltf_curve *curve = gltf->curves; curve < gltf->curves + gltf->curve_count;
         curve++)
        if (curve->path == GLTF_SCALE)
            nodes[curve->node].sort = MARKER_NODE;
    for (const struct gltf_curve *curve = gltf->curves; curve < gltf->curves + gltf->curve_count;
         curve++)
        if (curve->path == GLTF_ROTATION && (curve->count > 1 || fabsf(curve->values[3]) < 1))
            nodes[curve->node].sort = JOINT_NODE;
}

static void plant_tree(struct reader *reader, struct gltf_reading *gltf)
{
    const struct gltf_document *document = &gltf->document;
    size_t count = document->nodes.count;
    bool has_skin = document->joints.count > 0,
         takes_all = !has_skin && document->human_bones.count == 0;

    gltf->tree = (struct node_tree){POOL_NEW(&reader->clip_pool, struct scene_node, count),
                                    .count = (int)count};
    gltf->nodes = POOL_NEW(&reader->clip_pool, struct gltf_node, count);
    for (size_t i = 0; i < count; i++) {
        gltf->nodes[i] = document->nodes.items[i];
        gltf->tree.nodes[i] = (struct scene_node){gltf->nodes[i].name, MOCAP_NONE,
                                                  .sort = takes_all ? JOINT_NODE : PLAIN_NODE};
    }
    for (size_t i = 0; i < document->children.count; i++) {
        struct scene_node *child = node_at(gltf, document->children.items[i].node);
        if (child->parent != MOCAP_NONE)
            die_in_file("the node '%s' has two parents: the file is damaged", child->name);
        child->parent = (int)document->children.items[i].owner;
    }
    for (size_t i = 0; i < (has_skin ? document->joints.count : document->human_bones.count); i++)
        node_at(gltf, (has_skin ? document->joints.items : document->human_bones.items)[i].node)
            ->sort = JOINT_NODE;
    if (document->is_ours)
        sort_our_nodes(gltf);
    order_nodes(&reader->clip_pool, &gltf->tree);
    pose_nodes(gltf);
    take_rest_pose(&gltf->tree);
    for (const struct gltf_curve *curve = gltf->curves; curve < gltf->curves + gltf->curve_count;
         curve++) {
        struct scene_node *node = &gltf->tree.nodes[curve->node];
        *(curve->path == GLTF_TRANSLATION ? &node->shifts
          : curve->path == GLTF_ROTATION  ? &node->turns
                                          : &node->grows) |= gltf_curve_varies(curve);
    }
}

static int compare_times(const void *a, const void *b)
{
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

/* Merges a curve's times into the rest. Those that differ only by rounding are one. */
static void add_times(struct pool *pool, struct gltf_reading *gltf, const struct gltf_curve *curve)
{
    size_t count = (size_t)gltf->rows, kept = 0;

    if (count == curve->count && memcmp(gltf->times, curve->times, count * sizeof(float)) == 0)
        return;
    float *times = gltf->times =
        pool_resize(pool, gltf->times, count + curve->count, sizeof(float));
    for (size_t i = 0, known = count; i < curve->count; i++)
        if (!bsearch(&curve->times[i], times, known, sizeof *times, compare_times))
            times[count++] = curve->times[i];
    if (count == (size_t)gltf->rows)
        return;
    qsort(times, count, sizeof *times, compare_times);
    for (size_t i = 0; i < count; i++) {
        kept += kept == 0 || times[i] - times[kept - 1] > 4e-6F;
        times[kept - 1] = times[i];
    }
    gltf->rows = (int64_t)kept;
}

static bool is_on_grid(const struct gltf_reading *gltf, struct mocap_rate rate)
{
    for (int64_t i = 0; rate.frames > 0 && i < gltf->rows; i++)
        if (fabs((double)gltf->times[i] - gltf->times[0] - mocap_grid_time(rate, (double)i)) >
            fmax(mocap_grid_time(rate, OFF_GRID), fabsf(gltf->times[i]) * FLT_EPSILON))
            return false;
    return rate.frames > 0 && rate.frames / rate.seconds <= MOCAP_MAX_RATE;
}

/* A whole rate or NTSC's, or in our own files any; or none. */
static struct mocap_rate rate_of_times(const struct gltf_reading *gltf)
{
    if (gltf->rows < 2)
        return (struct mocap_rate){REST_RATE, 1};
    double hertz =
        (double)(gltf->rows - 1) / ((double)gltf->times[gltf->rows - 1] - gltf->times[0]);
    double nominal = round(hertz * 1.001);
    bool is_ntsc = fmod(nominal, 6) == 0 && fabs(hertz * 1.001 / nominal - 1) < 1e-4;
    const struct mocap_rate rates[] = {
        is_ntsc ? (struct mocap_rate){1000 * nominal, 1001} : (struct mocap_rate){round(hertz), 1},
        {round(hertz), 1},
        {gltf->document.is_ours ? round(1000 * hertz) / 1000 : 0, 1}};
    for (size_t i = 0; i < COUNT_OF(rates); i++)
        if (is_on_grid(gltf, rates[i]))
            return rates[i];
    return (struct mocap_rate){0};
}

static void load_animation(struct reader *reader, struct gltf_reading *gltf,
                           const struct gltf_animation *animation)
{
    gltf->document.key_bytes = 0;
    gltf->curve_count = animation ? animation->channels.count : 0;
    gltf->curves = POOL_NEW(&reader->clip_pool, struct gltf_curve, gltf->curve_count);
    gltf->times = POOL_NEW(&reader->clip_pool, float, 1);
    gltf->rows = !animation;
    for (size_t i = 0; i < gltf->curve_count; i++) {
        gltf->curves[i] =
            gltf_load_curve(&gltf->document, animation, &animation->channels.items[i]);
        if (i == 0 || gltf->curves[i].times != gltf->curves[i - 1].times)
            add_times(&reader->clip_pool, gltf, &gltf->curves[i]);
    }
    gltf->rate = stated_sampling_rate(reader);
    if (!(gltf->is_sampled = gltf->rate.frames > 0)) {
        gltf->rate = rate_of_times(gltf);
        return;
    }
    double rows = floor(((double)gltf->times[gltf->rows - 1] - gltf->times[0]) * gltf->rate.frames /
                            gltf->rate.seconds +
                        OFF_GRID) +
                  1;
    if (rows > MOST_ROWS)
        die_in_file("the animation would have %g rows, past the limit of %g", rows, MOST_ROWS);
    gltf->rows = (int64_t)rows;
}

static const struct gltf_animation *next_animation(struct reader *reader, struct gltf_reading *gltf)
{
    while (gltf->next_animation < gltf->document.animations.count) {
        const struct gltf_animation *animation =
            &gltf->document.animations.items[gltf->next_animation++];
        if (is_chosen_clip(reader, animation->name, gltf->next_animation)) {
            reader->groups[gltf->next_animation - 1].is_read = true;
            return animation;
        }
    }
    return NULL;
}

static bool read_header(struct reader *reader)
{
    struct gltf_reading *gltf = reader->state;
    const struct gltf_document *document = &gltf->document;

    if (reader->clips_read == 0)
        gltf_read_document(reader, &gltf->document);
    for (size_t i = reader->group_count; i < document->animations.count; i++)
        reader_add_group(reader,
                         (struct data_group){document->animations.items[i].name, 0,
                                             (int)document->animations.items[i].channels.count,
                                             .is_read = !reader->options->group});
    const struct gltf_animation *animation = next_animation(reader, gltf);
    if (!animation && reader->clips_read > 0)
        return false;
    if (!animation && reader->options->group)
        refuse_clip_name(reader);
    if (animation)
        mocap_set_meta(reader->header, "action", animation->name);
    load_animation(reader, gltf, animation);
    reader->header->rate = gltf->rate;
    plant_tree(reader, gltf);
    pose_at(gltf, gltf->times[0]);
    add_node_entities(reader, &gltf->tree);
    return true;
}

static bool read_frame(struct reader *reader)
{
    struct gltf_reading *gltf = reader->state;
    int64_t row = reader->frames_read;

    if (row == gltf->rows)
        return false;
    reader->time = gltf->rate.frames > 0 ? mocap_grid_time(gltf->rate, (double)row)
                                         : (double)gltf->times[row] - gltf->times[0];
    /* As a float, so that a row which is meant for a key is not just before it. */
    pose_at(gltf, gltf->is_sampled ? (float)(gltf->times[0] + reader->time) : gltf->times[row]);
    put_node_poses(reader, &gltf->tree);
    return true;
}

static int64_t skip_frames(struct reader *reader, int64_t count)
{
    const struct gltf_reading *gltf = reader->state;
    return count < gltf->rows ? count : gltf->rows;
}

/* The keys of JSON come in any order, so any of glTF's own will do. */
static bool has_signature(struct span head)
{
    static const char *const keys[] = {"\"asset\"",     "\"accessors\"", "\"bufferViews\"",
                                       "\"scenes\"",    "\"samplers\"",  "\"extensionsUsed\"",
                                       "\"byteLength\""};

    if (span_length(head) >= 4 && memcmp(head.start, "glTF", 4) == 0)
        return true;
    for (size_t i = 0; starts_json_object(head) && i < COUNT_OF(keys); i++)
        if (span_contains(head, keys[i]))
            return true;
    return false;
}

const struct format gltf_format = {.name = "gltf",
                                   .alias = "glb",
                                   .has_signature = has_signature,
                                   .suffix_rule = SUFFIX_IS_LAST_RESORT,
                                   .convention = {1, UP_Y},
                                   .state_size = sizeof(struct gltf_reading),
                                   .options = "g",
                                   .settings = "rate",
                                   .has_many_clips = true,
                                   .read_header = read_header,
                                   .read_frame = read_frame,
                                   .skip_frames = skip_frames};
