/*
 * Each frame gets a row number, from its index or its turn, and waits in its avatar's queue. A row
 * is due when every avatar has a frame waiting, so a single avatar's frames never wait.
 */
#include "format/neuron/neuron-take.h"

#include "mocapio/unicode.h"
#include "tool/message.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define STUDIO_BONE_LENGTH 15.0 /* between Axis Neuron's 11 cm and Axis Studio's 19 */
#define NO_ROW (INT64_MIN / 2)

enum { QUEUE_LENGTH = 32, LONGEST_WRAP = 1 << 16 };

struct waiting {
    int64_t row;
    double arrival;
    double values[NEURON_MAX_VALUES];
};

struct avatar {
    uint32_t number;
    const char *name;
    enum neuron_encoding encoding;
    int count;
    int first_column, end_column;
    bool is_in_clip; /* has sent a frame in it */
    bool is_absent;  /* fell a whole queue behind, and is not waited for */
    uint32_t last_index;
    int64_t last_row, rows_ahead; /* of an index that has stood still */
    struct waiting *queue, *newest;
    int head, length;
};

struct neuron_take {
    struct pool *pool;
    struct neuron_options options;
    struct neuron_skeleton skeleton;
    struct avatar avatars[NEURON_MAX_AVATARS]; /* by rising number */
    int known, wanted;

    bool has_header, is_ending;
    struct {
        int64_t row;
        uint32_t avatar, index;
    } latest; /* the frame with the highest row so far */
    int64_t first_row, written_row, written_microseconds;
    double first_arrival;
    struct neuron_frame opener; /* of the next clip, if it has a count */
    double opener_arrival;

    struct neuron_tally tally;
    bool had_clip, has_warned_of_index;
    const char *other_avatar, *first_problem;
};

static void start_clip(struct neuron_take *take)
{
    take->has_header = take->is_ending = false;
    take->latest.row = take->first_row = take->written_row = NO_ROW;
    for (struct avatar *avatar = take->avatars; avatar < take->avatars + take->known; avatar++) {
        take->tally.unplaced += avatar->length;
        avatar->length = 0;
        avatar->rows_ahead = 0;
        avatar->is_in_clip = avatar->is_absent = false;
    }
}

struct neuron_take *neuron_take_open(struct pool *pool, const struct neuron_options *options)
{
    struct neuron_take *take = POOL_NEW(pool, struct neuron_take, 1);

    take->pool = pool;
    take->options = *options;
    take->wanted = options->side_by_side > 0 ? options->side_by_side : 1;
    take->skeleton = options->skeleton_path
                         ? neuron_read_skeleton(pool, options->skeleton_path, options->order)
                         : neuron_template(options->is_studio, options->order);
    if (options->is_studio && !take->skeleton.is_studio)
        die("%s has the bones of Axis Neuron, not those of Axis Studio", options->skeleton_path);
    start_clip(take);
    return take;
}

static bool is_chosen(const struct neuron_take *take, const struct neuron_frame *frame)
{
    const char *choice = take->options.avatar;
    char number[16], escaped[3 * sizeof frame->name];

    snprintf(number, sizeof number, "%" PRIu32, frame->avatar);
    mocap_escape(escaped, frame->name, MOCAP_NAME_ESCAPES);
    return !choice || strcmp(choice, number) == 0 || strcmp(choice, frame->name) == 0 ||
           strcmp(choice, escaped) == 0;
}

static const char *unique_name(const struct neuron_take *take, const struct neuron_frame *frame)
{
    bool is_unique = *frame->name;

    for (int i = 0; i < take->known; i++)
        is_unique = is_unique && strcmp(take->avatars[i].name, frame->name) != 0;
    return is_unique ? pool_copy_text(take->pool, frame->name)
                     : pool_format(take->pool, "%s_%" PRIu32, *frame->name ? frame->name : "Avatar",
                                   frame->avatar);
}

static struct avatar *add_avatar(struct neuron_take *take, const struct neuron_frame *frame)
{
    const char *name = unique_name(take, frame);
    struct avatar *avatar = take->avatars + take->known++;

