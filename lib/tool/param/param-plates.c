#include "tool/param/param-plates.h"

#define RAW_UNIT "raw"

size_t plate_count(const struct params *params)
{
    return (size_t)fmin(params_count(params, "FORCE_PLATFORM:USED", 0), MOST_PLATES);
}

static void find_channels(struct plate *plate, const struct params *params, size_t number)
{
    const struct param *list = params_find(params, "FORCE_PLATFORM:CHANNEL");
    size_t stride = !list                 ? 0
                    : list->dim_count > 1 ? (size_t)list->dims[0]
                                          : list->count / plate_count(params);

    if (plate->type == PLATE_OF_SENSORS)
        plate->channel_count = MOST_PLATE_CHANNELS;
    else if (plate->type == PLATE_OF_PRESSURE || plate->type == PLATE_OF_MOMENTS ||
             plate->type == PLATE_WITH_MATRIX)
        plate->channel_count = WRENCH_SIZE;
    for (size_t i = 0; i < MOST_PLATE_CHANNELS; i++) {
        double channel = i < stride ? param_number(list, number * stride + i, 0) : 0;
        plate->channels[i] = channel >= 1 && channel <= UINT16_MAX ? (int)channel - 1 : MOCAP_NONE;
    }
}

static void find_matrix(struct plate *plate, const struct params *params, size_t number)
{
    const struct param *all = params_find(params, "FORCE_PLATFORM:CAL_MATRIX");
    bool has_sizes = all && all->dim_count > 1 && all->dims[0] < WRENCH_SIZE * WRENCH_SIZE;
    size_t rows = has_sizes ? (size_t)all->dims[0] : WRENCH_SIZE;
    size_t columns = has_sizes ? (size_t)all->dims[1] : WRENCH_SIZE, size = rows * columns;

    if (!all || !all->numbers || rows < WRENCH_SIZE || columns < WRENCH_SIZE ||
        (number + 1) * size > all->count)
        return;
    plate->matrix_rows = rows;
    /* Zeros stand in for a matrix that is not known. */
    for (size_t i = 0; i < size; i++)
        if (all->numbers[number * size + i] != 0)
            plate->matrix = all->numbers + number * size;
}

struct plate plate_of(const struct params *params, size_t number)
{
    const struct param *corners = params_find(params, "FORCE_PLATFORM:CORNERS");
    const struct param *terms = params_find(params, "FORCE_PLATFORM:FPCOPPOLY");
    struct plate plate = {
        .type = param_number(params_find(params, "FORCE_PLATFORM:TYPE"), number, NAN),
        .origin = param_vector(params_find(params, "FORCE_PLATFORM:ORIGIN"), number, NAN)};

    for (size_t i = 0; i < PLATE_CORNERS; i++)
        plate.corners[i] = param_vector(corners, PLATE_CORNERS * number + i, NAN);
    find_channels(&plate, params, number);
    if (plate.type == PLATE_WITH_MATRIX)
        find_matrix(&plate, params, number);
    if (plate.type == PLATE_OF_SENSORS && terms && terms->numbers &&
        (number + 1) * 2 * CORRECTION_TERMS <= terms->count)
        plate.correction = terms->numbers + number * 2 * CORRECTION_TERMS;
    return plate;
}

struct frame_range plate_zero(const struct params *params)
{
    const struct param *zero = params_find(params, "FORCE_PLATFORM:ZERO");
    double first = param_number(zero, 0, 0), last = param_number(zero, 1, 0);

    if (!(first >= 0 && first <= last && last <= INT32_MAX))
        return (struct frame_range){1, 0};
    return (struct frame_range){fmax(floor(first), 1), floor(last)};
}

vec3 plate_centre(const struct plate *plate)
{
    const vec3 *c = plate->corners;
    return vec3_scale(vec3_add(vec3_add(c[0], c[1]), vec3_add(c[2], c[3])), 0.25);
}

mat3 plate_axes(const struct plate *plate)
{
    const vec3 *c = plate->corners;
    return mat3_from_two_columns(vec3_sub(c[0], c[1]), vec3_sub(c[0], c[3]));
}

