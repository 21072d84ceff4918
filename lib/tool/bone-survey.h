/* Where a joint has been, as seen from its parent, over any number of frames. */
#ifndef TOOL_BONE_SURVEY_H
#define TOOL_BONE_SURVEY_H

#include "mocapio/skeleton.h"

/* All zeros is empty. It lasts for the clip. */
struct bone_survey {
    int64_t count, direction_count;
    vec3 first;         /* in the world's axes */
    vec3 direction_sum; /* of unit vectors in the parent's axes */
    double shortest, longest;
    /* Every 2^halvings-th length. Half of them go whenever they fill up. */
    double *lengths;
    size_t length_count;
    int halvings;
};

/* `capacity` is how many lengths it may keep: a power of two, and the same in each call. */
void survey_bone(struct bone_survey *survey, struct mocap_pose parent, vec3 position,
                 size_t capacity);

/* The median. The survey must not be empty, and is over after this. */
double typical_length(struct bone_survey *survey);

#endif
