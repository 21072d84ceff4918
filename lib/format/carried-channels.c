/* The analog channels of a new C3D or V-file, and the force plates that use them. */
#include "format/carried.h"
#include "format/lab.h"
#include "tool/choose.h"
#include "tool/message.h"
#include "tool/param/param-plates.h"

#include <string.h>
#include <strings.h>

#define ANALOG_ADVICE "give all of mocap-cat -g analog as the second operand"

/* False if a plate in use loses a channel. A number that was no channel before stays. */
static bool renumber_plate_channels(struct params *params, size_t known, const int *sources,
                                    size_t count)
{
    struct param *numbers = params_find(params, "FORCE_PLATFORM:CHANNEL");
    int *now = POOL_NEW(&run_pool, int, known + 1);

    if (!numbers || !numbers->numbers)
        return true;
    for (size_t i = count; i-- > 0;)
        if (sources[i] != MOCAP_NONE)
            now[sources[i] + 1] = (int)i + 1;
    double *renumbered = POOL_NEW(&run_pool, double, numbers->count);
    size_t in_use =
        numbers->dim_count > 1 ? plate_count(params) * (size_t)numbers->dims[0] : numbers->count;
    for (size_t i = 0; i < numbers->count; i++) {
        double before = numbers->numbers[i];
        bool is_channel = before >= 1 && before <= (double)known;
        renumbered[i] = is_channel ? now[(size_t)before] : known > 0 ? before : 0;
        if (before >= 1 && renumbered[i] == 0 && i < in_use)
            return false;
    }
    numbers->numbers = renumbered;
    return true;
}

/* Its terms are for u³w⁴, u³w², u³, uw⁴, uw² and u, and their sum is a length. */
static void scale_correction(double *terms, double scale)
{
    static const int degrees[CORRECTION_TERMS] = {7, 5, 3, 5, 3, 1};

    for (size_t i = 0; i < (size_t)2 * CORRECTION_TERMS; i++)
        terms[i] *= pow(scale, 1 - degrees[i % CORRECTION_TERMS]);
}

/* The last three of a plate's six values have a length in them. False for an unknown type. */
static bool scale_plate(struct plate plate, double scale, double *factors, size_t count)
{
    if (plate.correction)
        scale_correction(plate.correction, scale);
    for (size_t i = 3; plate.channel_count == WRENCH_SIZE && i < WRENCH_SIZE; i++) {
        for (size_t column = 0; plate.matrix && column < WRENCH_SIZE; column++)
            plate.matrix[column * plate.matrix_rows + i] *= scale;
        if (!plate.matrix && plate.channels[i] != MOCAP_NONE && (size_t)plate.channels[i] < count)
            factors[plate.channels[i]] = scale;
    }
    return plate.channel_count > 0;
}

/* Nmm becomes Nm, and mm m. What else a file has said of a moment stays no truer than it was. */
static void rename_units(struct params *params, const double *factors, size_t count)
{
    struct param *units = params_find(params, "ANALOG:UNITS");

    for (size_t i = 0; i < count; i++) {
        bool has_force = has_prefix(units->texts[i], "N");
        const char *length = units->texts[i] + has_force;
        double unit = unit_named(length + strspn(length, " .*-")) / factors[i];
        if (factors[i] == 1 || unit == 0)
            continue;
        const char *name = usual_unit_name(unit);
        param_set_text(&run_pool, units, i,
                       name ? pool_format(&run_pool, "%s%s", has_force ? "N" : "", name) : "");
    }
}

/* Nothing tells what such a list is for, but it has an entry for each channel. */
static void reorder_other_lists(struct params *params, size_t known, const int *sources,
                                size_t count)
{
    for (size_t i = 0; i < params->count; i++) {
        const struct param *list = params->items[i];
        bool is_gain = list->name && strcasecmp(list->name, "ANALOG:GAIN") == 0;
        if (!list->name || list->is_list || !has_prefix(list->name, "ANALOG") ||
            (!is_gain && (known < 2 || list->count != known)))
            continue;
        if (list->texts)
            reorder_texts(params, list->name, sources, count);
        else
            reorder_numbers(params, list->name, list->type, 0, sources, count);
    }
}

const double *relist_channels(struct params *params, const char **labels, size_t count,
                              double scale)
{
    size_t used = (size_t)params_count(params, "ANALOG:USED", 0);
    struct labels known = labels_of_list(params, "ANALOG:LABELS", used);
    size_t known_count = used > 0 && used < UINT16_MAX ? used : (size_t)known.names->entity_count;
    int *sources = POOL_NEW(&run_pool, int, count);
    double *factors = POOL_NEW(&run_pool, double, count);

    for (size_t i = 0; i < count; i++) {
        int source = find_label(known, labels[i]);
        sources[i] = (size_t)source < known_count ? source : MOCAP_NONE;
        factors[i] = 1;
    }
    bool keeps_plates = plate_count(params) > 0;
    if (keeps_plates && !renumber_plate_channels(params, known_count, sources, count)) {
        warning("the force plates lack channels, so FORCE_PLATFORM:USED becomes 0; " ANALOG_ADVICE);
        keeps_plates = false;
    }
    for (size_t i = 0; keeps_plates && scale != 1 && i < plate_count(params); i++)
        if (!(keeps_plates = scale_plate(plate_of(params, i), scale, factors, count)))
            warning(
                "force plate %zu is of an unknown type, whose channels cannot follow a change "
                "of unit, so FORCE_PLATFORM:USED becomes 0",
                i + 1);
    params_set_number(params, "FORCE_PLATFORM:USED", PARAM_INT16,
                      keeps_plates ? (double)plate_count(params) : 0);
    params_set_number(params, "ANALOG:USED", PARAM_INT16, (double)count);
    reorder_numbers(params, "ANALOG:SCALE", PARAM_FLOAT, 1, sources, count);
    reorder_numbers(params, "ANALOG:OFFSET", PARAM_INT16, 0, sources, count);
    params_set_texts(params, "ANALOG:LABELS", labels, count);
    reorder_texts(params, "ANALOG:DESCRIPTIONS", sources, count);
    reorder_texts(params, "ANALOG:UNITS", sources, count);
    reorder_other_lists(params, known_count, sources, count);
    rename_units(params, factors, count);
    for (size_t i = 0; i < count; i++)
        params_find(params, "ANALOG:SCALE")->numbers[i] *= factors[i];
    return factors;
}

void forget_calibration(struct params *params)
{
    struct param *scales = params_find(params, "ANALOG:SCALE");
    struct param *offsets = params_find(params, "ANALOG:OFFSET");

    for (size_t i = 0; i < scales->count; i++) {
        scales->numbers[i] = 1;
        offsets->numbers[i] = 0;
    }
}

void warn_of_unread_channels(const struct mocap_header *header)
{
    if (mocap_meta(header, UNREAD_GROUP_KEY))
        warning("the source's analog channels are left out; " ANALOG_ADVICE
                ", or read with -g points");
}
