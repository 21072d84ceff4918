/* The HIERARCHY half of a BVH file. */
#ifndef FORMAT_BVH_HIERARCHY_H
#define FORMAT_BVH_HIERARCHY_H

#include "format/text.h"
#include "geometry/vector.h"

enum { BVH_MOST_CHANNELS = 9 };

enum bvh_channel {
    BVH_XPOSITION,
    BVH_YPOSITION,
    BVH_ZPOSITION,
    BVH_XROTATION,
    BVH_YROTATION,
    BVH_ZROTATION,
    BVH_XSCALE,
    BVH_YSCALE,
    BVH_ZSCALE
};

struct bvh_channels {
    int first; /* in a row */
    int count;
    enum bvh_channel types[BVH_MOST_CHANNELS];
};

struct bvh_hierarchy {
    struct bvh_channels *channels; /* for each joint */
    int channel_count;
    bool has_scales;
};

/*
 * Adds the joints to an empty header, parents first, in the file's unit and without columns. Reads
 * through the MOTION line or to the end of the input.
 */
struct bvh_hierarchy read_bvh_hierarchy(struct text *text, struct mocap_header *header);

#endif