static struct wrench about_centre(struct wrench measured, vec3 to_centre)
{
    measured.moment = vec3_add(measured.moment, vec3_cross(measured.force, to_centre));
    return measured;
}

/* Kistler's fx12 fx34 fy14 fy23 fz1 fz2 fz3 fz4. The origin has half the sensors' spacings. */
static struct wrench wrench_of_sensors(vec3 origin, const double *v)
{
    double a = origin.x, b = origin.y;
    struct wrench sum = {{v[0] + v[1], v[2] + v[3], v[4] + v[5] + v[6] + v[7]},
                         {b * (v[4] + v[5] - v[6] - v[7]), a * (v[5] + v[6] - v[4] - v[7]),
                          b * (v[1] - v[0]) + a * (v[2] - v[3])}};

    return about_centre(sum, (vec3){0, 0, -fabs(origin.z)});
}

static double pressure_error(const double *k, double u, double w)
{
    double w2 = w * w;
    return ((k[0] * w2 + k[1]) * w2 + k[2]) * u * u * u + ((k[3] * w2 + k[4]) * w2 + k[5]) * u;
}

/* Changes the moment so as to move the centre of pressure. Off the plate, that is only noise. */
static struct wrench corrected(const struct plate *plate, struct wrench wrench)
{
    const vec3 *c = plate->corners;
    double x = -wrench.moment.y / wrench.force.z, y = wrench.moment.x / wrench.force.z;

    if (!plate->correction || !(2 * fabs(x) <= vec3_length(vec3_sub(c[0], c[1])) &&
                                2 * fabs(y) <= vec3_length(vec3_sub(c[0], c[3]))))
        return wrench;
    vec3 error = {pressure_error(plate->correction, x, y),
                  pressure_error(plate->correction + CORRECTION_TERMS, y, x), 0};
    wrench.moment.x -= error.y * wrench.force.z;
    wrench.moment.y += error.x * wrench.force.z;
    return wrench;
}

struct wrench plate_wrench(const struct plate *plate, const double *values)
{
    double calibrated[WRENCH_SIZE] = {0};
    const double *v = plate->matrix ? calibrated : values;

    if (plate->type == PLATE_OF_SENSORS)
        return corrected(plate, wrench_of_sensors(plate->origin, values));
    for (size_t column = 0; plate->matrix && column < WRENCH_SIZE; column++)
        for (size_t row = 0; row < WRENCH_SIZE; row++)
            calibrated[row] += plate->matrix[column * plate->matrix_rows + row] * values[column];
    vec3 force = {v[0], v[1], v[2]};
    if (plate->type == PLATE_OF_PRESSURE)
        return about_centre((struct wrench){force, {0, 0, v[5]}}, (vec3){-v[3], -v[4], 0});
    /* The surface is above the sensor, where z is negative; many files have the opposite vector. */
    return about_centre((struct wrench){force, {v[3], v[4], v[5]}},
                        vec3_scale(plate->origin, plate->origin.z > 0 ? -1 : 1));
}

static bool changes_values(const struct plate *plate)
{
    for (size_t column = 0; plate->matrix && column < WRENCH_SIZE; column++)
        for (size_t row = 0; row < WRENCH_SIZE; row++)
            if (plate->matrix[column * plate->matrix_rows + row] != (row == column))
                return true;
    return false;
}

static bool relabel(struct params *params, size_t channel)
{
    struct param *units;

    for (size_t n = 1; (units = params_part(params, "ANALOG:UNITS", n)); n++) {
        if (channel >= units->count) {
            channel -= units->count;
            continue;
        }
        if (*param_text(units, channel) != 'N' && *param_text(units, channel) != 'n')
            return false;
        param_set_text(params->pool, units, channel, RAW_UNIT);
        return true;
    }
    return false;
}

void label_raw_channels(struct params *params, struct mocap_header *header)
{
    bool has_changed = false;

    for (size_t number = 0; number < plate_count(params); number++) {
        struct plate plate = plate_of(params, number);
        for (int i = 0; i < plate.channel_count; i++)
            if (plate.channels[i] != MOCAP_NONE && changes_values(&plate))
                has_changed |= relabel(params, (size_t)plate.channels[i]);
    }
    if (has_changed)
        params_store(params, header);
}
