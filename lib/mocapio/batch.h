/*
 * The loops over a whole row, where the time goes. Each has a portable form and an AVX2 form that
 * give the same bytes; the choice is made at run time, and MOCAP_PORTABLE=1 forces the first.
 */
#ifndef MOCAPIO_BATCH_H
#define MOCAPIO_BATCH_H

#include "mocapio/base.h"

/* These loops may touch so many elements before and after a line, and after a list of ends. */
enum { MOCAP_SLACK = 64 };

/*
 * Finds where each field ends, provided that all are plain numbers (-12.5, 7, .25) with one
 * separator between them, or several if `padded`. Returns their count, or 0 for any other line
 * and for more than `most` fields.
 */
size_t mocap_split_plain(const char *line, size_t length, char separator, bool padded,
                         uint32_t *ends, size_t most);

/* Converts fields that mocap_split_plain found; the first starts at line[start]. */
void mocap_parse_plain(const char *line, uint32_t start, const uint32_t *ends, size_t count,
                       double *values);

/* Prints a tab and mocap_print_fixed's text for each value. Returns the end. */
char *mocap_print_fields(char *out, const double *values, size_t count, int decimals);

void mocap_replace_tabs(char *out, const char *text, size_t length, char separator);

/*
 * The sine and cosine of half of each angle, where `turn` is 360 or 2π. Both may be negated,
 * which is the same quaternion. The arrays must reach to a multiple of MOCAP_LANES.
 */
enum { MOCAP_LANES = 8 };
void mocap_half_angles(const double *angles, size_t count, double turn, double *sines,
                       double *cosines);

/* A joint whose pose comes from channels, which it names by their number. */
struct mocap_link {
    int parent;     /* an earlier link, or the one after the last, which is the world */
    double base[3]; /* its place, before the channels in `shifts` are added */
    int shifts[3];
    int turn_count;
    struct mocap_turn {
        int channel, axis;
    } turns[9];
};

/* The same number in several frames. */
enum { MOCAP_FRAMES_AT_ONCE = 4 };
typedef double mocap_frames[MOCAP_FRAMES_AT_ONCE];

struct mocap_link_poses {
    mocap_frames position[3], w, xyz[3];
};

struct mocap_linkage {
    struct mocap_link *links;
    int link_count;
    double unit;                              /* of the shifts */
    mocap_frames *channels, *sines, *cosines; /* the last two from mocap_half_angles */
    struct mocap_link_poses *poses;
};

/* Forward kinematics. A joint waits for its parent, so it is frames that go side by side. */
void mocap_pose_links(const struct mocap_linkage *linkage);

#endif
