/*
 * A table that capture software has exported. Its format reads the header, and says which cells
 * make which columns; the rows are all read here. The format's state starts with the table.
 */
#ifndef FORMAT_EXPORT_TABLE_H
#define FORMAT_EXPORT_TABLE_H

#include "format/lab.h"
#include "format/tables/table-clock.h"
#include "format/tables/table-rows.h"
#include "format/timeline.h"

enum part_kind {
    PART_SCALAR,
    PART_POSITION,
    PART_FORCE,
    PART_MOMENT,
    PART_QUATERNION, /* w, x, y, z */
    PART_ANGLE_AXIS,
    PART_EULER,
    PART_MATRIX /* column by column */
};

/* Neighbouring cells that make one quantity of an entity. */
struct table_part {
    enum part_kind kind;
    int entity, column;
    size_t cell;
    unsigned char places[4]; /* of the components among the cells, if not in their usual order */
    double scale;            /* to the reader's unit, or to radians */
    const char *euler_order;
};

struct export_table {
    struct table_rows rows;
    struct table_part *parts;
    size_t part_count;
    struct origin_rule origin;
    bool may_be_ragged; /* a row may stop before any part */

    /* The first of these that is not MOCAP_NONE gives the time. Without any, rows are counted. */
    int time_cell, frame_cell;
    int sub_frame_cell;
    double sub_frames;  /* in a frame */
    bool measures_rate; /* from all the times, which is also done if no rate is stated */
    struct table_clock clock;
    struct timeline timeline;
    double rows_passed;
};

struct export_table *open_export_table(struct reader *reader);

/* After set_row_width. The result may be adjusted until the next part is added. */
struct table_part *add_part(struct export_table *table, int entity, enum part_kind kind,
                            size_t cell);
void add_scalar(struct export_table *table, int entity, const char *field, size_t cell);

/* As add_scalar, for the fields PREFIXx, PREFIXy and PREFIXz. */
void add_scalar_triple(struct export_table *table, int entity, const char *prefix, size_t cell);

/* After the last part: settles the rate. */
void start_table_rows(struct export_table *table);

/* The current line as the reader's frame. False at a cut. */
bool take_table_row(struct export_table *table);

/* For struct format, if every further line is a row. */
bool read_table_frame(struct reader *reader);

#endif
