#include "format/plates.h"

#include "mocapio/number.h"

#include <strings.h>

#define CLEAR_LOAD 100 /* newtons; more than the drift of a plate that was not zeroed */
#define MOST_SKEW 0.25 /* of a diagonal, between the midpoints of the two */

struct read_plate {
    struct plate plate; /* with places for its channels */
    int entity;
    vec3 centre;
    mat3 axes;
    quat rotation;
    double baseline[MOST_PLATE_CHANNELS], baseline_samples[MOST_PLATE_CHANNELS];
    double most_up, most_down;
};

struct plates {
    struct reader *reader;
    const struct params *params;
    struct read_plate *items;
    size_t count;
    double sign, unit;
    vec3 up;
};

bool wants_plates(const struct reader *reader)
{
    if (reader->options->group && strcasecmp(reader->options->group, PLATES_GROUP) == 0)
        return true;
    if (reader_setting(reader, "baseline") || reader_setting(reader, "flip-forces"))
        warn_once("-O baseline and flip-forces apply only to -g " PLATES_GROUP);
    return false;
}

void list_plates(struct reader *reader, const struct params *params, double hertz, bool is_read)
{
    if (plate_count(params) > 0)
        reader_add_group(reader, (struct data_group){PLATES_GROUP, hertz, (int)plate_count(params),
                                                     is_read, .is_described = true});
}

static bool is_rectangle(const struct plate *plate)
{
    const vec3 *c = plate->corners;
    double skew = vec3_length(vec3_sub(vec3_add(c[0], c[2]), vec3_add(c[1], c[3]))) / 2;

    return !vec3_is_missing(plate_axes(plate).z) &&
           skew <= MOST_SKEW * vec3_length(vec3_sub(c[0], c[2]));
}

/* Replaces the channels' numbers by their places. Returns what is wrong, or NULL. */
static const char *connect_plate(struct plate *plate, const int *places, size_t channel_count)
{
    for (int i = 0; i < plate->channel_count; i++) {
        int channel = plate->channels[i];
        if (channel == MOCAP_NONE || (size_t)channel >= channel_count ||
            (plate->channels[i] = places[channel]) == MOCAP_NONE)
            return "it names analog channels that the file does not have, or cannot scale";
    }
    if (!is_rectangle(plate))
        return "its corners are no rectangle";
    if (plate->type == PLATE_WITH_MATRIX && !plate->matrix)
        return "it is of type 4, but has no calibration matrix";
    return NULL;
}

static void add_plate(struct plates *plates, struct plate plate, size_t number)
{
    struct mocap_header *header = plates->reader->header;
    int entity = mocap_add_entity(header, pool_format(plates->reader->pool, "Plate%zu", number));
    mat3 axes = plate_axes(&plate);

    if (!isfinite(vec3_length(plate.origin))) {
        if (plate.type != PLATE_OF_PRESSURE)
            warn_in_file("force plate %zu has no origin, so 0, 0, 0 is assumed", number);
        plate.origin = VEC3_ZERO;
    } else if (plate.type == PLATE_OF_SENSORS && plate.origin.x * plate.origin.y == 0) {
        warn_in_file(
            "the origin of force plate %zu lacks its sensors' spacing, so its moments and "
            "centre of pressure are wrong",
            number);
    }
    mocap_add_position(header, entity);
    mocap_add_rotation(header, entity, MOCAP_QUAT);
    mocap_add_fields(header, entity, MOCAP_FX, WRENCH_SIZE);
    plates->items[plates->count++] = (struct read_plate){plate, entity, plate_centre(&plate), axes,
                                                         .rotation = mocap_nearest_rotation(axes)};
}

struct plates *plan_plates(struct reader *reader, const struct params *params, const int *places,
                           size_t channel_count)
{
    struct plates *plates = POOL_NEW(reader->pool, struct plates, 1);
    struct convention convention = reader_convention(reader);

    *plates = (struct plates){reader,
                              params,
                              POOL_NEW(reader->pool, struct read_plate, plate_count(params)),
                              .sign = reader_setting(reader, "flip-forces") ? -1 : 1,
                              .unit = convention.unit,
                              .up = change_to_file(convention).matrix.y};
    for (size_t i = 0; i < plate_count(params); i++) {
        struct plate plate = plate_of(params, i);
        if (plate.channel_count == 0)
            die_in_file(
                "force plate %zu is of type %g, and only types 1 to 4 can be read; "
                "-g analog gives its channels",
                i + 1, isnan(plate.type) ? 0 : plate.type);
        const char *fault = connect_plate(&plate, places, channel_count);
        if (fault)
            warn_in_file("force plate %zu is left out: %s", i + 1, fault);
        else
            add_plate(plates, plate, i + 1);
    }
    if (plates->count == 0)
        die_in_file("the file has no force plate that can be read");
    return plates;
}

