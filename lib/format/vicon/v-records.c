#include "format/vicon/v-records.h"

#include <inttypes.h>

enum { ALL_WINDOWS = 1 << 20, LARGEST_WINDOW = 64 << 10, LOOK_INTO_PIPE = 512 << 10 };

void v_open_records(struct v_records *records, struct reader *reader, const struct v_file *file)
{
    *records = (struct v_records){
        .reader = reader,
        .file = file,
        .tracks = POOL_NEW(reader->pool, struct v_track, file->group_count),
        .chosen = POOL_NEW(reader->pool, int, file->group_count),
        .start = bytes_offset(reader->source),
    };
    for (int i = 0; i < file->group_count; i++) {
        if (!file->groups[i].is_chosen)
            continue;
        records->tracks[i] =
            (struct v_track){.state = V_WANTING,
                             .frame = INT64_MIN,
                             .values = pool_alloc(reader->pool, file->groups[i].record_size, 1),
                             .end = UINT64_MAX};
        records->chosen[records->chosen_count++] = i;
    }
    records->wanting_count = records->chosen_count;
}

/* Bytes that lie so far ahead in the input, or NULL if it ends first. */
static const uint8_t *peek(struct source *source, size_t ahead, size_t count)
{
    if (mocap_input_peek(source->input, ahead + count) >= ahead + count)
        return (const uint8_t *)mocap_input_bytes(source->input) + ahead;
    source_check(source);
    return NULL;
}

/* NULL if the file ends first. A pipe is only spooled once that is too far ahead to buffer. */
static const uint8_t *window_at(struct v_records *records, struct v_window *window, uint64_t offset,
                                size_t count)
{
    struct source *source = records->reader->source;

    if (!source->is_regular) {
        size_t ahead = (size_t)(offset - bytes_offset(source));
        if (ahead <= LOOK_INTO_PIPE)
            return peek(source, ahead, count);
        bytes_make_seekable(source);
    }
    if (offset >= window->start && offset - window->start + count <= window->size)
        return window->bytes + (offset - window->start);
    if (window->capacity < count) {
        size_t share = ALL_WINDOWS / (size_t)records->chosen_count;
        window->capacity = count + (share < LARGEST_WINDOW ? share : LARGEST_WINDOW);
        window->bytes = pool_resize(records->reader->pool, window->bytes, window->capacity, 1);
    }
    window->start = offset;
    window->size = bytes_read_at(source, offset, window->bytes, window->capacity);
    return window->size >= count ? window->bytes : NULL;
}

static void note_cut(struct v_records *records)
{
    if (!records->is_cut)
        reader_cut(records->reader, "the input ends inside a record");
    records->is_cut = true;
}

/* The group of a whole record, or MOCAP_NONE for padding and what no group declares. */
static int check_record(struct v_records *records, const uint8_t *bytes, size_t size)
{
    int group = size >= V_RECORD_HEAD ? v_group_of(records->file, v_head_of(bytes).id) : MOCAP_NONE;

    if (size > 2 && size < V_RECORD_HEAD)
        die_here("a record is too short for a group and a frame number: the file is damaged");
    if (group == MOCAP_NONE) {
        if (!records->has_warned_of_strays)
            warn_here("skipped records that are empty or belong to no declared data group");
        records->has_warned_of_strays = true;
        return MOCAP_NONE;
    }
    const struct v_group *declared = &records->file->groups[group];
    if (declared->is_readable && size != declared->record_size)
        die_here("a record of data group %d has %zu bytes instead of %zu: the file is damaged",
                 declared->id, size - 2, declared->record_size - 2);
    return group;
}

static void hold(struct v_records *records, struct v_track *track, const uint8_t *bytes,
                 uint64_t offset)
{
    struct v_head head = v_head_of(bytes);

    if (head.frame <= track->frame)
        die_here("frame %" PRId32 " of data group %u comes after frame %" PRId64
                 ", but frame numbers must rise: the file is damaged",
                 head.frame, head.id, track->frame);
    memcpy(track->values, bytes + V_RECORD_HEAD, head.size - V_RECORD_HEAD);
    track->frame = head.frame;
    track->resume = offset + head.size;
    track->state = V_HOLDING;
    records->wanting_count--;
}

static void end_track(struct v_records *records, struct v_track *track)
{
    track->state = V_ENDED;
    records->wanting_count--;
}

