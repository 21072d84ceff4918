#include "geometry/kinematics.h"

#include "geometry/quaternion.h"
#include "mocapio/cpu.h"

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

AVX2 static void pose_links_avx2(const struct mocap_linkage *linkage)
{
    pose_links_in_blocks(linkage);
}

void mocap_pose_links(const struct mocap_linkage *linkage)
{
    if (mocap_uses_avx2())
        pose_links_avx2(linkage);
    else
        pose_links_in_blocks(linkage);
}
