/* The unit and axes of a stream's parameters, which stay those of the file that they came from. */
#ifndef TOOL_PARAM_WORLD_H
#define TOOL_PARAM_WORLD_H

#include "tool/param/param-table.h"
#include "tool/world.h"

#define LAB_UNIT 0.001 /* of a file that names none */
#define CONVENTION_KEY "c3d-world"
#define SCALE_KEY "param-scale"

/* The metres in a unit that is given by name or as that number; 0 for anything else. */
double lab_unit_named(const char *name);

/* As POINT:Y_SCREEN spells it: +Z. What is no axis is UP_UNSTATED. */
const char *axis_name(enum up_axis axis);
enum up_axis axis_named(const char *name);

/* What POINT:UNITS and Y_SCREEN state, or else millimetres with Z up, as in every V-file. */
struct convention stated_convention(const struct params *params);

/* The same, unless -u or -a overruled it in reading, of which a #meta line keeps a record. */
struct convention source_convention(const struct params *params, const struct mocap_header *header);
void record_convention(const struct params *params, struct mocap_header *header,
                       struct convention applied);

/* The same, with a unit that has grown as the stream's world has. */
struct convention params_convention(const struct params *params, const struct mocap_header *header);

/* Whether any describe places: force plates, a model's markers and segments, the lab's volume. */
bool has_geometry(const struct params *params);

/* Moves those. The change is in their own unit and axes. */
void move_geometry(struct params *params, const struct world_change *change);

/* For a filter that changes the stream's world so. */
void change_params(struct mocap_header *header, const struct world_change *change);

/* For one whose change they cannot follow. They are dropped with a warning that names it. */
void drop_plates(struct mocap_header *header, const char *change);
void drop_rest_pose(struct mocap_header *header, const char *change);

#endif
