/* What makes a skeleton visible: an octahedron for each joint, marker and bone. */
#include "body/sides.h"
#include "format/gltf/gltf-write.h"
#include "geometry/rotation-fit.h"

/* In metres, and as shares of a bone's length. */
#define LARGEST_RADIUS 0.018
#define SMALLEST_RADIUS 0.004
#define RADIUS_SHARE 0.12
#define WAIST_SHARE 0.15

enum { CORNERS = 6, CORNERS_OF_FACES = 24, MOST_SHAPES_OF_A_JOINT = 3 };
enum { INDICES, POSITIONS, COLOURS, JOINTS, WEIGHTS, ARRAYS };

static const enum glb_element array_elements[ARRAYS] = {GLB_INDEX, GLB_POSITION, GLB_COLOUR,
                                                        GLB_JOINTS, GLB_WEIGHTS};

struct mesh {
    uint8_t *starts[ARRAYS], *ends[ARRAYS];
    uint32_t vertex_count;
    struct glb_range range;
    double scale;
};

/* The end follows a joint of its own, so that a bone stretches to wherever its child goes. */
struct shape {
    vec3 start, end, colour;
    int start_joint, end_joint;
    double waist, radius;
};

static void add_vertex(struct mesh *mesh, vec3 position, int joint, vec3 colour)
{
    const float place[] = {(float)position.x, (float)position.y, (float)position.z};

    for (int axis = 0; axis < 3; axis++) {
        mesh->range.low[axis] = fminf(mesh->range.low[axis], place[axis]);
        mesh->range.high[axis] = fmaxf(mesh->range.high[axis], place[axis]);
    }
    mesh->ends[POSITIONS] = set_le_vector(mesh->ends[POSITIONS], position);
    mesh->ends[COLOURS] = set_le_vector(mesh->ends[COLOURS], colour);
    mesh->ends[JOINTS] = set_le32(set_le32(mesh->ends[JOINTS], (uint32_t)joint), 0);
    mesh->ends[WEIGHTS] = set_le_vector(set_le_float(mesh->ends[WEIGHTS], 1), VEC3_ZERO);
    mesh->vertex_count++;
}

static void add_shape(struct mesh *mesh, struct shape shape)
{
    vec3 along = vec3_sub(shape.end, shape.start);
    uint32_t ring = mesh->vertex_count, start = ring + 4, end = ring + 5;

    if (vec3_length(along) < 1e-6 * mesh->scale)
        return;
    vec3 waist = vec3_lerp(shape.start, shape.end, shape.waist);
    vec3 spoke = vec3_scale(any_perpendicular(along), shape.radius);
    for (uint32_t i = 0; i < 4; i++) {
        uint32_t here = ring + i, next = ring + (i + 1) % 4;
        const uint32_t faces[] = {here, next, end, next, here, start};
        for (size_t corner = 0; corner < COUNT_OF(faces); corner++)
            mesh->ends[INDICES] = set_le32(mesh->ends[INDICES], faces[corner]);
        add_vertex(mesh, vec3_add(waist, spoke), shape.start_joint, shape.colour);
        spoke = vec3_cross(vec3_normalize(along), spoke);
    }
    add_vertex(mesh, shape.start, shape.start_joint, shape.colour);
    add_vertex(mesh, shape.end, shape.end_joint, shape.colour);
}

static double radius_for(const struct mesh *mesh, vec3 start, vec3 end)
{
    double radius = RADIUS_SHARE * vec3_length(vec3_sub(end, start));
    return fmin(fmax(radius, SMALLEST_RADIUS * mesh->scale), LARGEST_RADIUS * mesh->scale);
}

static void add_shapes_of(struct mesh *mesh, const struct rig_joint *joint, int number,
                          const struct mocap_pose *rest, vec3 colour)
{
    vec3 place = rest[number].position;
    vec3 tip = vec3_add(
        place, quat_rotate(rest[number].rotation, vec3_scale(joint->entity->tip, mesh->scale)));
    double radius = LARGEST_RADIUS * mesh->scale;

    if (joint->parent != MOCAP_NONE) {
        vec3 start = rest[joint->parent].position;
        radius = radius_for(mesh, start, place);
        /* The waist turns with the parent, which a free joint need not follow. */
        add_shape(mesh, (struct shape){start, place, colour, joint->parent, number,
                                       joint->moves ? 0 : WAIST_SHARE, radius});
    }
    vec3 half = {0, radius, 0};
    add_shape(mesh, (struct shape){vec3_sub(place, half), vec3_add(place, half), colour, number,
                                   number, 0.5, radius});
    add_shape(mesh, (struct shape){place, tip, colour, number, number, WAIST_SHARE,
                                   radius_for(mesh, place, tip)});
}

/* Blue and orange differ for the colour-blind too. */
static vec3 colour_of(const struct side *sides, int entity)
{
    if (sides[entity].partner == entity)
        return (vec3){0.6, 0.6, 0.6};
    return sides[entity].is_left ? (vec3){0.03, 0.25, 0.8} : (vec3){0.9, 0.25, 0.02};
}

int gltf_add_mesh(struct gltf *gltf, const struct rig *rig, const struct mocap_pose *rest)
{
    struct mesh mesh = {
        .range = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}},
        .scale = gltf->change.scale};
    struct side *sides = unpaired_sides(rig->header);
    size_t most_shapes = MOST_SHAPES_OF_A_JOINT * (size_t)rig->joint_count;
    int accessors[ARRAYS];

    for (int i = 0; i < ARRAYS; i++)
        mesh.starts[i] = mesh.ends[i] =
            pool_alloc(&clip_pool, most_shapes * (i == INDICES ? CORNERS_OF_FACES : CORNERS),
                       glb_element_size(array_elements[i]));
    pair_sides(rig->header, sides);
    for (int i = 0; i < rig->joint_count; i++)
        add_shapes_of(&mesh, &rig->joints[i], i, rest,
                      colour_of(sides, (int)(rig->joints[i].entity - rig->header->entities)));
    for (int i = 0; i < ARRAYS; i++) {
        size_t size = (size_t)(mesh.ends[i] - mesh.starts[i]);
        struct glb_array array =
            glb_add_array(gltf->glb, array_elements[i], size / glb_element_size(array_elements[i]),
                          i == POSITIONS ? &mesh.range : NULL);
        glb_store(gltf->glb, array.offset, mesh.starts[i], size);
        accessors[i] = array.accessor;
    }
    int number = glb_start_item(gltf->glb, GLB_MESHES);
    glb_format(gltf->glb, GLB_MESHES,
               "{\"primitives\":[{\"material\":0,\"indices\":%d,\"attributes\":{\"POSITION\":%d,"
               "\"COLOR_0\":%d,\"JOINTS_0\":%d,\"WEIGHTS_0\":%d}}]}",
               accessors[INDICES], accessors[POSITIONS], accessors[COLOURS], accessors[JOINTS],
               accessors[WEIGHTS]);
    return number;
}
