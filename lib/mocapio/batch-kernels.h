/* What the two forms of the loops in batch.h share. */
#ifndef MOCAPIO_BATCH_KERNELS_H
#define MOCAPIO_BATCH_KERNELS_H

#include "mocapio/batch.h"
#include "mocapio/number.h"
#include "mocapio/rotation.h"

struct mocap_kernels {
    size_t (*split_plain)(const char *, size_t, char, bool, uint32_t *, size_t);
    void (*parse_plain)(const char *, uint32_t, const uint32_t *, size_t, double *);
    char *(*print_fields)(char *, const double *, size_t, int);
    void (*replace_tabs)(char *, const char *, size_t, char);
    void (*half_angles)(const double *, size_t, double, double *, double *);
    void (*pose_links)(const struct mocap_linkage *);
};

extern const struct mocap_kernels mocap_portable_kernels;

/* NULL where the compiler or the processor has no AVX2. */
const struct mocap_kernels *mocap_avx2_kernels(void);

ALWAYS_INLINE void parse_one_field(const char *field, double *value)
{
    while (is_blank(*field))
        field++;
    mocap_parse_number(field, value);
}

ALWAYS_INLINE char *print_one_by_one(char *out, const double *values, size_t count, int decimals)
{
    for (size_t i = 0; i < count; i++) {
        *out++ = '\t';
        out = mocap_print_fixed(out, values[i], decimals);
    }
    return out;
}

/* Inner loops of a fixed length and without branches are what compilers vectorise at -O2. */

ALWAYS_INLINE void replace_tabs_in_blocks(char *restrict out, const char *restrict text,
                                          size_t length, char separator)
{
    for (size_t block = 0; block < length; block += MOCAP_SLACK)
        for (size_t i = 0; i < MOCAP_SLACK; i++)
            out[block + i] = (char)(text[block + i] == '\t' ? separator : text[block + i]);
}

/* Taylor's series, whose first term left out is below 2e-17 for a half angle up to π/2. */
ALWAYS_INLINE void half_angles_in_blocks(const double *restrict angles, size_t count, double turn,
                                         double *restrict sines, double *restrict cosines)
{
    const double rounder = 0x1.8p52, per_turn = 1 / turn, to_half = 3.14159265358979323846 / turn;

    for (size_t block = 0; block < count; block += MOCAP_LANES) {
        for (size_t i = 0; i < MOCAP_LANES; i++) {
            double rounded = angles[block + i] * per_turn + rounder;
            double x = (angles[block + i] - (rounded - rounder) * turn) * to_half;
            double x2 = x * x, x4 = x2 * x2, x8 = x4 * x4;
            double s0 = -1 / 6.0 + x2 * (1 / 120.0);
            double s1 = -1 / 5040.0 + x2 * (1 / 362880.0);
            double s2 = -1 / 39916800.0 + x2 * (1 / 6227020800.0);
            double s3 = -1 / 1307674368000.0 + x2 * (1 / 355687428096000.0);
            double s4 = -1 / 121645100408832000.0 + x2 * (1 / 51090942171709440000.0);
            double c0 = -1 / 2.0 + x2 * (1 / 24.0);
            double c1 = -1 / 720.0 + x2 * (1 / 40320.0);
            double c2 = -1 / 3628800.0 + x2 * (1 / 479001600.0);
            double c3 = -1 / 87178291200.0 + x2 * (1 / 20922789888000.0);
            double c4 = -1 / 6402373705728000.0 + x2 * (1 / 2432902008176640000.0);
            sines[block + i] = x + x * x2 * (s0 + x4 * s1 + x8 * (s2 + x4 * s3 + x8 * s4));
            cosines[block + i] = 1 + x2 * (c0 + x4 * c1 + x8 * (c2 + x4 * c3 + x8 * c4));
        }
    }
}

ALWAYS_INLINE void place_link(struct mocap_link_poses *restrict pose,
                              const struct mocap_link_poses *restrict parent,
                              const double *restrict base, double unit, const double *restrict x,
                              const double *restrict y, const double *restrict z)
{
    for (size_t i = 0; i < MOCAP_FRAMES_AT_ONCE; i++) {
        quat q = {parent->w[i], parent->xyz[0][i], parent->xyz[1][i], parent->xyz[2][i]};
        vec3 bone = quat_rotate(
            q, (vec3){x[i] * unit + base[0], y[i] * unit + base[1], z[i] * unit + base[2]});
        pose->position[0][i] = parent->position[0][i] + bone.x;
        pose->position[1][i] = parent->position[1][i] + bone.y;
        pose->position[2][i] = parent->position[2][i] + bone.z;
        pose->w[i] = q.w;
        pose->xyz[0][i] = q.x;
        pose->xyz[1][i] = q.y;
        pose->xyz[2][i] = q.z;
    }
}

ALWAYS_INLINE void turn_in_plane(double *restrict a, double *restrict b,
                                 const double *restrict sine, const double *restrict cosine)
{
    for (size_t i = 0; i < MOCAP_FRAMES_AT_ONCE; i++) {
        double turned = a[i] * cosine[i] - b[i] * sine[i];
        b[i] = b[i] * cosine[i] + a[i] * sine[i];
        a[i] = turned;
    }
}

/* Multiplying a quaternion by a turn about one axis turns its numbers in two planes. */
ALWAYS_INLINE void pose_links_in_blocks(const struct mocap_linkage *linkage)
{
    static const int next_axis[] = {1, 2, 0, 1};
    const struct mocap_linkage l = *linkage;

    for (int i = 0; i < l.link_count; i++) {
        const struct mocap_link *link = &l.links[i];
        struct mocap_link_poses *pose = &l.poses[i];
        place_link(pose, &l.poses[link->parent], link->base, l.unit, l.channels[link->shifts[0]],
                   l.channels[link->shifts[1]], l.channels[link->shifts[2]]);
        for (int k = 0, count = link->turn_count; k < count; k++) {
            int axis = link->turns[k].axis, channel = link->turns[k].channel;
            turn_in_plane(pose->w, pose->xyz[axis], l.sines[channel], l.cosines[channel]);
            turn_in_plane(pose->xyz[next_axis[axis + 1]], pose->xyz[next_axis[axis]],
                          l.sines[channel], l.cosines[channel]);
        }
    }
}

#endif
