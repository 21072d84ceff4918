/* An Acclaim skeleton, and the words of both Acclaim formats. */
#ifndef FORMAT_ASF_H
#define FORMAT_ASF_H

#include "format/text.h"
#include "geometry/rotation.h"

enum asf_dof { ASF_TX, ASF_TY, ASF_TZ, ASF_RX, ASF_RY, ASF_RZ, ASF_STRETCH, ASF_MOST_DOFS };

struct asf_bone {
    vec3 direction; /* in the world, at rest */
    double length;
    vec3 axis_angles; /* of its own axes, in the skeleton's unit of angle */
    char axis_order[4];
    quat axes;
    vec3 place; /* the root's, on any axis for which it has no dof */
    int dof_count;
    enum asf_dof dofs[ASF_MOST_DOFS];
};

struct asf {
    struct asf_bone *bones; /* one for each joint; the root is the first */
    double unit;            /* in metres */
    double turn;            /* 360 or 2π */
    struct mocap_index *names;
};

/* Adds the joints to an empty header, in the file's unit and without columns. */
struct asf *read_asf(struct pool *pool, const char *path, struct mocap_header *header);

/* MOCAP_NONE if there is no such bone. */
int find_asf_bone(const struct asf *asf, const char *name);

/* The next line that is more than a comment, without comment and parentheses; or NULL. */
char *acclaim_line(struct text *text);

/* Cuts off and returns the next word of *rest, which is empty at the end. */
char *acclaim_word(char **rest);

/* As text_numbers, for the rest of a line after acclaim_word. */
size_t acclaim_numbers(struct text *text, const char *rest, double *values, size_t wanted);

#endif
