/*
 * Jumping into a V-file. It has no index, but a group's records have one size and rising numbers.
 * So where the records at some offset have just the numbers that an unbroken layout predicts,
 * nothing can have been omitted before them, and the count of frames up to there is known.
 */
#include "format/vicon/v-records.h"

enum { LONGEST_CYCLE = 8192 /* records */ };

/* Consecutive frames of one group. */
struct run {
    uint64_t start;
    struct v_head first;
    int64_t count;
};

/* With a size of 0 unless a whole record of a declared group could be there. */
static struct v_head head_at(struct v_records *records, uint64_t offset)
{
    struct source *source = records->reader->source;
    uint8_t bytes[V_RECORD_HEAD];

    if (bytes_read_at(source, offset, bytes, sizeof bytes) < sizeof bytes)
        return (struct v_head){0};
    struct v_head head = v_head_of(bytes);
    int group = v_group_of(records->file, head.id);
    if (group == MOCAP_NONE || head.size != records->file->groups[group].record_size ||
        head.size > source->size - offset)
        head.size = 0;
    return head;
}

/* Whether the record at the offset is so many frames after this one. */
static bool follows(struct v_records *records, uint64_t offset, struct v_head first, int64_t frames)
{
    struct v_head head = head_at(records, offset);
    return head.size > 0 && head.id == first.id && head.frame == first.frame + frames;
}

/* With one group, omitted frames do not matter. */
static int64_t seek_in_one_group(struct v_records *records, int64_t count)
{
    struct source *source = records->reader->source;
    size_t size = records->file->groups[0].record_size;
    int64_t last = (int64_t)((source->size - records->start) / size) - 1;

    count = count < last ? count : last;
    if (count <= 0)
        return 0;
    uint64_t offset = records->start + (uint64_t)count * size;
    struct v_head first = head_at(records, records->start), head = head_at(records, offset);
    if (first.size == 0 || head.size == 0 || head.frame < first.frame + count)
        return 0;
    bytes_seek(source, offset);
    return count;
}

static bool run_reaches(struct v_records *records, const struct run *run, int64_t index)
{
    return follows(records, run->start + (uint64_t)index * run->first.size, run->first, index);
}

static void measure_run(struct v_records *records, struct run *run)
{
    int64_t step = 1;

    for (run->count = 1; run_reaches(records, run, run->count + step - 1); step *= 2)
        run->count += step;
    while ((step /= 2) > 0)
        if (run_reaches(records, run, run->count + step - 1))
            run->count += step;
}

/* Each group's run if the file is nothing but one run a group, or else NULL. */
static const struct run *find_runs(struct v_records *records)
{
    struct run *runs = POOL_NEW(records->reader->pool, struct run, records->file->group_count);

    for (uint64_t offset = records->start; offset < records->reader->source->size;) {
        struct v_head head = head_at(records, offset);
        if (head.size == 0)
            return NULL;
        struct run *run = &runs[v_group_of(records->file, head.id)];
        if (run->count > 0)
            return NULL;
        *run = (struct run){.start = offset, .first = head};
        measure_run(records, run);
        offset += (uint64_t)run->count * head.size;
    }
    return runs;
}

static int64_t seek_in_runs(struct v_records *records, const struct run *runs, int64_t count)
{
    int64_t first = INT64_MAX, reach = 0;

    /* Rows are frames as far as the longest of the earliest runs goes. */
    for (int i = 0; i < records->file->group_count; i++) {
        const struct v_group *group = &records->file->groups[i];
        if (!group->is_chosen || group->only_hides || runs[i].count == 0)
            continue;
        if (runs[i].first.frame < first ||
            (runs[i].first.frame == first && runs[i].count > reach)) {
            first = runs[i].first.frame;
            reach = runs[i].count;
        }
    }
    count = count < reach ? count : reach;
    for (int i = 0; i < records->chosen_count; i++) {
        const struct run *run = &runs[records->chosen[i]];
        struct v_track *track = &records->tracks[records->chosen[i]];
        int64_t passed = count > 0 ? first + count - run->first.frame : 0;
        track->resume = run->start + (uint64_t)(passed > 0 ? passed : 0) * run->first.size;
        track->end = run->start + (uint64_t)run->count * run->first.size;
    }
    return count;
}

/* The file's first records, which may be a pattern that repeats. */
struct cycle {
    struct v_head *heads;
    size_t length;
    uint64_t size;
    struct run *runs; /* each group's part in it */
};

/* The rows that a cycle makes, or 0 unless all chosen groups have the same frames in it. */
static int64_t rows_of(const struct v_records *records, const struct cycle *cycle)
{
    const struct run *first = &cycle->runs[records->chosen[0]];

    for (int i = 1; i < records->chosen_count; i++) {
        const struct run *run = &cycle->runs[records->chosen[i]];
        if (run->count != first->count || run->first.frame != first->first.frame)
            return 0;
    }
    return first->count;
}

static bool recurs(struct v_records *records, const struct cycle *cycle, int64_t turns)
{
    uint64_t offset = records->start + (uint64_t)turns * cycle->size;

    for (size_t i = 0; i < cycle->length; offset += cycle->heads[i++].size) {
        const struct run *run = &cycle->runs[v_group_of(records->file, cycle->heads[i].id)];
        if (!follows(records, offset, cycle->heads[i], turns * run->count))
            return false;
    }
    return true;
}

static int64_t seek_by_cycle(struct v_records *records, const struct cycle *cycle, int64_t count)
{
    struct source *source = records->reader->source;
    int64_t rows = rows_of(records, cycle), turns = rows > 0 ? count / rows : 0;
    int64_t last = (int64_t)((source->size - records->start) / cycle->size) - 1;

    turns = turns < last ? turns : last;
    if (turns <= 0 || !recurs(records, cycle, turns))
        return 0;
    bytes_seek(source, records->start + (uint64_t)turns * cycle->size);
    return turns * rows;
}

static int64_t seek_in_cycles(struct v_records *records, int64_t count)
{
    struct pool *pool = records->reader->pool;
    struct cycle cycle = {.runs = POOL_NEW(pool, struct run, records->file->group_count)};

    while (cycle.length < LONGEST_CYCLE) {
        struct v_head head = head_at(records, records->start + cycle.size);
        if (head.size == 0)
            break;
        bool may_repeat = cycle.length > 0 && head.id == cycle.heads[0].id;
        int64_t skipped = may_repeat ? seek_by_cycle(records, &cycle, count) : 0;
        if (skipped > 0)
            return skipped;
        struct run *run = &cycle.runs[v_group_of(records->file, head.id)];
        if (run->count == 0)
            run->first = head;
        if (head.frame != run->first.frame + run->count++)
            break;
        cycle.heads = pool_grow(pool, cycle.heads, cycle.length, sizeof head);
        cycle.heads[cycle.length++] = head;
        cycle.size += head.size;
    }
    return 0;
}

int64_t v_seek(struct v_records *records, int64_t count)
{
    if (records->chosen_count == 0 || records->reader->source->size <= records->start)
        return 0;
    if (records->file->group_count == 1)
        return count > 0 ? seek_in_one_group(records, count) : 0;
    const struct run *runs = find_runs(records);
    if (runs)
        return seek_in_runs(records, runs, count);
    return count > 0 ? seek_in_cycles(records, count) : 0;
}
