/* The analog channels of a C3D file that is being written, and the force plates that use them. */
#include "format/c3d/c3d-write.h"
#include "tool/message.h"

#include <float.h>

#define FLOAT_ERROR 1e-7

/* Programs agree on what an offset means only if it is a word that is not negative. */
static void plan_calibration(struct c3d_channels *channels)
{
    const struct c3d_params *params = channels->params;
    struct param scales = c3d_list(params, "ANALOG:SCALE");
    struct param offsets = c3d_list(params, "ANALOG:OFFSET");

    channels->keeps_calibration = true;
    for (size_t i = 0; i < channels->count; i++) {
        struct c3d_channel *channel = &channels->items[i];
        size_t at = channel->source == MOCAP_NONE ? SIZE_MAX : (size_t)channel->source;
        channel->offset = param_number(&offsets, at, 0);
        channel->gain = param_number(&scales, at, 1) * c3d_number(params, "ANALOG:GEN_SCALE", 1);
        channels->keeps_calibration &= isfinite(channel->gain) && channel->offset >= 0 &&
                                       channel->offset <= INT16_MAX &&
                                       channel->offset == floor(channel->offset);
    }
}

/* A V-file has other names for these lists. Its samples come scaled, so the scales stay behind. */
static void adopt_v_lists(struct c3d_params *params)
{
    static const char *const names[][2] = {{"Analogue:Recs:Label", "ANALOG:LABELS"},
                                           {"Analogue:Recs:Units", "ANALOG:UNITS"},
                                           {"Analogue:Recs:Description", "ANALOG:DESCRIPTIONS"}};

    for (size_t i = 0; i < COUNT_OF(names) && !c3d_find(params, "ANALOG:USED"); i++) {
        const struct param *list = c3d_find(params, names[i][0]);
        if (list && list->texts && !c3d_find(params, names[i][1])) {
            struct param alias = *list;
            alias.name = names[i][1];
            c3d_set(params, alias);
        }
    }
}

struct c3d_channels c3d_plan_channels(const struct c3d_clip *clip, const struct c3d_clip *of_points)
{
    const struct mocap_header *header = clip->header;

    adopt_v_lists(clip->params);
    /* Channels that have been through a table have lost their parameters, but not their names. */
    bool has_own = c3d_find(clip->params, "ANALOG:USED") || c3d_find(clip->params, "ANALOG:LABELS");
    const struct c3d_params *params = has_own ? clip->params : of_points->params;
    const struct mocap_header *known = c3d_source_entities(params, "ANALOG");
    struct c3d_channels channels = {clip, params, .rows = spool_open(&run_pool)};

    channels.items = POOL_NEW(&run_pool, struct c3d_channel, header->column_count);
    for (int i = 0; i < header->column_count; i++) {
        const struct mocap_column *column = &header->columns[i];
        if (clip->is_written[i] || !(column->kind & (MOCAP_SCALAR | MOCAP_FORCE)))
            continue;
        const char *label = c3d_label_of(
            known, header,
            column->field == MOCAP_S ? header->entities[column->entity].name : column->name);
        clip->is_written[i] = true;
        channels.items[channels.count++] =
            (struct c3d_channel){label, i, .source = mocap_find_entity(known, label)};
    }
    channels.row = POOL_NEW(&run_pool, double, channels.count);
    plan_calibration(&channels);
    return channels;
}

/* The sample that the source's calibration turns into `value`: a whole count if there is one. */
static bool find_raw(const struct c3d_channel *channel, double value, float *raw)
{
    double exact = channel->offset + (value == 0 ? 0 : value / channel->gain);
    double tolerance = fabs(value) * FLOAT_ERROR;

    *raw = NAN;
    if (!(fabs(exact) <= FLT_MAX))
        return isnan(value);
    *raw = (float)exact;
    if (fabs(exact) < 1e5 &&
        fabs((rint(exact) - channel->offset) * channel->gain - value) <= tolerance / 10)
        *raw = (float)rint(exact);
    return fabs((*raw - channel->offset) * channel->gain - value) <= tolerance;
}

void c3d_gather_channels(struct c3d_channels *channels, struct mocap_frame *frame)
{
    const double *values = frame ? mocap_values(frame) : NULL;

    for (size_t i = 0; i < channels->count; i++) {
        const struct c3d_channel *channel = &channels->items[i];
        double value = channels->row[i] = values ? values[channel->column] : NAN;
        const char *name = channels->clip->header->columns[channel->column].name;
        float raw;
        if (fabs(value) > FLT_MAX)
            die_here("'%s' is past the limit of %g in C3D", name, FLT_MAX);
        if (fabs(value) > 1 << FLT_MANT_DIG && (float)value != value &&
            decimal_of_float((float)value) != value)
            warn_once("'%s' has more digits than the seven that C3D's floats keep", name);
        if (channels->keeps_calibration && !find_raw(channel, value, &raw))
            channels->keeps_calibration = false;
    }
    spool_append(channels->rows, channels->row, channels->count * sizeof *channels->row);
}

bool c3d_encode_channels(struct c3d_channels *channels, int64_t index, uint8_t *bytes)
{
    size_t size = channels->count * sizeof *channels->row;
    bool is_gathered = index >= 0 && index < channels->clip->grid.rows, is_whole = true;

    if (is_gathered)
        spool_read(channels->rows, (uint64_t)index * size, channels->row, size);
    for (size_t i = 0; i < channels->count; i++) {
        double value = is_gathered ? channels->row[i] : NAN;
        float raw = (float)value;
        if (channels->keeps_calibration)
            find_raw(&channels->items[i], value, &raw);
        is_whole &= !isnan(value);
        bytes = set_le_float(bytes, isnan(value) ? NAN : raw);
    }
    return is_whole;
}

