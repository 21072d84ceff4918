/* FBX: each take as a clip, sampled at its rate. See mocap-fbx(5). */
#include "format/fbx/fbx.h"
#include "format/lab.h"

#define MOST_ROWS 1e9
#define LATEST_TICK 2e18
#define HIGHEST_KEY_RATE 10000

struct fbx {
    struct fbx_file file;
    struct node_tree tree;
    struct fbx_poser *poser;
    size_t next_take, next_group;
    struct mocap_rate rate;
    int64_t start, rows;
};

static struct mocap_rate rate_of_settings(const struct fbx_settings *settings)
{
    enum { CUSTOM = 14 };
    static const double modes[] = {30,         120,        100,        60, 50,   48,         30, 30,
                                   30 / 1.001, 30 / 1.001, 25,         24, 1000, 24 / 1.001, 30, 96,
                                   72,         60 / 1.001, 120 / 1.001};
    double hertz = settings->stated_rate, mode = settings->time_mode;

    if (!(hertz > 0) && mode == CUSTOM)
        hertz = settings->custom_rate;
    if (!(hertz > 0 && hertz <= MOCAP_MAX_RATE))
        hertz =
            modes[mode > 0 && mode < INT8_MAX && (size_t)mode < COUNT_OF(modes) ? (size_t)mode : 0];
    return rate_of_hertz(hertz);
}

static size_t key_count(const struct fbx_channel *channel)
{
    return channel->curve ? channel->curve->count : 0;
}

struct vote {
    double hertz; /* the leader, as a whole number */
    int64_t lead, spacings, agreeing;
    double ticks; /* of those that agree */
};

static void count_spacings(const struct fbx_file *file, const struct fbx_take *take,
                           struct vote *vote, bool elects)
{
    for (const struct fbx_channel *channel = take->channels;
         channel < take->channels + take->channel_count; channel++) {
        for (size_t i = 1; i < key_count(channel); i++) {
            double ticks = (double)(channel->curve->times[i] - channel->curve->times[i - 1]);
            bool agrees =
                fabs(ticks * vote->hertz - file->ticks_per_second) < 0.005 * file->ticks_per_second;
            if (elects && vote->lead == 0 && ticks > 0)
                vote->hertz = round(file->ticks_per_second / ticks);
            vote->lead += agrees || vote->lead == 0 ? 1 : -1;
            vote->spacings += !elects;
            vote->agreeing += !elects && agrees;
            vote->ticks += !elects && agrees ? ticks : 0;
        }
    }
}

/* Captured frames must not be dropped, and files often state a lower rate than their keys have. */
static struct mocap_rate rate_of_take(const struct reader *reader, const struct fbx_take *take)
{
    const struct fbx_file *file = &((const struct fbx *)reader->state)->file;
    struct mocap_rate rate = stated_sampling_rate(reader);
    struct vote vote = {0};

    if (rate.frames > 0)
        return rate;
    rate = rate_of_settings(&file->settings);
    if (take) {
        count_spacings(file, take, &vote, true);
        count_spacings(file, take, &vote, false);
    }
    if (10 * vote.agreeing < 9 * vote.spacings || vote.hertz < 1.01 * rate.frames / rate.seconds ||
        vote.hertz > HIGHEST_KEY_RATE)
        return rate;
    bool is_ntsc = fabs(vote.ticks * vote.hertz / (double)vote.agreeing / file->ticks_per_second -
                        1.001) < 1e-5;
    return rate_of_hertz(vote.hertz / (is_ntsc ? 1.001 : 1));
}

static bool has_keys(const struct fbx_take *take)
{
    for (size_t i = 0; i < take->channel_count; i++)
        if (key_count(&take->channels[i]) > 0)
            return true;
    return take->has_later_layers;
}

