/* The analog channels of a C3D file that is being written, and the force plates that use them. */
#include "format/c3d/c3d-write.h"
#include "tool/message.h"
#include "tool/param/param-plates.h"

#include <float.h>

#define FLOAT_ERROR 1e-7

/* Programs agree on what an offset means only if it is a word that is not negative. */
static void plan_calibration(struct c3d_channels *channels, struct labels known)
{
    const struct params *params = channels->carried->params;
    struct param scales = params_list(params, "ANALOG:SCALE");
    struct param offsets = params_list(params, "ANALOG:OFFSET");

    channels->keeps_calibration = true;
    for (size_t i = 0; i < channels->count; i++) {
        struct c3d_channel *channel = &channels->items[i];
        size_t at = (size_t)find_label(known, channel->label);
        if ((double)at >= params_count(params, "ANALOG:USED", INFINITY))
            at = SIZE_MAX;
        channel->offset = param_number(&offsets, at, 0);
        channel->gain = param_number(&scales, at, 1) * params_number(params, "ANALOG:GEN_SCALE", 1);
        channels->keeps_calibration &= isfinite(channel->gain) && channel->offset >= 0 &&
                                       channel->offset <= INT16_MAX &&
                                       channel->offset == floor(channel->offset);
    }
}

struct c3d_channels c3d_plan_channels(const struct c3d_clip *clip, const struct c3d_clip *of_points)
{
    const struct mocap_header *header = clip->header;
    /* Channels that have been through a table have lost their parameters, but not their names. */
    const struct carried *carried = (describes_channels(clip->carried) ? clip : of_points)->carried;
    struct labels known = labels_of_list(carried->params, "ANALOG:LABELS",
                                         (size_t)params_count(carried->params, "ANALOG:USED", 0));
    struct c3d_channels channels = {clip, carried, .rows = spool_open(&run_pool)};

    channels.items = POOL_NEW(&run_pool, struct c3d_channel, header->column_count);
    for (int i = 0; i < header->column_count; i++) {
        const struct mocap_column *column = &header->columns[i];
        if (clip->is_written[i] || !(column->kind & (MOCAP_SCALAR | MOCAP_FORCE)))
            continue;
        const char *name =
            column->field == MOCAP_S ? header->entities[column->entity].name : column->name;
        clip->is_written[i] = true;
        channels.items[channels.count++] =
            (struct c3d_channel){.label = label_for(known, header, name), .column = i};
    }
    channels.row = POOL_NEW(&run_pool, double, channels.count);
    plan_calibration(&channels, known);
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
        float raw = (float)fmax(fmin(value * channels->factors[i], FLT_MAX), -FLT_MAX);
        if (channels->keeps_calibration)
            find_raw(&channels->items[i], value, &raw);
        is_whole &= !isnan(value);
        bytes = set_le_float(bytes, isnan(value) ? NAN : raw);
    }
    return is_whole;
}

/* Some programs read only the first part of a list, and need none that says nothing. */
static void empty_if_idle(struct params *params, const char *name, double usual)
{
    const struct param *list = params_find(params, name);

    for (size_t i = 0; i < list->count; i++)
        if (list->numbers[i] != usual)
            return;
    if (list->count > C3D_MAX_DIM)
        params_set_numbers(params, name, list->type, &usual, 1, 0);
}

void c3d_describe_channels(struct c3d_channels *channels, struct params *params, double scale)
{
    const char **labels = POOL_NEW(&run_pool, const char *, channels->count);

    for (size_t i = 0; i < channels->count; i++)
        labels[i] = channels->items[i].label;
    params_set_number(params, "ANALOG:GEN_SCALE", PARAM_FLOAT,
                      channels->keeps_calibration ? params_number(params, "ANALOG:GEN_SCALE", 1)
                                                  : 1);
    if (channels->count == 0 && plate_count(params) == 0)
        warn_of_unread_channels(channels->clip->header);
    channels->factors = relist_channels(params, labels, channels->count, scale);
    if (!channels->keeps_calibration) {
        forget_calibration(params);
        if (params_find(params, "ANALOG:FORMAT"))
            params_set_text(params, "ANALOG:FORMAT", "SIGNED");
    }
    empty_if_idle(params, "ANALOG:SCALE", 1);
    empty_if_idle(params, "ANALOG:OFFSET", 0);
}
