/*
 * A V-file's dynamic area, with the records of the chosen groups joined by frame number.
 *
 * One pass through the file serves all groups while they keep in step. A group whose next record
 * lies beyond one that must wait looks ahead on its own, so that memory holds one record a group.
 */
#ifndef FORMAT_V_RECORDS_H
#define FORMAT_V_RECORDS_H

#include "format/bytes.h"
#include "format/vicon/v-static.h"

/* A piece of the file, for reading at any place without a system call for each record. */
struct v_window {
    uint8_t *bytes;
    uint64_t start;
    size_t size, capacity;
};

/* Where a group stands. */
struct v_track {
    enum { V_ENDED, V_WANTING, V_HOLDING } state;
    int64_t frame;        /* of the record held, or last held */
    uint8_t *values;      /* of that record */
    uint64_t resume, end; /* its records to come lie between these offsets */
    struct v_window window;
};

struct v_records {
    struct reader *reader;
    const struct v_file *file;
    struct v_track *tracks; /* one for each of the file's groups */
    int *chosen, chosen_count, wanting_count;
    uint64_t start;
    bool is_cut, has_reached_cut, has_warned_of_strays;
};

struct v_head {
    size_t size; /* with the length field */
    unsigned id;
    int32_t frame;
};

static inline struct v_head v_head_of(const uint8_t *bytes)
{
    return (struct v_head){2 + (size_t)get_le16(bytes), get_le16(bytes + 2),
                           (int32_t)get_le32(bytes + 4)};
}

void v_open_records(struct v_records *records, struct reader *reader, const struct v_file *file);

/*
 * Finds the next frame, or returns false. Unless `channels` is NULL, the chosen groups fill their
 * part of it, with NaN if they omit the frame.
 */
bool v_next_frame(struct v_records *records, int64_t *frame, double *channels);

/*
 * Before the first frame: jumps over up to `count` frames, as far as the layout
 * can be known without reading them, and says how many. With 0 it only finds where groups start.
 */
int64_t v_seek(struct v_records *records, int64_t count);

#endif
