#include "body/stance.h"

#include "body/joint-names.h"
#include "body/roles.h"
#include "body/sides.h"
#include "tool/memory.h"

/* Pairs that lie across the trunk, the most rigid first. */
enum { FRONT_OF_PELVIS, HIPS, THIGHS, BACK_OF_PELVIS, SHOULDERS, ANY_PAIR, NO_PAIR };

bool has_place(const struct mocap_header *header, int entity)
{
    const struct mocap_entity *point = &header->entities[entity];

    return point->has_position || (header->is_local && point->form && point->is_joint &&
                                   (point->has_offset || point->parent == MOCAP_NONE));
}

/* A marker on the sacrum is behind the pelvis, whose middle the pairs tell better. */
static bool is_root_like(const struct mocap_entity *pelvis)
{
    return pelvis->form ||
           (pelvis->has_position && (pelvis->is_joint || meaning_of(pelvis->name).doubt <= 0));
}

int root_among(const struct mocap_header *header, struct entity_list entities)
{
    int pelvis =
        find_figure_among(header, entities, NULL, (struct pose_rows){0}).joints[ROLE_PELVIS];
    int first = MOCAP_NONE;

    for (int n = entities.count - 1; n >= 0; n--) {
        const struct mocap_entity *entity = &header->entities[entities.entities[n]];
        if ((entity->has_position && entity->is_joint) || entity->form)
            first = entities.entities[n];
    }
    return pelvis != MOCAP_NONE && is_root_like(&header->entities[pelvis]) ? pelvis : first;
}

int find_root(const struct mocap_header *header)
{
    int pelvis = find_figure(header, NULL).joints[ROLE_PELVIS];

    return pelvis != MOCAP_NONE && is_root_like(&header->entities[pelvis])
               ? pelvis
               : root_among(header,
                            (struct entity_list){header->parents_first, header->entity_count});
}

bool *find_holders(const struct mocap_header *header)
{
    struct figures figures = find_figures(header, (struct pose_rows){0});
    bool *is_holder = CLIP_NEW(bool, header->entity_count);

    for (const struct figure *figure = figures.items; figure < figures.items + figures.count;
         figure++)
        for (int i = figure->joints[ROLE_PELVIS];
             i != MOCAP_NONE && (i = header->entities[i].parent) != MOCAP_NONE;)
            is_holder[i] = true;
    return is_holder;
}

static size_t rank_of_pair(const struct mocap_header *header, const struct figure *figure, int left)
{
    enum body_part part = meaning_of(header->entities[left].name).part;

    if (part == PART_ILIAC_SPINE || part == PART_BACK_ILIAC_SPINE)
        return part == PART_ILIAC_SPINE ? FRONT_OF_PELVIS : BACK_OF_PELVIS;
    if (left == figure->joints[ROLE_LEFT_HIP])
        return HIPS;
    if (part == PART_HIP || part == PART_THIGH)
        return THIGHS;
    return left == figure->joints[ROLE_LEFT_SHOULDER] || part == PART_SHOULDER ? SHOULDERS
                                                                               : ANY_PAIR;
}

/* As the helper joints that some rigs have at the centre of the pelvis or the chest. */
static bool coincide(const struct mocap_entity *a, const struct mocap_entity *b)
{
    return a->has_offset && b->has_offset && a->parent == b->parent &&
           vec3_length(vec3_sub(a->offset, b->offset)) < 1e-6;
}

/* Fills in the best pair from that rank on, of the root's subject if there is a root. */
static void find_girdle(struct body *body, size_t least_rank)
{
    const struct mocap_header *header = body->header;
    struct side *sides = unpaired_sides(header);
    struct figure figure = find_figure(header, NULL);
    int root = body->root;

    body->left = body->right = MOCAP_NONE;
    body->rank = NO_PAIR;

    pair_sides(header, sides);
    for (int i = 0; i < header->entity_count; i++) {
        const struct mocap_entity *left = &header->entities[i];
        int partner = sides[i].partner;
        if (!sides[i].is_left || !has_place(header, i) || !has_place(header, partner) ||
            coincide(left, &header->entities[partner]) ||
            (root != MOCAP_NONE && !have_one_subject(header->entities[root].name, left->name)))
            continue;
        size_t rank = rank_of_pair(header, &figure, i);
        if (rank >= least_rank && rank < body->rank) {
            body->rank = rank;
            body->left = i;
            body->right = partner;
        }
    }
}

static void add_to_centre(const struct mocap_header *header, struct body *body, int entity)
{
    if (has_place(header, entity))
        body->centre.entities[body->centre.count++] = entity;
}