struct baseline plates_baseline(const struct plates *plates, int64_t samples_in_step)
{
    const char *setting = reader_setting(plates->reader, "baseline");
    struct frame_range zero = plate_zero(plates->params);

    if (!setting)
        return (struct baseline){.first = 1};
    if (*setting) {
        const char *rest = mocap_parse_number(setting, &zero.first);
        rest = rest && *rest == ':' ? mocap_parse_number(rest + 1, &zero.last) : NULL;
        if (!rest || *rest || !(zero.first >= 1 && zero.last >= zero.first && zero.last < 1e15))
            die_usage("-O baseline takes rows as FROM:TO, such as 1:100, not '%s'", setting);
        samples_in_step = 1;
    } else if (zero.last < zero.first) {
        die_in_file(
            "the file does not say when the plates are unloaded; "
            "give those rows with -O baseline=FROM:TO");
    }
    return (struct baseline){((int64_t)zero.first - 1) * samples_in_step + 1,
                             (int64_t)zero.last * samples_in_step, .counts_rows = *setting != '\0'};
}

void add_to_baseline(struct plates *plates, const double *channels)
{
    for (struct read_plate *item = plates->items; item < plates->items + plates->count; item++) {
        for (int i = 0; i < item->plate.channel_count; i++) {
            double value = channels[item->plate.channels[i]];
            /* An unloaded plate has no centre of pressure, so there is no offset to be had. */
            bool is_place = item->plate.type == PLATE_OF_PRESSURE && (i == 3 || i == 4);
            if (!isnan(value) || is_place)
                item->baseline_samples[i]++;
            if (!isnan(value) && !is_place)
                item->baseline[i] += (value - item->baseline[i]) / item->baseline_samples[i];
        }
    }
}

void end_baseline(struct plates *plates)
{
    for (size_t n = 0; reader_setting(plates->reader, "baseline") && n < plates->count; n++)
        for (int i = 0; i < plates->items[n].plate.channel_count; i++)
            if (plates->items[n].baseline_samples[i] == 0)
                die_in_file(
                    "the file has none of the baseline's samples; "
                    "give others with -O baseline=FROM:TO");
}

void put_plates(struct plates *plates, const double *channels)
{
    double *out = plates->reader->values;

    for (struct read_plate *item = plates->items; item < plates->items + plates->count; item++) {
        const struct mocap_entity *entity = &plates->reader->header->entities[item->entity];
        double values[MOST_PLATE_CHANNELS] = {0};
        for (int i = 0; i < item->plate.channel_count; i++)
            values[i] = channels[item->plate.channels[i]] - item->baseline[i];
        struct wrench wrench = plate_wrench(&item->plate, values);
        vec3 force = mat3_apply(item->axes, vec3_scale(wrench.force, plates->sign));
        vec3 moment =
            mat3_apply(item->axes, vec3_scale(wrench.moment, plates->sign * plates->unit));
        mocap_put_vector(entity, MOCAP_PX, item->centre, out);
        mocap_put_rotation(entity, item->rotation, NULL, out);
        mocap_put_vector(entity, MOCAP_FX, force, out);
        mocap_put_vector(entity, MOCAP_MX, moment, out);
        item->most_up = fmax(item->most_up, vec3_dot(force, plates->up));
        item->most_down = fmax(item->most_down, -vec3_dot(force, plates->up));
    }
}

void end_plates(const struct plates *plates)
{
    for (size_t i = 0; i < plates->count; i++) {
        const struct read_plate *item = &plates->items[i];
        if (item->most_down > fmax(CLEAR_LOAD, 2 * item->most_up) && plates->sign > 0) {
            warn_in_file(
                "the force of %s points into the floor, so the file may give the load on the "
                "plate; -O flip-forces makes it the force on the subject",
                plates->reader->header->entities[item->entity].name);
            return;
        }
    }
}
