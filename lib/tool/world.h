/* Changing the world's unit, axes and origin. A joint's own axes never change. */
#ifndef TOOL_WORLD_H
#define TOOL_WORLD_H

#include "geometry/pose.h"

enum up_axis { UP_UNSTATED, UP_X, UP_Y, UP_Z, UP_MINUS_X, UP_MINUS_Y, UP_MINUS_Z };

/* A foreign file's, as -u and -a give it. Zeros mean that it is not stated. */
struct convention {
    double unit; /* in metres */
    enum up_axis up;
};

/* Takes in the current option if it is -u or -a. */
bool convention_option(struct convention *convention, int option);

/* Metres per m, cm, mm, in or the like, in any case; 0 for anything else. */
double unit_named(const char *name);

/* What the user stated, and for the rest the format's own. */
struct convention convention_or(struct convention stated, struct convention usual);

/* First the scale, then the turn, then the shift. */
struct world_change {
    double scale;
    bool turns;
    quat turn;
    mat3 matrix; /* the same turn; exact for whole right angles */
    vec3 shift;
};

struct world_change world_change_of(double scale, quat turn, vec3 shift);
struct world_change change_from_file(struct convention convention);
struct world_change change_to_file(struct convention convention);

/* First one, then the other. */
struct world_change change_after(struct world_change first, struct world_change second);
struct world_change inverse_change(struct world_change change);

enum { TURNED_KINDS = MOCAP_POS | MOCAP_ROT | MOCAP_VEL | MOCAP_FORCE };

/* The kinds of column that it changes, if any. */
unsigned kinds_changed(const struct world_change *change);

/* As recompute_kinds, but spares the columns that are relative to a parent. */
void recompute_in_world(struct mocap_header *header, unsigned kinds);

/* Vectors and rotations are whole, as a turn needs them. */
void require_turnable(const struct mocap_header *header);

static inline struct mocap_pose change_pose(const struct world_change *change,
                                            struct mocap_pose pose)
{
    vec3 scaled = vec3_scale(pose.position, change->scale);
    return (struct mocap_pose){vec3_add(mat3_apply(change->matrix, scaled), change->shift),
                               quat_mul(change->turn, pose.rotation)};
}

/* Changes the offsets and tips, and makes sure that change_values can do its work. */
void change_header(const struct world_change *change, struct mocap_header *header);

/* Positions, rotations, velocities and forces. `trails` is as for mocap_put_poses. */
void change_values(const struct world_change *change, const struct mocap_header *header,
                   struct mocap_trail *trails, double *values);

#endif
