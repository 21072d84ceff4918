#include "body/inspection.h"
#include "body/roles.h"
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
struct subject {
    struct entity_list points; /* parents first */
    bool is_skeleton;
    struct box box; /* in the current row */
    double samples, small_samples, large_samples, size_sum;
    /* The line from the feet to the head, and its directions so far. */
    int ends[2];
    double lines, upright_lines;
    vec3 line_sum;
};

struct subjects {
    struct subject *items;
    int count;
    int *of_entity; /* or MOCAP_NONE */
};

/* The pelvis stands in for either end, but not for both. */
static void find_ends(const struct mocap_header *header, struct subject *subject)
{
    struct figure figure = find_figure_among(header, subject->points, NULL, (struct pose_rows){0});

    subject->ends[0] = first_role(&figure, ROLES(ROLE_LEFT_ANKLE, ROLE_RIGHT_ANKLE, ROLE_LEFT_TOE,
                                                 ROLE_RIGHT_TOE, ROLE_LEFT_KNEE, ROLE_RIGHT_KNEE));
    subject->ends[1] =
        first_role(&figure, ROLES(ROLE_HEAD, ROLE_NECK, ROLE_LEFT_SHOULDER, ROLE_RIGHT_SHOULDER));
    if (subject->ends[0] == MOCAP_NONE || subject->ends[1] == MOCAP_NONE)
        subject->ends[subject->ends[0] != MOCAP_NONE] =
            first_role(&figure, ROLES(ROLE_PELVIS, ROLE_LEFT_HIP, ROLE_RIGHT_HIP));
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

static struct subjects find_subjects(const struct inspection *clip)
{
    const struct mocap_header *header = clip->header;
    const char **names = figure_names(header);
    const bool *is_holder = find_holders(header);
    struct mocap_header *known = pool_header(&clip_pool);
    struct subjects figures = {.of_entity = CLIP_NEW(int, header->entity_count)};

    for (int n = 0; n < header->entity_count; n++) {
        int i = header->parents_first[n];
        bool counts = is_point(clip, i) && !is_holder[i];
        int number = figures.of_entity[i] =
            counts ? mocap_entity_named(known, names[i]) : MOCAP_NONE;
        if (!counts)
            continue;
        if (!figures.items || number == figures.count) {
            figures.items = pool_grow(&clip_pool, figures.items, (size_t)figures.count++,
                                      sizeof *figures.items);
            figures.items[number] = (struct subject){.is_skeleton = *names[i] != ':'};
        }
        struct entity_list *points = &figures.items[number].points;
        points->entities =
            pool_grow(&clip_pool, points->entities, (size_t)points->count, sizeof(int));
        points->entities[points->count++] = i;
    }
    return figures;
}

static void measure_boxes(struct subjects *figures, const struct inspection *clip)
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

static struct subjects sized;

static void begin_sizes(const struct inspection *clip)
{
    sized = find_subjects(clip);
}

static double least_size(const struct inspection *clip, const struct subject *figure)
{
    if (!isnan(clip->tolerances.least_size))
        return clip->tolerances.least_size;
    if (figure->points.count < WHOLE_BODY)
        return 0;
    return figure->is_skeleton ? LEAST_SKELETON : LEAST_MARKERS;
}

static double most_size(const struct inspection *clip, const struct subject *figure)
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
        struct subject *figure = &sized.items[i];
        double size = longest_side(figure->box);
        if (isnan(size) || figure->points.count < 2)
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
        const struct subject *figure = &sized.items[i];
        /* A body can crouch to be small for a while, but cannot be large. */
        if (figure->large_samples > figure->samples / 2 ||
            figure->small_samples > (1 - SELDOM) * figure->samples)
            return pool_format(&clip_pool,
                               "the figure with '%s' spans %.3g m, not %g to %g; "
                               "give the file's unit with -u",
                               name_of(clip, *figure->points.entities),
                               figure->size_sum / figure->samples, least_size(clip, figure),
                               most_size(clip, figure));
    }
    return NULL;
}

const struct check size_check = {"size", begin_sizes, measure_sizes, judge_sizes};

static struct subjects standing;

static void begin_lines(const struct inspection *clip)
{
    standing = find_subjects(clip);
    for (int i = 0; i < standing.count; i++)
        find_ends(clip->header, &standing.items[i]);
}

/* Where the names tell nothing, a whole skeleton's box is taken for the line. */
static void measure_lines(const struct inspection *clip)
{
    bool has_boxes = false;

    for (int i = 0; clip->row % SAMPLE_PERIOD == 1 && i < standing.count; i++) {
        struct subject *figure = &standing.items[i];
        vec3 line = VEC3_MISSING;
        if (figure->ends[0] != MOCAP_NONE && figure->ends[1] != MOCAP_NONE) {
            line = vec3_sub(clip->poses[figure->ends[1]].position,
                            clip->poses[figure->ends[0]].position);
        } else if (figure->is_skeleton && figure->points.count >= WHOLE_BODY) {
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
        const struct subject *figure = &standing.items[i];
        if (figure->upright_lines < SELDOM * figure->lines)
            return pool_format(&clip_pool,
                               "the figure with '%s' lies along %s, not upright along Y; "
                               "give the file's up axis with -a",
                               name_of(clip, *figure->points.entities), axis_of(figure->line_sum));
    }
    return NULL;
}

const struct check up_check = {"up", begin_lines, measure_lines, judge_lines};
