/*
 * Plays a scene on the terminal. Reading runs ahead of playing, which goes on inside these calls
 * whenever there is time. Any of them exits when the user quits.
 */
#ifndef DRAW_PLAYER_H
#define DRAW_PLAYER_H

#include "draw/scene.h"
#include "tool/source.h"

struct player_options {
    struct canvas canvas; /* its style */
    struct view view;
    double rate;  /* of pictures, at most */
    double speed; /* 0 unless it is given, which rules out that the source is live */
    bool is_live, loops, exits_at_end;
};

void start_player(const struct player_options *given);

/* Keeps the player going while this source is waited for. */
void play_while_reading(struct source *opened);

void player_begin_clip(struct scene *begun);

/* Takes the pose that the scene has. */
void player_add_pose(double time, int64_t row);

/* Returns once the clip has been played, and its scene is no longer needed. */
void player_end_clip(bool is_last);

#endif