void c3d_describe_channels(const struct c3d_channels *channels, struct c3d_params *params)
{
    size_t count = channels->count;
    const char **labels = POOL_NEW(&run_pool, const char *, count);
    int *sources = POOL_NEW(&run_pool, int, count);

    for (size_t i = 0; i < count; i++) {
        labels[i] = channels->items[i].label;
        sources[i] = channels->items[i].source;
    }
    if (!channels->keeps_calibration) {
        c3d_remove(params, "ANALOG:GEN_SCALE");
        c3d_remove(params, "ANALOG:SCALE");
        c3d_remove(params, "ANALOG:OFFSET");
        if (c3d_find(params, "ANALOG:FORMAT"))
            c3d_set_text(params, "ANALOG:FORMAT", "SIGNED");
    }
    c3d_set_number(params, "ANALOG:USED", PARAM_INT16, (double)count);
    c3d_set_number(params, "ANALOG:GEN_SCALE", PARAM_FLOAT,
                   c3d_number(params, "ANALOG:GEN_SCALE", 1));
    c3d_reorder_numbers(params, "ANALOG:SCALE", PARAM_FLOAT, 1, sources, count);
    c3d_reorder_numbers(params, "ANALOG:OFFSET", PARAM_INT16, 0, sources, count);
    /* An int32 is written as words if they hold it, and else as floats. */
    if (c3d_find(params, "ANALOG:GAIN"))
        c3d_reorder_numbers(params, "ANALOG:GAIN", PARAM_INT32, 0, sources, count);
    c3d_set_texts(params, "ANALOG:LABELS", labels, count);
    c3d_reorder_texts(params, "ANALOG:DESCRIPTIONS", sources, count);
    c3d_reorder_texts(params, "ANALOG:UNITS", sources, count);
}

/* False if a plate in use loses a channel. A number that was no channel before stays. */
static bool renumber_plate_channels(const struct c3d_channels *channels, struct param *numbers,
                                    double plates)
{
    int *now = POOL_NEW(&run_pool, int, C3D_MAX_COUNT + 1);
    double *renumbered = POOL_NEW(&run_pool, double, numbers->count);
    double known = fmin(c3d_count(channels->params, "ANALOG:USED", C3D_MAX_COUNT), C3D_MAX_COUNT);
    double in_use = numbers->dim_count > 1 ? plates * numbers->dims[0] : (double)numbers->count;

    for (size_t i = 0; i < channels->count; i++) {
        int source = channels->items[i].source;
        if (source != MOCAP_NONE)
            now[source + 1] = (int)i + 1;
    }
    for (size_t i = 0; i < numbers->count; i++) {
        double before = numbers->numbers[i];
        bool is_channel = before >= 1 && before <= known;
        renumbered[i] = is_channel ? now[(int)before] : before;
        if (is_channel && renumbered[i] == 0 && (double)i < in_use)
            return false;
    }
    numbers->numbers = renumbered;
    return true;
}

static void move_vectors(struct param *param, mat3 turn, double scale)
{
    if (!param || !param->numbers)
        return;
    param->type = PARAM_FLOAT;
    for (double *v = param->numbers; v + 3 <= param->numbers + param->count; v += 3) {
        vec3 moved = mat3_apply(turn, vec3_scale((vec3){v[0], v[1], v[2]}, scale));
        v[0] = moved.x;
        v[1] = moved.y;
        v[2] = moved.z;
    }
}

void c3d_describe_plates(const struct c3d_points *points, const struct c3d_channels *channels,
                         struct c3d_params *params)
{
    struct convention source = c3d_source_convention(channels->params, points->clip->header);
    struct world_change in = change_from_file(source), out = change_to_file(points->convention);
    struct world_change change = world_change_of(source.unit / points->convention.unit,
                                                 quat_mul(out.turn, in.turn), VEC3_ZERO);
    struct param *numbers = c3d_find(params, "FORCE_PLATFORM:CHANNEL");
    double plates = c3d_count(params, "FORCE_PLATFORM:USED", 0);

    /* The corners are in the laboratory's axes, and the origin is in the plate's own. */
    if (change.scale != 1 || source.up != points->convention.up) {
        move_vectors(c3d_find(params, "FORCE_PLATFORM:CORNERS"), change.matrix, change.scale);
        move_vectors(c3d_find(params, "FORCE_PLATFORM:ORIGIN"), quat_to_mat3(QUAT_IDENTITY),
                     change.scale);
    }
    if (plates > 0 && numbers && numbers->numbers &&
        !renumber_plate_channels(channels, numbers, plates)) {
        warning(
            "the force plates lack channels, so FORCE_PLATFORM:USED becomes 0; "
            "give all of mocap-cat -g analog as the second operand");
        plates = 0;
    }
    if (!numbers && c3d_number(params, "ForcePlatform:Recs", 0) > 0)
        warning(
            "a V-file's force plates stay in the group ForcePlatform, where C3D programs do not "
            "look");
    if (plates > 0 && change.scale != 1)
        warning("the unit of length changes, but the force plates' moments keep theirs");
    c3d_set_number(params, "FORCE_PLATFORM:USED", PARAM_INT16, fmin(plates, C3D_MAX_COUNT));
}
