#include "format/kinect/kinect.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

/* Seconds between stamps that are beyond belief. */
#define SHORTEST_STEP 0.001
#define LONGEST_FIRST_STEP 10
#define LONGEST_STEP 3600

const struct kinect_rig rec_rig = {"a .rec file", REC_JOINTS, rec_joints},
                        skel_rig = {"a SKEL file", SKEL_JOINTS, skel_joints},
                        nite_rig = {"a NiTE file", NITE_JOINTS, nite_joints};

int find_kinect_joint(const struct kinect_rig *rig, const char *name, size_t length)
{
    for (int i = 0; i < rig->count; i++) {
        const char *known = rig->joints[i].name;
        if (known && strlen(known) == length && strncasecmp(name, known, length) == 0)
            return i;
    }
    return MOCAP_NONE;
}

void add_kinect_joints(struct mocap_header *header, const struct kinect_rig *rig, int confidences)
{
    for (int i = 0; i < rig->count; i++) {
        if (!rig->joints[i].name)
            continue;
        int joint = mocap_add_joint(header, rig->joints[i].name, MOCAP_NONE);
        header->entities[joint].is_free = true;
        mocap_add_position(header, joint);
        mocap_add_rotation(header, joint, MOCAP_QUAT);
        mocap_add_fields(header, joint, MOCAP_C, confidences);
    }
    for (const struct skeleton_joint *joint = rig->joints; joint < rig->joints + rig->count;
         joint++)
        if (joint->parent != MOCAP_NONE)
            header->entities[mocap_find_entity(header, joint->name)].parent =
                mocap_find_entity(header, rig->joints[joint->parent].name);
}

double *store_kinect_pose(double *values, vec3 position, quat rotation)
{
    rotation = isnormal(quat_dot(rotation, rotation)) ? quat_normalize(rotation) : QUAT_MISSING;
    *values++ = position.x;
    *values++ = position.y;
    *values++ = position.z;
    *values++ = rotation.w;
    *values++ = rotation.x;
    *values++ = rotation.y;
    *values++ = rotation.z;
    return values;
}

double kinect_time(const struct reader *reader, struct kinect_stamps *stamps, double stamp,
                   double ticks_per_second)
{
    if (reader->frames_read == 0)
        stamps->first = stamp;
    double time = (stamp - stamps->first) / ticks_per_second, step = time - stamps->last_time;

    stamps->last_time = time;
    if (reader->options->rate.frames > 0)
        return time;
    if (reader->frames_read == 1 && step > 0 &&
        (step < SHORTEST_STEP || step > LONGEST_FIRST_STEP)) {
        warn_here(
            "the first two stamps are %s%g s apart; if they are not in %sseconds, "
            "state the rate with -r",
            step < SHORTEST_STEP ? "only " : "", step, ticks_per_second > 1000 ? "micro" : "milli");
    } else if (step > LONGEST_STEP && !stamps->has_jumped) {
        stamps->has_jumped = true;
        warn_here("the stamp jumps ahead by %g s; if it is wrong, fix it or state the rate with -r",
                  step);
    }
    return time;
}
