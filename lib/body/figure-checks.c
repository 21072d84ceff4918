#include "body/inspection.h"
#include "body/stance.h"
#include "geometry/box.h"
#include "tool/memory.h"

#define LEAST_STRETCH 0.01 /* metres */
#define FREE_LATITUDE 10   /* trackers estimate the bones that they mark as free */
#define LEAST_SKELETON 0.75
#define MOST_SKELETON 3.0
#define LEAST_MARKERS 0.1
#define MOST_MARKERS 20.0
#define UPRIGHT 0.5 /* the least upward part of a line that is not lying or hanging */
#define SELDOM 0.05

enum { WHOLE_BODY = 10 /* points */, SAMPLE_PERIOD = 8 /* rows */ };

static bool is_point(const struct inspection *clip, int entity)
{
    return clip->is_chosen[entity] && has_place(clip->header, entity) &&
           !(clip->header->entities[entity].kinds & MOCAP_FORCE);
}

/* Nodes that only hold a figure, as Reference does above Hips, and are no part of it. */
static bool *find_holders(const struct mocap_header *header)
{
    bool *is_holder = CLIP_NEW(bool, header->entity_count);
    int *children = CLIP_NEW(int, header->entity_count);

    for (int i = 0; i < header->entity_count; i++)
        if (header->entities[i].parent != MOCAP_NONE)
            children[header->entities[i].parent]++;
    for (int i = 0; i < header->entity_count; i++) {
        int parent = header->entities[i].parent;
        if (header->entities[i].is_free && parent != MOCAP_NONE && children[parent] == 1 &&
            children[i] > 1 && header->entities[parent].parent == MOCAP_NONE)
            is_holder[parent] = true;
    }
    for (int i = find_root(header);
         i != MOCAP_NONE && (i = header->entities[i].parent) != MOCAP_NONE;)
        is_holder[i] = true;
    return is_holder;
}

static struct bone {
    int joint, parent;
    double least, most; /* squared lengths */
} * bones;
static int bone_count;

static void begin_bones(const struct inspection *clip)
{
    const bool *is_holder = find_holders(clip->header);

    bones = CLIP_NEW(struct bone, clip->header->entity_count);
    bone_count = 0;
    for (int i = 0; i < clip->header->entity_count; i++) {
        int parent = clip->header->entities[i].parent;
        if (is_point(clip, i) && parent != MOCAP_NONE && !is_holder[parent])
            bones[bone_count++] = (struct bone){i, parent, INFINITY, 0};
    }
}

static void measure_bones(const struct inspection *clip)
{
    for (struct bone *bone = bones; bone < bones + bone_count; bone++) {
        vec3 line = vec3_sub(clip->poses[bone->joint].position, clip->poses[bone->parent].position);
        double square = vec3_dot(line, line);
        bone->least = square < bone->least ? square : bone->least;
        bone->most = square > bone->most ? square : bone->most;
    }
}

static const char *judge_bones(const struct inspection *clip)
{
    const struct bone *worst = NULL;
    double worst_change = 0;
    int count = 0;

    for (const struct bone *bone = bones; bone < bones + bone_count; bone++) {
        const struct mocap_entity *joint = &clip->header->entities[bone->joint];
        /* Where joints between the two were dropped, their bending shortens the line. */
        double least = fmax(sqrt(bone->least), joint->is_free ? vec3_length(joint->offset) : 0);
        double change = sqrt(bone->most) - least, latitude = joint->is_free ? FREE_LATITUDE : 1;
        if (!(change > latitude * fmax(LEAST_STRETCH, clip->tolerances.stretch * least)))
            continue;
        count++;
        if (change > worst_change) {
            worst = bone;
            worst_change = change;
        }
    }
    if (!worst)
        return NULL;
    return pool_format(&clip_pool, "the bone from '%s' to '%s' is from %.3f to %.3f m long%s",
                       name_of(clip, worst->parent), name_of(clip, worst->joint),
                       sqrt(worst->least), sqrt(worst->most),
                       count > 1 ? pool_format(&clip_pool, " (the worst of %d)", count) : "");
}

