#include "format/npy/npy-shape.h"

#include "format/npy/positions.h"

static bool are_positions(const struct npy_array *array, struct npy_columns columns,
                          const struct skeleton *skeleton)
{
    uint64_t width = npy_count(array, columns.first, columns.end);
    int axes = columns.end - columns.first;

    return (axes == 1 || (axes == 2 && array->shape[columns.end - 1] == 3)) && width % 3 == 0 &&
           has_joint_count(skeleton, width / 3);
}

/* The fewest axes before `end` that fit. If none do, the first column axis is negative. */
static struct npy_shape columns_before(const struct npy_array *array, int end,
                                       const struct reference *reference)
{
    struct npy_shape shape = {{end - 1, end}, false};

    /* One column needs no axis of its own. */
    if (reference_fits(reference, 1, false) && (end == 0 || array->shape[end - 1] != 1))
        shape.columns.first = end;
    for (; shape.columns.first >= 0; shape.columns.first--) {
        uint64_t width = npy_count(array, shape.columns.first, end);
        if (reference->built_in) {
            if (are_positions(array, shape.columns, reference->built_in))
                break;
            continue;
        }
        shape.has_time = shape.columns.first == end - 1 && reference_fits(reference, width, true);
        if (width > 0 && (shape.has_time || reference_fits(reference, width, false)))
            break;
    }
    return shape;
}

/*
 * Whether the reading with time last is as models have it, [joints, values, rows]. What
 * mocap-to-npy writes has that shape only by chance.
 */
static bool is_rival(const struct npy_array *array, struct npy_columns time_last,
                     struct npy_columns usual, const struct reference *reference)
{
    const struct mocap_header *header = reference->header;
    uint64_t entities = 0;

    if (time_last.first < 0 || time_last.end - time_last.first != 2)
        return false;
    if (reference->built_in)
        return true;
    for (int i = 0; i < header->entity_count; i++)
        entities += header->entities[i].kinds != 0;
    return (array->axis_count > 3 || usual.end - usual.first > 1) &&
           array->shape[time_last.first] == entities;
}

static _Noreturn void refuse_shape(const struct reader *reader, const struct reference *reference,
                                   const char *found, bool is_time_last)
{
    if (reference->built_in)
        die_in_file("%s, but -s %s takes %s for %s joints", found, reference->built_in->name,
                    is_time_last ? "[joints, 3, rows]" : "[rows, joints, 3]",
                    joint_counts_text(reader->pool, reference->built_in));
    refuse_width(reader, reference, found);
}

struct npy_shape match_npy_shape(const struct reader *reader, const struct npy_array *array,
                                 const struct reference *reference)
{
    struct npy_shape usual = columns_before(array, array->axis_count, reference);
    struct npy_shape time_last = {{-1, -1}, false};
    enum time_axis stated = stated_time_axis(reader);
    const char *found = pool_format(reader->pool, "the array has the shape %s",
                                    npy_shape_text(array, reader->pool));

    if (array->axis_count > 0)
        time_last = columns_before(array, array->axis_count - 1, reference);
    if (stated == TIME_UNSTATED && usual.columns.first < 0 && time_last.columns.first >= 0 &&
        time_last.columns.first < time_last.columns.end)
        found =
            pool_format(reader->pool, "%s (if its last axis is time, give -O time-last)", found);
    struct npy_shape chosen = stated == TIME_LAST ? time_last : usual;
    if (chosen.columns.first < 0)
        refuse_shape(reader, reference, found, stated == TIME_LAST);
    if (stated == TIME_UNSTATED && is_rival(array, time_last.columns, usual.columns, reference))
        die_in_file(
            "%s, which fits with time as its last axis and before the columns too; "
            "choose with -O time-last or -O time-first",
            found);
    return chosen;
}
