#include "tool/join.h"

#include "geometry/pose.h"
#include "tool/emit.h"
#include "tool/memory.h"
#include "tool/message.h"
#include "tool/require.h"

#include <string.h>

#define USUAL_STEP (1 / 30.0)

static struct mocap_header *joined;
static bool is_held, has_rows, clip_has_rows;
static double origin, last, step = USUAL_STEP, shift;
static quat *last_quats; /* for the joined header's entities */
static quat *clip_quats; /* the same, in the order of the clip's input */
static const struct mocap_header *clip_input;

static const char *parent_name(const struct mocap_header *header, const struct mocap_entity *entity)
{
    return entity->parent == MOCAP_NONE ? "" : header->entities[entity->parent].name;
}

static void compare_joints(const struct mocap_header *header, int column)
{
    const struct mocap_entity *ours = &joined->entities[joined->columns[column].entity];
    const struct mocap_entity *theirs = &header->entities[header->columns[column].entity];
    bool parents_differ = strcmp(parent_name(joined, ours), parent_name(header, theirs)) != 0;
    bool offsets_differ = vec3_length(vec3_sub(ours->offset, theirs->offset)) > 1e-6;

    if (joined->is_local && (parents_differ || (offsets_differ && !ours->has_position)))
        die_in_file("-1 cannot join this clip in local space: '%s' has another parent or offset",
                    ours->name);
    if (parents_differ || offsets_differ)
        warn_once(
            "the skeleton differs from the first clip's, at '%s' for one; "
            "the poses are kept, under the first clip's #joint lines",
            ours->name);
}

static void compare_headers(const struct mocap_header *header)
{
    if (mocap_rate(header) != mocap_rate(joined))
        die_in_file(
            "-1 cannot join this clip: its rate differs from the first clip's; "
            "put mocap-resample before mocap-cat -1");
    require_same_columns(joined, header, "-1");
    for (int i = 0; i < header->column_count; i++)
        compare_joints(header, i);
}

void join_clip(const struct mocap_header *header, bool expects_events)
{
    if (joined) {
        compare_headers(header);
    } else {
        joined = pool_header_copy(&run_pool, header);
        joined->event_count = 0;
        last_quats = POOL_NEW(&run_pool, quat, joined->entity_count);
        is_held = expects_events || header->event_count > 0;
        (is_held ? hold_header : emit_header)(joined);
    }
    continue_clip(header);
    clip_has_rows = false;
    clip_input = NULL;
}

double join_time(double time)
{
    if (!has_rows)
        origin = time;
    else if (!clip_has_rows)
        shift = last + (joined->rate.frames > 0 ? mocap_grid_time(joined->rate, 1) : step) - time;
    time = origin + mocap_snap_time(joined->rate, time + shift - origin);
    if (clip_has_rows)
        step = time - last;
    has_rows = clip_has_rows = true;
    return last = time;
}

static void carry_quats(bool into_clip)
{
    for (int i = 0; i < clip_input->entity_count; i++) {
        int twin = mocap_find_entity(joined, clip_input->entities[i].name);
        if (twin != MOCAP_NONE && into_clip)
            clip_quats[i] = last_quats[twin];
        else if (twin != MOCAP_NONE)
            last_quats[twin] = clip_quats[i];
    }
}

void join_signs(const struct mocap_header *in, struct mocap_frame *frame)
{
    if (!clip_input) {
        clip_input = in;
        clip_quats = CLIP_NEW(quat, in->entity_count);
        carry_quats(true);
    }
    if (mocap_keep_signs(in, clip_quats, mocap_values(frame)))
        mocap_edit_values(frame);
}

void end_joined_clip(const struct mocap_header *header)
{
    if (clip_input)
        carry_quats(false);
    if (header->event_count > 0 && !is_held)
        warn_in_file(
            "-1 leaves out this clip's %d events, because the header has gone out; "
            "join files that are streams, not a pipe, to keep them",
            header->event_count);
    for (int i = 0; is_held && clip_has_rows && i < header->event_count; i++) {
        struct mocap_event event = header->events[i];
        event.time += shift;
        mocap_add_event(joined, event);
    }
}