const struct check stretch_check = {"stretch", begin_bones, measure_bones, judge_bones};

/* A skeleton, or the markers of one subject. */
struct figure {
    int first, point_count;
    bool is_skeleton;
    struct box box; /* in the current row */
    double samples, small_samples, large_samples, size_sum;
    /* The line from the feet to the head, and its directions so far. */
    int ends[2];
    size_t end_ranks[2];
    double lines, upright_lines;
    vec3 line_sum;
};

struct figures {
    struct figure *items;
    int count;
    int *of_entity; /* or MOCAP_NONE */
};

/* Parts of names, the best first; the short ones are those of marker sets. */
#define PELVIS_NAMES "pelvis", "hips", "sacr", "asi"
enum { NAMES_BELOW_PELVIS = 11, NAMES_ABOVE_PELVIS = 7 };
static const char *const end_names[2][16] = {
    {"ankle", "foot", "lank", "rank", "heel", "lhee", "rhee", "toe", "knee", "lkne", "rkne",
     PELVIS_NAMES},
    {"head", "fhd", "bhd", "neck", "c7", "clav", "acrom", PELVIS_NAMES}};

static void offer_end(struct figure *figure, int entity, const char *name)
{
    for (int end = 0; end < 2; end++) {
        size_t rank = 0;
        while (end_names[end][rank] && !has_part(without_subject(name), end_names[end][rank]))
            rank++;
        if (end_names[end][rank] && rank < figure->end_ranks[end]) {
            figure->ends[end] = entity;
            figure->end_ranks[end] = rank;
        }
    }
}

/* Joints go by the top of their tree, and lone points by their subject. */
static const char **figure_names(const struct mocap_header *header)
{
    const char **names = CLIP_NEW(const char *, header->entity_count);

    for (int n = 0; n < header->entity_count; n++) {
        int i = header->parents_first[n], parent = header->entities[i].parent;
        if (parent != MOCAP_NONE && !names[parent])
            names[parent] = pool_format(&clip_pool, "%d", parent);
        names[i] = parent != MOCAP_NONE ? names[parent] : NULL;
    }
    for (int i = 0; i < header->entity_count; i++) {
        const char *name = header->entities[i].name;
        if (!names[i])
            names[i] = pool_format(&clip_pool, ":%.*s", (int)(without_subject(name) - name), name);
    }
    return names;
}

static struct figures find_figures(const struct inspection *clip)
{
    const struct mocap_header *header = clip->header;
    const char **names = figure_names(header);
    const bool *is_holder = find_holders(header);
    struct mocap_header *known = pool_header(&clip_pool);
    struct figures figures = {.of_entity = CLIP_NEW(int, header->entity_count)};

    for (int i = 0; i < header->entity_count; i++) {
        bool counts = is_point(clip, i) && !is_holder[i];
        int number = figures.of_entity[i] =
            counts ? mocap_entity_named(known, names[i]) : MOCAP_NONE;
        if (!counts)
            continue;
        if (!figures.items || number == figures.count) {
            figures.items = pool_grow(&clip_pool, figures.items, (size_t)figures.count++,
                                      sizeof *figures.items);
            figures.items[number] = (struct figure){.first = i,
                                                    .is_skeleton = *names[i] != ':',
                                                    .ends = {MOCAP_NONE, MOCAP_NONE},
                                                    .end_ranks = {SIZE_MAX, SIZE_MAX}};
        }
        figures.items[number].point_count++;
        offer_end(&figures.items[number], i, header->entities[i].name);
    }
    return figures;
}

static void measure_boxes(struct figures *figures, const struct inspection *clip)
{
    for (int i = 0; i < figures->count; i++)
        figures->items[i].box = EMPTY_BOX;
    for (int i = 0; i < clip->header->entity_count; i++) {
        if (figures->of_entity[i] == MOCAP_NONE)
            continue;
        struct box *box = &figures->items[figures->of_entity[i]].box;
        *box = box_with(*box, clip->poses[i].position);
    }
}

static struct figures sized;

static void begin_sizes(const struct inspection *clip)
{
    sized = find_figures(clip);
}

