/* A table or an array does not say what its Euler angles mean, but its positions may show it. */
#ifndef FORMAT_EULER_ORDER_H
#define FORMAT_EULER_ORDER_H

#include "mocapio/header.h"

/*
 * Warns of angles that look like degrees. If the header's orders are a guess, they are checked
 * against the row: it is a warning if they must be changed, or if the row does not tell.
 */
void settle_euler_order(struct mocap_header *header, const double *row, bool is_guess);

#endif
