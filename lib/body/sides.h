/* Left and right in names. */
#ifndef BODY_SIDES_H
#define BODY_SIDES_H

#include "mocapio/header.h"

struct side {
    int partner;    /* the entity itself if it has none */
    bool is_left;   /* of a pair found by name */
    bool is_stated; /* the user has said what its partner is */
};

/* One for each entity, without partners. They last for the clip. */
struct side *unpaired_sides(const struct mocap_header *header);

/* Pairs those not stated whose names differ only in the side: LeftArm, arm.L, lfemur, LASI...
 * If there are no such names, the branches that the figure's limbs are on. */
void pair_sides(const struct mocap_header *header, struct side *sides);

/* Whether the name says left or right so clearly that it should have a partner. */
bool names_a_side(const char *name);

/* The text with the words left and right exchanged. It lasts for the clip. */
const char *with_sides_swapped(const char *text);

/* The same for an event, where a letter also tells the side: RHS, l_to, "Strike R". */
const char *mirrored_label(const char *label);

#endif