static double least_size(const struct inspection *clip, const struct figure *figure)
{
    if (!isnan(clip->tolerances.least_size))
        return clip->tolerances.least_size;
    if (figure->point_count < WHOLE_BODY)
        return 0;
    return figure->is_skeleton ? LEAST_SKELETON : LEAST_MARKERS;
}

static double most_size(const struct inspection *clip, const struct figure *figure)
{
    if (!isnan(clip->tolerances.most_size))
        return clip->tolerances.most_size;
    return figure->is_skeleton ? MOST_SKELETON : MOST_MARKERS;
}

static void measure_sizes(const struct inspection *clip)
{
    if (clip->row % SAMPLE_PERIOD != 1)
        return;
    measure_boxes(&sized, clip);
    for (int i = 0; i < sized.count; i++) {
        struct figure *figure = &sized.items[i];
        double size = longest_side(figure->box);
        if (isnan(size) || figure->point_count < 2)
            continue;
        figure->samples++;
        figure->size_sum += size;
        figure->small_samples += size < least_size(clip, figure);
        figure->large_samples += size > most_size(clip, figure);
    }
}

static const char *judge_sizes(const struct inspection *clip)
{
    for (int i = 0; i < sized.count; i++) {
        const struct figure *figure = &sized.items[i];
        /* A body can crouch to be small for a while, but cannot be large. */
        if (figure->large_samples > figure->samples / 2 ||
            figure->small_samples > (1 - SELDOM) * figure->samples)
            return pool_format(&clip_pool,
                               "the figure with '%s' spans %.3g m, not %g to %g; "
                               "give the file's unit with -u",
                               name_of(clip, figure->first), figure->size_sum / figure->samples,
                               least_size(clip, figure), most_size(clip, figure));
    }
    return NULL;
}

const struct check size_check = {"size", begin_sizes, measure_sizes, judge_sizes};

static struct figures standing;

static void begin_lines(const struct inspection *clip)
{
    standing = find_figures(clip);
}

/* The pelvis stands in for either end, but not for both. */
static bool has_ends(const struct figure *figure)
{
    return figure->ends[0] != MOCAP_NONE && figure->ends[1] != MOCAP_NONE &&
           (figure->end_ranks[0] < NAMES_BELOW_PELVIS || figure->end_ranks[1] < NAMES_ABOVE_PELVIS);
}

/* Where the names tell nothing, a whole skeleton's box is taken for the line. */
static void measure_lines(const struct inspection *clip)
{
    bool has_boxes = false;

    for (int i = 0; clip->row % SAMPLE_PERIOD == 1 && i < standing.count; i++) {
        struct figure *figure = &standing.items[i];
        vec3 line = VEC3_MISSING;
        if (has_ends(figure)) {
            line = vec3_sub(clip->poses[figure->ends[1]].position,
                            clip->poses[figure->ends[0]].position);
        } else if (figure->is_skeleton && figure->point_count >= WHOLE_BODY) {
            if (!has_boxes)
                measure_boxes(&standing, clip);
            has_boxes = true;
            line = box_size(figure->box);
        }
        line = vec3_normalize(line);
        if (vec3_is_missing(line))
            continue;
        figure->lines++;
        figure->upright_lines += line.y > UPRIGHT;
        figure->line_sum = vec3_add(figure->line_sum, line);
    }
}

static const char *axis_of(vec3 v)
{
    if (fabs(v.x) > fabs(v.z) && fabs(v.x) > -v.y)
        return v.x > 0 ? "X" : "-X";
    if (fabs(v.z) > -v.y)
        return v.z > 0 ? "Z" : "-Z";
    return "-Y";
}

static const char *judge_lines(const struct inspection *clip)
{
    for (int i = 0; i < standing.count; i++) {
        const struct figure *figure = &standing.items[i];
        if (figure->upright_lines < SELDOM * figure->lines)
            return pool_format(&clip_pool,
                               "the figure with '%s' lies along %s, not upright along Y; "
                               "give the file's up axis with -a",
                               name_of(clip, figure->first), axis_of(figure->line_sum));
    }
    return NULL;
}

const struct check up_check = {"up", begin_lines, measure_lines, judge_lines};