static void look_ahead(struct v_records *records, int group)
{
    struct source *source = records->reader->source;
    struct v_track *track = &records->tracks[group];
    uint64_t offset = bytes_offset(source) > track->resume ? bytes_offset(source) : track->resume;

    for (size_t size; offset < track->end && window_at(records, &track->window, offset, 1);
         offset += size) {
        const uint8_t *bytes = window_at(records, &track->window, offset, 2);
        size = 2 + (bytes ? (size_t)get_le16(bytes) : 0);
        bytes = window_at(records, &track->window, offset, size);
        source->place.offset = offset;
        if (!bytes) {
            note_cut(records);
            break;
        }
        if (check_record(records, bytes, size) == group) {
            hold(records, track, bytes, offset);
            return;
        }
    }
    end_track(records, track);
}

/* The next record of the shared pass, unconsumed, or NULL at the end. */
static const uint8_t *peek_record(struct v_records *records, size_t *size)
{
    struct source *source = records->reader->source;

    source->place.offset = bytes_offset(source);
    if (!bytes_are_left(source))
        return NULL;
    const uint8_t *bytes = peek(source, 0, 2);
    *size = 2 + (bytes ? (size_t)get_le16(bytes) : 0);
    if (!(bytes = peek(source, 0, *size))) {
        note_cut(records);
        records->has_reached_cut = true;
    }
    return bytes;
}

/* Returns false at the end of the file, and true if all are served or a record must wait. */
static bool pass_on(struct v_records *records)
{
    struct source *source = records->reader->source;

    for (size_t size; records->wanting_count > 0; bytes_take(source, size)) {
        const uint8_t *bytes = peek_record(records, &size);
        if (!bytes)
            return false;
        int group = check_record(records, bytes, size);
        struct v_track *track = group == MOCAP_NONE ? NULL : &records->tracks[group];
        if (!track || track->state == V_ENDED || bytes_offset(source) < track->resume)
            continue;
        if (track->state == V_HOLDING)
            break;
        hold(records, track, bytes, bytes_offset(source));
    }
    return true;
}

/* Leaves each group holding a record, or ended. */
static void serve_groups(struct v_records *records)
{
    /* Where each group is known to lie apart, the shared pass would only cross the others. */
    bool lie_apart = records->tracks[records->chosen[0]].end < UINT64_MAX;
    bool has_more = lie_apart || pass_on(records);

    for (int i = 0; records->wanting_count > 0; i++) {
        struct v_track *track = &records->tracks[records->chosen[i]];
        if (track->state == V_WANTING && has_more)
            look_ahead(records, records->chosen[i]);
        else if (track->state == V_WANTING)
            end_track(records, track);
    }
}

static void decode(const struct v_group *group, const uint8_t *values, double *channels)
{
    if (values)
        decode_numbers(group->type, values, (size_t)group->channel_count, channels);
    for (int i = 0; !values && i < group->channel_count; i++)
        channels[i] = NAN;
    for (int i = 0; values && group->type == PARAM_BOOL && i < group->channel_count; i++)
        channels[i] = channels[i] != 0;
}

/* The lowest frame that a group holds, or false if there is none. */
static bool find_frame(struct v_records *records, int64_t *frame)
{
    serve_groups(records);
    *frame = INT64_MAX;
    for (int i = 0; i < records->chosen_count; i++) {
        const struct v_track *track = &records->tracks[records->chosen[i]];
        if (track->state == V_HOLDING && track->frame < *frame)
            *frame = track->frame;
    }
    /* A cut is only reached in search of a record, so the frame would not be whole. */
    return *frame < INT64_MAX && !records->has_reached_cut;
}

/* Returns false if it has nothing but flags for groups that omit it. */
static bool take_frame(struct v_records *records, int64_t frame, double *channels)
{
    bool has_data = false;

    for (int i = 0; i < records->chosen_count; i++) {
        const struct v_group *group = &records->file->groups[records->chosen[i]];
        struct v_track *track = &records->tracks[records->chosen[i]];
        bool is_present = track->state == V_HOLDING && track->frame == frame;
        if (channels)
            decode(group, is_present ? track->values : NULL, channels + group->first_channel);
        if (is_present) {
            track->state = V_WANTING;
            records->wanting_count++;
            has_data |= !group->only_hides;
        }
    }
    return has_data;
}

bool v_next_frame(struct v_records *records, int64_t *frame, double *channels)
{
    while (records->chosen_count > 0 && find_frame(records, frame))
        if (take_frame(records, *frame, channels))
            return true;
    return false;
}
