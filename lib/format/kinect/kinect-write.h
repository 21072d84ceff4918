/* Writing a clip as one of the Kinect recordings, from poses in the order of its rig. */
#ifndef FORMAT_KINECT_WRITE_H
#define FORMAT_KINECT_WRITE_H

#include "format/kinect/kinect.h"
#include "tool/spool.h"

struct kinect_frame {
    double time;
    double frame_id, system_time;
    struct kinect_pose {
        vec3 position; /* in the file's unit and axes */
        quat rotation;
        double confidence, rotation_confidence;
    } poses[MOST_KINECT_JOINTS];
};

struct kinect_writer {
    const struct mocap_header *header;
    int position_digits, rotation_digits;
    int64_t frames, start, last_tick;
    char *text;      /* room for a frame */
    bool keeps_time; /* the clip's time 0 is the file's; or else its first row is */
    double origin, first_time;
    struct spool *spool;
};

/* Whatever is NaN in a frame is untracked, or gets the format's default. */
struct kinect_layout {
    const struct format *format;
    const struct kinect_rig *rig;
    int confidences; /* how many of c and rc it holds */
    void (*begin)(struct kinect_writer *writer);
    void (*put_frame)(struct kinect_writer *writer, const struct kinect_frame *frame);
    void (*end)(struct kinect_writer *writer);
};

/* The largest rig comes first. */
extern const struct kinect_layout kinect_layouts[3];

/* It lasts for the clip. */
struct kinect_writer *begin_kinect(const struct kinect_layout *layout,
                                   const struct mocap_header *header, double unit);

#endif