static struct body body_from_rank(const struct mocap_header *header, const struct patterns *centre,
                                  size_t least_rank)
{
    struct entity_list named = match_entities(centre, header);
    struct body body = {.header = header,
                        .poses = CLIP_NEW(struct mocap_pose, header->entity_count),
                        .root = named.count > 0 ? named.entities[0] : find_root(header),
                        .centre = {CLIP_NEW(int, header->entity_count), 0}};
    bool root_turns = body.root != MOCAP_NONE && header->entities[body.root].form;

    find_girdle(&body, least_rank);
    /* Hands or feet tell less of the heading than a root does. */
    if (body.rank == ANY_PAIR && root_turns)
        body.left = body.right = MOCAP_NONE;
    body.has_heading = root_turns || body.left != MOCAP_NONE;
    if (named.count > 0) {
        for (int i = 0; i < named.count; i++)
            add_to_centre(header, &body, named.entities[i]);
    } else if (body.root != MOCAP_NONE) {
        add_to_centre(header, &body, body.root);
    } else if (body.rank <= SHOULDERS) {
        add_to_centre(header, &body, body.left);
        add_to_centre(header, &body, body.right);
    } else {
        body.is_cloud = true;
        for (int i = 0; i < header->entity_count; i++)
            if (!(header->entities[i].kinds & MOCAP_FORCE))
                add_to_centre(header, &body, i);
    }
    return body;
}

struct body find_body(const struct mocap_header *header, const struct patterns *centre)
{
    return body_from_rank(header, centre, 0);
}

bool try_lesser_pair(struct body *body, const struct patterns *centre)
{
    bool wants_heading = body->has_heading;

    if (body->rank == NO_PAIR)
        return false;
    *body = body_from_rank(body->header, centre, body->rank + 1);
    body->has_heading &= wants_heading;
    return true;
}

static void find_world(const struct body *body, const double *values)
{
    if (body->header->is_local)
        mocap_get_world_poses(body->header, values, body->poses);
}

/* After find_world, for an entity that has a place. */
static vec3 position_of(const struct body *body, int entity, const double *values)
{
    return body->header->is_local
               ? body->poses[entity].position
               : mocap_get_vector(&body->header->entities[entity], MOCAP_PX, values);
}

static quat rotation_of(const struct body *body, int entity, const double *values)
{
    return body->header->is_local ? body->poses[entity].rotation
                                  : mocap_get_rotation(&body->header->entities[entity], values);
}

static vec3 place_of(const struct body *body, const double *values)
{
    vec3 sum = VEC3_ZERO;
    double count = 0;

    for (int i = 0; i < body->centre.count; i++) {
        vec3 point = position_of(body, body->centre.entities[i], values);
        if (body->is_cloud && vec3_is_missing(point))
            continue;
        sum = vec3_add(sum, point);
        count++;
    }
    return body->centre.count > 0 ? (vec3){sum.x / count, 0, sum.z / count} : VEC3_ZERO;
}

/* The line from right to left stays level when the figure bows or lies down; its front does not. */
static double heading_of(const struct body *body, const double *values)
{
    vec3 leftward = VEC3_ZERO;

    if (body->left != MOCAP_NONE)
        leftward =
            vec3_sub(position_of(body, body->left, values), position_of(body, body->right, values));
    if (body->root != MOCAP_NONE && vec3_length(leftward) < 1e-6)
        leftward = quat_to_mat3(rotation_of(body, body->root, values)).x;

    return fabs(leftward.x) + fabs(leftward.z) > 1e-6 ? atan2(-leftward.z, leftward.x) : NAN;
}

struct stance stance_of(const struct body *body, const double *values)
{
    find_world(body, values);
    return (struct stance){place_of(body, values),
                           body->has_heading ? heading_of(body, values) : 0};
}

struct entity_list find_soles(const struct mocap_header *header, const struct patterns *ignored)
{
    struct entity_list list = match_entities(ignored, header);
    bool *is_ignored = find_holders(header);

    for (int i = 0; i < list.count; i++)
        is_ignored[list.entities[i]] = true;
    list.count = 0;
    for (int i = 0; i < header->entity_count; i++)
        if (!is_ignored[i] && has_place(header, i) && !(header->entities[i].kinds & MOCAP_FORCE))
            list.entities[list.count++] = i;
    return list;
}

double lowest_point(const struct body *body, struct entity_list points, const double *values)
{
    double lowest = INFINITY;

    find_world(body, values);
    for (int i = 0; i < points.count; i++) {
        double height = position_of(body, points.entities[i], values).y;
        lowest = height < lowest ? height : lowest;
    }
    return isinf(lowest) ? NAN : lowest;
}
