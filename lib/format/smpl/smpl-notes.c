#include "format/smpl/smpl-notes.h"

#include "format/lab.h"
#include "format/npy/npy-rows.h"
#include "format/reference.h"
#include "mocapio/number.h"

#include <inttypes.h>
#include <string.h>

/* The last axis of a small array, or NULL if the key is absent or has something else. */
static const double *first_numbers(struct pool *pool, const struct zip *zip, const char *keys,
                                   size_t most, size_t *count)
{
    const struct npy_file *file = find_npz_array(pool, zip, keys);

    if (!file)
        return NULL;
    int axes = file->array.axis_count;
    struct npy_columns last = {axes > 0 ? axes - 1 : 0, axes};
    uint64_t width = npy_count(&file->array, last.first, last.end);
    struct npy_rows *rows = holds_numbers(&file->array) && width >= 1 && width <= most
                                ? open_npy_rows(pool, file, last)
                                : NULL;
    if (!rows || rows->whole_rows == 0) {
        warn_in_file("%s is not read, as it should be 1 to %zu plain numbers", file->title, most);
        return NULL;
    }
    *count = rows->width;
    return npy_row(rows, 0, 0);
}

static double scalar_of(struct pool *pool, const struct zip *zip, const char *keys)
{
    size_t count;
    const double *number = first_numbers(pool, zip, keys, 1, &count);

    return number ? *number : NAN;
}

/* Some rates have been through a float period: 120.00004577636719. */
static struct mocap_rate snapped_rate(double hertz)
{
    return rate_of_hertz(fabs(hertz - round(hertz)) < hertz * 1e-5 ? round(hertz) : hertz);
}

static struct mocap_rate rate_of(struct pool *pool, const struct zip *zip, uint64_t row_count)
{
    double hertz =
        scalar_of(pool, zip, "mocap_framerate|mocap_frame_rate|frame_rate|framerate|fps");
    double other = scalar_of(pool, zip, "mocap_frame_rate");
    double seconds = scalar_of(pool, zip, "mocap_time_length");

    if (!(hertz > 0))
        die_in_file("the archive has no usable mocap_framerate; state the rate with -r");
    if (fabs(other / hertz - 1) > 1e-4)
        die_in_file("mocap_framerate is %g but mocap_frame_rate is %g; state the rate with -r",
                    hertz, other);
    if (fabs(seconds * hertz - (double)row_count) > 2 + 0.05 * (double)row_count)
        warn_in_file("%" PRIu64
                     " rows at %g Hz do not take the %g s of mocap_time_length; "
                     "if rows were thinned out, state the rate with -r",
                     row_count, hertz, seconds);
    return snapped_rate(hertz);
}

static const char *listed(struct pool *pool, const double *numbers, size_t count)
{
    char *text = pool_alloc(pool, count, MOCAP_NUMBER_ROOM + 1), *end = text;

    for (size_t i = 0; i < count; i++) {
        end = mocap_print_exact(end, numbers[i]);
        *end++ = i + 1 < count ? ',' : '\0';
    }
    return text;
}

void read_smpl_notes(const struct reader *reader, const struct zip *zip, uint64_t row_count,
                     struct mocap_header *header)
{
    struct pool *pool = reader->pool;
    size_t count = 0;
    const double *betas = first_numbers(pool, zip, "betas", SMPL_MOST_BETAS, &count);
    const struct npy_file *gender = find_npz_array(pool, zip, "gender");
    const char *text = gender ? first_npy_text(pool, gender) : NULL;

    header->rate =
        reader->options->rate.frames > 0 ? reader->options->rate : rate_of(pool, zip, row_count);
    if (gender && !text)
        warn_in_file("%s is not read, as it is not plain text", gender->title);
    if (text && *text)
        mocap_set_meta(header, "gender", text);
    if (betas)
        mocap_set_meta(header, "betas", listed(pool, betas, count));
}

/* A skeleton that has only positions is taken to be at rest in its first row. */
static vec3 offset_in(const struct mocap_header *header, int joint, const double *row)
{
    const struct mocap_entity *entities = header->entities, *own = &entities[joint];

    if (own->has_offset)
        return own->offset;
    if (!row || !own->has_position)
        return VEC3_MISSING;
    vec3 position = mocap_get_vector(own, MOCAP_PX, row);
    if (own->parent == MOCAP_NONE || header->is_local)
        return position;
    return entities[own->parent].has_position
               ? vec3_sub(position, mocap_get_vector(&entities[own->parent], MOCAP_PX, row))
               : VEC3_MISSING;
}

void take_own_offsets(struct reader *reader, struct mocap_header *header)
{
    const struct reference *reference = open_reference(reader);
    const struct mocap_header *own = reference->header;
    struct mocap_frame *frame = reference->reader ? reader_frame(reference->reader) : NULL;
    const double *row = frame ? mocap_values(frame) : NULL;
    int ours[SMPL_ALL_JOINTS], theirs[SMPL_ALL_JOINTS];
    smpl_set model = find_smpl_joints(header, ours);
    smpl_set given = find_smpl_joints(own, theirs);

    reporting.place = &reader->source->place;
    for (int i = 0; i < SMPL_ALL_JOINTS; i++) {
        const struct skeleton_joint *joint = smpl_joint(i);
        if (!smpl_has(model, i) || (i >= SMPL_JOINTS && !smpl_has(given, i)))
            continue;
        bool is_there = smpl_has(given, i) &&
                        (i == 0 || own->entities[theirs[i]].parent == theirs[joint->parent]);
        vec3 offset = is_there ? offset_in(own, theirs[i], row) : VEC3_MISSING;
        if (vec3_is_missing(offset) || is_unlike_rest(i, offset))
            die_in_file(
                "%s has no '%s' with SMPL's parent and rest direction; -s needs an SMPL "
                "skeleton in the T-pose, and mocap-retarget moves to any other",
                reader->options->skeleton, joint->name);
        header->entities[ours[i]].offset = offset;
    }
    vec3 pelvis = header->entities[0].offset;
    mocap_set_meta(header, SMPL_PELVIS_KEY,
                   listed(reader->pool, (double[]){pelvis.x, pelvis.y, pelvis.z}, 3));
}