    for (; avatar > take->avatars && avatar[-1].number > frame->avatar; avatar--)
        avatar[0] = avatar[-1];
    *avatar = (struct avatar){frame->avatar, name,
                              .queue = POOL_NEW(take->pool, struct waiting, QUEUE_LENGTH)};
    return avatar;
}

/* NULL for one that is not taken. */
static struct avatar *avatar_of(struct neuron_take *take, const struct neuron_frame *frame)
{
    for (int i = 0; i < take->known; i++)
        if (take->avatars[i].number == frame->avatar)
            return &take->avatars[i];
    if (take->known < take->wanted && is_chosen(take, frame))
        return add_avatar(take, frame);
    if (!take->other_avatar) {
        take->other_avatar =
            pool_format(take->pool, "%" PRIu32 " '%s'", frame->avatar, frame->name);
        warn_in_file(
            "avatar %s and any further ones are left out; "
            "mocap-neuron(5) says how to choose one or take several",
            take->other_avatar);
    }
    return NULL;
}

/* Negative if the index went back, unless it wrapped around. */
static int64_t index_step(uint32_t from, uint32_t to)
{
    return to - from < LONGEST_WRAP ? to - from : (int64_t)to - from;
}

static bool starts_clip(const struct neuron_take *take, const struct avatar *avatar,
                        const struct neuron_frame *frame)
{
    if (frame->count != avatar->count || frame->encoding != avatar->encoding)
        return avatar->is_in_clip || take->has_header;
    return avatar->is_in_clip && index_step(avatar->last_index, frame->index) < 0;
}

/* Avatars take turns by rising number, so a row ends where that order does. */
static int64_t row_by_turn(const struct neuron_take *take, const struct neuron_frame *frame)
{
    if (take->latest.row == NO_ROW)
        return 0;
    return take->latest.row + (frame->avatar <= take->latest.avatar);
}

/* Avatars whose indexes are close share a count; others each have their own. */
static int64_t row_on_joining(const struct neuron_take *take, const struct neuron_frame *frame)
{
    int64_t step = index_step(take->latest.index, frame->index);
    bool shares_count = take->latest.row != NO_ROW && step > -QUEUE_LENGTH && step < QUEUE_LENGTH &&
                        take->latest.row + step >= take->written_row;

    return shares_count ? take->latest.row + step : row_by_turn(take, frame);
}

/* NO_ROW for a repeat of the frame before. */
static int64_t row_by_index(struct neuron_take *take, struct avatar *avatar,
                            const struct neuron_frame *frame)
{
    if (!avatar->is_in_clip)
        return row_on_joining(take, frame);
    int64_t step = index_step(avatar->last_index, frame->index);
    if (step == 0) {
        size_t size = (size_t)frame->count * sizeof *frame->values;
        if (memcmp(avatar->newest->values, frame->values, size) == 0)
            return NO_ROW;
        if (!take->has_warned_of_index)
            warn_here("the frame index stands still while the pose moves; such frames are counted");
        take->has_warned_of_index = true;
    }
    int64_t rows = step - avatar->rows_ahead > 1 ? step - avatar->rows_ahead : 1;
    avatar->rows_ahead += rows - step;
    take->tally.lost += rows - 1;
    return avatar->is_absent ? row_on_joining(take, frame) : avatar->last_row + rows;
}

static void drop_head(struct avatar *avatar)
{
    avatar->head = (avatar->head + 1) % QUEUE_LENGTH;
    avatar->length--;
}

