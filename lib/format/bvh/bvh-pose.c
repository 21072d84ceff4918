#include "format/bvh/bvh-pose.h"

static struct mocap_link plan_link(const struct mocap_entity *joint,
                                   const struct bvh_channels *channels, int zero_channel,
                                   bool adds_positions)
{
    struct mocap_link link = {joint->parent,
                              .base = {joint->offset.x, joint->offset.y, joint->offset.z},
                              .shifts = {zero_channel, zero_channel, zero_channel}};

    for (int i = 0; i < channels->count; i++) {
        enum bvh_channel type = channels->types[i];
        if (type <= BVH_ZPOSITION) {
            link.shifts[type] = channels->first + i;
            link.base[type] = adds_positions ? link.base[type] : 0;
        } else if (type <= BVH_ZROTATION) {
            link.turns[link.turn_count++] =
                (struct mocap_turn){channels->first + i, (int)(type - BVH_XROTATION)};
        }
    }
    return link;
}

struct bvh_poser new_bvh_poser(struct pool *pool, const struct mocap_header *header,
                               const struct bvh_hierarchy *hierarchy, double unit,
                               bool adds_positions)
{
    int joints = header->entity_count, room = hierarchy->channel_count + MOCAP_LANES;
    struct mocap_linkage linkage = {.links = POOL_NEW(pool, struct mocap_link, joints),
                                    .link_count = joints,
                                    .unit = unit,
                                    .channels = POOL_NEW(pool, mocap_frames, room),
                                    .sines = POOL_NEW(pool, mocap_frames, room),
                                    .cosines = POOL_NEW(pool, mocap_frames, room),
                                    .poses = POOL_NEW(pool, struct mocap_link_poses, joints + 1)};

    for (int i = 0; i < joints; i++) {
        linkage.links[i] = plan_link(&header->entities[i], &hierarchy->channels[i],
                                     hierarchy->channel_count, adds_positions);
        if (linkage.links[i].parent == MOCAP_NONE)
            linkage.links[i].parent = joints;
    }
    for (int slot = 0; slot < MOCAP_FRAMES_AT_ONCE; slot++)
        linkage.poses[joints].w[slot] = 1;
    return (struct bvh_poser){linkage, hierarchy->channel_count};
}

void give_bvh_row(const struct bvh_poser *poser, int slot, const double *row)
{
    mocap_frames *channels = poser->linkage.channels;

    for (int i = 0; i < poser->channel_count; i++)
        channels[i][slot] = row[i];
}

void pose_bvh_rows(const struct bvh_poser *poser)
{
    const struct mocap_linkage *linkage = &poser->linkage;

    mocap_half_angles((const double *)linkage->channels,
                      (size_t)poser->channel_count * MOCAP_FRAMES_AT_ONCE, 360,
                      (double *)linkage->sines, (double *)linkage->cosines);
    mocap_pose_links(linkage);
}

void take_bvh_poses(const struct bvh_poser *poser, int slot, unsigned kinds, double *values)
{
    const struct mocap_link_poses *pose = poser->linkage.poses;

    for (int left = poser->linkage.link_count; left > 0; left--, pose++) {
        if (kinds & MOCAP_POS) {
            *values++ = pose->position[0][slot];
            *values++ = pose->position[1][slot];
            *values++ = pose->position[2][slot];
        }
        if (kinds & MOCAP_ROT) {
            *values++ = pose->w[slot];
            *values++ = pose->xyz[0][slot];
            *values++ = pose->xyz[1][slot];
            *values++ = pose->xyz[2][slot];
        }
    }
}
