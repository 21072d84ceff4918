#include "format/bvh/bvh-write.h"

#include "format/format.h"
#include "geometry/half-angles.h"
#include "mocapio/fields.h"
#include "mocapio/number.h"
#include "tool/output.h"

#include <inttypes.h>
#include <string.h>

#define LONE_TIP 0.01 /* metres */

enum { FIELD_ROOM = MOCAP_NUMBER_ROOM + 1, FIELDS_AT_ONCE = 64 };

struct writer {
    struct rig *rig;
    const struct bvh_style *style;
    struct world_change change;
    struct mocap_header *names; /* those that are taken */
    bool adds_root;
    int depth;
    int64_t rows;
};

/* Then its file is the model for what not all programs accept. */
static bool is_from_bvh(const struct rig_joint *joint)
{
    return joint->entity->has_offset && *joint->entity->order;
}

static const char *order_of(const struct writer *writer, const struct rig_joint *joint)
{
    if (writer->style->order)
        return writer->style->order;
    return *joint->entity->order ? joint->entity->order : "ZXY";
}

/* The length of a character that some reader takes for the end of a name, or 0. */
static size_t unsafe_length(const char *text)
{
    const unsigned char *c = (const unsigned char *)text;

    if (c[0] <= ' ' || c[0] == 0x7f || strchr("{}\",;", *text))
        return 1;
    /* Unicode's own controls, spaces and line ends. */
    if (c[0] == 0xc2 && c[1] <= 0xa0)
        return 2;
    if (c[0] == 0xe2 && c[1] == 0x80 && (c[2] <= 0x8a || (c[2] >= 0xa8 && c[2] <= 0xaf)))
        return 3;
    return strncmp(text, "\xe3\x80\x80", 3) == 0 ? 3 : 0;
}

static const char *unused_name(struct writer *writer, const char *name)
{
    int entity = mocap_add_entity(writer->names, name);
    return writer->names->entities[entity].name;
}

static const char *safe_name(struct writer *writer, const char *name)
{
    char safe[MOCAP_MAX_NAME + 1], *end = safe;

    for (const char *p = name; *p; end++) {
        size_t length = unsafe_length(p);
        *end = *(length > 0 ? "_" : p);
        p += length > 0 ? length : 1;
    }
    *end = '\0';
    if (strcmp(safe, name) == 0)
        return name;
    const char *unused = unused_name(writer, safe);
    warn_once("BVH names cannot hold blanks and the like: '%s' becomes '%s', and others likewise",
              name, unused);
    return unused;
}

static void start_line(const struct writer *writer, const char *text)
{
    for (int i = 0; i < writer->depth; i++)
        put_text("\t");
    put_text(text);
}

/* With a blank before each, unless it starts the line. */
static void put_numbers(const double *values, size_t count, int digits, bool starts_line)
{
    char text[FIELDS_AT_ONCE * FIELD_ROOM + MOCAP_SLACK];

    for (size_t done = 0, part; done < count; done += part) {
        part = count - done < FIELDS_AT_ONCE ? count - done : FIELDS_AT_ONCE;
        const char *start = text + (starts_line && done == 0);
        size_t length = (size_t)(mocap_print_fields(text, values + done, part, digits) - start);
        char *out = mocap_output_reserve(output(), length + MOCAP_SLACK);
        mocap_replace_tabs(out, start, length, ' ');
        mocap_output_commit(output(), out + length);
    }
    put_text("\n");
}

static void open_block(struct writer *writer, const char *keyword, const char *name, vec3 offset)
{
    start_line(writer, keyword);
    put_format(" %s\n", name);
    start_line(writer, "{\n");
    writer->depth++;
    start_line(writer, "OFFSET");
    /* Their errors add up along a limb. */
    put_numbers((double[]){offset.x, offset.y, offset.z}, 3,
                writer->style->digits + (writer->style->digits < MOCAP_MAX_DIGITS), false);
}

static void close_block(struct writer *writer)
{
    writer->depth--;
    start_line(writer, "}\n");
}

static void open_joint(struct writer *writer, const char *name, vec3 offset, bool moves,
                       const char *order)
{
    open_block(writer, writer->depth == 0 ? "ROOT" : "JOINT", name, offset);
    start_line(writer, moves ? "CHANNELS 6 Xposition Yposition Zposition" : "CHANNELS 3");
    put_format(" %crotation %crotation %crotation\n", order[0], order[1], order[2]);
}

/* Programs that draw bones refuse a file in which none has a length, as among markers. */
static vec3 tip_of(const struct rig_joint *joint)
{
    return joint->parent == MOCAP_NONE && !joint->entity->has_tip ? (vec3){0, LONE_TIP, 0}
                                                                  : joint->entity->tip;
}