static void enqueue(struct neuron_take *take, struct avatar *avatar,
                    const struct neuron_frame *frame, double arrival)
{
    bool has_index = frame->encoding == NEURON_BINARY_1_1;
    int64_t row = has_index ? row_by_index(take, avatar, frame) : row_by_turn(take, frame);

    if (row == NO_ROW) {
        take->tally.repeated++;
        return;
    }
    take->tally.frames++;
    take->tally.indexed += has_index;
    if (row >= take->latest.row) {
        take->latest.row = row;
        take->latest.avatar = frame->avatar;
        take->latest.index = frame->index;
    }
    if (avatar->length == QUEUE_LENGTH) {
        if (take->tally.unplaced++ == 0)
            warn_here("only %d of the %d avatars have turned up; no rows until all have",
                      take->known, take->wanted);
        drop_head(avatar);
    }
    avatar->encoding = frame->encoding;
    avatar->count = frame->count;
    avatar->is_in_clip = true;
    avatar->is_absent = false;
    avatar->last_index = frame->index;
    avatar->last_row = row;
    avatar->newest = &avatar->queue[(avatar->head + avatar->length) % QUEUE_LENGTH];
    avatar->newest->row = row;
    avatar->newest->arrival = arrival;
    memcpy(avatar->newest->values, frame->values, (size_t)frame->count * sizeof *frame->values);
    avatar->length += row > take->written_row;
    take->tally.unplaced += row <= take->written_row;
}

static void take_frame(struct neuron_take *take, const struct neuron_frame *frame, double arrival)
{
    struct avatar *avatar = avatar_of(take, frame);

    if (!avatar)
        return;
    if (!starts_clip(take, avatar, frame)) {
        enqueue(take, avatar, frame, arrival);
        return;
    }
    take->is_ending = true;
    take->opener = *frame;
    take->opener_arrival = arrival;
}

void neuron_take_message(struct neuron_take *take, const struct neuron_message *message,
                         double arrival)
{
    if (message->type == NEURON_FRAME) {
        take_frame(take, &message->frame, arrival);
    } else if (message->type == NEURON_COMPRESSED && !message->is_stray) {
        die_here(
            "the frames are compressed, in a form that is not published; turn that off in Axis");
    } else if (message->type != NEURON_COMMAND && message->type != NEURON_PADDING) {
        take->tally.garbage += (int64_t)message->size;
        if (!take->first_problem)
            warn_here("skipped %s", take->first_problem = message->problem);
    }
}

void neuron_take_break(struct neuron_take *take)
{
    take->is_ending = true;
}

void neuron_take_gap(struct neuron_take *take)
{
    if (take->options.rate.frames > 0 && take->avatars[0].encoding != NEURON_BINARY_1_1)
        neuron_take_break(take);
}

static bool row_is_due(const struct neuron_take *take)
{
    bool has_any = false, has_all = true, is_full = false;

    for (int i = 0; i < take->known; i++) {
        const struct avatar *avatar = &take->avatars[i];
        has_any = has_any || avatar->length > 0;
        has_all = has_all && (avatar->length > 0 || avatar->is_absent);
        is_full = is_full || avatar->length == QUEUE_LENGTH;
    }
    return take->known == take->wanted && has_any && (has_all || is_full || take->is_ending);
}

enum neuron_step neuron_take_step(struct neuron_take *take)
{
    if (take->is_ending && !row_is_due(take)) {
        start_clip(take);
        if (take->opener.count > 0)
            take_frame(take, &take->opener, take->opener_arrival);
        take->opener.count = 0;
    }
    if (!row_is_due(take))
        return NEURON_NEEDS_INPUT;
    return take->has_header ? NEURON_HAS_ROW : NEURON_HAS_CLIP;
}

/* The one whose next frame has the lowest row. */
static const struct avatar *earliest_avatar(const struct neuron_take *take)
{
    const struct avatar *earliest = take->avatars;

    for (const struct avatar *avatar = earliest + 1; avatar < take->avatars + take->known; avatar++)
        if (avatar->length > 0 &&
            (earliest->length == 0 ||
             avatar->queue[avatar->head].row < earliest->queue[earliest->head].row))
            earliest = avatar;
    return earliest;
}

static void warn_of_skeleton(const struct neuron_take *take, const struct avatar *avatar)
{
    if (neuron_has_displacement(avatar->count)) {
        int bone = NEURON_TELLING_BONE + neuron_has_reference(avatar->count);
        double length = avatar->queue[avatar->head].values[6 * bone + 1];
        bool is_stated = take->options.is_studio || take->options.skeleton_path;
        if (length > STUDIO_BONE_LENGTH && !is_stated)
            warn_once(
                "Spine3 is %.0f cm long, as the neck is in Axis Studio; if that is the source, "
                "say so (neuron-listen -S, mocap-cat -O studio), or the arms will be wrong",
                length);
    } else if (!neuron_is_calculation(avatar->count) && !take->options.skeleton_path) {
        warn_once(
            "the frames have no displacements, so the bone lengths are a template's; "
            "give the actor's with -s FILE.bvh");
    }
}

