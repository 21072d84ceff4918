#include "format/markers.h"

#include "body/stance.h"
#include "signal/time-step.h"
#include "tool/message.h"
#include "tool/require.h"

#define MOST_OFF_GRID 0.25 /* periods */

struct markers plan_markers(struct pool *pool, const struct mocap_header *header,
                            struct convention convention)
{
    struct markers markers = {.header = header, .change = change_to_file(convention)};

    if (header->is_local)
        require_world_poses(header);
    require_whole_vectors(header, MOCAP_PX);
    markers.entities = POOL_NEW(pool, int, header->entity_count);
    for (int i = 0; i < header->entity_count; i++)
        if (has_place(header, i))
            markers.entities[markers.count++] = i;
    markers.coordinates = POOL_NEW(pool, double, 3 * markers.count);
    markers.poses = POOL_NEW(pool, struct mocap_pose, header->is_local ? header->entity_count : 0);
    return markers;
}

void locate_markers(struct markers *markers, struct mocap_frame *frame)
{
    const struct mocap_header *header = markers->header;
    const double *values = frame ? mocap_values(frame) : NULL;
    double *out = markers->coordinates;

    if (values && header->is_local)
        mocap_get_world_poses(header, values, markers->poses);
    for (int i = 0; i < markers->count; i++) {
        int entity = markers->entities[i];
        vec3 at = VEC3_MISSING;
        if (values)
            at = header->is_local ? markers->poses[entity].position
                                  : mocap_get_vector(&header->entities[entity], MOCAP_PX, values);
        /* The product spreads a nan to all three. */
        at = mat3_apply(markers->change.matrix, vec3_scale(at, markers->change.scale));
        *out++ = at.x;
        *out++ = at.y;
        *out++ = at.z;
    }
}

void warn_of_lost_columns(const struct mocap_header *header, const bool *kept, const char *format)
{
    const char *first = NULL;
    bool has_hierarchy = false;
    int count = 0;

    for (int i = 0; i < header->column_count; i++)
        if (!kept[i] && count++ == 0)
            first = header->columns[i].name;
    for (int i = 0; i < header->entity_count; i++)
        has_hierarchy |= header->entities[i].parent != MOCAP_NONE;
    if (count > 0)
        warn_in_file("left out of the %s file: %s%d of the columns, such as '%s'", format,
                     has_hierarchy ? "the hierarchy and " : "", count, first);
    else if (has_hierarchy)
        warn_in_file("left out of the %s file: the hierarchy", format);
}

struct row_grid start_row_grid(const struct mocap_header *header, const char *format)
{
    require_rate(header, format);
    return (struct row_grid){.rate = header->rate};
}

int64_t rows_absent_before(struct row_grid *grid, double time)
{
    if (grid->rows == 0)
        grid->start = time;
    double place = (time - grid->start) * grid->rate.frames / grid->rate.seconds;
    double absent = round(place) - (double)grid->rows;

    if (!(absent <= MOST_ROWS_IN_A_STEP))
        die_here("the time jumps to %.15g, past the limit of %d absent rows; use mocap-select -t",
                 time, MOST_ROWS_IN_A_STEP);
    if (absent < 0 || fabs(place - round(place)) > MOST_OFF_GRID)
        die_here("the time %.15g is not on the grid of #rate; put mocap-resample -r RATE first",
                 time);
    grid->rows += (int64_t)absent + 1;
    return (int64_t)absent;
}
