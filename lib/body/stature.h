/* How large a figure is, and which way is up for it. */
#ifndef BODY_STATURE_H
#define BODY_STATURE_H

#include "body/roles.h"
#include "tool/world.h"

/* The axis along which the zero pose stands, or Y if that does not show. */
enum up_axis rest_up_axis(const struct mocap_header *header);

#endif