struct convention neuron_take_header(struct neuron_take *take, struct mocap_header *header)
{
    const struct avatar *lead = earliest_avatar(take);

    header->rate = take->options.rate;
    if (take->options.side_by_side == 0)
        mocap_set_meta(header, "subject", lead->name);
    for (struct avatar *avatar = take->avatars; avatar < take->avatars + take->known; avatar++) {
        if (!avatar->is_in_clip) {
            avatar->encoding = lead->encoding;
            avatar->count = lead->count;
        }
        if (neuron_is_calculation(avatar->count) != neuron_is_calculation(lead->count))
            die_here("BVH frames and calculation frames cannot share a row; choose one avatar");
        avatar->first_column = header->column_count;
        add_neuron_avatar(header, &take->skeleton, take->options.side_by_side ? avatar->name : NULL,
                          avatar->count);
        avatar->end_column = header->column_count;
    }
    warn_of_skeleton(take, lead);
    take->has_header = take->had_clip = true;
    return neuron_convention(lead->count);
}

static double time_of(struct neuron_take *take, const struct waiting *frame)
{
    if (take->first_row == NO_ROW) {
        take->first_row = frame->row;
        take->first_arrival = frame->arrival;
        take->written_microseconds = -1;
    }
    if (take->options.rate.frames > 0)
        return mocap_grid_time(take->options.rate, (double)(frame->row - take->first_row));
    /* Frames that arrive together still need rising times. */
    int64_t now = (int64_t)((frame->arrival - take->first_arrival) * 1e6);
    if (now > ++take->written_microseconds)
        take->written_microseconds = now;
    return (double)take->written_microseconds / 1e6;
}

double neuron_take_row(struct neuron_take *take, double *values)
{
    const struct avatar *lead = earliest_avatar(take);
    double time = time_of(take, &lead->queue[lead->head]);

    take->written_row = lead->queue[lead->head].row;
    for (struct avatar *avatar = take->avatars; avatar < take->avatars + take->known; avatar++) {
        const struct waiting *frame = &avatar->queue[avatar->head];
        avatar->is_absent = avatar->length == 0;
        if (avatar->is_absent || frame->row != take->written_row) {
            for (int i = avatar->first_column; i < avatar->end_column; i++)
                values[i] = NAN;
            continue;
        }
        pose_neuron_avatar(&take->skeleton, frame->values, avatar->count,
                           values + avatar->first_column);
        drop_head(avatar);
    }
    return time;
}

const struct neuron_tally *neuron_take_tally(const struct neuron_take *take)
{
    return &take->tally;
}

static void explain_lack_of_clip(const struct neuron_take *take)
{
    if (take->known > 0)
        die_in_file("only %d of the %d avatars turned up", take->known, take->wanted);
    if (take->other_avatar)
        die_in_file("avatar '%s' did not turn up, but %s did", take->options.avatar,
                    take->other_avatar);
    if (take->first_problem)
        die_in_file("there is no Axis Neuron frame in %" PRId64 " bytes, which start with %s",
                    take->tally.garbage, take->first_problem);
}

void neuron_take_report(const struct neuron_take *take)
{
    const struct neuron_tally *tally = &take->tally;

    if (!take->had_clip)
        explain_lack_of_clip(take);
    if (tally->lost > 0)
        warn_in_file("%" PRId64 " of %" PRId64 " frames were lost, by the frame index", tally->lost,
                     tally->lost + tally->frames);
    if (tally->garbage > 0)
        warn_in_file("%" PRId64 " bytes in all were skipped", tally->garbage);
    if (tally->repeated > 0)
        warn_in_file("repeated frames were dropped: %" PRId64, tally->repeated);
    if (tally->unplaced > 0)
        warn_in_file("frames out of step with the other avatars were dropped: %" PRId64,
                     tally->unplaced);
}
