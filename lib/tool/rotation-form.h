/* A filter that gives every rotation another form, and copies all else. */
#ifndef TOOL_ROTATION_FORM_H
#define TOOL_ROTATION_FORM_H

#include "mocapio/header.h"

struct rotation_form {
    enum mocap_form form;
    const char *order;  /* for Euler angles; NULL keeps each joint's, or takes ZXY */
    bool is_continuous; /* or else each row stands alone, as in mocap_put_rotation */
};

/* As run_filter. */
int convert_rotations(struct rotation_form target);

#endif