/* That joint and its later siblings. */
static void put_joints(struct writer *writer, int number)
{
    for (; number != MOCAP_NONE; number = writer->rig->joints[number].next_sibling) {
        const struct rig_joint *joint = &writer->rig->joints[number];
        struct mocap_pose rest = {joint->offset, QUAT_IDENTITY};
        open_joint(writer, safe_name(writer, joint->entity->name),
                   rig_change_pose(&writer->change, joint, rest).position, joint->moves,
                   order_of(writer, joint));
        put_joints(writer, joint->first_child);
        if (joint->entity->has_tip || (joint->first_child == MOCAP_NONE && !is_from_bvh(joint))) {
            open_block(writer, "End", "Site", vec3_scale(tip_of(joint), writer->change.scale));
            close_block(writer);
        }
        close_block(writer);
    }
}

static bool needs_common_root(const struct rig *rig, const struct bvh_style *style)
{
    if (rig->root_count == 1)
        return false;
    for (int root = 0; root != MOCAP_NONE; root = rig->joints[root].next_sibling)
        if (style->wants_one_root || !is_from_bvh(&rig->joints[root]))
            return true;
    notice("the file has %d ROOTs, which few programs load; -1 hangs them from one",
           rig->root_count);
    return false;
}

static void put_hierarchy(struct writer *writer)
{
    for (int i = 0; i < writer->rig->joint_count; i++)
        mocap_add_entity(writer->names, writer->rig->joints[i].entity->name);
    put_text("HIERARCHY\n");
    if (writer->adds_root)
        open_joint(writer, unused_name(writer, "World"), VEC3_ZERO, true,
                   order_of(writer, writer->rig->joints));
    put_joints(writer, 0);
    if (writer->adds_root)
        close_block(writer);
}

/* Of as many joints from `first` as the bundle holds. It has their angles of the frame before. */
static double *add_channels(const struct writer *writer, int first, struct mocap_bundle *bundle,
                            double *row)
{
    const struct rig_joint *joints = writer->rig->joints + first;
    vec3 before[MOCAP_BUNDLE];

    for (int i = 0; i < bundle->count; i++) {
        bundle->rotations[i] =
            rig_change_pose(&writer->change, &joints[i], joints[i].local).rotation;
        before[i] = bundle->angles[i];
        bundle->previous[i] = writer->rows > 0 ? &before[i] : NULL;
    }
    mocap_bundle_to_euler(bundle);
    for (int i = 0; i < bundle->count; i++) {
        const double about[] = {bundle->angles[i].x, bundle->angles[i].y, bundle->angles[i].z};
        if (joints[i].moves) {
            vec3 place = rig_change_pose(&writer->change, &joints[i], joints[i].local).position;
            *row++ = place.x;
            *row++ = place.y;
            *row++ = place.z;
        }
        for (int axis = 0; axis < 3; axis++)
            *row++ = about[bundle->orders[i][axis] - 'X'] * (1 / DEGREE);
    }
    return row;
}

static void put_motion(struct writer *writer)
{
    struct rig *rig = writer->rig;
    double *row = CLIP_NEW(double, 6 * (rig->joint_count + 1) + MOCAP_LANES);
    struct mocap_bundle *bundles =
        CLIP_NEW(struct mocap_bundle, rig->joint_count / MOCAP_BUNDLE + 1);
    char period[FIELD_ROOM];

    for (int i = 0; i < rig->joint_count; i++) {
        struct mocap_bundle *bundle = &bundles[i / MOCAP_BUNDLE];
        bundle->orders[bundle->count++] = order_of(writer, &rig->joints[i]);
    }
    *mocap_print_exact(period, mocap_grid_time(rig->header->rate, 1)) = '\0';
    put_format("MOTION\nFrames: %" PRId64 "\nFrame Time: %s\n", rig->frame_count, period);
    for (; writer->rows < rig->frame_count; writer->rows++) {
        double *end = writer->adds_root ? row + 6 : row;
        rig_pose(rig, writer->rows);
        for (int i = 0; i < rig->joint_count; i += MOCAP_BUNDLE)
            end = add_channels(writer, i, &bundles[i / MOCAP_BUNDLE], end);
        put_numbers(row, (size_t)(end - row), writer->style->digits, true);
        check_output();
    }
}

void put_bvh(struct rig *rig, const struct bvh_style *style)
{
    struct writer writer = {rig, style,
                            change_to_file(convention_or(style->convention, bvh_format.convention)),
                            pool_header(&clip_pool), .adds_root = needs_common_root(rig, style)};

    put_hierarchy(&writer);
    put_motion(&writer);
}
