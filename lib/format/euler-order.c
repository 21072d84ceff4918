#include "format/euler-order.h"

#include "geometry/pose.h"
#include "tool/message.h"

#include <string.h>

#define TWO_TURNS (720 * DEGREE)
#define ROUNDING 1e-4 /* in metres, over all bones */
#define CLEAR_LEAD 4  /* times less misfit than any other order */

/* The first stands for each joint's own. */
static const char *const orders[] = {NULL, "XYZ", "XZY", "YXZ", "YZX", "ZXY", "ZYX"};

static bool has_ordered_angles(const struct mocap_entity *entity)
{
    return entity->form == MOCAP_EULER && *entity->order;
}

static bool would_change(const struct mocap_header *header, const char *order)
{
    for (int i = 0; i < header->entity_count; i++)
        if (has_ordered_angles(&header->entities[i]) &&
            strcmp(header->entities[i].order, order) != 0)
            return true;
    return false;
}

/* How far the joints are from where their parents' angles put them. Local space cannot show it. */
static double misfit_of(const struct mocap_header *header, const double *row, const char *order)
{
    double sum = 0;

    for (int i = 0; i < header->entity_count && !header->is_local; i++) {
        const struct mocap_entity *joint = &header->entities[i];
        if (joint->parent == MOCAP_NONE || !joint->has_offset || !joint->has_position)
            continue;
        const struct mocap_entity *parent = &header->entities[joint->parent];
        if (!parent->has_position || !has_ordered_angles(parent))
            continue;
        quat turn = mocap_quat_from_euler(mocap_get_vector(parent, MOCAP_EX, row),
                                          order ? order : parent->order);
        vec3 bone = vec3_sub(mocap_get_vector(joint, MOCAP_PX, row),
                             mocap_get_vector(parent, MOCAP_PX, row));
        double misfit = vec3_length(vec3_sub(bone, quat_rotate(turn, joint->offset)));
        sum += isnan(misfit) ? 0 : misfit;
    }
    return sum;
}

/* The number of the order that fits far better than all others, or MOCAP_NONE. */
static int evident_order(const struct mocap_header *header, const double *row)
{
    double least = misfit_of(header, row, NULL), second = INFINITY;
    int best = 0;

    for (int i = 1; i < (int)COUNT_OF(orders); i++) {
        double misfit =
            would_change(header, orders[i]) ? misfit_of(header, row, orders[i]) : INFINITY;
        second = fmin(second, fmax(least, misfit));
        if (misfit < least) {
            least = misfit;
            best = i;
        }
    }
    return second > CLEAR_LEAD * least + ROUNDING ? best : MOCAP_NONE;
}

static void warn_of_degrees(const struct mocap_header *header, const double *row)
{
    for (int i = 0; i < header->column_count; i++) {
        const struct mocap_column *column = &header->columns[i];
        if (column->field >= MOCAP_EX && column->field <= MOCAP_EZ && fabs(row[i]) > TWO_TURNS)
            warn_once("%s starts at %g, which looks like degrees; Euler angles are read as radians",
                      column->name, row[i]);
    }
}

void settle_euler_order(struct mocap_header *header, const double *row, bool is_guess)
{
    bool has_angles = false;

    for (int i = 0; i < header->entity_count; i++)
        has_angles |= has_ordered_angles(&header->entities[i]);
    int evident = has_angles ? evident_order(header, row) : MOCAP_NONE;
    if (evident == MOCAP_NONE)
        warn_of_degrees(header, row);
    if (!has_angles || !is_guess || evident == 0)
        return;
    if (evident == MOCAP_NONE) {
        warn_once(
            "the Euler angles are taken to be in the orders of the file of -s, which the first row "
            "does not confirm; to state them, give -s a stream from mocap-rot -E ORDER");
        return;
    }
    for (int i = 0; i < header->entity_count; i++)
        if (has_ordered_angles(&header->entities[i]))
            memcpy(header->entities[i].order, orders[evident], sizeof header->entities[i].order);
    warn_once(
        "the Euler angles only fit the positions in the order %s, and are read so; "
        "to state it, give -s a stream from mocap-rot -E %s",
        orders[evident], orders[evident]);
}
