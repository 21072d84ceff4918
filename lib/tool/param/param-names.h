/* The parameters that C3D and V-files both have, each under a name of its own. */
#ifndef TOOL_PARAM_NAMES_H
#define TOOL_PARAM_NAMES_H

#include "tool/param/param-table.h"

/* The name itself if it is no V-file's name for such a parameter. */
const char *c3d_name_of(const char *name);

/* The parameter as a V-file has it. */
struct param v_twin_of(struct param param);

/* Whether its group is one that either format defines, and that a filter can outdate. */
bool is_standard_param(const char *name);

/* Lets those of C3D's names that are not in the table find their twins. */
void alias_v_names(struct params *params);

#endif
