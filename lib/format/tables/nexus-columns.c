#include "format/tables/nexus-columns.h"

#include "tool/choose.h"

#include <string.h>
#include <strings.h>

#define TRACKER_PREFIX "Global Angle "
#define HELICAL "(Helical) "

struct plan {
    struct export_table *table;
    struct reader *reader;
    const struct nexus_section *section;
    bool has_unit;
};

/* Whether the components from `cell` on are the prefix with X, Y and Z. */
static bool is_triple(const struct nexus_section *section, size_t cell, const char *prefix)
{
    for (size_t i = 0; i < 3; i++) {
        const char *component = cell_at(&section->components, cell + i);
        if (!has_prefix(component, prefix) ||
            strcasecmp(component + strlen(prefix), (char[]){"XYZ"[i], '\0'}) != 0)
            return false;
    }
    return true;
}

/* The first length sets the file's unit, which -u overrules. */
static void add_position(struct plan *plan, int entity, size_t cell)
{
    const char *name = cell_at(&plan->section->units, cell);
    struct reader *reader = plan->reader;

    if (*name && (!plan->has_unit || unit_named(name) == 0))
        take_lab_unit(reader, name, "the unit");
    plan->has_unit = true;
    struct table_part *part = add_part(plan->table, entity, PART_POSITION, cell);
    if (reader->options->convention.unit == 0 && *name)
        part->scale = unit_named(name) / reader->convention.unit;
}

/* The fields of a model's output, as C3D has them; NULL for a position. */
static const char *output_kind(const char *heading, const char *unit)
{
    static const struct {
        const char *unit, *ending, *prefix;
    } kinds[] = {{"deg", "Angles", "angle_"},  {"rad", "Angle", "angle_"},
                 {"N.m", "Moment", "moment_"}, {"Nm", "Moment", "moment_"},
                 {"N", "Force", "force_"},     {"N", "GRF", "force_"},
                 {"W", "Power", "power_"}};

    if (unit_named(unit) > 0)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (*unit ? has_prefix(unit, kinds[i].unit) && !strstr(unit, "/s")
                  : has_suffix(heading, kinds[i].ending))
            return kinds[i].prefix;
    return *unit ? "scalar_" : NULL;
}

static size_t add_triple(struct plan *plan, const char *heading, size_t cell)
{
    const char *kind = output_kind(heading, cell_at(&plan->section->units, cell));
    int entity = mocap_add_entity(plan->reader->header, heading);

    if (kind)
        add_scalar_triple(plan->table, entity, kind, cell);
    else
        add_position(plan, entity, cell);
    return 3;
}

static size_t add_body(struct plan *plan, const char *heading, size_t cell)
{
    const char *name = heading, *unit = cell_at(&plan->section->units, cell);

    if (has_prefix(name, TRACKER_PREFIX)) {
        name += strlen(TRACKER_PREFIX);
        name += has_prefix(name, HELICAL) ? strlen(HELICAL) : 0;
        if (*name == '(')
            die_here(
                "'%.200s' is not axis times angle, the only rotation that can be read; "
                "export it as helical",
                heading);
    }
    if (!has_prefix(unit, "deg") && !has_prefix(unit, "rad"))
        die_here("the rotation of '%.200s' is in '%.40s', not in deg or rad", heading, unit);
    int entity = mocap_add_entity(plan->reader->header, name);
    add_position(plan, entity, cell + 3);
    add_part(plan->table, entity, PART_ANGLE_AXIS, cell)->scale =
        has_prefix(unit, "deg") ? DEGREE : 1;
    if (!is_triple(plan->section, cell + 6, "S"))
        return 6;
    add_scalar_triple(plan->table, entity, "size_", cell + 6);
    return 9;
}

static size_t add_channel(struct plan *plan, const char *heading, size_t cell)
{
    const char *component = cell_at(&plan->section->components, cell);
    const char *name = pool_format(plan->reader->pool, "%.2000s%s%.2000s", heading,
                                   *heading && *component ? "." : "", component);

    add_part(plan->table, mocap_add_entity(plan->reader->header, name), PART_SCALAR, cell);
    return 1;
}

void add_nexus_columns(struct export_table *table, const struct nexus_section *section)
{
    struct plan plan = {table, table->rows.reader, section, false};
    const char *title = section->title, *heading = "";
    bool has_only_bodies = strcasecmp(title, "Objects") == 0 || strcasecmp(title, "Segments") == 0;
    /* The values of a joint are relative to its parent, so they are no pose in the world. */
    bool has_only_channels = strcasecmp(title, "Devices") == 0 ||
                             strcasecmp(title, "Analog") == 0 || strcasecmp(title, "Joints") == 0;
    /* A device's last channels may have a unit but no name. */
    size_t width = section->units.count > section->components.count && has_only_channels
                       ? section->units.count
                       : section->components.count;

    set_row_width(&table->rows, width);
    for (size_t cell = section->first; cell < width;) {
        if (*cell_at(&section->headings, cell))
            heading = cell_at(&section->headings, cell);
        if (!has_only_channels && is_triple(section, cell, ""))
            cell += add_triple(&plan, heading, cell);
        else if (!has_only_channels && is_triple(section, cell, "R") &&
                 is_triple(section, cell + 3, "T"))
            cell += add_body(&plan, heading, cell);
        else if (!has_only_bodies)
            cell += add_channel(&plan, heading, cell);
        else
            die_here(
                "the components of '%.200s' are not RX, RY, RZ, TX, TY, TZ, the only layout "
                "of %s that can be read; export rotations as helical",
                heading, title);
    }
}