static struct convention convention_of(const struct reader *reader,
                                       const struct fbx_settings *settings)
{
    const double *axes = settings->axes, *signs = settings->signs;
    double unit = settings->unit_scale / 100;

    if (!(unit >= 1e-9 && unit <= 1e9) && reader->options->convention.unit == 0)
        die_in_file("UnitScaleFactor is %g; state the unit with -u", settings->unit_scale);
    if (axes[0] != 0 && axes[0] != 1 && axes[0] != 2)
        die_in_file("UpAxis is %g, which is no axis: the file is damaged", axes[0]);
    bool are_cyclic = axes[1] == fmod(axes[0] + 1, 3);
    if (axes[0] + axes[1] + axes[2] == 3 && axes[0] != axes[1] &&
        are_cyclic != (signs[0] * signs[1] * signs[2] > 0))
        die_in_file("the file has left-handed axes, which cannot be read; export it right-handed");
    return (struct convention){unit,
                               (enum up_axis)((signs[0] < 0 ? UP_MINUS_X : UP_X) + (int)axes[0])};
}

static void plant_tree(struct pool *pool, struct fbx *fbx)
{
    const struct fbx_file *file = &fbx->file;
    bool has_bones_or_markers = false;

    fbx->tree = (struct node_tree){POOL_NEW(pool, struct scene_node, file->model_count),
                                   .count = (int)file->model_count};
    for (size_t i = 0; i < file->model_count; i++)
        has_bones_or_markers |=
            file->models[i].class == FBX_BONE || file->models[i].class == FBX_MARKER;
    for (size_t i = 0; i < file->model_count; i++) {
        const struct fbx_model *model = &file->models[i];
        bool is_joint = model->class == (has_bones_or_markers ? FBX_BONE : FBX_OTHER_MODEL);
        fbx->tree.nodes[i] = (struct scene_node){model->name, model->parent,
                                                 .sort = is_joint                     ? JOINT_NODE
                                                         : model->class == FBX_MARKER ? MARKER_NODE
                                                                                      : PLAIN_NODE};
    }
    order_nodes(pool, &fbx->tree);
}

/* The bind pose if most bones are in it; the others follow their parents there. */
static void find_rest_pose(struct pool *pool, struct fbx *fbx)
{
    struct node_tree *tree = &fbx->tree;
    int lead = 0;

    fbx_pose(fbx_new_poser(pool, &fbx->file, tree, NULL), 0);
    take_rest_pose(tree);
    for (int i = 0; i < tree->count; i++)
        lead += tree->nodes[i].sort != JOINT_NODE ? 0 : fbx->file.models[i].bind ? 2 : -1;
    for (int i = 0; lead > 0 && i < tree->used; i++) {
        struct scene_node *node = &tree->nodes[tree->order[i]];
        const double *bind = fbx->file.models[tree->order[i]].bind;
        if (bind) {
            struct affine bound = affine_of_columns(bind);
            node->rest = pose_of_affine(&bound);
        } else if (node->parent != MOCAP_NONE) {
            const struct scene_node *parent = &tree->nodes[node->parent];
            node->rest = mocap_pose_in_world(
                parent->rest, mocap_pose_in_parent(pose_of_affine(&parent->world), node->rest));
        }
    }
}

static void open_file(struct reader *reader, struct fbx *fbx)
{
    fbx_read_file(&fbx->file, reader->pool, reader->source);
    plant_tree(reader->pool, fbx);
    find_rest_pose(reader->pool, fbx);
    for (size_t i = 0; i < fbx->file.take_count; i++) {
        const struct fbx_take *take = &fbx->file.takes[i];
        if (!has_keys(take))
            continue;
        struct mocap_rate rate = rate_of_take(reader, take);
        reader_add_group(reader, (struct data_group){take->name, rate.frames / rate.seconds,
                                                     (int)take->channel_count,
                                                     .is_read = !reader->options->group});
    }
}

static const struct fbx_take *next_take(struct reader *reader, struct fbx *fbx)
{
    while (fbx->next_take < fbx->file.take_count) {
        const struct fbx_take *take = &fbx->file.takes[fbx->next_take++];
        if (has_keys(take) && is_chosen_clip(reader, take->name, ++fbx->next_group)) {
            reader->groups[fbx->next_group - 1].is_read = true;
            return take;
        }
    }
    return NULL;
}

