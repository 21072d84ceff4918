/* Any columns make a valid stream. These end the program when its job needs more than there is. */
#ifndef TOOL_REQUIRE_H
#define TOOL_REQUIRE_H

#include "mocapio/header.h"

/* Each entity has no rotation, or one whole one that can be read. */
void require_whole_rotations(const struct mocap_header *header);
void require_whole_rotation(const struct mocap_entity *entity);

/* Each entity has none or all of the three fields from `first`. */
void require_whole_vectors(const struct mocap_header *header, enum mocap_field first);
void require_whole_vector(const struct mocap_entity *entity, enum mocap_field first);

/* Whole positions and rotations, and in local space what it takes to find the world's. */
void require_world_poses(const struct mocap_header *header);

/* The same, and what it takes to go to the other space, whichever that is. */
void require_other_space(const struct mocap_header *header);

/* The ancestor has what it takes to carry the descendant's pose into another frame. */
void require_carrier(const struct mocap_header *header, int ancestor,
                     const struct mocap_entity *descendant);

void require_rate(const struct mocap_header *header, const char *for_what);

/* The columns of both have the same names and meaning, as `for_what` needs. */
void require_same_columns(const struct mocap_header *first, const struct mocap_header *header,
                          const char *for_what);

/* What mocap-normalize appends to a field's name. */
#define SCORE_SUFFIX "_zscore"

/* The length of the field's name before that suffix, or 0 if it has none. */
int score_stem(const struct mocap_column *column);

/* For a program that has found no poses: normalised columns are then the likely cause. */
void refuse_scores(const struct mocap_header *header);

/* The first normalised column that was of one of these kinds, or NULL. */
const struct mocap_column *find_score(const struct mocap_header *header, unsigned kinds);

/* For a program that would change columns of these kinds, and cannot change their scores. */
void refuse_scores_of(const struct mocap_header *header, unsigned kinds);

/* For a format that holds neither events nor parameters. */
void warn_of_lost_notes(const struct mocap_header *header, const char *format);

#endif