static void find_span(struct fbx *fbx, const struct fbx_take *take)
{
    int64_t start = take->start, stop = take->stop;

    if (take->has_later_layers)
        die_in_file(
            "the take '%s' has keys in a second animation layer, which cannot be read; merge its "
            "layers",
            take->name);
    if (stop <= start) {
        start = INT64_MAX;
        stop = INT64_MIN;
        for (const struct fbx_channel *channel = take->channels;
             channel < take->channels + take->channel_count; channel++) {
            size_t count = key_count(channel);
            start =
                count > 0 && channel->curve->times[0] < start ? channel->curve->times[0] : start;
            stop = count > 0 && channel->curve->times[count - 1] > stop
                       ? channel->curve->times[count - 1]
                       : stop;
        }
    }
    double seconds = ((double)stop - (double)start) / fbx->file.ticks_per_second;
    double rows = floor(seconds * fbx->rate.frames / fbx->rate.seconds + 0.01) + 1;
    if (!(rows <= MOST_ROWS) || fabs((double)start) > LATEST_TICK ||
        fabs((double)stop) > LATEST_TICK)
        die_in_file("the take '%s' lasts %g s, past the limit of %g rows or 500 days", take->name,
                    seconds, MOST_ROWS);
    fbx->start = start;
    fbx->rows = (int64_t)rows;
}

static bool read_header(struct reader *reader)
{
    struct fbx *fbx = reader->state;

    if (reader->clips_read == 0)
        open_file(reader, fbx);
    const struct fbx_take *take = next_take(reader, fbx);
    if (!take && reader->clips_read > 0)
        return false;
    if (!take && reader->options->group)
        refuse_clip_name(reader);
    reader->convention = convention_of(reader, &fbx->file.settings);
    reader->header->rate = fbx->rate = rate_of_take(reader, take);
    fbx->rows = 1;
    if (take) {
        mocap_set_meta(reader->header, "action", take->name);
        find_span(fbx, take);
    }
    fbx->poser = fbx_new_poser(&reader->clip_pool, &fbx->file, &fbx->tree, take);
    fbx_pose(fbx->poser, fbx->start);
    add_node_entities(reader, &fbx->tree);
    return true;
}

static bool read_frame(struct reader *reader)
{
    struct fbx *fbx = reader->state;
    double row = (double)reader->frames_read;

    if (reader->frames_read == fbx->rows)
        return false;
    reader->time = mocap_grid_time(fbx->rate, row);
    fbx_pose(fbx->poser, fbx->start + (int64_t)round(row * fbx->file.ticks_per_second *
                                                     fbx->rate.seconds / fbx->rate.frames));
    put_node_poses(reader, &fbx->tree);
    return true;
}

static int64_t skip_frames(struct reader *reader, int64_t count)
{
    const struct fbx *fbx = reader->state;
    return count < fbx->rows ? count : fbx->rows;
}

static bool has_signature(struct span head)
{
    return span_starts_with(head, "Kaydara ");
}

static enum likeness judge_line(const struct probed_line *line)
{
    return span_starts_with(line->text, "; FBX") ||
                   span_starts_with(line->text, "FBXHeaderExtension:")
               ? LIKE_BY_KEYWORD
               : UNLIKE;
}

const struct format fbx_format = {.name = "fbx",
                                  .has_signature = has_signature,
                                  .judge_line = judge_line,
                                  .suffix_rule = SUFFIX_IS_LAST_RESORT,
                                  .convention = {0.01, UP_Y},
                                  .state_size = sizeof(struct fbx),
                                  .options = "g",
                                  .settings = "rate",
                                  .has_many_clips = true,
                                  .read_header = read_header,
                                  .read_frame = read_frame,
                                  .skip_frames = skip_frames};
